import { useEffect, useState, type ReactNode } from 'react';
import { rpc } from '../state/rpc';
import { attempt } from '../state/toasts';
import { IconButton } from '../widgets/buttons';
import { Icon } from '../widgets/icon';

/** News of damage, recovery and restores. Unlike a toast, it stays until it is dismissed. */
export function DataNotices(): ReactNode {
  const [texts, setTexts] = useState<string[]>([]);
  useEffect(() => {
    const subscription = rpc.backups.notices.subscribe(undefined, { onData: setTexts });
    return () => subscription.unsubscribe();
  }, []);
  return texts.map((text) => (
    <div key={text} className="toast" data-tone="warning" role="alert">
      <Icon name="TriangleAlert" />
      <span style={{ whiteSpace: 'pre-line', maxHeight: '40vh', overflowY: 'auto' }}>{text}</span>
      <IconButton icon="X" label="Dismiss" onClick={() => attempt(rpc.backups.dismiss.mutate({ text }))} />
    </div>
  ));
}
