import { unlessInvalid } from '../../../net/errors';
import { binary, constant, variable, variablesOf, type Formula } from '../../../net/expression/formula';
import { isImmediate } from '../../../net/features';
import { groupBy, remembered } from '../../../net/groups';
import { mapQuery } from '../../../net/map-query';
import type { Query } from '../../../net/query';
import { dependsOnTime } from '../../markov/dated/solve';
import { isMarkovian } from '../../model/features';
import type { Marking, Model } from '../../model/model';
import { sumOf } from '../../model/totals';
import { attempt, type Answers } from '../../queries/answers';
import { isSolvedApart, measureValue, type Value } from '../../queries/measures';
import { explore } from '../../states/explicit/explore';
import { rowsOf } from '../../symmetry/find-rows';
import { Group } from '../../symmetry/group';
import { arrange, renumbered, type Row } from '../../symmetry/rows';
import { OrbitSizes, orderOf } from '../../symmetry/sizes';
import { looksOpen } from '../open/far-drift';
import { Averages } from './averaged';
import { CountedNet, Uncountable } from './counted';
import { localStates, type LocalState } from './local-states';

const MOST_LOCAL_STATES = 2000;
/** Where arranging the markings is the other way, counting must not make a marking much longer. */
const FEW_LOCAL_STATES = 32;
const STATES_A_PLACE = 4;
/** With fewer places a product form is quickly had, and so is a chain of so many states. */
const MANY_PLACES = 100;
const FEW_STATES = 20_000;

/**
 * The lumping by the symmetries that keep these queries, if any is of use. Rows are counted where they can be. The others
 * are arranged in each marking, which only a plain Markov chain allows, and only if the method is one.
 */
export function lumpingOf(model: Model, kept: Query[], isChain: boolean): Lumping | undefined {
  const rows = rowsOf(model, kept);
  if (rows.length === 0) return undefined;
  const group = new Group(model, rows);
  const counting = (most: (row: Row) => number): Map<Row, LocalState[]> =>
    new Map(
      rows.flatMap((row) => {
        const states = localStates(group, row, Math.min(MOST_LOCAL_STATES, most(row)));
        return states ? [[row, states] as const] : [];
      }),
    );
  if (isChain && isMarkovian(model) && !dependsOnTime(model)) {
    const lumping = new Lumping(
      group,
      counting(({ members }) => Math.max(FEW_LOCAL_STATES, STATES_A_PLACE * members.length * members[0].places.length)),
    );
    // Cutting an open net off would not treat its places alike.
    if (!lumping.canonical || !looksOpen(lumping.net.model)) return lumping;
  }
  const counted = counting(() => Infinity);
  return counted.size > 0 ? new Lumping(new Group(model, [...counted.keys()]), counted) : undefined;
}

/** Whether a net without immediate transitions is large only through its rows, which leave few states when they are counted. */
export function isSmallWhenCounted(model: Model): boolean {
  const lumping =
    model.places.length >= MANY_PLACES && !model.transitions.some(isImmediate) && lumpingOf(model, [], false);
  if (!lumping || 4 * lumping.net.places.length > model.places.length) return false;
  const net = lumping.net.model;
  return !looksOpen(net) && !!unlessInvalid(() => attempt(() => explore(net, { maxStates: FEW_STATES })).found);
}

/** A net whose markings each stand for all the symmetric markings of another, and the queries put to it so far. */
export class Lumping {
  readonly net: CountedNet;
  /** The number of symmetries. */
  readonly order: bigint;
  /** For the explorer, if any row is not counted. */
  readonly canonical?: (marking: Marking) => void;
  readonly queries: Query[] = [];
  private readonly answered: Value[] = [];
  private readonly arranged: Row[];
  private readonly averages: Averages;
  private readonly sizes = new OrbitSizes();
  private readonly byQuery = new WeakMap<Query, Formula | undefined>();
  private readonly byNode = new Map<number, Formula | undefined>();
  private readonly byOrbit = new Map<string, Formula>();
  /** The transitions of this net, by the orbit of their originals. */
  private readonly copies: Map<number, number[]>;

  constructor(
    readonly group: Group,
    counted: Map<Row, LocalState[]>,
  ) {
    const net = (this.net = new CountedNet(group, counted));
    const first = group.model.places.length;
    this.order = orderOf(group.rows);
    this.averages = new Averages(group);
    this.copies = groupBy(net.transitions.keys(), (t) => group.orbits[first + net.transitions[t]]);
    const arranged = (this.arranged = group.rows
      .filter((row) => !counted.has(row))
      .map((row) => renumbered(row, net.placeNumbers)));
    if (arranged.length === 0) return;
    this.canonical = (marking): void => {
      for (const row of arranged) arrange(row, marking);
    };
  }

  /** A query of the original, as arithmetic over `queries`. Undefined if it tells members apart. */
  formulaOf(query: Query): Formula | undefined {
    const { group } = this;
    if (query.observation === 'throughput' || query.observation === 'firings') {
      const node = group.model.places.length + query.transition;
      const [orbit, size] = [group.orbits[node], group.orbitSizes[node]];
      return remembered(this.byOrbit, `${query.observation} ${orbit}`, () => {
        const terms = (this.copies.get(orbit) ?? []).map((transition) => this.add({ ...query, transition }));
        return size === 1 ? terms[0] : binary(sumOf(terms), '/', constant(size));
      });
    }
    return remembered(this.byQuery, query, () => {
      const kept = this.averages.of(query);
      return kept && remembered(this.byNode, group.terms.ofQuery(kept), () => this.counted(kept));
    });
  }

  /** From a solution of this net. Undefined if the query tells members apart. */
  answer(query: Query, { answer }: Answers): Value | undefined {
    const formula = isSolvedApart(query) ? undefined : this.formulaOf(query);
    if (!formula) return undefined;
    for (const at of variablesOf(formula)) this.answered[at] ??= answer(this.queries[at]);
    return valueOf(this, this.answered, formula);
  }

  /** How many markings of the original one of this net stands for. */
  sizeOf(marking: Marking): bigint {
    let size = 1n;
    for (const row of this.arranged) size *= this.sizes.ofRow(row, marking);
    for (const { states, first } of this.net.rows.values()) {
      size *= this.sizes.ofCounts(states.map(({ images }, at) => [marking[first + at], images]));
    }
    return size;
  }

  private add(query: Query): Formula {
    return variable(this.queries.push(query) - 1);
  }

  private counted(query: Query): Formula | undefined {
    try {
      return this.add(mapQuery(query, this.net));
    } catch (error) {
      if (error instanceof Uncountable) return undefined;
      throw error;
    }
  }
}

/** Of arithmetic over queries. One query alone keeps its own error. */
export function valueOf(model: Pick<Model, 'queries'>, values: Value[], formula: Formula): Value {
  if (formula.kind === 'variable') return values[formula.index];
  return measureValue(model, { name: '', formula, written: false }, values);
}
