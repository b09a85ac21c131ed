import type { ReactNode } from 'react';
import type { Problem } from '#shared/deck/check';
import { goToNode } from '../commands/go-to';
import { Icon } from '../widgets/icon';
import { Empty, TONE_ICONS } from '../widgets/notice';

const SHOWN = 300;

export function Problems({ deckId, problems }: { deckId: string; problems: Problem[] }): ReactNode {
  return (
    <div className="dock-scroll">
      {problems.length === 0 && <Empty>No problems in this deck.</Empty>}
      {problems.slice(0, SHOWN).map(({ severity, path, title, message }, index) => (
        <button
          key={index}
          type="button"
          className="problem"
          data-level={severity}
          onClick={() => path && goToNode(deckId, path)}
        >
          <Icon name={TONE_ICONS[severity]} size={13} />
          <span className="console-source">{title}</span>
          <span>{message}</span>
          <span className="hint">{path}</span>
        </button>
      ))}
      {problems.length > SHOWN && <Empty>And {problems.length - SHOWN} more.</Empty>}
    </div>
  );
}
