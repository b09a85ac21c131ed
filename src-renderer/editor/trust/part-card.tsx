import type { ReactNode } from 'react';
import type { SheetPart } from '#main/host/trust/sheet';
import type { Terms } from '#shared/trust/approval';
import type { Need } from '#shared/trust/need';
import { Labelled, Switch } from '../fields/labelled';
import { Button } from '../widgets/buttons';
import { Icon, type IconName } from '../widgets/icon';

const ICONS: Record<Need['kind'], IconName> = {
  ...{ plugin: 'Puzzle', unknown: 'CircleAlert', code: 'CodeXml', fetch: 'Globe', host: 'Globe' },
  ...{ credential: 'KeyRound', writeFolder: 'FolderPen', readFolder: 'FolderOpen', service: 'Plug' },
  ...{ listen: 'Eye', writeTable: 'Table', readTable: 'Table', overlay: 'Monitor', form: 'TextCursorInput' },
  ...{ hotkey: 'Keyboard', api: 'Plug', calls: 'Megaphone', globals: 'Variable', points: 'Coins' },
  jump: 'SquareFunction',
};

interface PartCardProps {
  part: SheetPart;
  terms: Terms;
  onChange: (terms: Terms) => void;
  onWithdraw?: () => void;
}

/** What the nodes that share a sheet can do, and what more the user allows them. */
export function PartCard({ part, terms, onChange, onWithdraw }: PartCardProps): ReactNode {
  const { title = 'It can', lines, asks, approved } = part;
  const list = (key: 'hosts' | 'folders', label: string, help: string): ReactNode =>
    asks[key] &&
    !terms.unlimited && (
      <Labelled label={label} help={help}>
        {(id) => (
          <textarea
            id={id}
            className="input"
            rows={2}
            spellCheck={false}
            value={terms[key].join('\n')}
            onChange={({ target }) => onChange({ ...terms, [key]: target.value.split('\n') })}
          />
        )}
      </Labelled>
    );
  return (
    <section className="card" aria-label={title}>
      <div className="row">
        <h3 className="spacer">{title}</h3>
        {approved && onWithdraw && (
          <Button tone="quiet" onClick={onWithdraw}>
            Withdraw
          </Button>
        )}
      </div>
      <ul className="sheet-lines">
        {lines.length === 0 && <li>Touch nothing outside this deck.</li>}
        {lines.map(({ kind, text, added }) => (
          <li key={text}>
            <Icon name={ICONS[kind]} size={14} />
            <span className="spacer">{text}</span>
            {added && <strong className="sheet-new">New</strong>}
          </li>
        ))}
      </ul>
      {list(
        'hosts',
        'More hosts',
        'One to a line, such as api.example.com or 192.168.1.20:8080. All others are refused.',
      )}
      {list(
        'folders',
        'Folders',
        'One full path to a line. Each must be allowed under Settings > Folders too.',
      )}
      <Switch
        label="No limits"
        help="Treats it as if you had made it: the list above is then not enforced."
        checked={terms.unlimited}
        onChange={(unlimited) => onChange({ ...terms, unlimited })}
      />
    </section>
  );
}
