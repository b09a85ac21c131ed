import { setTimeout as rest } from 'node:timers/promises';
import { inTurns, median, scratch, startNodeRed, startWiredeck } from '../support/processes.js';
import { deckOf, flowOf } from '../support/work.js';

export default async function measure() {
  const launching = (start, work) => {
    const folder = scratch();
    return async () => {
      const program = await start(work, { folder });
      await rest(2_000);
      const megabytes = program.megabytes();
      await program.stop();
      return { milliseconds: program.milliseconds, megabytes };
    };
  };
  const results = await inTurns(8, [
    launching(startWiredeck, deckOf({ answers: true })),
    launching(startNodeRed, flowOf({ answers: true })),
  ]);
  // The first launch of each makes its folder.
  const both = (key) => {
    const [ours, theirs] = results.map((launches) => median(launches.slice(1).map((launch) => launch[key])));
    return { ours, against: 'Node-RED', theirs, atMost: 1 };
  };
  return [
    { title: 'Time until `serve` is ready', unit: 'ms', ...both('milliseconds') },
    { title: 'Memory at rest', unit: 'MB', ...both('megabytes') },
  ];
}
