import { evaluate, variablesOf, type Formula } from '../../net/expression/formula';
import { isLinear } from '../../net/expression/linear';
import { remembered } from '../../net/groups';
import { impulsesOf, type Query } from '../../net/query';
import { stronglyConnected } from '../graph/components';
import { rateAt, stoppedAt } from '../numerics/matrix';
import { reduced, residueOf, residuePower, residueTimes } from '../numerics/residues';
import type { Chain } from './chain';

/** Any residue would do, as the variable of a Laplace transform. */
const FREQUENCY = 31_415_927;
const MAX_MARKINGS = 200_000;

/**
 * Tells whether arithmetic over the queries is exactly 0, as the difference of two symmetric places is, by solving the
 * chain again in residues. At a time it takes only linear formulas: one is 0 at all times if its Laplace transform is.
 */
export function zeroTest({ space, rates }: Chain, isLongRun: boolean): (formula: Formula) => boolean {
  const { model, edges } = space;
  const marking = model.initial.slice();
  const read = (formula: Formula, state: number): number => evaluate(formula, space.marking(state, marking));
  const sumOver = (times: Float64Array | undefined, reward: (state: number) => number): number =>
    times?.reduce((sum, time, state) => (time === 0 ? sum : reduced(sum + time * reward(state))), 0) ?? NaN;
  const whileTangible = (formula: Formula) => (state: number) =>
    space.isVanishing(state) ? 0 : residueOf(read(formula, state));
  const firingsOf = (query: Query): ((state: number) => number) => {
    const values = new Map(impulsesOf(query).map(({ transition, value }) => [transition, value]));
    return (state) => {
      let sum = 0;
      for (let k = edges.start[state]; k < edges.start[state + 1]; k++) {
        const value = values.get(edges.transition[k]);
        if (value) sum = reduced(sum + residueOf(rateAt(rates, k)) * residueOf(read(value, state)));
      }
      return sum;
    };
  };

  // A chain that ends in the state in which it starts spends its time as it would in the long run.
  const solve = (): Float64Array | undefined => {
    if (!isLongRun) return residueTimes(rates, 0, (state) => (space.isVanishing(state) ? 0 : FREQUENCY));
    const { component, closed } = stronglyConnected(rates);
    const root = component.findIndex((c) => closed[c] === 1);
    return residueTimes(rates, root, (state) => Number(state === root));
  };
  let solved: { times?: Float64Array } | undefined;
  const mean = (reward: (state: number) => number): number => {
    const { times } = (solved ??= { times: solve() });
    const whole = sumOver(times, (state) => Number(!space.isVanishing(state)));
    return reduced(sumOver(times, reward) * residuePower(whole, -1));
  };
  const integral = (reward: (state: number) => number): number => reduced(mean(reward) * residuePower(FREQUENCY, -1));

  const residueOfQuery = (query: Query): number => {
    switch (query.observation) {
      case 'state':
        return mean(whileTangible(query.value));
      case 'throughput':
      case 'impulse-rate':
        return mean(firingsOf(query));
      case 'each-firing':
        return (isLongRun ? mean : integral)(firingsOf(query));
      case 'accumulated':
        return integral(whileTangible(query.value));
      case 'firings':
      case 'impulse-total':
        return integral(firingsOf(query));
      case 'until': {
        if (query.fires) return NaN;
        const isGoal = (state: number): boolean => !space.isVanishing(state) && read(query.goal, state) !== 0;
        const times = residueTimes(stoppedAt(rates, isGoal), 0, (state) => Number(isGoal(state)));
        return sumOver(times, (state) => (isGoal(state) ? 0 : whileTangible(query.value)(state)));
      }
      default:
        return NaN;
    }
  };

  // Every marking has some probability at a time, so there is no need to solve for a term of one sign.
  const hasOneSign = (query: Query): boolean => {
    if (query.observation !== 'state' && query.observation !== 'accumulated') return false;
    const signs = new Set<number>();
    for (let state = 0; state < space.count; state++)
      if (!space.isVanishing(state)) signs.add(Math.sign(read(query.value, state)));
    return signs.has(1) !== signs.has(-1);
  };

  const known = new Map<number, number>();
  const signed = new Map<number, boolean>();
  return (formula) => {
    if (space.count > MAX_MARKINGS || !(isLongRun || isLinear(formula))) return false;
    const lone = !isLongRun && formula.kind === 'variable' ? formula.index : -1;
    if (lone >= 0 && remembered(signed, lone, () => hasOneSign(model.queries[lone]))) return false;
    for (const index of variablesOf(formula)) remembered(known, index, () => residueOfQuery(model.queries[index]));
    return residueOfFormula(formula, known) === 0;
  };
}

/** NaN for anything but sums, products, quotients and whole powers. */
function residueOfFormula(formula: Formula, variables: Map<number, number>): number {
  if (formula.kind === 'constant') return residueOf(formula.value);
  if (formula.kind === 'variable') return variables.get(formula.index) ?? NaN;
  if (formula.kind !== 'infix') return NaN;
  return formula.operators.reduce(
    (left, operator, at) => {
      const operand = formula.operands[at + 1];
      const right = residueOfFormula(operand, variables);
      if (operator === '+' || operator === '-') return reduced(operator === '+' ? left + right : left - right);
      if (operator === '*' || operator === '/')
        return reduced(left * (operator === '*' ? right : residuePower(right, -1)));
      const isWholePower = operator === '^' && operand.kind === 'constant' && Number.isSafeInteger(operand.value);
      return isWholePower ? residuePower(left, operand.value) : NaN;
    },
    residueOfFormula(formula.operands[0], variables),
  );
}
