import { setFlagsFromString } from 'node:v8';

/**
 * The history holds the latest runs, so V8 can take all of a run's objects for long-lived, and make them in its old
 * space from then on. That halves the speed of a flood. Electron is left alone, since this is untried there.
 */
export function keepRunsYoung(): void {
  if (!process.versions.electron) setFlagsFromString('--no-allocation-site-pretenuring');
}
