import { searchChoices, type Choice } from '../widgets/picker';
import type { Addable } from './addables';

/** `#f` anywhere keeps the starred. `#c` is followed by the start of a category's name, and then by any other words. */
export function searchAddables(
  query: string,
  all: Choice<Addable>[],
  favourites: string[],
): Choice<Addable>[] {
  const withoutStars = query.replace(/#f(?!\S)/gi, '');
  const choices = withoutStars === query ? all : all.filter(({ value }) => favourites.includes(value.key));
  const [before = '', after] = withoutStars.split(/#c(?!\S)/i);
  if (after === undefined) return searchChoices(before.replace(/#\s*$/, ''), choices);
  const words = after.trim().toLowerCase().split(/\s+/);
  for (let count = words.length; count > 0; count--) {
    const name = words.slice(0, count).join(' ');
    const members = choices.filter(({ value }) => value.category.toLowerCase().startsWith(name));
    if (members.length > 0) return searchChoices([before, ...words.slice(count)].join(' ').trim(), members);
  }
  return [];
}
