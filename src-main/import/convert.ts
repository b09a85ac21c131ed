import { readJson } from '#shared/deck/parse';
import type { Deck } from '#shared/deck/schema';
import type { Catalog } from '#shared/declare/catalog';
import type { ImportReport } from '#shared/import-report';
import { isJson } from '#shared/json';
import { isStreamerBotString, SOCIAL_STREAM, toolOf } from './recognise';
import { readFlows } from './ssn/export-file';
import { deckFromFlows } from './ssn/flows';

function refusal(tool: string | undefined): Error {
  if (tool === 'Wiredeck')
    return new Error("it is Wiredeck's own, and needs no converting. Open it instead.");
  return new Error(
    tool
      ? `it is from ${tool}, and only ${SOCIAL_STREAM} flows can be converted.`
      : `it is neither a Wiredeck file, nor an export from the Event Flow editor of ${SOCIAL_STREAM}.`,
  );
}

/** Makes a deck of another tool's file. An error's message follows "Cannot import FILE: ". */
export function convertExport(text: string, catalog: Catalog): { deck: Deck; report: ImportReport } {
  if (isStreamerBotString(text)) throw refusal('Streamer.bot');
  const data = readJson(text);
  if (!isJson(data)) throw new Error('its data is nested too deeply, or holds a number that is too large.');
  const tool = toolOf(data);
  if (tool !== SOCIAL_STREAM) throw refusal(tool);
  const flows = readFlows(data);
  const { deck, findings } = deckFromFlows(flows, catalog);
  return { deck, report: { tool, flows: flows.length, findings } };
}
