import { MethodError } from '../../../net/errors';
import { constantOf, evaluate, substitute, variablesOf, type Formula } from '../../../net/expression/formula';
import { isLinearInOperands } from '../../../net/expression/linear';
import { OPERATORS } from '../../../net/expression/operations';
import { remembered } from '../../../net/groups';
import { sumOf } from '../../model/totals';
import { TOKENS } from '../../states/symbolic/factors';
import { Residuals, type Residual } from '../../states/symbolic/residuals';
import type { FiniteBlock, Walk } from './block';
import { MeanValueBlock } from './mva';
import { SeriesBlock } from './series';

export type AnyBlock = FiniteBlock | SeriesBlock;

/** Tails of unbounded places that are left out, each tried in turn until the result no longer moves. */
const CUTS = [1e-15, 1e-24, 1e-48, 1e-120, 1e-300];
const AGREEMENT = 1e-11;
const CANCELLED = 1e-2;
const MAX_BRANCHES = 300_000_000;

/** The long-run mean of a function of the marking. `blocks` gives each place's block. */
export function expectation(blocks: AnyBlock[], formula: Formula): number {
  if (formula.kind === 'constant') return formula.value;
  if (formula.kind === 'variable') {
    const block = blocks[formula.index];
    if (block instanceof MeanValueBlock) return block.mean(formula.index);
  }
  const spread = asSum(formula);
  if (spread.kind === 'infix' && variablesOf(spread).size > 1 && isLinearInOperands(spread)) {
    const [first, ...others] = spread.operands.map((operand) => expectation(blocks, operand));
    const whole = others.reduce((sum, mean, at) => OPERATORS[spread.operators[at]](sum, mean), first);
    const isSum = '+-'.includes(spread.operators[0]);
    // Means that cancel have lost digits, which a sum over the markings keeps.
    if (!isSum || !(Math.abs(whole) < CANCELLED * Math.max(...[first, ...others].map(Math.abs)))) return whole;
  }
  let earlier = NaN;
  for (const cut of CUTS) {
    const { total, size, dropped } = new Summation(blocks, formula, cut);
    const steady =
      Math.abs(total - earlier) <= AGREEMENT * size && (dropped <= AGREEMENT * size || cut === CUTS.at(-1));
    if (dropped === 0 || steady || !Number.isFinite(total)) return total;
    earlier = total;
  }
  throw new MethodError('the series of a measure cannot be shown to converge; give its places a capacity, or simulate');
}

/** A sum under a condition, as in `E{… IF …}` and `E{… AT …}`, is far quicker term by term if each ties fewer places. */
function asSum(formula: Formula): Formula {
  const terms = formula.kind === 'call' ? termsOf(formula) : [];
  const tied = variablesOf(formula).size;
  return terms.length > 1 && terms.every((term) => variablesOf(term).size < tied - 1) ? sumOf(terms) : formula;
}

/** Formulas that add up to this one. */
function termsOf(formula: Formula): Formula[] {
  if (!('operands' in formula) || formula.kind === 'total') return [formula];
  const { operands } = formula;
  if (formula.kind === 'infix' && formula.operators.every((each) => each === '+')) return operands;
  const isLinearInSecond =
    formula.kind === 'call' ? formula.name === 'if' && constantOf(operands[2]) === 0 : formula.operators.join() === '*';
  return isLinearInSecond
    ? termsOf(operands[1]).map((term) => ({ ...formula, operands: operands.with(1, term) }))
    : [formula];
}

/** Reads the formula's places block by block, keeping the probability of each thing that may be left of it. */
class Summation {
  total = 0;
  /** The mean of the absolute value, as far as it was seen. */
  size = 0;
  /** The probability that was cut off. */
  dropped = 0;
  private readonly residuals: Residuals;
  private open = new Map<Residual, number>();
  private branches = 0;
  private readonly marking: number[] = [];

