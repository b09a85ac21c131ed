import type { Catalog } from '../declare/catalog';
import type { FlatDeck, Instance, Placed } from './flatten';
import { GROUP_INPUT } from './schema';
import { endOf, groupBy, nodeOf, portOf } from './wires';

const UNREACHED = 'No signal can reach it, so it never runs. Wire a trigger to it.';

const signalInputs = ({ ports }: Placed): string[] =>
  ports?.inputs.filter(({ signal }) => signal).map(({ id }) => id) ?? [];

/**
 * The nodes that can never run, each with the reason. A group's inside is judged as if its inputs were wired, so an
 * unwired instance is named once, and an input that one instance does not use is no fault.
 */
export function unreachedNodes(flat: FlatDeck, catalog: Catalog): [Placed, string][] {
  const all = flat.everyNode;
  const wiredEnds = new Map<Instance, Map<string, string[]>>();
  const targetsOf = (placed: Placed): Placed[] => {
    const { instance, node } = placed;
    const ends = wiredEnds.get(instance) ?? groupBy(instance.wiresFrom.keys(), nodeOf);
    wiredEnds.set(instance, ends);
    const outputs = flat.signalOutputs(placed) ?? ends.get(node.id)?.map(portOf) ?? [];
    return outputs.flatMap((port) => flat.targets(placed, port).map((target) => target.placed));
  };
  // A node of unknown type may well be a trigger.
  const triggers = flat.nodes.filter(({ node }) => (catalog.get(node.type)?.kind ?? 'trigger') === 'trigger');
  const reached = new Set([...triggers, ...all.filter(({ node }) => node.type === GROUP_INPUT)]);
  for (const placed of reached) for (const target of targetsOf(placed)) reached.add(target);
  const rest = flat.nodes.filter((placed) => !reached.has(placed));
  const signalled = new Set(rest.flatMap(targetsOf));

  const nodes = rest.flatMap((placed): [Placed, string][] => {
    const { automatic, kind } = catalog.get(placed.node.type) ?? {};
    if (signalInputs(placed).length === 0 || (automatic && !signalled.has(placed))) return [];
    if (kind !== 'gate' || signalled.has(placed)) return [[placed, UNREACHED]];
    const fed = signalInputs(placed).some((id) => flat.source(placed, id));
    return fed ? [] : [[placed, 'Nothing is wired to it, so it starts nothing.']];
  });
  const jumpedTo = new Set(flat.nodes.map(({ node }) => node.values?.target));
  const instances = all.filter((placed) => {
    const { inner, instance, node, path } = placed;
    if (!inner || signalInputs(placed).length === 0 || jumpedTo.has(node.name ?? node.id)) return false;
    return (
      !signalInputs(placed).some((id) => instance.wiresTo.has(endOf(node.id, id))) &&
      !triggers.some((trigger) => trigger.path.startsWith(`${path}/`))
    );
  });
  return [...nodes, ...instances.map((placed): [Placed, string] => [placed, UNREACHED])].filter(
    ([{ node }]) => !node.disabled,
  );
}
