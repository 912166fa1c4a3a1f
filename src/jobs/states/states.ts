import type { Model } from '../../engine/model/model';
import { behaviourOf } from '../../engine/states/behaviour';
import { DEFAULT_MAX_STATES } from '../../engine/states/explicit/explore';
import { findPump } from '../../engine/states/unbounded';
import { untimedModel } from '../../engine/states/untimed';
import { MethodError } from '../../net/errors';
import { formatCount } from '../../net/numbers';
import type { JobContext } from '../../runtime/context';
import { listedCounts, symbolicCounts } from './counts';
import { withProvenance } from './options';
import { Search } from './search';
import type { Counts, StatesInput, StatesMethod, StatesProgress, StatesResult, Unbounded } from './types';
import { describeUnbounded } from './unbounded';
import { searchMethod } from '../../options/states';

/** Up to here the verdicts of `behaviour: 'small'` are given. */
const SMALL_GRAPH = 300_000;

/** Counts the reachable markings, or shows that there is no end to them. */
export function states(input: StatesInput, { report }: JobContext<StatesProgress>): StatesResult {
  const { net, maxStates, behaviour = false } = input;
  const method = searchMethod(input);
  return withProvenance(net, () => {
    const model = untimedModel(net);
    return { ...explore(model, { maxStates, method, behaviour }, report), origins: model.folding };
  });
}

function explore(
  model: Model,
  { maxStates, method, behaviour }: Omit<StatesInput, 'net'> & { method: StatesMethod },
  report: (progress: StatesProgress) => void,
): Counts | Unbounded {
  const search = new Search(model, maxStates, report);
  const pump = search.few.complete ? undefined : findPump(model);
  if (pump) {
    report({ stage: 'coverability' });
    return describeUnbounded(model, pump);
  }
  if (behaviour !== true) {
    const counts = count(model, search, method);
    if (!behaviour || method === 'symbolic' || Number(counts.states) > SMALL_GRAPH) return counts;
  }
  const graph = search.graph();
  report({ stage: 'behaviour' });
  return { ...listedCounts(graph), ...behaviourOf(graph) };
}

function count(model: Model, search: Search, method: StatesMethod): Counts {
  if (method === 'explicit') return listedCounts(search.list());
  if (method === 'symbolic') return symbolicCounts(model, search.diagram());
  const byListing = (limit: number): Counts | undefined => {
    const space = search.few.complete ? search.few : search.listUpTo(limit);
    return space.complete ? listedCounts(space) : undefined;
  };
  const counts = search.choose(byListing, (diagram) => symbolicCounts(model, diagram));
  if (counts) return counts;
  throw new MethodError({
    code: 'too-many-states',
    message:
      `the net has too many markings to list (the limit is ${formatCount(DEFAULT_MAX_STATES)}, or what memory holds) ` +
      'and may be unbounded, and no decision diagram could count them',
    advice: [{ run: 'simulate' }, 'give its places capacities', { change: 'raise', option: 'maxStates' }],
  });
}
