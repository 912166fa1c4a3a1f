import { Fragment, useState, type ReactNode } from 'react';

interface SectionProps {
  title: string;
  /** One line that explains the term. */
  hint?: string;
  actions?: ReactNode;
  children?: ReactNode;
}

export function Section({ title, hint, actions, children }: SectionProps): ReactNode {
  return (
    <section className="section stack">
      <header>
        <h3>{title}</h3>
        {actions && <div className="row">{actions}</div>}
      </header>
      {hint && <p className="hint">{hint}</p>}
      {children}
    </section>
  );
}

/** For expert settings and long details. Its content is mounted only while it is open. */
export function Fold({
  title,
  startOpen = false,
  children,
}: {
  title: string;
  startOpen?: boolean;
  children: ReactNode;
}): ReactNode {
  const [open, setOpen] = useState(startOpen);
  return (
    <details className="fold" open={open} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{title}</summary>
      {open && <div className="stack">{children}</div>}
    </details>
  );
}

/** Names and their values. As `notation`, each name is a sample of how to write something. */
export function Facts({ facts, notation }: { facts: [name: string, value: ReactNode][]; notation?: true }): ReactNode {
  return (
    <dl className={notation ? 'facts notation' : 'facts'}>
      {facts.map(([name, value], at) => (
        <Fragment key={at}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}
