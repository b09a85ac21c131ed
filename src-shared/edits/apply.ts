import { enablePatches, produceWithPatches, type Patch } from 'immer';
import type { GraphScope } from '../deck/ports';
import type { Deck } from '../deck/schema';
import { assertStructure } from '../deck/structure';
import { sameWire } from '../deck/wires';
import type { Catalog } from '../declare/catalog';
import { own, without } from '../json';
import { addNode, configureNodes, moveNodes, removeNodes, setValue } from './nodes';
import type { Edit } from './schema';
import { connect, removeWires } from './wiring';

enablePatches();

export interface Applied {
  deck: Deck;
  patches: Patch[];
  inverse: Patch[];
  /** The nodes that the edits made, for the editor to select. */
  created: string[];
}

function applyOne(scope: GraphScope, edit: Edit): string[] | void {
  const { deck, graph } = scope;
  switch (edit.op) {
    case 'add':
      return addNode(scope, edit);
    case 'remove':
      return removeNodes(scope, edit);
    case 'move':
      return moveNodes(scope, edit);
    case 'setValue':
      return setValue(scope, edit);
    case 'configure':
      return configureNodes(scope, edit);
    case 'connect':
      return connect(scope, edit.wire);
    case 'disconnect':
      return removeWires(scope, (wire) => sameWire(wire, edit.wire));
    case 'rename':
      graph.name = edit.name;
      return;
    case 'setVariable':
      deck.variables =
        edit.value === undefined
          ? without(deck.variables, edit.name)
          : { ...deck.variables, [edit.name]: edit.value };
  }
}

/**
 * Applies edits to the top level, or inside a group, as one step. When one is refused, none applies.
 * Undo reverses the patches, so no edit needs an inverse of its own.
 */
export function applyEdits(
  before: Deck,
  groupId: string | undefined,
  edits: Edit[],
  catalog: Catalog,
): Applied {
  const created: string[] = [];
  const [deck, patches, inverse] = produceWithPatches(before, (draft) => {
    const graph = groupId === undefined ? draft : own(draft.groups, groupId);
    if (!graph) throw new Error('That group is no longer in the deck.');
    for (const edit of edits) created.push(...(applyOne({ deck: draft, graph, catalog }, edit) ?? []));
  });
  assertStructure(deck);
  return { deck, patches, inverse, created };
}
