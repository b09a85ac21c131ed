import assert from 'node:assert/strict';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { payloadOf, replyTo } from './work.js';

/** Events are sent so many at a time, with a turn of the event loop between, so that timers and writes get theirs. */
const BURST = 100;

/** Drives an engine in this process. `send` takes a payload, and `latest` gives the variable that the work sets last. */
export function feeder({ send, latest }) {
  let n = 0;
  const reaches = async (reply) => {
    const deadline = performance.now() + 10_000;
    do await nextTurn();
    while (latest() !== reply && performance.now() < deadline);
    assert.equal(latest(), reply);
  };
  const burst = () => {
    for (let count = 0; count < BURST; count++) send(payloadOf(++n));
    return reaches(replyTo(payloadOf(n)));
  };
  return {
    /** Each event by itself, and after each one that the filter must stop. */
    async check() {
      for (let count = 0; count < 200; count++) {
        const passing = payloadOf(++n, `say hello & <${count}>`);
        send(passing);
        send(payloadOf(++n, 'goodbye'));
        await reaches(replyTo(passing));
      }
    },
    async send(count) {
      for (let sent = 0; sent < count; sent += BURST) await burst();
    },
    async perSecond(seconds) {
      const [began, first] = [performance.now(), n];
      while (performance.now() - began < seconds * 1000) await burst();
      return (n - first) / ((performance.now() - began) / 1000);
    },
  };
}
