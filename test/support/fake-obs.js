import { onTestFinished } from 'vitest';
import { startFakeObs } from './obs-server';

/** A stand-in for OBS that ends with the test. */
export async function fakeObs(handlers) {
  const obs = await startFakeObs(handlers);
  onTestFinished(obs.close);
  return obs;
}
