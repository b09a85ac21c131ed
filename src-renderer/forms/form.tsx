import { useEffect, useRef, useState, type ReactNode } from 'react';
import {
  FORM_FAILED,
  isInput,
  keepsScreen,
  type FormInput,
  type Refusal,
  type Screen,
  type Shown,
} from '#shared/declare/forms';
import { own, without, type Json } from '#shared/json';
import { useDraft } from './draft';
import { Element, Note } from './elements';
import { Field } from './inputs';
import { addressOf, submit, useScreen } from './screen-feed';
import './forms.css';

interface FormProps {
  /** The session's key. Give it as the React key too. */
  session: string;
  /** Shows below a form that is over. */
  after?: ReactNode;
  onScreen?: (screen: Screen) => void;
}

/** One person's screen. It needs only the design tokens from the page that it is in. */
export function Form({ session, after, onScreen }: FormProps): ReactNode {
  const { screen, lost, refresh } = useScreen(session);
  const [draft, setDraft] = useDraft(session);
  const [refusal, setRefusal] = useState<Partial<Refusal>>({});
  const [sending, setSending] = useState(false);
  const root = useRef<HTMLDivElement>(null);
  const { elements = [], state = 'working' } = screen ?? {};
  const last = elements.at(-1)?.id;

  useEffect(() => void (screen && onScreen?.(screen)), [screen, onScreen]);
  useEffect(() => {
    // Only when the focus went with the last screen: a form may appear while someone types elsewhere.
    if (document.activeElement !== document.body) return;
    root.current?.focus({ preventScroll: true });
    root.current?.scrollIntoView({ block: 'nearest' });
  }, [last]);
  useEffect(() => {
    if (!sending) root.current?.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus();
  }, [sending]);

  const valueOf = ({ id, initial }: Shown<FormInput>): Json => own(draft, id) ?? initial;

  async function press(pressed: Shown, index = 0): Promise<void> {
    const { id, kind } = pressed;
    if (sending) return;
    setSending(true);
    const asked = kind === 'button' || kind === 'grid' ? elements.filter(isInput) : [];
    const answers = Object.fromEntries(asked.map((input) => [input.id, valueOf(input)]));
    const refused = await submit(session, { pressed: id, index, answers });
    await refresh();
    if (!refused && kind !== 'popup' && !keepsScreen(pressed)) setDraft(() => ({}));
    setRefusal(refused ?? {});
    setSending(false);
  }

  const main = elements.find((element) => element.kind === 'button' && element.tone === 'primary');
  const popup = elements.find(({ kind }) => kind === 'popup');
  return (
    <div
      ref={root}
      className="form"
      tabIndex={-1}
      aria-busy={sending}
      onKeyDown={(event) => {
        const { key, target, nativeEvent } = event;
        const typing =
          target instanceof HTMLInputElement && target.type !== 'file' && !nativeEvent.isComposing;
        if (key !== 'Enter' || !typing) return;
        event.preventDefault();
        if (main) void press(main);
      }}
    >
      {elements.map((element) => {
        const { id } = element;
        if (element.kind === 'popup' && element !== popup) return null;
        return isInput(element) ? (
          <Field
            key={id}
            input={element}
            value={valueOf(element)}
            fault={own(refusal.faults, id)}
            onFault={(fault) => setRefusal(({ faults }) => ({ faults: { ...faults, [id]: fault } }))}
            onChange={(value) => {
              setDraft((earlier) => ({ ...earlier, [id]: value }));
              setRefusal(({ faults }) => ({ faults: without(faults, id) }));
            }}
          />
        ) : (
          <Element
            key={id}
            element={element}
            file={`${addressOf(session)}/file/${id}`}
            press={(index) => void press(element, index)}
          />
        );
      })}
      {refusal.error && <Note tone="error">{refusal.error}</Note>}
      {lost && !refusal.error && <Note tone="warning">Wiredeck cannot be reached. Trying again…</Note>}
      {state === 'working' && !lost && <progress aria-label="Working" />}
      {state === 'failed' && <Note tone="error">{FORM_FAILED}</Note>}
      {state === 'expired' && <Note tone="warning">This form has expired, or was closed.</Note>}
      {state === 'ended' && elements.length === 0 && (
        <Note tone="info">There is nothing more to fill in.</Note>
      )}
      {state !== 'waiting' && state !== 'working' && after}
    </div>
  );
}
