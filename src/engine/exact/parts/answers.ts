import { MethodError } from '../../../net/errors';
import { constant, constantOf, variablesOf, type Formula } from '../../../net/expression/formula';
import { exactKey, groupBy, remembered } from '../../../net/groups';
import { formulasOf, goalOf, placesOf, transitionsOf, type Query, type QueryOf } from '../../../net/query';
import { AT_DATES } from '../../markov/dated/solve';
import { passageOf } from '../../markov/renewal/passage';
import { rateValue } from '../../markov/renewal/solve-renewal';
import type { PassageAnswer } from '../../markov/solve-chain';
import { sumBy } from '../../numerics/arithmetic';
import { attempt, definedValue, type Attempt } from '../../queries/answers';
import { needsTime, type Value } from '../../queries/measures';
import { rowsOf } from '../../symmetry/find-rows';
import { Group } from '../../symmetry/group';
import { numberOf } from './asked';
import { termsOf, type Atom } from './atoms';
import { longRunOf, type Courses, type Moment } from './courses';
import { overFirings } from './firings';
import { LastingGoal } from './goals';
import type { Member } from './part';
import { Product } from './product';
import type { Split } from './split';
import { queryIn } from './subnet';
import { isSmall, upToGoalTogether, type Plan } from './together';

/** Conditions on single members of a large part, whose outcomes are few enough to solve each. */
const FEW_NAMED = 2;

/** It is made when it is first needed. What has failed at one precision is not tried again at that one. */
interface Route {
  make: () => Plan;
  made?: Attempt<Plan>;
  failures: WeakMap<Courses, MethodError>;
}

/** Answers each query from the parts that bear on it: combined where that is exact, and otherwise solved together. */
export class PartAnswers {
  /** Why queries have no value. */
  readonly refusals = new Set<MethodError>();
  private readonly routes = new Map<string, Route[]>();
  private readonly keys = new WeakMap<Query, string>();
  private readonly products = new Map<string, Product>();
  private readonly numbers = new Map<Member, number>();

  constructor(
    private readonly split: Split,
    private readonly wantsPassages = false,
  ) {}

  /** A large part is solved once for all that has been prepared by then. */
  prepare(query: Query): void {
    const [first] = this.routesOf(query);
    first.made ??= attempt(first.make);
  }

  valueOf(query: Query, moment: Moment): Value {
    const reason = moment.courses.horizon === undefined ? needsTime(query) : undefined;
    if (reason !== undefined) return { value: null, reason };
    const errors: MethodError[] = [];
    for (const route of this.routesOf(query)) {
      const { found: plan, error: unmade } = (route.made ??= attempt(route.make));
      const failure = route.failures.get(moment.courses);
      const { found, error } = plan && !failure ? attempt(() => plan.at(moment)) : { error: unmade ?? failure };
      if (found) return found;
      if (error) route.failures.set(moment.courses, error);
      errors.push(error as MethodError);
    }
    const refusal = joinedRefusal(errors);
    this.refusals.add(refusal);
    return { value: null, reason: refusal.message, gap: 'method' };
  }

  passageOf(query: Query): PassageAnswer | undefined {
    for (const { made } of this.routesOf(query)) {
      const { found } = attempt(() => made?.found?.passage?.());
      if (found) return found;
    }
    return undefined;
  }

  /** Whether one part decides it, whose markings are not listed. */
  isOfOneLargePart(query: Query): boolean {
    const members = attempt(() => this.membersFor(query)).found;
    return members?.length === 1 && members[0].copies === 1 && !members[0].source.isListed;
  }

  /** For a formula that reads no gate. */
  productFor(formula: Formula): Product {
    const members = this.split.partsFor([formula]);
    const key = members.map((each) => remembered(this.numbers, each, () => this.numbers.size)).join();
    return remembered(this.products, key, () => new Product(this.split.model.initial, members));
  }

  private membersFor(query: Query): Member[] {
    const { split } = this;
    return split.partsFor(
      formulasOf(query).map((each) => split.gateValues.before(each)),
      transitionsOf(query),
    );
  }

  private routesOf(query: Query): Route[] {
    return remembered(
      this.routes,
      remembered(this.keys, query, () => exactKey(query)),
      () => {
        const [apart, together] = [(): Plan => this.apart(query), (): Plan => this.together(query)];
        const order = attempt(() => this.prefersTogether(query)).found ? [together, apart] : [apart, together];
        const isAlone = this.isOfOneLargePart(query) && this.split.gates.length === 0;
        return (isAlone ? [together] : order).map((make) => ({ make, failures: new WeakMap() }));
      },
    );
  }

  /** An integral would solve a large part again at each of its nodes, and a small chain has a goal's time at once. */
  private prefersTogether(query: Query): boolean {
    const isListed = (): boolean => this.membersFor(query).every(({ source }) => source.isListed);
    if (goalOf(query)) return !isListed() || isSmall(this.split, query);
    if (query.observation === 'impulse-total') return isSmall(this.split, query);
    if ((query.observation !== 'accumulated' && query.observation !== 'state') || isListed()) return false;
    const value = this.split.gateValues.before(query.value);
    const product = this.productFor(value);
    const joint = termsOf(product.separate(value)).flatMap(([, term]) => ('operands' in term ? [term] : []));
    const isQuick = ({ unit, formula }: Atom): boolean => {
      const { source, part } = product.units[unit] as Member;
      return source.isListed || part.counted?.meanOf(formula) !== undefined;
    };
    return joint.some((term) => {
      const atoms = Array.from(variablesOf(term), (atom) => product.list[atom]);
      return (query.observation === 'accumulated' && !atoms.every(isQuick)) || this.spoilsSymmetry(product, atoms);
    });
  }

