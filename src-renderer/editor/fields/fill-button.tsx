import { useState, type ReactNode } from 'react';
import { messageOf } from '#shared/errors';
import type { Json } from '#shared/json';
import { rpc } from '../state/rpc';
import { Button } from '../widgets/buttons';
import { Notice } from '../widgets/notice';
import type { InputAddress } from './template-preview';

interface FillButtonProps {
  label: string;
  address: InputAddress;
  onFilled: (value: Json) => void;
}

/** Asks the host for a field's value, as Fetch Sample does. */
export function FillButton({ label, address, onFilled }: FillButtonProps): ReactNode {
  const [state, setState] = useState<{ busy?: boolean; error?: string }>({});

  async function fill(): Promise<void> {
    if (state.busy) return;
    setState({ busy: true });
    try {
      onFilled(await rpc.fields.fill.mutate(address));
      setState({});
    } catch (error) {
      setState({ error: messageOf(error) });
    }
  }

  return (
    <>
      <div className="row">
        {/* A disabled button would lose the keyboard's focus. */}
        <Button icon="CloudDownload" aria-disabled={state.busy} onClick={() => void fill()}>
          {state.busy ? 'Waiting…' : label}
        </Button>
      </div>
      {state.error && <Notice tone="error">{state.error}</Notice>}
    </>
  );
}
