import { useEffect, useState, type ReactNode } from 'react';
import type { OpenForm } from '#main/host/forms/forms';
import { Form } from '../../forms/form';
import { closeForm } from '../../forms/screen-feed';
import { rpc } from '../state/rpc';
import { attempt } from '../state/toasts';
import { IconButton } from '../widgets/buttons';
import '../styles/form-panel.css';

/** Shows the forms of runs that have no person of their own, one at a time, beside the canvas and not in its way. */
export function FormPanel(): ReactNode {
  const [open, setOpen] = useState<OpenForm[]>([]);
  const [shown, setShown] = useState<OpenForm>();
  useEffect(() => rpc.forms.follow.subscribe(undefined, { onData: setOpen }).unsubscribe, []);

  // Between two steps a form has nothing to show, and stays unless another is waiting.
  const next = open.find(({ key }) => key === shown?.key) ?? open[0] ?? shown;
  if (next !== shown) setShown(next);
  if (!shown) return null;
  const close = (): void => {
    setOpen(open.filter(({ key }) => key !== shown.key));
    setShown(undefined);
    attempt(closeForm(shown.key));
  };
  return (
    <section className="form-panel" aria-label="Form">
      <header>
        <h2>{shown.title}</h2>
        {open.length > 1 && <small>{open.length - 1} more</small>}
        <IconButton icon="X" label="Close Form" onClick={close} />
      </header>
      <Form key={shown.key} session={shown.key} />
    </section>
  );
}
