import type { ReactNode } from 'react';
import type { DeckNode } from '#shared/deck/schema';
import type { FieldInfo } from '#shared/declare/fields';
import { own, sameJson, type Json } from '#shared/json';
import { payloadFields } from '#shared/deck/payload-fields';
import type { Current } from '../state/current';
import { useDecks } from '../state/decks';
import { edit } from '../state/editing';
import { rpc } from '../state/rpc';
import { FieldControl, type FieldControlProps } from './field-control';
import type { SuggestionSource } from './suggestions';

export interface NodeInput {
  current: Current;
  node: DeckNode;
  port: string;
  field: FieldInfo;
}

function suggestionsFor({ current, node, port, field }: NodeInput): SuggestionSource | undefined {
  switch (field.pick) {
    case 'service':
      return () => rpc.catalog.suggest.query({ type: node.type, field: port, values: node.values ?? {} });
    case 'variables':
      return () => [...(useDecks.getState()[current.deckId]?.variables.keys() ?? [])].sort();
    case 'fields':
      return () => payloadFields(current.deck, current.catalog, current.prefix + node.id);
    case undefined:
      return undefined;
  }
}

export function typedValue({ node, port, field }: Omit<NodeInput, 'current'>): Json {
  return own(node.values, port) ?? field.default;
}

export function setTypedValue({ current, node, port, field }: NodeInput, value: Json): void {
  void edit(current, {
    op: 'setValue',
    id: node.id,
    port,
    value: sameJson(value, field.default) ? undefined : value,
  });
}

/** The control for one input of one node, on the canvas or in the inspector. */
export function NodeField({
  input,
  ...rest
}: { input: NodeInput } & Pick<FieldControlProps, 'id' | 'autoFocus' | 'onDone'>): ReactNode {
  return (
    <FieldControl
      {...rest}
      field={input.field}
      value={typedValue(input)}
      suggestions={suggestionsFor(input)}
      onChange={(value) => setTypedValue(input, value)}
    />
  );
}
