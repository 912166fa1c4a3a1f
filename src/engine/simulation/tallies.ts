import { constant, type Formula } from '../../net/expression/formula';
import { exactKey, groupBy } from '../../net/groups';
import type { Query } from '../../net/query';
import { firingRate } from '../model/busy-servers';
import type { Model } from '../model/model';
import { sumBy } from '../numerics/arithmetic';
import { pooledQuantile } from './estimation/quantiles';
import type { Sample } from './estimation/sample';
import { addTo, cumulativeOf, merged, newSketch, type Cumulative, type Sketch } from './estimation/sketch';
import { periodsOf } from './periods';
import { takenAsRates, weighted } from './rewards';
import { cloneRun, type Kernel, type Run, type RecordedDistribution } from './run';

/** The distributions that some quantiles are taken from. Those of one distribution share a tally. */
export interface Tallied {
  tallies: RecordedDistribution[];
  /** By tally: the positions of its queries. */
  users: number[][];
}

const ONE = constant(1);

/** For quantiles over the time or over the firings of a run. */
export function talliesFor(model: Model, queries: Query[]): Tallied {
  const wanted = queries.flatMap((query, k) => {
    const tally = tallyOf(model, query);
    return tally ? { tally, k } : [];
  });
  const groups = [...groupBy(wanted, ({ tally }) => exactKey([tally.stays, tally.firings])).values()];
  return {
    tallies: groups.map((group) => ({ ...group[0].tally, levels: group.flatMap(({ tally }) => tally.levels) })),
    users: groups.map((group) => group.map(({ k }) => k)),
  };
}

function tallyOf(model: Model, query: Query): RecordedDistribution | undefined {
  if (query.observation === 'state-quantile')
    return { levels: [query.level], stays: [{ value: query.value, weight: query.condition ?? ONE }], firings: [] };
  if (query.observation !== 'firing-quantile') return undefined;
  const { timed, rest } = takenAsRates(model, query.samples);
  const rateOf = (t: number, condition: Formula): Formula =>
    weighted(firingRate(model, model.transitions[t]), condition);
  return {
    levels: [query.level],
    stays: timed.map(({ transition, value, condition = ONE }) => ({ value, weight: rateOf(transition, condition) })),
    firings: rest.map(({ transition, value, condition = ONE }) => ({ transition, value, weight: condition })),
  };
}

/** Empties a run's sketches into a distribution for each tally. */
export function takeTallies(run: Run, tallies: RecordedDistribution[]): Cumulative[] {
  const { sketches } = run;
  if (sketches) run.sketches = undefined;
  return tallies.map(({ levels }, at) => cumulativeOf(sketches?.[at] ?? newSketch(levels)));
}

/** What a dead run tallies in a unit of time. Schedules go on, so it is taken through a period. */
export function talliesWhenDead(
  model: Model,
  kernel: Kernel,
  dead: Run,
  tallies: RecordedDistribution[],
): Cumulative[] {
  const { start = 0, period = 0 } = periodsOf(model) ?? {};
  const [run, from] = [cloneRun(dead), Math.max(dead.time, start)];
  const span = period || Math.max(1, from);
  kernel.advance(run, Infinity, from);
  run.sketches = undefined;
  kernel.advance(run, Infinity, from + span);
  return perUnit(takeTallies(run, tallies), span);
}

export function perUnit(distributions: Cumulative[], time: number): Cumulative[] {
  return distributions.map((each) => merged([each], [1 / time]));
}

/** Adds distributions, times a factor, to a sketch for each. */
export function addTallies(sketches: Sketch[], distributions: Cumulative[], factor: number): void {
  for (const [at, { values, upTo, isUndefined }] of distributions.entries()) {
    if (isUndefined) addTo(sketches[at], NaN);
    for (const [i, value] of values.entries())
      addTo(sketches[at], value, factor * (upTo[i] - (i > 0 ? upTo[i - 1] : 0)));
  }
}

/** The sample with its quantiles. `rows` cover the same runs as the sample's own, and hold a distribution for each tally. */
export function withQuantiles(sample: Sample, { tallies, users }: Tallied, rows: Cumulative[][]): Sample {
  const quantiles: NonNullable<Sample['quantiles']> = new Map();
  const observed: NonNullable<Sample['observed']> = new Map();
  const span = sumBy(sample.rows, ([weight]) => weight);
  for (const [at, { levels }] of tallies.entries()) {
    const own = rows.map((row) => row[at]);
    const whole = merged(own);
    // An event that was never seen has at least the weight of one that was.
    const eventShare = Math.max(sample.eventShare, 1 / whole.count);
    for (const [i, k] of users[at].entries()) {
      quantiles.set(sample.queries[k], pooledQuantile(own, levels[i], eventShare, whole));
      observed.set(sample.queries[k], { whole, span });
    }
  }
  return { ...sample, quantiles, observed };
}
