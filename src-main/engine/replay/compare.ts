import { isDeepStrictEqual } from 'node:util';
import { diffArrays } from 'diff';
import type { Difference } from '#shared/runs/difference';
import type { Effect } from '#shared/runs/scenario';

const isSame = (a: Effect, b: Effect): boolean => a.type === b.type && isDeepStrictEqual(a.values, b.values);

/** Within a stretch that differs, effects of one type are taken to be the same one, changed. */
function pair(before: Effect[], after: Effect[]): Difference[] {
  const left = [...before];
  return diffArrays(before, after, { comparator: (a, b) => a.type === b.type }).flatMap(
    ({ added, removed, value }) =>
      value.map((effect): Difference => {
        if (added) return { change: 'added', effect };
        const was = left.shift();
        if (removed || !was) return { change: 'removed', effect };
        const keys = [...new Set([...Object.keys(was.values), ...Object.keys(effect.values)])];
        const fields = keys.filter((key) => !isDeepStrictEqual(was.values[key], effect.values[key]));
        return { change: 'changed', effect, was, fields };
      }),
  );
}

/** Every effect of either run, in order. */
export function compareEffects(before: Effect[], after: Effect[]): Difference[] {
  const differences: Difference[] = [];
  const stretch: { removed: Effect[]; added: Effect[] } = { removed: [], added: [] };
  const closeStretch = (): void =>
    void differences.push(...pair(stretch.removed.splice(0), stretch.added.splice(0)));
  for (const { added, removed, value } of diffArrays(before, after, { comparator: isSame })) {
    if (added || removed) stretch[added ? 'added' : 'removed'].push(...value);
    else {
      closeStretch();
      differences.push(...value.map((effect): Difference => ({ change: 'same', effect })));
    }
  }
  closeStretch();
  return differences;
}