  constructor(
    blocks: AnyBlock[],
    formula: Formula,
    private readonly cut: number,
  ) {
    this.residuals = new Residuals((place) => blocks[place].range(place));
    const whole = this.residuals.of(formula);
    this.keep(whole, 1);
    for (const block of new Set([...whole.reads].map((place) => blocks[place]))) {
      const waiting = this.open;
      this.open = new Map();
      const places = [...whole.reads].filter((place) => blocks[place] === block);
      if (block instanceof SeriesBlock) for (const [residual, mass] of waiting) this.readSeries(block, residual, mass);
      else this.readWalk(walkOver(block, places), waiting);
    }
  }

  private keep(residual: Residual, mass: number): void {
    if (residual.value === undefined) this.open.set(residual, (this.open.get(residual) ?? 0) + mass);
    else this.settle(residual.value, mass);
  }

  private settle(value: number, mass: number): void {
    if (mass === 0) return;
    this.total += mass * value;
    this.size += mass * Math.abs(value);
  }

  private readSeries(series: SeriesBlock, residual: Residual, mass: number): void {
    if (!residual.reads.has(series.values.place)) this.keep(residual, mass);
    else if (residual.reads.size > 1) this.branchOn(series, residual, mass);
    else this.settle(series.expect(substitute(residual.formula, () => TOKENS)), mass);
  }

  private branchOn(series: SeriesBlock, residual: Residual, mass: number): void {
    const { place, last } = series.values;
    for (let term = 0; series.rest(term) > 0; term++) {
      const [tokens, rest] = [series.tokens(term), mass * series.rest(term)];
      // At each power of two, see whether all the tokens still to come lead to the same.
      const lumped = (term & (term - 1)) === 0 && this.residuals.within(residual, place, [tokens, series.range()[1]]);
      if (lumped && !lumped.reads.has(place)) {
        this.keep(lumped, rest);
        return;
      }
      if (rest < this.cut && last === Infinity) {
        this.dropped += rest;
        return;
      }
      this.keep(this.residuals.after(residual, place, tokens), mass * series.probability(term));
    }
  }

  private readWalk({ start, steps }: Walk, waiting: Map<Residual, number>): void {
    let states = new Map<Residual, Map<number, number>>();
    for (const [residual, mass] of waiting)
      states.set(residual, new Map([...start].map(([node, visit]) => [node, mass * visit])));
    for (const { place, branch } of steps) {
      const next = new Map<Residual, Map<number, number>>();
      for (const [residual, nodes] of states) {
        const isLast = residual.reads.size === 1 && residual.reads.has(place);
        for (const [node, mass] of nodes) {
          branch(node, (tokens, child, probability) => {
            this.count();
            this.marking[place] = tokens;
            const after = isLast ? undefined : this.residuals.after(residual, place, tokens);
            if (after && after.value === undefined) addMass(next, after, child, mass * probability);
            else this.settle(after?.value ?? evaluate(residual.formula, this.marking), mass * probability);
            return false;
          });
        }
      }
      states = next;
    }
    for (const [residual, nodes] of states) for (const mass of nodes.values()) this.keep(residual, mass);
  }

  private count(): void {
    if (++this.branches <= MAX_BRANCHES) return;
    throw new MethodError('a measure ties too many places or tokens together; simplify it, or simulate the net');
  }
}

function addMass(states: Map<Residual, Map<number, number>>, residual: Residual, node: number, mass: number): void {
  if (mass === 0) return;
  const nodes = remembered(states, residual, () => new Map<number, number>());
  nodes.set(node, (nodes.get(node) ?? 0) + mass);
}

/** One place needs only its own distribution, which blocks find faster. */
function walkOver(block: FiniteBlock, places: number[]): Walk {
  if (places.length > 1) return block.walk(places);
  const { tokens, probabilities } = block.distribution(places[0]);
  return {
    start: new Map([[0, 1]]),
    steps: [{ place: places[0], branch: (_, visit) => tokens.some((count, at) => visit(count, 0, probabilities[at])) }],
  };
}