  /**
   * Whether a term reads many members of a large part one by one, as when racks share their crews but each has its own
   * power. Every outcome of those would be solved in a lumping of its own, where the whole takes one.
   */
  private spoilsSymmetry({ units }: Product, atoms: Atom[]): boolean {
    return [...groupBy(atoms, ({ unit }) => units[unit].source)].some(([{ isListed, model }, own]) => {
      if (isListed || own.length <= FEW_NAMED || this.split.parts.question.reduce === false) return false;
      const group = new Group(model, rowsOf(model));
      return own.filter(({ formula }) => group.ownerOf(formula) !== 'none').length > FEW_NAMED;
    });
  }

  private together(query: Query): Plan {
    const { split } = this;
    if (goalOf(query)) return upToGoalTogether(split, query, this.wantsPassages);
    const places = placesOf(query);
    const isAlone = this.isOfOneLargePart(query) && split.gates.length === 0;
    const member = isAlone
      ? this.membersFor(query)[0]
      : split.together(split.influence.coneOf(places, transitionsOf(query)).transitions, places);
    split.joint.add(member.part);
    return { at: member.part.asked.ask(queryIn(split.model, member, query)) };
  }

  private apart(query: Query): Plan {
    const defined = (read: (moment: Moment) => number): Plan => ({
      at: (moment) => definedValue(read(moment), formulasOf(query)),
    });
    switch (query.observation) {
      case 'state':
        return defined(this.meanOf(query.value));
      case 'accumulated': {
        const value = this.split.gateValues.before(query.value);
        return defined(this.productFor(value).integralOf(value));
      }
      case 'throughput':
      case 'firings':
        return this.flowOf(query);
      case 'impulse-rate':
      case 'impulse-total':
        return defined(overFirings(this.split, query));
      case 'until':
        return this.upToGoal(query);
      case 'each-firing':
      case 'impulses-until':
      case 'reach':
      case 'run':
      case 'state-quantile':
      case 'firing-quantile':
      case 'run-quantile':
      case 'mistake':
        throw new MethodError('independent parts cannot give this term');
    }
  }

  meanOf(formula: Formula): (moment: Moment) => number {
    const value = this.split.gateValues.before(formula);
    return this.productFor(value).meanOf(value).at;
  }

  private flowOf(query: QueryOf<'throughput' | 'firings'>): Plan {
    const { split } = this;
    const { transition } = query;
    const isRate = query.observation === 'throughput';
    const gate = split.gates.find(({ transitions }) => transitions.includes(transition));
    if (gate) {
      const { found: stands, error } = split.gateValues.standing.get(transition) ?? {};
      if (error) throw error;
      if (isRate && (gate.undoing ?? split.parts.question.time) !== undefined)
        throw new MethodError('independent parts cannot give the rate of a gate');
      if (!isRate && gate.transitions.length > 1)
        throw new MethodError('independent parts cannot count the firings of a gate that has several transitions');
      const fired = isRate || !stands ? constant(0) : stands;
      const { at } = this.productFor(fired).meanOf(fired);
      return { at: (moment) => ({ value: at(moment) }) };
    }
    const own = split.partsFor([], [transition]).filter(({ transitions }) => transitions.includes(transition));
    const flows = own.map((member): ((moment: Moment) => number) => {
      const [{ found: listing }, t] = [member.part.listing, member.transitions.indexOf(transition)];
      if (!listing) return numberOf(member.part.asked.ask({ ...query, transition: t }));
      return ({ courses, time, isBefore }) =>
        (time === undefined
          ? longRunOf(listing).throughputs
          : courses.of(listing)[isRate ? 'throughputs' : 'firings'](time, isBefore))[t];
    });
    return {
      at(moment) {
        if (isRate && moment.time !== undefined && split.model.transitions[transition].calendar) return AT_DATES;
        return rateValue(sumBy(own, ({ copies }, at) => copies * flows[at](moment)));
      },
    };
  }

  private upToGoal(query: QueryOf<'until'>): Plan {
    const goal = new LastingGoal(this.split, query, query.value);
    const values = new WeakMap<Courses, Value>();
    const { question, log } = this.split.parts;
    return {
      at: ({ courses }) => remembered(values, courses, () => goal.accumulated(courses.precision, courses.budget)),
      passage: () => (constantOf(query.value) === 1 ? passageOf(goal, { ...question, onSolved: log.add }) : undefined),
    };
  }
}

/** With the code and the advice of the last. */
function joinedRefusal(errors: MethodError[]): MethodError {
  const [{ code, element, advice }] = errors[errors.length - 1].problems;
  const causes = errors.map(({ problems: [first] }) => [first.where, first.message].filter(Boolean).join(': '));
  return errors.length === 1
    ? errors[0]
    : new MethodError({ code, element, advice, message: [...new Set(causes)].join('; also, ') });
}
