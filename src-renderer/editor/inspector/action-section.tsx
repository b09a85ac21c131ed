import type { ReactNode } from 'react';
import type { EditOf } from '#shared/edits/schema';
import { LIMITS } from '#shared/limits';
import { toNumber } from '#shared/values/types';
import { Switch } from '../fields/labelled';
import { TextField } from '../fields/text-field';
import { edit } from '../state/editing';
import { toast } from '../state/toasts';
import type { NodeProps } from './node-inspector';
import { Section } from './section';

/** How any action is waited for, given up on, and tried again. */
export function ActionSection({ current, node }: NodeProps): ReactNode {
  const configure = (set: EditOf<'configure'>['set']): void =>
    void edit(current, { op: 'configure', ids: [node.id], set });

  function amount(
    key: 'timeout' | 'retries' | 'backoff',
    label: string,
    unset: number,
    placeholder: string,
  ): ReactNode {
    const commit = (text: string): void => {
      const value = text.trim() === '' ? unset : (toNumber(text) ?? -1);
      if (key === 'retries' && !(Number.isInteger(value) && value >= 0 && value <= LIMITS.retries)) {
        return toast(`Retries must be a whole number from 0 to ${LIMITS.retries}.`, 'error');
      }
      if (value < 0) return toast(`${label} must be a number of seconds.`, 'error');
      configure({ [key]: value });
    };
    return (
      <TextField label={label} value={String(node[key] ?? '')} placeholder={placeholder} onCommit={commit} />
    );
  }

  return (
    <Section title="Running">
      <Switch
        label="Wait until it has finished"
        checked={node.wait ?? true}
        onChange={(wait) => configure({ wait })}
      />
      <div className="row">
        {amount('timeout', 'Time-out (s)', 0, 'None')}
        {amount('retries', 'Retries', 0, 'None')}
        {!!node.retries && amount('backoff', 'First wait (s)', 1, '1')}
      </div>
      {!!node.retries && (
        <p className="hint">
          Each wait is twice the last. A try that timed out may still have had its effect.
        </p>
      )}
    </Section>
  );
}
