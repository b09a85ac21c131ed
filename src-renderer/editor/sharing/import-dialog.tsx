import { useState, type ReactNode } from 'react';
import { messageOf } from '#shared/errors';
import { SHARE_EXTENSION } from '#shared/sharing/limits';
import { Labelled } from '../fields/labelled';
import { Button } from '../widgets/buttons';
import { Dialog, DialogButtons } from '../widgets/dialog';
import { Notice } from '../widgets/notice';
import { chooseUpload } from '../widgets/page-files';
import { importFile, importText } from './importing';

export function ImportDialog({ close }: { close: () => void }): ReactNode {
  const [text, setText] = useState('');
  const [error, setError] = useState<string>();
  const [busy, setBusy] = useState(false);

  function finish(work: () => Promise<void>): void {
    if (busy) return;
    setBusy(true);
    work().then(close, (reason: unknown) => {
      setError(messageOf(reason));
      setBusy(false);
    });
  }

  async function choose(): Promise<void> {
    const file = await chooseUpload(`.${SHARE_EXTENSION},.deck,.json,.txt`);
    if (file) finish(() => importFile(file));
  }

  const submit = (): void =>
    text.trim() ? finish(() => importText(text)) : setError('Paste a share string, or choose a file.');
  return (
    <Dialog
      title="Import"
      description="A shared deck or group, or a Social Stream Ninja export. Nothing runs until you have seen what it can do."
      onClose={close}
      onSubmit={submit}
      footer={
        <>
          <Button icon="FolderOpen" onClick={() => void choose()}>
            Choose File…
          </Button>
          <span className="spacer" />
          <DialogButtons confirm={busy ? 'Importing…' : 'Import'} onCancel={close} />
        </>
      }
    >
      <Labelled label="Share string" help="You can also paste it, or drop a file, anywhere on the window.">
        {(id) => (
          <textarea
            id={id}
            className="input share-text"
            rows={5}
            autoFocus
            spellCheck={false}
            placeholder="WIREDECK1.…"
            value={text}
            onChange={({ target }) => setText(target.value)}
          />
        )}
      </Labelled>
      {error && <Notice tone="error">{error}</Notice>}
    </Dialog>
  );
}
