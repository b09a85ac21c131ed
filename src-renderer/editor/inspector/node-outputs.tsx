import type { ReactNode } from 'react';
import { wiresAt } from '#shared/deck/islands';
import { ANY_RESULT, caseOf, isOptionalOutput, type Port } from '#shared/deck/ports';
import { endOf } from '#shared/deck/wires';
import { describeEnd } from '../commands/wiring';
import { Switch } from '../fields/labelled';
import { TextField } from '../fields/text-field';
import { edit } from '../state/editing';
import { OrderButtons } from '../widgets/order-buttons';
import type { NodeProps } from './node-inspector';
import { Section } from './section';

type OutputProps = NodeProps & { outputs: Port[] };

const OUTPUT_HELP = new Map([
  [ANY_RESULT, 'Fires for a result that is not empty, and has no output of its own.'],
  ['error', 'Fires when the action fails. The reason is in {{error}}.'],
  ['always', 'Fires after the action, whether it worked or not.'],
]);

export function ExtraOutputs({ current, node, outputs }: OutputProps): ReactNode {
  const optional = outputs.filter(isOptionalOutput);
  if (optional.length === 0) return null;
  const shown = optional
    .map(({ id }) => id)
    .filter(
      (id) =>
        node.outputs?.includes(id) ||
        wiresAt(current.graph, node.id).some(([from]) => from === endOf(node.id, id)),
    );
  const result = outputs.some(({ id }) => id === ANY_RESULT) && outputs.find(({ field }) => field);
  const show = (outputs: string[]): void =>
    void edit(current, { op: 'configure', ids: [node.id], set: { outputs } });
  return (
    <Section title="Extra outputs">
      {optional.map(({ id, label, field }) => (
        <Switch
          key={id}
          label={label}
          help={OUTPUT_HELP.get(id) ?? field?.help}
          checked={shown.includes(id)}
          onChange={(on) => show(on ? [...shown, id] : shown.filter((other) => other !== id))}
        />
      ))}
      {result && (
        <TextField
          label="Output for a result"
          help={`Type a value of ${result.label}, and press Enter.`}
          value=""
          onCommit={(value) => show([...new Set([...shown, caseOf(value)])])}
        />
      )}
    </Section>
  );
}

export function WireOrder({ current, node, outputs }: OutputProps): ReactNode {
  return outputs.map(({ id, label, signal }) => {
    const wires = signal
      ? wiresAt(current.graph, node.id).filter(([from]) => from === endOf(node.id, id))
      : [];
    if (wires.length < 2) return null;
    return (
      <Section key={id} title={`Order of the wires from ${label}`}>
        <ol className="wire-order">
          {wires.map((wire, index) => {
            const name = describeEnd(current, wire[1], 'inputs');
            return (
              <li
                key={wire[1] + wires.filter((other, before) => before < index && other[1] === wire[1]).length}
                className="row"
              >
                <span className="count">{index + 1}</span>
                <span className="spacer">{name}</span>
                <OrderButtons
                  name={name}
                  index={index}
                  count={wires.length}
                  onMove={(to) => void edit(current, { op: 'reorder', wire, to })}
                />
              </li>
            );
          })}
        </ol>
      </Section>
    );
  });
}
