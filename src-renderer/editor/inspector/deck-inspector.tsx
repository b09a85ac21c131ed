import type { ReactNode } from 'react';
import { Labelled } from '../fields/labelled';
import { TextBox } from '../fields/text-box';
import { useSummary, type Current } from '../state/current';
import { edit } from '../state/editing';
import { FamilyIcon } from '../widgets/family';
import { NodeList } from './node-list';
import { Section } from './section';

export function DeckInspector({ current }: { current: Current }): ReactNode {
  const summary = useSummary(current.deckId);
  return (
    <>
      <div className="inspector-head">
        <FamilyIcon category="Basics" icon="Workflow" />
        <h2>Deck</h2>
      </div>
      <Section>
        <Labelled label="Name" help={summary?.path ?? 'Not saved to a file yet.'}>
          {(id) => (
            <TextBox
              id={id}
              value={current.graph.name ?? ''}
              placeholder={summary?.name}
              onCommit={(name) => void edit(current, { op: 'rename', name })}
            />
          )}
        </Labelled>
      </Section>
      <NodeList current={current} />
    </>
  );
}
