import type { NodeStatus } from '#shared/activity';
import type { RunStep } from '#shared/runs/record';
import type { Trail } from '../canvas/paint/picture';
import { shownAs, type Scene } from '../canvas/scene';

/** The id of the node in the graph at `prefix` that is, or holds, the one at `path`. */
export const holderOf = (path: string, prefix: string): string | undefined =>
  path.startsWith(prefix) ? path.slice(prefix.length).split('/')[0] : undefined;

/** What a run passed in one graph, with the nodes whose values it drew on. */
export function trailOf(steps: RunStep[], { byId, wires }: Scene, prefix: string): Trail {
  const keys = new Set(steps.flatMap((step) => step.wires));
  const nodes = new Set(
    steps.flatMap(({ path }) => byId.get(holderOf(path, prefix) ?? '') ?? []).map(shownAs),
  );
  for (const { from, to } of wires.filter(({ key }) => keys.has(key))) nodes.add(from.view).add(to.view);
  const values = wires.filter(({ to }) => !to.socket.port.signal);
  for (const node of nodes) {
    for (const { from, key } of values.filter(({ to }) => to.view === node)) {
      // A node that a signal drives has run only if it has a step.
      if (!from.view.face.sockets.some(({ port }) => port.signal)) nodes.add(from.view);
      if (nodes.has(from.view)) keys.add(key);
    }
  }
  return { nodes, wires: keys };
}

/** Each node's last result. An error stays, and shows on the groups around its node too. */
export function statusesOf(steps: RunStep[], prefix: string): Map<string, NodeStatus> {
  const statuses = new Map<string, NodeStatus>();
  for (const { path, error, outputs } of steps) {
    const id = holderOf(path, prefix);
    if (id === undefined) continue;
    const result = prefix + id === path ? outputs?.result : undefined;
    statuses.set(prefix + id, { error: statuses.get(prefix + id)?.error ?? error, result });
  }
  return statuses;
}
