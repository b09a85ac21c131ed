import { lazy, Suspense, useCallback, useState, type ReactNode } from 'react';
import type { Screen } from '#shared/declare/forms';
import type { DeviceView } from '#shared/remote/protocol';
import { notify, useRemote } from './link';

const Form = lazy(async () => ({ default: (await import('./form-parts')).Form }));

const showModal = (dialog: HTMLDialogElement | null): void => dialog?.showModal();

/** The forms that this device's presses led to, one at a time, over its keys. */
export function FormSheet(): ReactNode {
  const forms = useRemote(({ forms }) => forms);
  const [shown, setShown] = useState<DeviceView['forms'][number]>();
  const key = shown?.key;
  const leave = useCallback(() => {
    useRemote.setState((state) => ({ forms: state.forms.filter((form) => form.key !== key) }));
    setShown(undefined);
  }, [key]);
  const leaveIfOver = useCallback(
    ({ state, elements }: Screen) => {
      if (state === 'ended' && elements.length === 0) leave();
    },
    [leave],
  );

  // Between two steps a form has nothing to show, and stays unless another is waiting.
  const next = forms.find((form) => form.key === key) ?? forms[0] ?? shown;
  if (next !== shown) setShown(next);
  if (!shown) return null;
  const close = (): void => {
    leave();
    import('./form-parts')
      .then(({ closeForm }) => closeForm(shown.key))
      .catch(() => notify('Wiredeck is away, so the form will come back.'));
  };
  return (
    <dialog key={shown.key} ref={showModal} className="sheet" aria-label={shown.title} onCancel={close}>
      <header>
        <h1>{shown.title}</h1>
        <button type="button" onClick={close}>
          Close
        </button>
      </header>
      <Suspense>
        <Form session={shown.key} onScreen={leaveIfOver} />
      </Suspense>
    </dialog>
  );
}
