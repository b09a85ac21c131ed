import { create } from 'zustand';
import {
  BEAT_MS,
  NOT_PAIRED,
  SILENT_BEATS,
  type DeviceView,
  type FromDevice,
  type RecordChoice,
  type ToDevice,
} from '#shared/remote/protocol';

interface RemoteState extends DeviceView {
  status: 'unpaired' | 'connecting' | 'live' | 'away';
  records?: { tile: string; records: RecordChoice[] };
  notice?: string;
}

export const useRemote = create<RemoteState>(() => ({ status: 'connecting', pages: [], forms: [] }));

const NOTICE_MS = 5_000;

let noticeTimer: ReturnType<typeof setTimeout> | undefined;
let live: { socket: WebSocket; at: number } | undefined;
let hangUp: (() => void) | undefined;

export function notify(notice: string): void {
  clearTimeout(noticeTimer);
  useRemote.setState({ notice });
  noticeTimer = setTimeout(() => useRemote.setState({ notice: undefined }), NOTICE_MS);
}

/** Nothing is kept for later: without a link, the message is dropped. */
export function send(message: FromDevice): void {
  live?.socket.send(JSON.stringify(message));
}

/** Says whether the press went out. */
export function press(tile: string, detail?: { value?: number | boolean; record?: number }): boolean {
  if (live) send({ type: 'press', tile, at: live.at, ...detail });
  else notify('Wiredeck is away, so nothing was done.');
  return live !== undefined;
}

/** Stays connected until the host says that the token opens nothing. */
export function connect(token: string, onRevoked: () => void): void {
  hangUp?.();
  const socket = new WebSocket(`${location.origin.replace('http', 'ws')}/remote/socket?token=${token}`);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const end = (): void => {
    clearTimeout(timer);
    socket.onclose = socket.onmessage = null;
    socket.close();
    live = undefined;
  };
  const retry = (): void => {
    end();
    useRemote.setState({ status: 'away' });
    timer = setTimeout(() => connect(token, onRevoked), BEAT_MS);
  };
  const expectBeat = (): void => {
    clearTimeout(timer);
    timer = setTimeout(retry, SILENT_BEATS * BEAT_MS);
  };
  hangUp = end;
  expectBeat();

  socket.onclose = ({ code }) => {
    if (code !== NOT_PAIRED) return retry();
    end();
    onRevoked();
  };
  socket.onmessage = ({ data }: MessageEvent<string>) => {
    expectBeat();
    const parse: (text: string) => ToDevice = JSON.parse;
    const message = parse(data);
    if (message.type === 'beat') {
      live = { socket, at: message.at };
      send({ type: 'beat' });
    } else if (message.type === 'view')
      useRemote.setState({ status: 'live', pages: message.pages, forms: message.forms });
    else if (message.type === 'records') useRemote.setState({ records: message });
    else notify(message.reason);
  };
}
