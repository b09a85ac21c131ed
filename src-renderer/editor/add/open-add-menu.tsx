import { declaredPorts, type Port } from '#shared/deck/ports';
import type { Point } from '#shared/deck/schema';
import { fittingPort } from '#shared/edits/wiring';
import { snap } from '../canvas/geometry';
import { HEADER, NODE_WIDTH, type Side } from '../canvas/node-face';
import type { Stage } from '../canvas/stage';
import { edit } from '../state/editing';
import { FamilyIcon } from '../widgets/family';
import { pick } from '../widgets/picker';

/** The end of a wire that the new node is to take. */
export interface LooseEnd {
  end: string;
  side: Side;
  port: Port;
}

export async function openAddMenu(stage: Stage, [x, y]: Point, loose?: LooseEnd): Promise<void> {
  const nodes = [...stage.current.catalog.values()].filter(
    (info) => !loose || fittingPort(loose.port, loose.side, declaredPorts(info)),
  );
  const type = await pick({
    label: 'Add a node',
    at: stage.toScreen([x, y]),
    width: 400,
    choices: nodes.map((info) => ({
      value: info.type,
      title: info.title,
      description: info.description,
      section: info.category,
      keywords: info.keywords.join(' '),
      before: <FamilyIcon {...info} />,
    })),
  });
  if (!type) return;
  const at = snap(loose ? [loose.side === 'inputs' ? x - NODE_WIDTH : x, y - HEADER / 2] : [x, y]);
  const created = await edit(stage.current, {
    op: 'add',
    type,
    at,
    join: loose && { end: loose.end, side: loose.side },
  });
  stage.reveal(created ?? []);
}
