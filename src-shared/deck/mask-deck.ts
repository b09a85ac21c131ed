import { isObject, type JsonObject } from '../json';
import { maskJson, maskText } from '../masking';
import type { Deck, Graph } from './schema';

/** A copy to look at, with `secrets` masked in all that was typed into it. Ids stay, so that its wires still fit. */
export function maskDeck(deck: Deck, secrets: readonly string[]): Deck {
  const text = (typed: string | undefined): string | undefined => typed && maskText(typed, secrets);
  const fields = (typed: JsonObject | undefined): JsonObject | undefined => {
    const masked = typed && maskJson(typed, secrets);
    return isObject(masked) ? masked : undefined;
  };
  const graph = <G extends Graph>(each: G): G => ({
    ...each,
    nodes: each.nodes.map((node) => ({
      ...node,
      name: text(node.name),
      remark: text(node.remark),
      values: fields(node.values),
    })),
    inputs: each.inputs?.map((port) => ({
      ...port,
      default: port.default && maskJson(port.default, secrets),
    })),
  });
  const groups = Object.entries(deck.groups ?? {}).map(([key, group]) => [key, graph(group)] as const);
  return {
    ...graph(deck),
    variables: fields(deck.variables),
    groups: deck.groups && Object.fromEntries(groups),
  };
}
