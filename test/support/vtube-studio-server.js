import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { WebSocketServer } from 'ws';

const ENVELOPE = { apiName: 'VTubeStudioPublicAPI', apiVersion: '1.0' };
const EVENTS = ['ModelLoaded', 'BackgroundChanged', 'TrackingStatusChanged', 'HotkeyTriggered'];
const HOTKEYS = [
  { name: 'Wave', type: 'TriggerAnimation', hotkeyID: 'a1' },
  { name: '', type: 'ToggleExpression', hotkeyID: 'b2' },
];

const refusal = (errorID) => ({ errorID, message: 'As the program words it.' });

/** Speaks VTube Studio's public API. `user` answers a plugin's request, and `failWith` is an error id for hotkeys. */
export async function vtubeStudioServer() {
  const sockets = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(sockets, 'listening');
  const drop = () => sockets.clients.forEach((socket) => socket.terminate());
  onTestFinished(() => {
    drop();
    sockets.close();
  });
  const send = (socket, messageType, data, requestID = 'made-up') =>
    socket.send(JSON.stringify({ ...ENVELOPE, timestamp: Date.now(), requestID, messageType, data }));
  const tokens = new Map();
  const server = {
    url: `ws://127.0.0.1:${sockets.address().port}`,
    user: async () => true,
    asked: 0,
    triggered: [],
    failWith: undefined,
    frozen: false,
    drop,
    open: () => sockets.clients.size,
    listening: () => [...sockets.clients].filter(({ events }) => events.size === EVENTS.length).length,
    raw: (text) => sockets.clients.forEach((socket) => socket.send(text)),
    revoke() {
      tokens.clear();
      for (const socket of sockets.clients) socket.authenticated = false;
    },
    emit(name, data) {
      for (const socket of sockets.clients) if (socket.events.has(name)) send(socket, `${name}Event`, data);
    },
    hotkey: (hotkeyName, more) =>
      server.emit('HotkeyTriggered', {
        hotkeyID: 'a1',
        hotkeyName,
        hotkeyAction: 'TriggerAnimation',
        hotkeyTriggeredByAPI: false,
        ...more,
      }),
  };

  const open = {
    APIState: (_, socket) => ({
      active: true,
      vTubeStudioVersion: '1.32.0',
      currentSessionAuthenticated: socket.authenticated,
    }),
    async AuthenticationToken({ pluginName, pluginDeveloper }) {
      const authenticationToken = `secret-${++server.asked}`;
      if (!(await server.user())) return refusal(50);
      tokens.set(authenticationToken, `${pluginName}/${pluginDeveloper}`);
      return { authenticationToken };
    },
    Authentication({ pluginName, pluginDeveloper, authenticationToken }, socket) {
      socket.authenticated = tokens.get(authenticationToken) === `${pluginName}/${pluginDeveloper}`;
      return { authenticated: socket.authenticated, reason: '' };
    },
  };
  const guarded = {
    EventSubscription({ eventName, subscribe }, socket) {
      const name = EVENTS.find((each) => `${each}Event` === eventName);
      if (!name) return refusal(950);
      socket.events[subscribe ? 'add' : 'delete'](name);
      return { subscribedEventCount: socket.events.size };
    },
    HotkeysInCurrentModel: () => ({ modelLoaded: true, availableHotkeys: HOTKEYS }),
    HotkeyTrigger({ hotkeyID }) {
      const hotkey = HOTKEYS.find((each) => [each.name, each.hotkeyID].includes(hotkeyID));
      if (server.failWith || !hotkey) return refusal(server.failWith ?? 202);
      server.triggered.push(hotkey.hotkeyID);
      server.hotkey(hotkey.name, { hotkeyID: hotkey.hotkeyID, hotkeyTriggeredByAPI: true });
      return { hotkeyID: hotkey.hotkeyID };
    },
  };

  function answer(name, { apiName, apiVersion, data }, socket) {
    if (apiName !== ENVELOPE.apiName || apiVersion !== ENVELOPE.apiVersion) return refusal(3);
    if (name in guarded && !socket.authenticated) return refusal(8);
    return (open[name] ?? guarded[name])?.(data, socket) ?? refusal(7);
  }

  sockets.on('connection', (socket) => {
    Object.assign(socket, { events: new Set(), authenticated: false });
    socket.on('message', async (text) => {
      if (server.frozen) return;
      const request = JSON.parse(text);
      const name = /^(.+)Request$/.exec(request.messageType)?.[1];
      const data = await answer(name, request, socket);
      send(socket, 'errorID' in data ? 'APIError' : `${name}Response`, data, request.requestID);
    });
  });
  return server;
}
