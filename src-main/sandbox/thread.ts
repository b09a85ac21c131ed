/// <reference types="electron-vite/node" />
import { MessageChannel, Worker, type MessagePort } from 'node:worker_threads';
import { Mailbox } from './mailbox';
import type { Report, Request, Setup } from './protocol';
import workerPath from './worker/index?modulePath';

/** How long a thread may take to start, on a machine that is very busy. */
export const START_MS = 20_000;

const newBell = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));

/** A thread with QuickJS in it. It never keeps the process alive. */
export class Thread extends Mailbox<Report, Request> {
  readonly #worker: Worker;
  readonly #port: MessagePort;

  constructor(megabytes: number, onError: (error: Error) => void) {
    const { port1, port2 } = new MessageChannel();
    const [bell, otherBell] = [newBell(), newBell()];
    super({ port: port1, bell, otherBell });
    this.#port = port1;
    const setup: Setup = { port: port2, bell: otherBell, otherBell: bell, megabytes };
    this.#worker = new Worker(workerPath, {
      ...{ workerData: setup, transferList: [port2], execArgv: [] },
      // QuickJS must reach the end of its own stack first, to report that as an ordinary error.
      resourceLimits: { stackSizeMb: 32 },
    });
    this.#worker.on('error', onError).unref();
  }

  listen(listener: (report: Report) => void): void {
    this.#port.on('message', listener).unref();
  }

  end(): void {
    this.#port.removeAllListeners('message').close();
    void this.#worker.terminate();
  }
}
