import { MethodError } from '../../../net/errors';
import { binary, constant, constantOf, readsTime, type Formula } from '../../../net/expression/formula';
import { groupBy, remembered } from '../../../net/groups';
import { DisjointSets } from '../../graph/sets';
import { sumBy } from '../../numerics/arithmetic';
import { attempt, type Attempt } from '../../queries/answers';
import { Atoms, chain, isSum, termsOf, type Atom } from './atoms';
import type { Moment, Reading } from './courses';
import { Diagram } from './diagram';

/** The factor by which terms may exceed their sum before it is sought on a diagram, and that will do if that is too large. */
const LOSS = { slight: 100, bearable: 1e5 };

type Term = [sign: number, factors: Formula[]];

/**
 * Means of formulas over independent units. A sum is taken term by term, and a product factor by factor where these
 * share no unit, since either may have a value of its own in every marking. All else takes a diagram.
 */
export class Product extends Atoms {
  private readonly diagrams = new Map<Formula, Diagram>();
  private readonly readings = new Map<Formula, Reading>();
  private readonly read = new Map<Formula, number[]>();

  /** Of a formula on the net's marking. */
  diagramOf(formula: Formula): Diagram {
    return this.onAtoms(this.separate(formula));
  }

  meanOf(formula: Formula): Reading {
    const separated = this.separate(formula);
    return remembered(this.readings, separated, () => this.readingOf(separated));
  }

  /** Of its mean, from 0 to the moment. */
  integralOf(formula: Formula): (moment: Moment) => number {
    const terms = termsOf(this.separate(formula));
    const direct = terms.map(([, term]): ((moment: Moment) => number) | undefined => {
      if (term.kind === 'constant') return ({ time = NaN }) => term.value * time;
      if (term.kind !== 'variable') return undefined;
      const { unit, formula: own } = this.list[term.index];
      return this.units[unit].source.integral?.(own);
    });
    const summed = (reading: Reading) => (moment: Moment) => moment.courses.integralOf(reading)(moment.time ?? NaN);
    if (terms.every(([, term], at) => !direct[at] || (term.kind === 'constant' && terms.length > 1)))
      return summed(this.meanOf(formula));
    const parts = terms.map(([, term], at) => direct[at] ?? summed(this.readingOf(term)));
    return (moment) => {
      const values = parts.map((part, at) => terms[at][0] * part(moment));
      if (lossIn(values) > LOSS.slight) throw cancelled();
      return sumBy(values, (value) => value);
    };
  }

  private onAtoms(formula: Formula): Diagram {
    return remembered(this.diagrams, formula, () => new Diagram(this, formula));
  }

  private readingOf(formula: Formula): Reading {
    if (formula.kind === 'constant') return { parts: [], timed: [], work: 0, at: () => formula.value };
    if (formula.kind === 'variable') {
      const { source } = this.units[this.list[formula.index].unit];
      return { parts: [source], timed: [], work: 10, at: source.mean(this.list[formula.index].formula) };
    }
    const terms = termsOf(formula).map(([sign, term]): Term => [sign, this.factorsOf(term)]);
    if (terms.length === 1 && terms[0][1].length === 1) return this.byDiagram(formula);
    return this.sumOver(terms, () => this.byDiagram(formula));
  }

  private byDiagram(formula: Formula): Reading {
    const diagram = this.onAtoms(formula);
    return this.reading(diagram, (moment) => sumBy(diagram.distribution(moment), ([value, share]) => value * share));
  }

  private reading({ levels, leaves, size }: Diagram, at: Reading['at']): Reading {
    const parts = levels.map(({ unit }) => this.units[unit].source);
    return inStep({ parts, timed: leaves.filter((leaf) => readsTime(leaf)), work: 5 * size, at });
  }

  /** `direct` is for where the terms cancel, or one is undefined where a factor of 0 may hide that. */
  private sumOver(terms: Term[], direct: () => Reading): Reading {
    const [readings, rewarded] = [[] as [number, Reading][], new Map<string, [number, Formula, Atom[]]>()];
    for (const [sign, factors] of terms.flatMap((term) => this.distributed(term))) {
      const atoms = factors.flatMap((each) => (each.kind === 'variable' ? this.list[each.index] : []));
      const others = factors.filter(({ kind }) => kind !== 'variable');
      if (new Set(atoms.map(({ unit }) => unit)).size === 1 && others.some((each) => 'operands' in each)) {
        const common = this.once(chain(others, '*'));
        const reward = {
          unit: atoms[0].unit,
          formula: chain(
            atoms.map(({ formula }) => formula),
            '*',
          ),
        };
        // Rewards of one sign cannot cancel.
        const key = `${sign} ${this.numberOf(common)} ${this.signOf(reward) ?? `of ${rewarded.size}`}`;
        remembered(rewarded, key, (): [number, Formula, Atom[]] => [sign, common, []])[2].push(reward);
      } else readings.push([sign, this.productOf(factors)]);
    }
    for (const [sign, common, rewards] of rewarded.values()) readings.push([sign, this.withRewards(common, rewards)]);
    let fallback: Attempt<Reading> | undefined;
    const at = (moment: Moment): number => {
      const values = readings.map(([sign, reading]) => sign * reading.at(moment));
      const [sum, loss] = [sumBy(values, (value) => value), lossIn(values)];
      if (loss <= LOSS.slight && !Number.isNaN(sum)) return sum;
      const { found, error } = (fallback ??= attempt(direct));
      if (found) return found.at(moment);
      if (loss <= LOSS.bearable && this.factors.every(({ source }) => source.isListed)) return sum;
      throw Number.isNaN(sum) ? error : cancelled();
    };
    return { ...joined(readings.map(([, reading]) => reading)), at };
  }

