import { excerpt } from '#shared/errors';
import { isObject, tryParseJson, type JsonObject } from '#shared/json';
import { maskJson, maskText, mayHoldSecret, secretsIn } from '#shared/masking';
import type { RunDetail, RunStatus, RunSummary } from '#shared/runs/record';
import { toText } from '#shared/values/types';
import type { Job } from '../../engine/jobs/job';
import type { Run } from '../../engine/run';
import { abbreviate } from '../../engine/trace/abbreviate';
import { describeRun, joinRuns, withinBounds } from '../../engine/trace/describe';

/** A job that has no run to show. */
export interface Unrun {
  job: Job;
  status: 'stopped' | 'missed' | 'unknown';
  reason: string;
  time: number;
}

const INPUT_LENGTH = 160;
const LOST_STEPS = 'A crash took some of its steps from the history.';

export const hasFailed = ({ job, trace }: Run): boolean =>
  (job.unknown ?? job.earlier?.failure ?? trace?.story.failure) !== undefined;

function statusOf(run: Run): RunStatus {
  if (!run.over) return run.branches.length > 0 ? 'running' : 'waiting';
  if (run.job.unknown) return 'unknown';
  if (hasFailed(run)) return 'failed';
  return run.complete ? 'done' : 'stopped';
}

/** The last that a payload was about. */
function recordOf(payloads: (JsonObject | undefined)[]): string | undefined {
  const { table, record } =
    payloads.findLast((each) => typeof each?.table === 'string' && isObject(each.record)) ?? {};
  return isObject(record) ? `${toText(table)} ${toText(record.id)}` : undefined;
}

/** A few words of an event. */
export function inputOf({ name, payload }: Job['event'], secrets: string[]): string {
  const { chatname, chatmessage } = payload;
  const fields = Object.keys(payload).length > 0 ? JSON.stringify(abbreviate(payload, 2 * INPUT_LENGTH)) : '';
  const text =
    typeof chatmessage === 'string'
      ? `${toText(chatname)}: ${chatmessage}`
      : [name, fields].filter(Boolean).join(' ');
  const short = excerpt(text, INPUT_LENGTH);
  return maskText(short, [...secrets, ...secretsIn(payload)]);
}

function detailOf(item: Run | Unrun, started: number, before: RunDetail | undefined): RunDetail {
  const { job } = item;
  const detail = describeRun(job.event, started, 'trace' in item ? item.trace?.story : undefined);
  if (!job.earlier) return detail;
  const joined = before ? joinRuns(before, detail) : detail;
  return before?.steps.length === job.earlier.steps ? joined : { ...joined, partial: LOST_STEPS };
}

/** Puts a run into words, with no secret. `before` is what the history had of it at the restart. */
export function entryOf(
  item: Run | Unrun,
  deck: Pick<RunSummary, 'deckName' | 'stage' | 'version'>,
  known: string[],
  before: RunDetail | undefined,
): { summary: RunSummary; detail: string } {
  const { job } = item;
  const cause = 'state' in item ? item.state.cause : undefined;
  const secrets = [...known, ...secretsIn(job.event.origin?.payload, cause?.payload, cause?.origin?.payload)];
  const started = job.started ?? job.planned ?? ('time' in item ? item.time : 0);
  const whole = detailOf(item, started, before);
  const bounded = withinBounds(whole);
  const error =
    'reason' in item ? item.reason : (job.unknown ?? job.earlier?.failure ?? item.trace?.story.failure);
  let detail = JSON.stringify(bounded);
  let held = secrets;
  // A part that was cut may hold the field whose value a template put elsewhere.
  if (
    bounded.steps !== whole.steps ||
    bounded.scenario !== whole.scenario ||
    mayHoldSecret(detail, secrets)
  ) {
    const values = whole.steps.flatMap(({ inputs, outputs, added }) => [inputs, outputs, added]);
    held = [...secrets, ...secretsIn(job.event.payload, ...whole.payloads, ...values)];
    detail = JSON.stringify(maskJson(tryParseJson(detail) ?? null, held));
  }
  const summary: RunSummary = {
    id: job.id,
    ...deck,
    trigger: job.trigger ?? job.event.kind,
    input: inputOf(job.event, held),
    record: recordOf([job.event.payload, ...whole.payloads, ...whole.steps.map(({ added }) => added)]),
    status: 'status' in item ? item.status : statusOf(item),
    error: error && maskText(excerpt(error, 500), held),
    planned: job.planned,
    batch: job.batch,
    started,
    finished: job.finished,
  };
  return { summary, detail };
}
