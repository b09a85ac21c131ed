import type { ReactNode } from 'react';

export function Section({
  title,
  aside,
  children,
}: {
  title?: string;
  aside?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <section className="section">
      {title && (
        <div className="row">
          <h3 className="spacer">{title}</h3>
          {aside}
        </div>
      )}
      {children}
    </section>
  );
}
