import type { ReactNode } from 'react';
import { useRestoredForms } from '../../files/form-store';
import './starters.css';

interface StarterLayoutProps {
  /** What the user types. */
  input: ReactNode;
  /** At the foot, such as "Open as net". */
  actions: ReactNode;
  /** What follows from the input. */
  children: ReactNode;
}

export function StarterLayout({ input, actions, children }: StarterLayoutProps): ReactNode {
  useRestoredForms();
  return (
    <>
      <div className="starter">
        <section className="stack" aria-label="Input">
          {input}
        </section>
        {/* It scrolls, so the keyboard must reach it. */}
        <section className="stack" aria-label="Answers" tabIndex={0}>
          {children}
        </section>
      </div>
      <footer className="row starter-actions">{actions}</footer>
    </>
  );
}
