import type { ReactNode } from 'react';
import { NamedIcon } from './icon';

/** The design token with a category's colour. */
export const familyToken = (category: string): string =>
  `--family-${category.toLowerCase().replace(/[^a-z]+/g, '-')}`;

export function FamilyIcon({ category, icon }: { category: string; icon: string }): ReactNode {
  return (
    <span className="family-icon" style={{ color: `var(${familyToken(category)}, var(--family-other))` }}>
      <NamedIcon name={icon} size={14} />
    </span>
  );
}
