import { constant, variable, type Formula } from '../../../net/expression/formula';
import type { Query } from '../../../net/query';
import type { Model } from '../../model/model';
import type { SeriesOrder } from '../lanes/series';
import { isMarkovian } from '../../model/features';
import { type Probe } from '../run';
import type { Settings } from '../settings';

/** How long-run queries are recorded: time comes first, and then a column for each query. */
export interface Layout {
  probe: Probe;
  counted: SeriesOrder['counted'];
}

export function longRunLayout(model: Model, queries: Query[], { holding }: Settings): Layout {
  const markovian = isMarkovian(model);
  const counted: Layout['counted'] = [];
  const integrands = queries.map((query, k): Formula => {
    if ('value' in query) return query.value;
    // The integral of the intensity has the mean of the count, and is known well long before a rare firing comes.
    const exponential = model.transitions[query.transition].kind === 'exponential';
    if (markovian && exponential) return variable(model.places.length + query.transition);
    counted.push([k + 1, query.transition]);
    return constant(0);
  });
  return { probe: { integrands: [constant(1), ...integrands], holding: markovian ? holding : 'sampled' }, counted };
}
