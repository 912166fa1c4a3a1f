import type { Choice, ColourClass, ColourVariable } from '../../../net/colours/classes';
import { isOpaque, type Formula } from '../../../net/expression/formula';
import { COMPARISONS } from '../../../net/expression/operations';
import { leavesOf } from '../../../net/expression/resolve';
import { quoteName } from '../../../net/expression/tokens';
import { mapTransition } from '../../../net/fields';
import { append } from '../../../net/groups';
import { fixedValue, formulaOf, readsColours, type Expression, type Multiset } from '../../../net/typed/expression';
import type { TypedArc, TypedNet, TypedPlace, TypedTransition } from '../../../net/typed/typed-net';
import type { Knowing, Transition } from '../../../net/types';
import { Asymmetry, exchange, Symmetry, type PermutationGroup } from './symmetry';

const ARC_KINDS = ['input', 'output', 'inhibitor', 'read'];

type KnownPlace = Knowing<TypedPlace, 'domain' | 'tokens' | 'capacity' | 'queue'>;
type KnownTransition = Knowing<TypedTransition, 'timing' | 'guard' | 'shares' | 'variables' | 'arcs' | 'restarts'>;

/** A multiset whose counts are read on a binding. */
export type Terms = { sign: number; count: Formula; tuple: Choice[] }[];

export interface SymmetricPlace extends Pick<TypedPlace, 'id' | 'name' | 'domain'> {
  tokens: Terms;
  capacity: number;
}

/** Its formulas are read on a binding, but a density on `[x]`. */
export interface SymmetricTransition extends Transition<Formula> {
  variables: ColourVariable[];
  /** The parts of the guard that read the binding, and those that read totals of tokens. */
  guards: Formula[];
  conditions: Formula[];
  arcs: TypedArc<Terms>[];
}

/** A coloured net, with the permutations of colours that leave it as it is. Throws an Asymmetry if it cannot tell. */
export class SymmetricNet {
  readonly places: SymmetricPlace[];
  readonly transitions: SymmetricTransition[];
  readonly symmetry: Symmetry;
  private readonly cuts = new Map<ColourClass, number[]>();
  private readonly reaches = new Map<ColourClass, number>();
  private readonly variables: ColourVariable[];
  private subject = '';

  constructor({ scope, places, transitions }: TypedNet) {
    this.variables = [...scope.palette.variables.values()];
    this.places = places.map(({ id, name, domain, tokens, capacity, queue }: KnownPlace) => {
      this.subject = quoteName(name);
      if (queue) throw new Asymmetry(`${this.subject} holds records`);
      return {
        id,
        name,
        domain,
        capacity: (capacity && fixedValue(capacity)) ?? Infinity,
        tokens: this.multiset(tokens, domain),
      };
    });
    this.transitions = transitions.map((transition) => this.transition(transition));
    const groups = new Map<ColourClass, PermutationGroup>([...this.cuts].map(([of, cuts]) => [of, exchange(of, cuts)]));
    for (const [of, reach] of this.reaches) {
      const group = groups.get(of);
      if (group?.kind === 'exchange' && group.cuts.length > 1) {
        throw new Asymmetry(`the net tells apart colours of the ordered class ${quoteName(of.name)}`);
      }
      groups.set(of, { kind: 'turn', reach });
    }
    this.symmetry = new Symmetry(groups);
  }

  private transition({ variables, arcs, guard, ...transition }: KnownTransition): SymmetricTransition {
    this.subject = quoteName(transition.name);
    if (transition.restarts !== undefined) throw new Asymmetry(`${this.subject} restarts other transitions`);
    for (const { set } of variables) for (const [from, to] of set.intervals) this.cut(set.of, from, to + 1);
    const clauses = guard?.kind === 'infix' && guard.operators[0] === 'and' ? guard.operands : guard ? [guard] : [];
    return {
      variables,
      guards: clauses.filter((each) => !readsMarking(each)).map((each) => this.onBinding(each)),
      conditions: clauses.filter(readsMarking).map((each) => this.onTotals(each)),
      ...mapTransition(transition, (each, quantity) =>
        quantity === 'density' ? formulaOf(each) : this.onBinding(each),
      ),
      arcs: arcs.map((arc: Knowing<TypedArc, 'kind' | 'place' | 'weight' | 'bag' | 'takes' | 'made'>) => {
        if (!ARC_KINDS.includes(arc.kind)) throw new Asymmetry(`${this.subject} has a ${arc.kind} arc`);
        return { ...arc, weight: this.multiset(arc.weight, this.places[arc.place].domain) };
      }),
    };
  }

  private multiset(multiset: Multiset, domain: ColourClass[]): Terms {
    return multiset.map(({ sign, count, tuple }) => {
      tuple.forEach((choice, at) => this.notice(choice, domain[at]));
      return { sign, count: this.onBinding(count), tuple };
    });
  }

  private notice(choice: Choice, of: ColourClass): void {
    for (const part of choice) {
      if ('set' in part) for (const [from, to] of part.set.intervals) this.cut(of, from, to + 1);
      else if (part.colour.kind === 'constant') this.cut(of, part.colour.value, part.colour.value + 1);
      else if (part.shift !== undefined)
        this.reaches.set(of, Math.max(this.reaches.get(of) ?? 1, Math.abs(part.shift)));
      else if (part.colour.kind !== 'variable')
        throw new Asymmetry(`an arc of ${this.subject} does arithmetic on colours`);
    }
  }

  private onBinding(expression: Expression): Formula {
    if (readsMarking(expression)) throw new Asymmetry(`an expression of ${this.subject} depends on the marking`);
    const formula = formulaOf(expression);
    this.inspect(formula);
    return formula;
  }

  /** A variable may be tested for equality with another, or compared with a constant, which cuts its class there. */
  private inspect(formula: Formula): void {
    if (formula.kind === 'constant') return;
    if (formula.kind === 'variable')
      throw new Asymmetry(`${this.subject} computes with colours, or compares their order`);
    if (isOpaque(formula)) throw new Asymmetry(`${this.subject} reads a schedule or the time`);
    const [a, b] = formula.operands;
    const operator = formula.kind === 'infix' && COMPARISONS.includes(formula.operators[0]) && formula.operators[0];
    if (operator && a.kind === 'variable' && b.kind === 'variable' && (operator === '=' || operator === '!=')) {
      if (this.variables[a.index].set.of === this.variables[b.index].set.of) return;
    }
    const [colour, level] = a.kind === 'constant' ? [b, a] : [a, b];
    if (!operator || colour.kind !== 'variable' || level.kind !== 'constant') {
      for (const operand of formula.operands) this.inspect(operand);
      return;
    }
    const [from, beyond] = [Math.ceil(level.value), Math.floor(level.value) + 1];
    const fromOnly = (operator === '>=' || operator === '<') === (colour === a);
    const cuts = operator === '=' || operator === '!=' ? [from, beyond] : [fromOnly ? from : beyond];
    this.cut(this.variables[colour.index].set.of, ...cuts);
  }

  private onTotals(expression: Expression): Formula {
    if (leavesOf(expression).some(isOpaque)) throw new Asymmetry(`the guard of ${this.subject} reads a schedule`);
    if (!leavesOf(expression).some(readsColours)) return formulaOf(expression);
    throw new Asymmetry(`the guard of ${this.subject} reads both colours and the marking`);
  }

  private cut(of: ColourClass, ...cuts: number[]): void {
    for (const cut of cuts) append(this.cuts, of, cut);
  }
}

function readsMarking(expression: Expression): boolean {
  return leavesOf(expression).some(({ kind }) => kind === 'tokens');
}
