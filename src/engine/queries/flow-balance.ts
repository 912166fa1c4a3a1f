import { constantOf } from '../../net/expression/formula';
import type { Model, ModelArc } from '../model/model';
import { exactly, hasSign, operate, valueOf, type Approximate } from './approximate';

/** Factors by flow. */
export type Row = Map<number, Approximate>;

/** A share of a transition's firings. Flow t is all of transition t, and rare bags follow as flows of their own. */
export interface Flow {
  transition: number;
  share: number;
}

/** Beside a share of 1e-17 the other is rounded to 1, so a rare bag is counted by how it differs from the usual. */
const RARE = 1e-4;
const MAX_WORK = 1e7;

/**
 * By place: what each flow adds to it. In the long run these, times the flows, add up to 0. A place is left out if an
 * arc or a share that moves its tokens depends on the marking.
 */
export function balanceEquations({ places, transitions }: Model): { flows: Flow[]; rows: Map<number, Row> } {
  const rows = new Map(places.map((_, place) => [place, new Map<number, Approximate>()]));
  const flows = transitions.map((_, transition): Flow => ({ transition, share: 1 }));
  for (const [transition, { inputs, bags }] of transitions.entries()) {
    const shares = bags.map(({ share }) => constantOf(share) ?? NaN);
    const usual = [...bags.keys()].filter((bag) => !(shares[bag] < RARE));
    const rare = [...bags.keys()].filter((bag) => shares[bag] > 0 && shares[bag] < RARE);
    const usualShare = usual.reduce((sum, bag) => sum + shares[bag], 0);
    const first = flows.length;
    flows.push(...rare.map((bag) => ({ transition, share: shares[bag] })));
    for (const place of new Set([...inputs, ...bags.flatMap(({ outputs }) => outputs)].map((arc) => arc.place))) {
      const weightIn = (arcs: ModelArc[]): number =>
        arcs.reduce((sum, arc) => (arc.place === place ? sum + (constantOf(arc.weight) ?? NaN) : sum), 0);
      const changes = bags.map(({ outputs }) => weightIn(outputs) - weightIn(inputs));
      const parts = usual.map((bag) => operate(exactly(shares[bag] / usualShare), '*', exactly(changes[bag])));
      const isAlike = usual.every((bag) => changes[bag] === changes[usual[0]]);
      const mean = isAlike ? exactly(changes[usual[0]]) : parts.reduce((a, b) => operate(a, '+', b));
      const row = rows.get(place);
      if (!row || [valueOf(mean), ...changes].some((change) => !Number.isFinite(change))) rows.delete(place);
      else {
        addTo(row, transition, mean);
        for (const [at, bag] of rare.entries()) addTo(row, first + at, operate(exactly(changes[bag]), '-', mean));
      }
    }
  }
  return { flows, rows };
}

/**
 * Rewrites a sum of flows by the equations, so that it uses those of least `doubt`. The loss of a queue,
 * `X{arrive} - X{serve}`, becomes `X{lose}`. Factors of keys below 0 are carried along, and never removed.
 */
export function rebalanced(sum: Row, equations: Row[], doubt: (flow: number) => number): Row {
  const result = new Map(sum);
  const open = equations.map((row) => new Map(row));
  const involved = [...new Set(open.flatMap((row) => [...row.keys()]))].filter((flow) => flow >= 0);
  if (involved.length * open.length > MAX_WORK) return result;
  const doubts = new Map(involved.map((flow) => [flow, doubt(flow)]));
  for (const flow of involved.sort((a, b) => (doubts.get(b) ?? 0) - (doubts.get(a) ?? 0))) {
    const entryOf = (row: Row): Approximate => row.get(flow) ?? exactly(0);
    const rows = open.filter((row) => row.has(flow));
    if (rows.length === 0) continue;
    const pivot = rows.reduce((a, b) => (Math.abs(valueOf(entryOf(b))) > Math.abs(valueOf(entryOf(a))) ? b : a));
    open.splice(open.indexOf(pivot), 1);
    for (const row of [result, ...rows].filter((each) => each !== pivot && each.has(flow))) {
      const factor = operate(operate(exactly(0), '-', entryOf(row)), '/', entryOf(pivot));
      for (const [other, entry] of pivot) addTo(row, other, operate(factor, '*', entry));
      row.delete(flow);
    }
  }
  return result;
}

/** Factors that cancel but for their rounding were meant to be equal, as 0.1 + 0.2 and 0.3 are. */
export function addTo(row: Row, key: number, amount: Approximate): void {
  const sum = operate(row.get(key) ?? exactly(0), '+', amount);
  if (valueOf(sum) === 0 || !hasSign(sum)) row.delete(key);
  else row.set(key, sum);
}
