import { inTurns, inWorker, median } from '../support/processes.js';

export default async function measure() {
  const rows = [];
  for (const [source, name] of Object.entries({ api: 'actions', chat: 'commands' })) {
    const cost = (others) => async () =>
      1e6 / (await inWorker('wiredeck-engine', { source, others, seconds: 3 })).perSecond;
    const [ours, theirs] = (await inTurns(3, [cost(1_000), cost(0)])).map(median);
    rows.push({
      title: `An event among 1,000 other ${name}`,
      unit: 'µs',
      ours,
      against: 'with none',
      theirs,
      atMost: 1.5,
    });
  }
  return rows;
}
