import { InputError } from '../../net/errors';
import type { Formula } from '../../net/expression/formula';
import type { Query } from '../../net/query';
import { describeMarking } from '../model/markings';
import { needsTime, type Value } from '../queries/measures';
import type { Chain } from './chain';
import { expectations, valuesOf, type Distribution, type Expectations, type States } from './distribution';
import { Passage } from './passage';
import type { SolverOptions } from '../numerics/report';

/** What is known of a net in the long run, or at one time. */
export interface Snapshot extends Distribution {
  /** By transition. */
  throughputs: Float64Array;
  /** Up to that time: the time spent in each state, and the firings of each transition. */
  sofar?: { times: Float64Array; firings: Float64Array };
}

export interface Figures extends Omit<Expectations, 'values'> {
  /** By query. */
  values: Value[];
  throughputs: Float64Array;
}

type UntilQuery = Extract<Query, { observation: 'until' }>;

/** The value of every query of the model. `until` answers those that do not depend on the snapshot. */
export function figuresOf(snapshot: Snapshot, until: (query: UntilQuery) => Value): Figures {
  const { throughputs, sofar } = snapshot;
  const { queries } = snapshot.space.model;
  const formulas = (kind: 'state' | 'accumulated'): Formula[] =>
    queries.flatMap((query) => (query.observation === kind ? [query.value] : []));
  const { means, utilisations, values } = expectations(snapshot, snapshot.probabilities, formulas('state'));
  const integrands = formulas('accumulated');
  const integrals = sofar && integrands.length > 0 ? expectations(snapshot, sofar.times, integrands).values : [];
  let [nextMean, nextIntegral] = [0, 0];
  const valueOf = (query: Query): Value => {
    const reason = sofar ? undefined : needsTime(query);
    if (reason) return { value: null, reason };
    if (query.observation === 'until') return until(query);
    if (query.observation === 'state') return defined(values[nextMean++]);
    if (query.observation === 'accumulated') return defined(integrals[nextIntegral++]);
    return { value: (sofar && query.observation === 'firings' ? sofar.firings : throughputs)[query.transition] };
  };
  return { means, utilisations, throughputs, values: queries.map(valueOf) };
}

function defined(value: number): Value {
  return Number.isNaN(value)
    ? { value: null, reason: 'its expression is undefined in a reachable marking' }
    : { value };
}

/** The passages that a chain's `UNTIL` and `T` queries ask about. Queries with the same goal share one. */
export class Passages {
  private readonly byGoal = new Map<string, Passage>();
  private readonly byQuery = new Map<UntilQuery, Value>();

  constructor(
    private readonly chain: States & Pick<Chain, 'matrix' | 'initial'>,
    private readonly options: SolverOptions = {},
  ) {}

  to(goal: Formula): Passage {
    const { chain } = this;
    // JSON spells every non-finite number null.
    const key = JSON.stringify(goal, (_, value: unknown) => (typeof value === 'number' ? String(value) : value));
    const passage = this.byGoal.get(key) ?? new Passage(chain.matrix, chain.initial, this.holds(goal), this.options);
    this.byGoal.set(key, passage);
    return passage;
  }

  readonly until = (query: UntilQuery): Value => {
    const value = this.byQuery.get(query) ?? this.to(query.goal).accumulated(valuesOf(this.chain, query.value));
    this.byQuery.set(query, value);
    return value;
  };

  private holds(goal: Formula): Float64Array {
    const { space, markings } = this.chain;
    const holds = valuesOf(this.chain, goal);
    const faulty = holds.findIndex(Number.isNaN);
    if (faulty < 0) return holds;
    const marking = describeMarking(space.model, space.marking(markings[faulty]));
    throw new InputError(`the condition of a T{…} or UNTIL measure is undefined in the marking (${marking})`);
  }
}
