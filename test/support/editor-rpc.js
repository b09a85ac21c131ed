import { createTRPCClient, createWSClient, wsLink } from '@trpc/client';
import { onTestFinished } from 'vitest';
import WebSocket from 'ws';

/** The editor's link to a host that `serve` started. */
export function editorOf({ url }) {
  const client = createWSClient({ url: url.replace('http', 'ws').replace('/#', '/rpc?'), WebSocket });
  onTestFinished(() => client.close());
  return createTRPCClient({ links: [wsLink({ client })] });
}
