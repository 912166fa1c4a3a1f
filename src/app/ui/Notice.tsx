import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import { use, type ReactNode } from 'react';
import { describeProblem, messageOf, SojournError, type Problem } from '../../net/errors';
import type { Id } from '../../net/types';
import { asSentence } from '../../net/words';
import { idAt } from '../store/levels';
import { OutOfDate, reveal } from '../store/overlay';
import { UNAPPLIED } from '../store/problems';
import { showTextPane } from '../store/view';
import { LinkButton } from './Button';

const ICONS = { info: Info, good: CircleCheck, warning: TriangleAlert, error: CircleAlert };
const PROBLEMS_SHOWN = 5;

export function Notice({
  tone: wanted = 'info',
  children,
}: {
  tone?: keyof typeof ICONS;
  children: ReactNode;
}): ReactNode {
  // Green means that we stand behind a result, and we do not once it is out of date.
  const tone = use(OutOfDate) && wanted === 'good' ? 'info' : wanted;
  const Icon = ICONS[tone];
  return (
    <div className={`notice ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      <Icon size={15} aria-hidden />
      <div>{children}</div>
    </div>
  );
}

/** Problems of the open net, each with a link to its element. */
export function ProblemsNotice({ problems }: { problems: Problem[] }): ReactNode {
  return (
    <Notice tone="error">
      {problems.slice(0, PROBLEMS_SHOWN).map((problem, index) => (
        <p key={index}>
          {asSentence(describeProblem(problem))}{' '}
          {(problem.element !== undefined || problem.where === UNAPPLIED) && (
            <LinkButton onClick={() => show(idAt(problem))}>Show</LinkButton>
          )}
        </p>
      ))}
      {problems.length > PROBLEMS_SHOWN && <p>And {problems.length - PROBLEMS_SHOWN} more.</p>}
    </Notice>
  );
}

function show(element: Id | undefined): void {
  if (element === undefined) showTextPane();
  else reveal(element);
}

export function ownFault(error: unknown): string {
  return `Sojourn itself failed, and your net is unharmed: ${messageOf(error)}`;
}

export function ErrorNotice({ error }: { error: unknown }): ReactNode {
  return <ProblemsNotice problems={error instanceof SojournError ? error.problems : [{ message: ownFault(error) }]} />;
}
