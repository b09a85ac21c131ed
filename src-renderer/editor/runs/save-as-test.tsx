import { useState, type ReactNode } from 'react';
import type { ListedRun } from '#main/host/runs/router';
import { excerpt, messageOf } from '#shared/errors';
import { showDock } from '../commands/view';
import { TextField } from '../fields/text-field';
import { rpc } from '../state/rpc';
import { present } from '../state/ui';
import { Dialog, DialogButtons } from '../widgets/dialog';
import { Notice } from '../widgets/notice';
import { closeRun } from './open-run';

function SaveAsTest({
  deckId,
  run,
  close,
}: {
  deckId: string;
  run: ListedRun;
  close: () => void;
}): ReactNode {
  const [name, setName] = useState(excerpt([run.trigger, run.input].filter(Boolean).join(': '), 60));
  const [problem, setProblem] = useState<string>();
  const [busy, setBusy] = useState(false);
  async function save(): Promise<void> {
    if (busy) return;
    if (!name.trim()) return setProblem('Give the test a name.');
    setBusy(true);
    try {
      await rpc.runs.saveAsTest.mutate({ deckId, id: run.id, name });
      close();
      closeRun();
      showDock('tests');
    } catch (error) {
      setProblem(messageOf(error));
      setBusy(false);
    }
  }
  return (
    <Dialog
      title="Save as test"
      description="The deck's file keeps this event, and what the deck does with it now."
      onClose={close}
      onSubmit={() => void save()}
      footer={<DialogButtons confirm="Save Test" onCancel={close} />}
    >
      <TextField label="Name" immediate value={name} onCommit={setName} />
      {problem && <Notice tone="error">{problem}</Notice>}
    </Dialog>
  );
}

export const saveAsTest = (deckId: string, run: ListedRun): Promise<void> =>
  present((close) => <SaveAsTest {...{ deckId, run, close }} />);
