import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { OBSWebSocket } from 'obs-websocket-js/json';

const onPath = (name) => (process.env.PATH ?? '').split(delimiter).some((dir) => existsSync(join(dir, name)));

export const obsAvailable = onPath('obs') && onPath('Xvfb');

const START_MS = 50_000;

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

const ini = (sections) =>
  Object.entries(sections)
    .flatMap(([name, values]) => [`[${name}]`, ...Object.entries(values).map((entry) => entry.join('=')), ''])
    .join('\n');

/** A tiny, slow canvas with no preview: OBS draws in software here. */
function writeConfig(folder, { port, password, scenes, sources }) {
  const files = {
    'global.ini': ini({
      General: { FirstRun: true },
      Basic: { Profile: 'Test', ProfileDir: 'Test', SceneCollection: 'Test', SceneCollectionFile: 'Test' },
      BasicWindow: { PreviewEnabled: false, SysTrayEnabled: false },
      OBSWebSocket: {
        FirstLoad: false,
        ServerEnabled: true,
        ServerPort: port,
        AuthRequired: true,
        ServerPassword: password,
      },
    }),
    'basic/profiles/Test/basic.ini': ini({
      General: { Name: 'Test' },
      Video: { BaseCX: 64, BaseCY: 64, OutputCX: 64, OutputCY: 64, FPSType: 1, FPSInt: 10 },
      SimpleOutput: {
        FilePath: folder,
        RecQuality: 'Small',
        RecEncoder: 'x264_lowcpu',
        VBitrate: 50,
        Preset: 'ultrafast',
        RecRB: true,
      },
    }),
    'basic/scenes/Test.json': JSON.stringify({
      name: 'Test',
      current_scene: scenes[0],
      current_program_scene: scenes[0],
      current_transition: 'Cut',
      scene_order: scenes.map((name) => ({ name })),
      sources: [
        ...scenes
          .filter((name) => !sources.some((source) => source.name === name))
          .map((name) => ({ id: 'scene', name, settings: { items: [] } })),
        ...sources.filter(({ id }) => id !== 'group'),
      ],
      groups: sources.filter(({ id }) => id === 'group'),
    }),
  };
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, 'obs-studio', name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
}

/** Starts a program, and resolves once its output matches `ready`. It does not outlive this process. */
export async function launch(command, args, env, ready) {
  const child = spawn(command, args, { env, stdio: ['ignore', 'pipe', 'pipe'] });
  const exited = new Promise((resolve) => child.on('exit', resolve).on('error', resolve));
  // Xvfb removes its socket when asked politely. OBS is meant to go as in a crash.
  const signal = () => child.kill(command === 'Xvfb' ? 'SIGTERM' : 'SIGKILL');
  process.on('exit', signal);
  const end = async () => {
    process.off('exit', signal);
    signal();
    await exited;
  };
  let output = '';
  const match = await Promise.race([
    new Promise((resolve) => {
      for (const stream of [child.stdout, child.stderr]) {
        stream.on('data', (chunk) => {
          const found = ready.exec((output += chunk));
          if (found) resolve(found);
        });
      }
    }),
    exited.then(() => undefined),
    pause(START_MS, undefined, { ref: false }),
  ]);
  if (match) return { match, end };
  await end();
  throw new Error(`${command} did not start:\n${output.slice(-2000)}`);
}

/**
 * A real OBS on a display, a port and in a folder of its own. It starts on the first of `scenes`.
 * `sources` are entries of a scene collection file, for what no request can create, such as groups.
 */
export async function startObs({ scenes = ['Live', 'BRB'], sources = [] } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'wiredeck-obs-'));
  const port = await freePort();
  const url = `ws://127.0.0.1:${port}`;
  const password = 'test-password';
  let display, program, socket;

  async function kill() {
    await program?.end();
    program = socket = undefined;
  }

  async function restart() {
    await kill();
    // From scratch, because a killed OBS may have been half way through saving.
    rmSync(join(folder, 'obs-studio'), { recursive: true, force: true });
    writeConfig(folder, { port, password, scenes, sources });
    const env = {
      PATH: process.env.PATH,
      HOME: folder,
      XDG_CONFIG_HOME: folder,
      XDG_RUNTIME_DIR: folder,
      DISPLAY: `:${display.match[1]}`,
      QT_QPA_PLATFORM: 'xcb',
      LIBGL_ALWAYS_SOFTWARE: '1',
      LP_NUM_THREADS: '1',
    };
    const flags = ['--multi', '--disable-updater', '--disable-missing-files-check'];
    program = await launch('obs', flags, env, /Loaded scenes:/);
    socket = await connectWhenReady(url, password, scenes[0]);
  }

  async function stop() {
    await kill();
    await display?.end();
    rmSync(folder, { recursive: true, force: true });
  }

  try {
    const flags = ['-displayfd', '1', '-screen', '0', '640x480x24', '-nolisten', 'tcp', '-noreset'];
    display = await launch('Xvfb', flags, process.env, /^(\d+)\n/m);
    await restart();
  } catch (error) {
    await stop();
    throw error;
  }
  const call = async (request, data) => {
    if (!socket) throw new Error('OBS is not running.');
    return socket.call(request, data);
  };
  return { port, url, password, folder, call, kill, restart, stop };
}

async function connectWhenReady(url, password, sceneName) {
  const deadline = Date.now() + START_MS;
  const socket = new OBSWebSocket();
  for (;;) {
    try {
      await socket.connect(url, password);
      // This one is served by the window's thread, so an answer means that start-up is over.
      await socket.call('SetCurrentProgramScene', { sceneName });
      return socket;
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(50);
    }
  }
}
