import { InputError } from '../../../net/errors';
import type { Syntax } from '../../../net/expression/syntax';
import { contains, mapParts, readsMarking, term } from '../../../net/expression/trees';

/** The term for the part that reads the marking, and for the firings of a transition. */
export const EVALUATIONS = {
  TimeAverage: ['E', 'X'],
  Cumulative: ['A', 'N'],
  Instantaneous: ['E', undefined],
} as const;

type Letters = (typeof EVALUATIONS)[keyof typeof EVALUATIONS];

/** TimeNET adds up a rate for the marking, and an impulse for each firing of a `#transition`. */
export function measureOf(syntax: Syntax, letters: Letters): Syntax {
  if (!countsFirings(syntax)) return term(letters[0], syntax);
  const isSum = syntax.kind === 'infix' && ['+', '-'].includes(syntax.operators[0]);
  if (isSum || syntax.kind === 'negate') return mapParts(syntax, (part) => measureOf(part, letters));
  if (!letters[1]) throw new InputError('a transition has no instantaneous value');
  if (syntax.kind === 'transition') return term(letters[1], syntax);
  if (syntax.kind === 'infix' && ['*', '/'].includes(syntax.operators[0])) {
    const at = syntax.operands.findIndex(countsFirings);
    const others = syntax.operands.filter((_, index) => index !== at);
    if (syntax.operators[at - 1] !== '/' && !others.some((each) => countsFirings(each) || readsMarking(each)))
      return mapParts(syntax, (part) => (countsFirings(part) ? measureOf(part, letters) : part));
  }
  throw new InputError('firings may only be added up and multiplied by constants');
}

function countsFirings(syntax: Syntax): boolean {
  return contains(syntax, ({ kind }) => kind === 'transition');
}
