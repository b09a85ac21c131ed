import type { ReactNode } from 'react';
import { titleOf } from '#shared/deck/ports';
import { isDecoration, NOTE } from '#shared/deck/schema';
import type { EditOf } from '#shared/edits/schema';
import { idsOf } from '../commands/command';
import { Switch } from '../fields/labelled';
import { TextField } from '../fields/text-field';
import type { Current } from '../state/current';
import { edit } from '../state/editing';
import { Swatches } from '../widgets/swatches';
import { Section } from './section';

/** What every selected node has, whatever its type. */
export function Appearance({ current }: { current: Current }): ReactNode {
  const { selected } = current;
  const node = selected.length === 1 ? selected[0] : undefined;
  const configure = (set: EditOf<'configure'>['set']): void =>
    void edit(current, { op: 'configure', ids: idsOf(current), set });
  return (
    <Section title={node && !isDecoration(node) ? 'Node' : undefined}>
      {node && (
        <>
          <TextField
            label="Node name"
            name="node-name"
            value={node.name ?? ''}
            placeholder={titleOf({ ...node, name: undefined }, current)}
            onCommit={(name) => configure({ name })}
          />
          <TextField
            label={node.type === NOTE ? 'Text' : 'Remark'}
            multiline
            value={node.remark ?? ''}
            onCommit={(remark) => configure({ remark })}
          />
        </>
      )}
      <Swatches
        isChosen={(color) => selected.every((each) => (each.color ?? '') === color)}
        onChange={(color) => configure({ color })}
      />
      {!selected.every(isDecoration) && (
        <Switch
          label="Enabled"
          checked={selected.some(({ disabled }) => !disabled)}
          onChange={(on) => configure({ disabled: !on })}
        />
      )}
    </Section>
  );
}
