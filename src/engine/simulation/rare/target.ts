import { MethodError } from '../../../net/errors';
import { evaluate, type Formula } from '../../../net/expression/formula';
import { formatNumber } from '../../../net/numbers';
import type { Query } from '../../../net/query';
import { describeMarking } from '../../model/markings';
import type { Model } from '../../model/model';
import { readerOf, type Reader } from '../general/reader';
import type { Run } from '../run';

/** Whether the event that a query depends on is taking place, or for a transition, has since the counts were cleared. */
export function happens(query: Query, { marking, counts }: Pick<Run, 'marking' | 'counts'>): boolean {
  if ('transition' in query) return counts[query.transition] > 0;
  return evaluate(query.observation === 'until' ? query.goal : query.value, marking) !== 0;
}

/** What a path does at the goal of an `until` query. */
export function startAgain({ initial }: Model, path: Run): void {
  path.marking.set(initial);
  path.clocks = undefined;
}

/** The time up to which a query is followed, unless it is one for the long run or up to a goal. */
export function horizonOf(query: Query, time: number | undefined): number | undefined {
  return query.observation === 'until' ? undefined : time;
}

/** Reads an importance function, and refuses a value that no threshold can be compared with. */
export function importanceReader(model: Model, importance: Formula): Reader {
  const read = readerOf(importance);
  return (marking) => {
    const value = read(marking);
    if (value < Infinity) return value;
    throw new MethodError(
      `the importance function is ${formatNumber(value)} in the marking (${describeMarking(model, marking)}); give one that is finite`,
    );
  };
}
