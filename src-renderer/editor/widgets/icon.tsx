import { icons, type IconNode } from 'lucide';
import { createElement, type ReactNode } from 'react';
import { own } from '#shared/json';

export type IconName = keyof typeof icons;

export const isIconName = (name: string): name is IconName => Object.hasOwn(icons, name);

/** Node declarations name their icons, so any of the set may be asked for. */
export function iconShape(name: string): IconNode {
  return own<IconNode>(icons, name) ?? icons.Box;
}

export function NamedIcon({ name, size = 16 }: { name: string; size?: number }): ReactNode {
  return (
    <svg className="icon" width={size} height={size} viewBox="0 0 24 24" aria-hidden>
      {iconShape(name).map(([tag, attributes], key) => createElement(tag, { ...attributes, key }))}
    </svg>
  );
}

export const Icon: (props: { name: IconName; size?: number }) => ReactNode = NamedIcon;
