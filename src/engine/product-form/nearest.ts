import { dot, sumBy } from '../numerics/arithmetic';
import type { RoutingClass, Working } from './form';
import { ROUNDING } from './rank';
import { solveTraffic, transitionsOf } from './routing';

const MAX_CONDITIONS = 60;
const MAX_WORK = 5e7;
const ROUNDS = 40;
const NUDGE = 1e-5;

/**
 * By transition: the factor on its rate that meets the conditions with the least sum of squared logarithms, by
 * Gauss-Newton steps. Undefined if there is none, or the net is too large to look.
 */
export function nearestFactors({ classes, conditions }: Working): Map<number, number> | undefined {
  const involved = [...new Set(conditions.flatMap(({ factors }) => factors.map((factor) => factor.class)))];
  const transitions = [...new Set(involved.flatMap((index) => transitionsOf(classes[index].moves)))];
  const cost = involved.reduce((sum, index) => sum + classes[index].moves.length * classes[index].bags.length, 0);
  if (conditions.length > MAX_CONDITIONS || 2 * ROUNDS * transitions.length * cost > MAX_WORK) return undefined;

  const gapsAt = (shifts: number[]): number[] => {
    const shiftOf = new Map(transitions.map((t, at) => [t, shifts[at]]));
    const traffic: number[][] = [];
    for (const index of involved) traffic[index] = solveTraffic(shifted(classes[index], shiftOf));
    return conditions.map(({ factors }) => sumBy(factors, (each) => each.power * traffic[each.class][each.at]));
  };
  let shifts = transitions.map(() => 0);
  for (let round = 0; round < ROUNDS; round++) {
    const [here, gaps] = [shifts, gapsAt(shifts)];
    const nudged = (at: number, by: number): number[] =>
      gapsAt(here.map((shift, other) => shift + (other === at ? by : 0)));
    const columns = here.map((_, at) => {
      const [up, down] = [nudged(at, NUDGE), nudged(at, -NUDGE)];
      return up.map((gap, row) => (gap - down[row]) / (2 * NUDGE));
    });
    const slopes = gaps.map((_, row) => columns.map((column) => column[row]));
    // Rounding in the slopes keeps the last steps from settling, so those only close the gap.
    const base = round < ROUNDS / 2 ? here : here.map(() => 0);
    const multipliers = solveSymmetric(
      slopes.map((row) => slopes.map((other) => dot(row, other))),
      slopes.map((row, at) => dot(row, base) - gaps[at]),
    );
    shifts = columns.map((column, at) => here[at] - base[at] + dot(column, multipliers));
    const settled = round >= ROUNDS / 2 || shifts.every((shift, at) => Math.abs(shift - here[at]) < 1e-9);
    if (!settled || !gapsAt(shifts).every((gap) => Math.abs(gap) < ROUNDING / 4)) continue;
    const factors = transitions.map((t, at): [number, number] => [t, Math.exp(shifts[at])]);
    return new Map(factors.filter(([, factor]) => Math.abs(factor - 1) > ROUNDING / 100).sort(([a], [b]) => a - b));
  }
  return undefined;
}

function shifted(each: RoutingClass, shifts: Map<number, number>): RoutingClass {
  return { ...each, logRates: each.logRates.map((log, at) => log + (shifts.get(each.moves[at].transition) ?? 0)) };
}

/** Gauss-Jordan on a positive semidefinite matrix. An equation that repeats others is left out. */
function solveSymmetric(matrix: number[][], right: number[]): number[] {
  const rows = matrix.map((row, at) => [...row, right[at]]);
  const usable = rows.map((pivot, at) => {
    if (!(pivot[at] > 1e-9 * matrix[at][at])) return false;
    for (const row of rows) {
      const times = row === pivot ? 0 : row[at] / pivot[at];
      for (const column of row.keys()) row[column] -= times * pivot[column];
    }
    return true;
  });
  return rows.map((row, at) => (usable[at] ? row[right.length] / row[at] : 0));
}
