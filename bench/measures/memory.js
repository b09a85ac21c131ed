import { inWorker } from '../support/processes.js';

export default async function measure() {
  const { memory } = await inWorker('wiredeck-engine', { source: 'chat', counts: [100_000, 900_000] });
  return Object.entries({ rss: 'Resident memory', heapUsed: 'Live heap' }).map(([key, name]) => ({
    ...{ title: `${name} after a million events`, unit: 'MB', against: 'after 100,000', atMost: 1.2 },
    ours: memory[1][key] / 2 ** 20,
    theirs: memory[0][key] / 2 ** 20,
  }));
}
