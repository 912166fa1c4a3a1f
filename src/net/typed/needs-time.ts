import { leavesOf } from '../expression/resolve';
import type { Leaf, MeasureExpression, MeasureLeaf } from './expression';

/** Whether the measure has a value only at a time, and none in the long run. */
export function needsTimeAsked(measure: MeasureExpression): boolean {
  return leavesOf<MeasureLeaf>(measure).some(needs);
}

function needs(leaf: MeasureLeaf | Leaf): boolean {
  switch (leaf.kind) {
    case 'measure':
      return needsTimeAsked(leaf.body);
    case 'integral':
      return !leaf.until;
    case 'firings':
      return leaf.letter === 'N' && !leaf.until;
    case 'term': {
      const inner = [leaf.body, leaf.condition].flatMap((part) => (part ? leavesOf<MeasureLeaf | Leaf>(part) : []));
      // Tokens beside the outcome of a run are those at its end.
      const isOverRuns = inner.some(({ kind }) => kind === 'integral' || kind === 'firings');
      return inner.some((each) => needs(each) || (isOverRuns && (each.kind === 'tokens' || each.kind === 'total')));
    }
    case 'total':
      // A token's age has a long run, as `now` alone has not.
      return false;
    case 'now':
      return true;
    case 'schedule':
    case 'reach':
    case 'parameter':
    case 'mistake':
    case 'colour':
    case 'tokens':
    case 'delay':
    case 'data':
      return false;
  }
}
