import { isDecoration } from '#shared/deck/schema';
import type { Edit } from '#shared/edits/schema';
import { withContents, type Scene } from './scene';

/** The edits that collapse the open frames and notes among these nodes, and open the collapsed ones. */
export function toggleFolds(scene: Scene, ids: string[]): Edit[] {
  return ids.flatMap((id): Edit[] => {
    const node = scene.byId.get(id)?.node;
    if (!node || !isDecoration(node)) return [];
    const members = withContents(scene, [id]).filter((view) => view.node !== node && !view.hiddenBy);
    return [
      {
        op: 'configure',
        ids: [id],
        set: { folded: node.folded ? null : members.map((view) => view.node.id) },
      },
    ];
  });
}
