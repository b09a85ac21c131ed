import * as threads from 'node:worker_threads';
import { messageOf } from '#shared/errors';
import { Mailbox } from '../mailbox';
import type { ExpressionTask, Report, Request, Setup, TurnTask } from '../protocol';
import { Machine } from './machine';
import { Tasks } from './tasks';

const thread: { workerData: Setup } = threads;
const setup = thread.workerData;
const mailbox = new Mailbox<Request, Report>(setup);

function read(root: string, name: string): string | undefined {
  mailbox.post({ type: 'read', root, name });
  for (;;) {
    const request = mailbox.take();
    if (request?.type === 'value') return request.json;
    // The value that was asked for comes from another expression.
    if (request) mailbox.post(perform(request));
  }
}

function perform(task: ExpressionTask | TurnTask): Report {
  try {
    return task.type === 'expression' ? tasks.evaluate(task) : tasks.takeTurn(task);
  } catch (error) {
    const { machine } = tasks;
    machine.spoilt = true;
    const limit = machine.memory.full ? 'memory' : undefined;
    return { type: 'outcome', limit, crash: messageOf(error), logs: [], milliseconds: 0 };
  }
}

const startAfresh = async (): Promise<Tasks> => new Tasks(await Machine.start(setup.megabytes), read);

let tasks = await startAfresh();
mailbox.post({ type: 'ready' });
for (;;) {
  const task = mailbox.take();
  if (!task || task.type === 'value') continue;
  let report = perform(task);
  // The whole of the memory is each script's due, so one that lacked some gets a try on its own.
  if (report.type === 'outcome' && report.limit === 'memory' && tasks.crowded) {
    tasks = await startAfresh();
    report = perform(task);
  }
  mailbox.post(report);
  if (tasks.machine.spoilt) tasks = await startAfresh();
}
