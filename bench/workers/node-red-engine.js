import { once } from 'node:events';
import { createServer } from 'node:http';
import { feeder } from '../support/feed.js';
import { requirePeer } from '../support/peer.js';
import { scratch, writeJson } from '../support/processes.js';
import { flowOf } from '../support/work.js';

const { seconds } = JSON.parse(process.argv[2]);
const RED = requirePeer('node-red');
const folder = scratch();

RED.init(createServer(), {
  ...{ userDir: folder, flowFile: writeJson(folder, 'flows.json', flowOf()), httpAdminRoot: false },
  ...{ logging: { console: { level: 'error' } }, telemetry: { enabled: false } },
});
await Promise.all([once(RED.events, 'flows:started'), RED.start()]);
const first = RED.nodes.getNode('n0');
const { flow } = first.context();
const feed = feeder({ send: (payload) => first.receive({ payload }), latest: () => flow.get('second') });
await feed.check();
await feed.perSecond(1);
process.send({ perSecond: await feed.perSecond(seconds) }, () => process.exit());
