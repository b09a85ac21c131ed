/** Something that a placeholder can name. */
export interface Offer {
  /** As it is written: `response.user.name`. One that ends in a dot, such as `vars.`, is only a beginning. */
  text: string;
  /** Its sample value, or what it is. */
  detail: string;
}

/** The name that is being typed at the caret, inside a placeholder. */
export interface Typing {
  start: number;
  end: number;
  typed: string;
  /** It is all that the placeholder holds, so finishing it closes the placeholder. */
  alone: boolean;
}

const NAME_BEFORE = /(?:[\p{L}\p{N}_$.]|\[(?:"[^"]*"|\d+)\])*(?:\[(?:"[^"]*)?)?$/u;
const NAME_AFTER = /^[\p{L}\p{N}_$]*/u;
const LONGEST_NAME = 200;

export function typingAt(text: string, caret: number): Typing | undefined {
  const before = text.slice(0, caret);
  const opening = before.lastIndexOf('{{');
  const inside = before.slice(opening + 2);
  if (opening < 0 || inside.includes('}}')) return undefined;
  const typed = NAME_BEFORE.exec(inside.slice(-LONGEST_NAME))?.[0] ?? '';
  const lead = inside.slice(0, inside.length - typed.length);
  const alone = lead.trim() === '';
  const inQuotes = /["'`]/.test(lead.replace(/"[^"]*"|'[^']*'|`[^`]*`/g, ''));
  if (inQuotes || (!alone && !/^[\p{L}_$]/u.test(typed))) return undefined;
  const end = caret + (NAME_AFTER.exec(text.slice(caret))?.[0].length ?? 0);
  return { start: caret - typed.length, end, typed, alone };
}

const dotted = (path: string): string => path.toLowerCase().replace(/\["?/g, '.').replace(/"?\]/g, '');
const depthOf = (path: string): number => dotted(path).replace(/\.$/, '').split('.').length;

/** Best first: those that begin with what is typed, and of those the shallowest. */
export function matching(offers: Offer[], { typed }: Typing): Offer[] {
  if (typed === '') return offers.filter(({ text }) => depthOf(text) === 1);
  const wanted = dotted(typed);
  const rank = ({ text }: Offer): number =>
    dotted(text) === wanted ? 0 : depthOf(text) + (dotted(text).startsWith(wanted) ? 0 : 100);
  return offers
    .filter(({ text }) => dotted(text).includes(wanted) && !(text.endsWith('.') && dotted(text) === wanted))
    .sort((a, b) => rank(a) - rank(b));
}

export function complete(text: string, typing: Typing, offer: Offer): { text: string; caret: number } {
  const head = text.slice(0, typing.start) + offer.text;
  const tail = text.slice(typing.end);
  if (!typing.alone || offer.text.endsWith('.')) return { text: head + tail, caret: head.length };
  const closing = /^\s*\}\}/.exec(tail)?.[0];
  if (closing) return { text: head + tail, caret: head.length + closing.length };
  // The placeholder goes on after the name, and is closed further along.
  if (/^[^{}]*\}\}/.test(tail)) return { text: head + tail, caret: head.length };
  return { text: `${head}}}${tail}`, caret: head.length + 2 };
}
