import { useId, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { SuggestionList, useSuggestions, type SuggestionSource } from './suggestions';

export interface TextBoxProps {
  value: string;
  onCommit: (text: string) => void;
  /** After Enter, Escape or a pick. */
  onDone?: () => void;
  /** Commits every keystroke, for a form that has its own OK button. */
  immediate?: boolean;
  suggestions?: SuggestionSource;
  multiline?: boolean;
  /** For a list: it commits on leaving, or on Ctrl+Enter. */
  enterAddsLine?: boolean;
  password?: boolean;
  id?: string;
  name?: string;
  label?: string;
  placeholder?: string;
  disabled?: boolean;
  autoFocus?: boolean;
}

/** Commits on Enter or on leaving, so that a live deck never runs with a half-typed value. */
export function TextBox(props: TextBoxProps): ReactNode {
  const {
    value,
    onCommit,
    onDone,
    immediate,
    multiline,
    password,
    label,
    id,
    placeholder,
    disabled,
    autoFocus,
  } = props;
  const listId = useId();
  /** `over` is the value that it replaces. It stays on show until the host has answered. */
  const [draft, setDraft] = useState<{ text: string; over?: string }>();
  // Blur follows Enter and Escape before the next render, and must see what they did.
  const uncommitted = useRef<string>(undefined);
  if (draft?.over !== undefined && draft.over !== value) setDraft(undefined);
  const list = useSuggestions(props.suggestions, draft?.over === undefined ? draft?.text : undefined);

  function commit(text = uncommitted.current): void {
    uncommitted.current = undefined;
    list.close();
    if (text === undefined) return;
    const sent = { text, over: value };
    setDraft(sent);
    // A refused or normalised value leaves `value` as it was.
    setTimeout(() => setDraft((latest) => (latest === sent ? undefined : latest)), 500);
    if (text !== value) onCommit(text);
  }

  function finish(text?: string): void {
    commit(text);
    onDone?.();
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing || list.onKeyDown(event)) return;
    if (
      event.key === 'Enter' &&
      !event.shiftKey &&
      !immediate &&
      (!props.enterAddsLine || event.ctrlKey || event.metaKey)
    ) {
      event.preventDefault();
      finish(list.highlighted);
    } else if (event.key === 'Escape') {
      uncommitted.current = undefined;
      setDraft(undefined);
      finish();
    }
  }

  function onChange({ target: { value: text } }: { target: { value: string } }): void {
    if (immediate) return onCommit(text);
    uncommitted.current = text;
    setDraft({ text });
    list.open();
  }

  const shared = {
    ...{ id, name: props.name, placeholder, disabled, autoFocus, onChange, onKeyDown },
    className: 'input',
    value: draft?.text ?? value,
    spellCheck: false,
    autoComplete: 'off',
    'aria-label': label,
    'data-takes-escape': draft && draft.over === undefined ? '' : undefined,
    onBlur: () => commit(),
    onFocus: ({ target }: { target: HTMLInputElement | HTMLTextAreaElement }) => {
      if (autoFocus) target.select();
      list.open();
    },
  };
  if (multiline) return <textarea rows={1} {...shared} />;
  if (!props.suggestions) return <input type={password ? 'password' : 'text'} {...shared} />;
  return (
    <div className="combo">
      <input
        {...shared}
        role="combobox"
        aria-expanded={list.isOpen}
        aria-controls={list.isOpen ? listId : undefined}
        aria-activedescendant={list.highlighted === undefined ? undefined : `${listId}-${list.index}`}
        onClick={list.open}
      />
      {list.isOpen && <SuggestionList id={listId} list={list} onPick={finish} />}
    </div>
  );
}
