import type { ReactNode } from 'react';
import { isOptionalOutput, portsOf, titleOf } from '#shared/deck/ports';
import type { DeckNode } from '#shared/deck/schema';
import { endOf } from '#shared/deck/wires';
import type { EditOf } from '#shared/edits/schema';
import { lookOf } from '../canvas/node-face';
import { openConnection } from '../commands/connections';
import { Labelled, Switch } from '../fields/labelled';
import { TextBox } from '../fields/text-box';
import type { Current } from '../state/current';
import { useDecks } from '../state/decks';
import { edit } from '../state/editing';
import { useHost } from '../state/host';
import { problemsOf } from '../state/problems';
import { Button } from '../widgets/buttons';
import { FamilyIcon } from '../widgets/family';
import { Notice } from '../widgets/notice';
import { NodeInputs } from './node-inputs';
import { Section } from './section';

export interface NodeProps {
  current: Current;
  node: DeckNode;
}

const OUTPUT_HELP = new Map([
  ['error', 'Fires when the action fails. The reason is in {{error}}.'],
  ['always', 'Fires after the action, whether it worked or not.'],
]);

function Notices({ current, node }: NodeProps): ReactNode {
  const path = current.prefix + node.id;
  const error = useDecks((decks) => decks[current.deckId]?.statuses.get(path)?.error);
  const service = current.catalog.get(node.type)?.service;
  const connection = useHost(({ connections }) => connections.find(({ id }) => id === service));
  const problems = problemsOf(current).filter(
    (problem) => problem.path === path && problem.message !== error,
  );
  return (
    <>
      {error && <Notice tone="error">Its last run failed: {error}</Notice>}
      {problems.map(({ severity, message }, index) => (
        <Notice key={index} tone={severity}>
          {message}
        </Notice>
      ))}
      {connection && connection.state !== 'connected' && (
        <Button icon="Plug" onClick={() => openConnection(connection.id)}>
          Connect {connection.title}…
        </Button>
      )}
    </>
  );
}

export function NodeInspector({ current, node }: NodeProps): ReactNode {
  const look = lookOf(node, current);
  const ports = portsOf(node, current);
  const optional = ports?.outputs.filter(isOptionalOutput) ?? [];
  const shown = optional
    .map(({ id }) => id)
    .filter(
      (id) => node.outputs?.includes(id) || current.graph.wires.some(([from]) => from === endOf(node.id, id)),
    );
  const configure = (set: EditOf<'configure'>['set']): void =>
    void edit(current, { op: 'configure', ids: [node.id], set });
  return (
    <>
      <div className="inspector-head">
        <FamilyIcon {...look} />
        <h2>{look.title}</h2>
        <small title="The node's id">{node.id}</small>
      </div>
      <Section>
        {look.info && <p className="hint">{look.info.description}</p>}
        <Notices current={current} node={node} />
        {ports ? (
          <NodeInputs current={current} node={node} inputs={ports.inputs} />
        ) : (
          <pre className="code">{JSON.stringify(node.values ?? {}, null, 2)}</pre>
        )}
      </Section>
      {optional.length > 0 && (
        <Section title="Extra outputs">
          {optional.map(({ id, label, field }) => (
            <Switch
              key={id}
              label={label}
              help={OUTPUT_HELP.get(id) ?? field?.help}
              checked={shown.includes(id)}
              onChange={(on) =>
                configure({ outputs: on ? [...shown, id] : shown.filter((other) => other !== id) })
              }
            />
          ))}
        </Section>
      )}
      <Section title="Node">
        <Labelled label="Name">
          {(id) => (
            <TextBox
              id={id}
              value={node.name ?? ''}
              placeholder={titleOf({ ...node, name: undefined }, current)}
              onCommit={(name) => configure({ name })}
            />
          )}
        </Labelled>
        <Switch label="Enabled" checked={!node.disabled} onChange={(on) => configure({ disabled: !on })} />
        {look.info?.kind === 'action' && (
          <Switch
            label="Wait until it has finished"
            checked={node.wait ?? true}
            onChange={(wait) => configure({ wait })}
          />
        )}
      </Section>
    </>
  );
}
