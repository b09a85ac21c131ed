import type { ReactNode, Ref } from 'react';
import { Icon, type IconName } from './icon';

export type Tone = 'info' | 'success' | 'warning' | 'error';

export const TONE_ICONS: Record<Tone, IconName> = {
  info: 'Info',
  success: 'CircleCheck',
  warning: 'TriangleAlert',
  error: 'CircleAlert',
};

interface NoticeProps {
  tone: Tone;
  children: ReactNode;
  ref?: Ref<HTMLDivElement>;
}

export function Notice({ tone, children, ref }: NoticeProps): ReactNode {
  return (
    <div ref={ref} className="notice" data-tone={tone} role="status">
      <Icon name={TONE_ICONS[tone]} size={14} />
      <div>{children}</div>
    </div>
  );
}

/** An empty view says what to do next. */
export function Empty({ children }: { children: ReactNode }): ReactNode {
  return <p className="empty">{children}</p>;
}
