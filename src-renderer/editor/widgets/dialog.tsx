import { Dialog as Radix } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import { Button, IconButton } from './buttons';

interface DialogProps {
  title: string;
  description?: string;
  width?: number;
  onClose: () => void;
  /** Enter in a field does this too. */
  onSubmit?: () => void;
  footer?: ReactNode;
  children?: ReactNode;
}

/** Gives the focus back to where it was, or to the canvas when that place is gone. */
export function useFocusReturn(): (event: Event) => void {
  const [origin] = useState(() => document.activeElement);
  return (event) => {
    event.preventDefault();
    if (document.activeElement !== document.body) return;
    const usable = origin instanceof HTMLElement && origin.isConnected && origin !== document.body;
    (usable ? origin : document.querySelector<HTMLElement>('.stage > canvas'))?.focus();
  };
}

export function Dialog({
  title,
  description,
  width = 480,
  onClose,
  onSubmit,
  footer,
  children,
}: DialogProps): ReactNode {
  const returnFocus = useFocusReturn();
  return (
    <Radix.Root open onOpenChange={() => onClose()}>
      <Radix.Portal>
        <Radix.Overlay className="scrim" />
        <Radix.Content
          className="dialog"
          style={{ width }}
          onCloseAutoFocus={returnFocus}
          // A stray click must not throw away a half-filled form.
          onInteractOutside={(event) => event.preventDefault()}
          onEscapeKeyDown={(event) => {
            if (event.target instanceof Element && event.target.closest('[data-takes-escape]'))
              event.preventDefault();
          }}
          {...(!description && { 'aria-describedby': undefined })}
        >
          <form
            onSubmit={(event) => {
              event.preventDefault();
              onSubmit?.();
            }}
          >
            <div className="dialog-head">
              <Radix.Title>{title}</Radix.Title>
              {description && <Radix.Description>{description}</Radix.Description>}
            </div>
            {children && <div className="dialog-body">{children}</div>}
            {footer && <div className="dialog-foot">{footer}</div>}
            <IconButton icon="X" label="Close" data-corner onClick={() => onClose()} />
          </form>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

export function DialogButtons({ confirm, onCancel }: { confirm: string; onCancel: () => void }): ReactNode {
  return (
    <>
      <Button onClick={() => onCancel()}>Cancel</Button>
      <Button tone="primary" type="submit">
        {confirm}
      </Button>
    </>
  );
}