  /** A sum of atoms times something that reads the same units, term by term. */
  private distributed([sign, factors]: Term): Term[] {
    const isOfAtoms = (each: Formula): boolean =>
      isSum(each) && termsOf(each).every(([, term]) => !('operands' in term));
    const sums = factors.filter(isOfAtoms);
    if (sums.length !== 1 || factors.some(({ kind }) => kind === 'variable') || this.clustersOf(factors).length > 1)
      return [[sign, factors]];
    const others = factors.filter((each) => each !== sums[0]);
    return termsOf(sums[0], sign).flatMap(([own, term]): Term[] =>
      constantOf(term) === 0 ? [] : [[own, [term, ...others]]],
    );
  }

  private productOf(factors: Formula[]): Reading {
    const clusters = this.clustersOf(factors);
    const readings = clusters.map((own) => {
      if (own.length === 1) return this.readingOf(own[0]);
      const direct = (): Reading => this.byDiagram(this.once(chain(own, '*')));
      const terms = this.distributed([1, own]);
      return terms[0]?.[1] === own ? direct() : this.sumOver(terms, direct);
    });
    if (readings.length === 1) return readings[0];
    return inStep({ ...joined(readings), at: (moment) => readings.reduce((all, each) => all * each.at(moment), 1) });
  }

  private signOf({ unit, formula }: Atom): number | undefined {
    const { source } = this.units[unit];
    const outcomes = source.isListed ? source.table([formula]).outcomes : undefined;
    return [1, -1].find((sign) => outcomes?.every(([value]) => !(sign * value < 0)));
  }

  /** A common factor times a sum of atoms, as are the firings of many parts under one condition. It takes one diagram. */
  private withRewards(common: Formula, atoms: Atom[]): Reading {
    const byUnit = groupBy(atoms, ({ unit }) => unit);
    const rewards = new Map(
      Array.from(byUnit, ([unit, own]) => [
        unit,
        chain(
          own.map(({ formula }) => formula),
          '+',
        ),
      ]),
    );
    const within = new Set(this.unitsOf(common));
    const outside = [...rewards].filter(([unit]) => !within.has(unit));
    const readings: Reading[] = [];
    if (outside.length > 0) {
      const shared = remembered(this.readings, common, () => this.readingOf(common));
      const means = outside.map(([unit, reward]) => this.units[unit].source.mean(reward));
      const parts = [...shared.parts, ...outside.map(([unit]) => this.units[unit].source)];
      readings.push(
        inStep({ ...shared, parts, at: (moment) => shared.at(moment) * sumBy(means, (mean) => mean(moment)) }),
      );
    }
    if (outside.length < rewards.size) {
      const diagram = new Diagram(this, common, rewards);
      readings.push(this.reading(diagram, (moment) => diagram.rewarded(moment)));
    }
    return { ...joined(readings), at: (moment) => sumBy(readings, (each) => each.at(moment)) };
  }

  /** `if(c, x, 0)` is a product too. */
  private factorsOf(formula: Formula): Formula[] {
    if (formula.kind === 'call' && formula.name === 'if' && constantOf(formula.operands[2]) === 0)
      return [this.truthOf(formula.operands[0]), ...this.factorsOf(formula.operands[1])];
    if (formula.kind !== 'infix') return [formula];
    const { operands, operators } = formula;
    if (operators.some((each, at) => each !== '*' && !(each === '/' && operands[at + 1].kind === 'constant')))
      return [formula];
    return operands.flatMap((each, at) =>
      operators[at - 1] === '/' ? binary(constant(1), '/', each) : this.factorsOf(each),
    );
  }

  /** The factors in groups that share no unit. */
  private clustersOf(factors: Formula[]): Formula[][] {
    if (factors.length === 1) return [factors];
    const sets = new DisjointSets<number>();
    for (const [at, factor] of factors.entries()) for (const unit of this.unitsOf(factor)) sets.join(~at, unit);
    return [...groupBy(factors.keys(), (at) => sets.find(~at)).values()].map((own) => own.map((at) => factors[at]));
  }

  /** Of a separated formula. */
  unitsOf(formula: Formula): number[] {
    if (formula.kind === 'variable') return [this.list[formula.index].unit];
    if (!('operands' in formula)) return [];
    return remembered(this.read, formula, () => [...new Set(formula.operands.flatMap((each) => this.unitsOf(each)))]);
  }
}

function lossIn(terms: number[]): number {
  const size = sumBy(terms, Math.abs);
  return size === 0 || size === Infinity ? 1 : size / Math.abs(sumBy(terms, (term) => term));
}

function joined(readings: Reading[]): Omit<Reading, 'at'> {
  return {
    parts: readings.flatMap(({ parts }) => parts),
    timed: readings.flatMap(({ timed }) => timed),
    work: sumBy(readings, ({ work }) => work),
  };
}

/** For what multiplies the probabilities of several units. */
function inStep(reading: Reading): Reading {
  return {
    ...reading,
    at: (moment) => (moment.time === undefined ? moment.courses.averageOf(reading, moment) : reading.at(moment)),
  };
}

function cancelled(): MethodError {
  return new MethodError('over independent parts it is a small difference of far larger terms');
}
