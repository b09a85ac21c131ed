import { createTRPCClient, createWSClient, wsLink } from '@trpc/client';
import { create } from 'zustand';
import type { AppRouter } from '#main/host/app-router';

/** Moves the token from the address into storage, so that it shows on no stream and in no bookmark. */
function takeToken(): string {
  const given = new URLSearchParams(location.hash.slice(1)).get('token');
  if (given) {
    localStorage.setItem('token', given);
    history.replaceState(null, '', location.pathname);
  }
  return localStorage.getItem('token') ?? '';
}

const address = `${location.origin}/rpc?token=${encodeURIComponent(takeToken())}`;
addEventListener('hashchange', () => location.reload());

export const useLink = create<{ state: 'connecting' | 'open' | 'lost' | 'refused' }>(() => ({
  state: 'connecting',
}));

async function findOutWhy(): Promise<void> {
  if (useLink.getState().state === 'open') useLink.setState({ state: 'lost' });
  const response = await fetch(address).catch(() => undefined);
  if (useLink.getState().state !== 'open')
    useLink.setState({ state: response?.status === 403 ? 'refused' : 'lost' });
}

const client = createWSClient({
  url: address.replace(/^http/, 'ws'),
  retryDelayMs: (attempt) => Math.min(250 * attempt, 2_000),
  onOpen: () => useLink.setState({ state: 'open' }),
  onClose: () => void findOutWhy(),
});

export const rpc = createTRPCClient<AppRouter>({ links: [wsLink({ client })] });
