import { own } from '../json';
import { placeholdersIn } from './placeholders';

/**
 * What each parameter means depends on the trigger, which the payload's fields give away. The first row whose field is
 * there counts. Its second name, if any, is the one to write.
 */
const MEANINGS: Record<string, [field: string, name?: string][]> = {
  '<username>': [['chatname', 'username']],
  '<message>': [['objectId'], ['chatmessage', 'message'], ['message']],
  '<message2>': [['hit'], ['reward'], ['command', 'args'], ['currency', 'donation']],
  '<message3>': [['hit', 'tag']],
  '[message]': [['tier'], ['value'], ['currency', 'amount'], ['seconds']],
  '[message2]': [['tier', 'amount']],
  '[message3]': [['tier', 'total']],
};

const PARAMETER = /<username>|<message[23]?>|\[message[23]?\]/g;

export const mayHoldParameters = (text: string): boolean => text.search(PARAMETER) >= 0;

/** Rewrites VNyan's parameters as templates. Nothing does this unasked: "Usage: !hug <username>" is ordinary text. */
export function withTemplates(text: string, fields: string[]): string {
  const placeholders = placeholdersIn(text);
  return text.replace(PARAMETER, (parameter: string, at: number) => {
    const isCode = placeholders.some(({ start, end }) => start <= at && at < end);
    const isTag = text.includes(`</${parameter.slice(1)}`);
    const [field, name = field] = own(MEANINGS, parameter)?.find(([each]) => fields.includes(each)) ?? [];
    return name === undefined || isCode || isTag ? parameter : `{${name}}`;
  });
}
