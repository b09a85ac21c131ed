import assert from 'node:assert/strict';
import { requirePeer } from '../support/peer.js';
import { inTurns, median, percentile, startNodeRed, startWiredeck } from '../support/processes.js';
import { deckOf, flowOf, payloadOf, replyTo } from '../support/work.js';

const payload = payloadOf(7);

async function load(url, duration) {
  const times = [];
  const running = requirePeer('autocannon')({
    ...{ url, duration, connections: 16, method: 'POST', headers: { 'content-type': 'application/json' } },
    ...{ body: JSON.stringify({ action: 'Work', payload }), expectBody: replyTo(payload) },
  });
  // Its own percentiles are whole milliseconds.
  running.on('response', (_client, _status, _bytes, milliseconds) => times.push(milliseconds));
  const { errors, mismatches, non2xx, duration: seconds } = await running;
  assert.deepEqual({ errors, mismatches, non2xx }, { errors: 0, mismatches: 0, non2xx: 0 });
  return { perSecond: times.length / seconds, p99: percentile(times, 0.99) };
}

const serving = (start, work, path) => async () => {
  const program = await start(work);
  try {
    await load(program.origin + path, 3);
    return await load(program.origin + path, 6);
  } finally {
    await program.stop();
  }
};

export default async function measure() {
  const results = await inTurns(3, [
    serving(startWiredeck, deckOf({ answers: true }), '/'),
    serving(startNodeRed, flowOf({ answers: true }), '/work'),
  ]);
  const both = (key) => {
    const [ours, theirs] = results.map((rounds) => median(rounds.map((round) => round[key])));
    return { ours, against: 'Node-RED', theirs };
  };
  return [
    { title: 'HTTP requests, each on disk first', unit: '/s', ...both('perSecond'), atLeast: 3 },
    { title: 'Their p99', unit: 'ms', ...both('p99'), atMost: 1 },
  ];
}
