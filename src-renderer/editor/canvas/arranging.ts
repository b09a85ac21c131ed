import type { Point } from '#shared/deck/schema';
import type { Edit } from '#shared/edits/schema';
import { boundsOf, snap, type Box } from './geometry';
import { withContents, type NodeView, type Scene } from './scene';

/** Something that moves as one: a node, or a frame with all that is on it. */
interface Block {
  lead: NodeView;
  members: NodeView[];
}

function blocksOf(scene: Scene, ids: string[]): Block[] {
  const blocks = ids.flatMap((id) => {
    const members = withContents(scene, [id]);
    return members[0] && !members[0].hiddenBy ? [{ lead: members[0], members }] : [];
  });
  // Frames may overlap, or even cover each other exactly. The fullest takes what they share.
  const taken = new Set<NodeView>();
  return blocks
    .sort((a, b) => b.members.length - a.members.length)
    .flatMap(({ lead, members }) => {
      if (taken.has(lead)) return [];
      const own = members.filter((view) => !taken.has(view));
      for (const view of own) taken.add(view);
      return [{ lead, members: own }];
    });
}

function moveBlocks(blocks: Block[], placeOf: (lead: NodeView, index: number) => Point): Edit {
  const to = blocks.flatMap(({ lead, members }, index) => {
    const [x, y] = placeOf(lead, index);
    return members.map((view): [string, Point] => [
      view.node.id,
      [Math.round(view.x + x - lead.x), Math.round(view.y + y - lead.y)],
    ]);
  });
  return { op: 'move', to };
}

export function nudge(scene: Scene, ids: string[], [right, down]: Point): Edit {
  return moveBlocks(blocksOf(scene, ids), ({ x, y }) => [x + right, y + down]);
}

const ALIGNMENTS = {
  Left: (view, all) => [all.x, view.y],
  Right: (view, all) => [all.x + all.width - view.width, view.y],
  Top: (view, all) => [view.x, all.y],
  Bottom: (view, all) => [view.x, all.y + all.height - view.height],
} satisfies Record<string, (view: Box, all: Box) => Point>;

export function align(scene: Scene, ids: string[], edge: keyof typeof ALIGNMENTS): Edit {
  const blocks = blocksOf(scene, ids);
  const all = boundsOf(blocks.map(({ lead }) => lead));
  return moveBlocks(blocks, (lead) => ALIGNMENTS[edge](lead, all ?? lead));
}

/** Leaves equal gaps between the outermost two. */
export function distribute(scene: Scene, ids: string[], axis: 'x' | 'y'): Edit {
  const size = axis === 'x' ? 'width' : 'height';
  const blocks = blocksOf(scene, ids).sort((a, b) => a.lead[axis] - b.lead[axis]);
  const all = boundsOf(blocks.map(({ lead }) => lead));
  const gap =
    ((all?.[size] ?? 0) - blocks.reduce((sum, { lead }) => sum + lead[size], 0)) /
    Math.max(1, blocks.length - 1);
  let next = all?.[axis] ?? 0;
  return moveBlocks(blocks, (lead) => {
    const start = next;
    next += lead[size] + gap;
    return axis === 'x' ? [start, lead.y] : [lead.x, start];
  });
}

/** Lays nodes out left to right along their wires, from where they begin now. */
export async function autoLayout(scene: Scene, ids: string[]): Promise<Edit> {
  const { Graph, layout } = await import('@dagrejs/dagre');
  const blocks = blocksOf(scene, ids);
  const indexOf = new Map(
    blocks.flatMap(({ members }, index) => members.map((view) => [view, String(index)] as const)),
  );
  const graph = new Graph()
    .setGraph({ rankdir: 'LR', ranksep: 80, nodesep: 50 })
    .setDefaultEdgeLabel(() => ({}));
  const boxes = blocks.map(({ lead: { width, height } }) => ({ width, height, x: 0, y: 0 }));
  boxes.forEach((box, index) => graph.setNode(String(index), box));
  for (const { from, to } of scene.wires) {
    const [a, b] = [indexOf.get(from.view), indexOf.get(to.view)];
    if (a !== undefined && b !== undefined && a !== b)
      graph.setEdge(a, b, { weight: from.socket.port.signal ? 4 : 1 });
  }
  layout(graph);
  const { x: left = 0, y: top = 0 } = boundsOf(blocks.map(({ lead }) => lead)) ?? {};
  return moveBlocks(blocks, (lead, index) => {
    const { x = 0, y = 0 } = boxes[index] ?? {};
    return snap([left + x - lead.width / 2, top + y - lead.height / 2]);
  });
}
