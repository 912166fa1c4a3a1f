import { evaluate, type Formula } from '../../../net/expression/formula';
import { exactKey, remembered } from '../../../net/groups';
import type { Model } from '../../model/model';
import { longRunOf, type Moment, type Pace } from './courses';
import type { Listing, Markings } from './listing';

/** The values that some formulas on a part's marking take together. */
export interface Table {
  /** By outcome: the value of each formula. */
  outcomes: number[][];
  /** The pairs of outcomes that may follow each other. */
  moves: () => [from: number, to: number][];
  /** By outcome. */
  probabilities: (moment: Moment) => Float64Array;
}

/** A part, as far as a formula on several parts needs to know it. */
export interface Source extends Pace {
  /** Whether its markings are known. Otherwise each thing that is read of it is a query of its own. */
  isListed: boolean;
  mean: (formula: Formula) => (moment: Moment) => number;
  /** Of a mean up to a time, where that needs no quadrature. */
  integral?: (formula: Formula) => (moment: Moment) => number;
  table: (formulas: Formula[]) => Table;
}

export function listedSource(model: Model, listing: Listing): Source {
  const tables = new Map<string, Table>();
  const table = (formulas: Formula[]): Table =>
    remembered(tables, exactKey(formulas), () =>
      tableOf(listing.tangible, formulas, (moment) => moment.probabilities(listing)),
    );
  let scale: number | undefined;
  return {
    model,
    isListed: true,
    scale: () => (scale ??= listing.scale()),
    breaks: (courses) => courses.of(listing),
    mayCycle: () => longRunOf(listing).mayCycle,
    work: 1000 + 100 * listing.tangible.markings.length,
    table,
    mean(formula) {
      const { outcomes, probabilities } = table([formula]);
      // A formula need not be defined where the part never is.
      return (moment) => probabilities(moment).reduce((sum, share, at) => sum + (share && share * outcomes[at][0]), 0);
    },
  };
}

export function tableOf(markings: Markings, formulas: Formula[], weights: (moment: Moment) => Float64Array): Table {
  const [outcomes, numbers] = [[] as number[][], new Map<string, number>()];
  const marking = markings.space.model.initial.slice();
  const outcomeOf = Array.from(markings.markings, (state) => {
    markings.space.marking(state, marking);
    const values = formulas.map((formula) => evaluate(formula, marking) + 0);
    return remembered(numbers, values.join(), () => outcomes.push(values) - 1);
  });
  let moves: [number, number][] | undefined;
  const distinctMoves = (): [number, number][] => {
    const all = markings.moves().map(([from, to]): [number, number] => [outcomeOf[from], outcomeOf[to]]);
    return [...new Map(all.filter(([from, to]) => from !== to).map((move) => [move.join(), move])).values()];
  };
  return {
    outcomes,
    moves: () => (moves ??= distinctMoves()),
    probabilities(moment) {
      const byMarking = weights(moment);
      if (outcomes.length === outcomeOf.length) return byMarking;
      const byOutcome = new Float64Array(outcomes.length);
      for (let at = 0; at < byMarking.length; at++) byOutcome[outcomeOf[at]] += byMarking[at];
      return byOutcome;
    },
  };
}
