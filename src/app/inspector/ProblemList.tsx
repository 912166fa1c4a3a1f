import { CircleAlert } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import type { Problem } from '../../net/errors';
import { countOf, formatCount } from '../../net/numbers';
import { idAt } from '../store/levels';
import { reveal } from '../store/overlay';
import { mistakesIn, UNAPPLIED, useProblems } from '../store/problems';
import { showTextPane } from '../store/view';
import { FIRST_FIELD, focusInspector } from './state';

const PROBLEMS_LISTED = 50;
const BAD_FIELD = ['.selected [aria-invalid=true]', '[aria-invalid=true]'];

export function jumpTo(problem: Problem): void {
  const element = idAt(problem);
  if (problem.where === UNAPPLIED) {
    showTextPane();
    return;
  }
  if (element !== undefined) reveal(element);
  focusInspector('properties', ...BAD_FIELD, ...FIRST_FIELD);
}

/** It stands below the fields, so that none of them moves when a mistake comes and goes under the user's fingers. */
export function ProblemList(): ReactNode {
  const problems = useProblems(mistakesIn);
  // As it grows, it may cover the field that is being typed in.
  useEffect(() => {
    document.querySelector('.inspector-body :focus')?.scrollIntoView({ block: 'nearest' });
  }, [problems.length]);
  if (problems.length === 0) return null;
  return (
    <details className="problems" open>
      <summary>
        <CircleAlert size={15} aria-hidden />
        {countOf(problems.length, 'problem')}
      </summary>
      <ul aria-label="Problems">
        {problems.slice(0, PROBLEMS_LISTED).map((problem, index) => (
          <li key={index}>
            <button type="button" onClick={() => jumpTo(problem)}>
              <b>{problem.where}:</b> {problem.message}
            </button>
          </li>
        ))}
        {problems.length > PROBLEMS_LISTED && (
          <li className="hint">and {formatCount(problems.length - PROBLEMS_LISTED)} more</li>
        )}
      </ul>
    </details>
  );
}
