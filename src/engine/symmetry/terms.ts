import { constant, type Formula } from '../../net/expression/formula';
import { exactKey, remembered } from '../../net/groups';
import { mapQuery } from '../../net/map-query';
import type { FiringSample, Query } from '../../net/query';
import type { Knowing } from '../../net/types';
import type { Model, ModelArc, ModelTransition } from '../model/model';
import { markingArguments } from '../model/tables';
import { gatheredIn, gatheringOf } from './gathering';

/** Of the places and transitions that it moves, as nodes: places by their index, and transitions after them. */
export type Permutation = ReadonlyMap<number, number>;

/** An edge is one number: its role times this, plus the node that it leads to. */
export const ROLE = 2 ** 26;

const IDENTITY: Permutation = new Map();
const BLANK = constant(0);

/** No exact method takes tokens with data, which these last fields describe. */
type Described = Knowing<
  ModelTransition,
  | ('kind' | 'priority' | 'rate' | 'servers' | 'delay' | 'calendar' | 'restarts' | 'guard')
  | ('inputs' | 'inhibitors' | 'bags' | 'binds' | 'clears' | 'preempts' | 'late')
>;

/**
 * A model as a graph with labelled nodes and edges, which holds all that decides its behaviour. After the places and the
 * transitions come the formulas. Two that differ only in the order of a sum, a conjunction or the like are one node.
 */
export class Terms {
  readonly labels: string[];
  readonly edges: number[][];
  private readonly roles = new Map<string | number, number>();
  private readonly nodes = new Map<string, number>();
  private readonly known = new Map<Permutation, WeakMap<Formula, number>>();

  constructor(readonly model: Model) {
    const { places, transitions, initial } = model;
    this.labels = [
      ...places.map(({ capacity }, place) => `place ${initial[place]} ${capacity}`),
      ...transitions.map(labelOf),
    ];
    this.edges = this.labels.map(() => []);
  }

  /** Until then the transitions have no edges, which comparing formulas does not need. */
  addTransitions(): void {
    const { places, transitions } = this.model;
    for (const [t, transition] of transitions.entries()) this.edges[places.length + t] = this.edgesOf(transition);
  }

  /** The node of a formula, or of what a permutation makes of it. */
  ofFormula(formula: Formula, moved = IDENTITY): number {
    if (formula.kind === 'variable') return moved.get(formula.index) ?? formula.index;
    if (formula.kind === 'constant') return this.node(String(formula.value), []);
    const known = remembered(this.known, moved, () => new WeakMap());
    return remembered(known, formula, () => {
      if (!('operands' in formula)) return this.node(exactKey(formula), []);
      const gathering = gatheringOf(formula);
      const edges = gatheredIn(formula).map(({ operand, inverse }, at) =>
        this.edge(gathering ? Number(inverse) : at, this.ofFormula(operand, moved)),
      );
      const name = formula.kind === 'infix' ? formula.operators.join() : formula.kind === 'call' && formula.name;
      return this.node(gathering ? `all ${gathering}` : `${formula.kind} ${name}`, edges);
    });
  }

  ofSample({ transition, value, condition }: FiringSample, moved = IDENTITY): number {
    const node = this.model.places.length + transition;
    const parts = [value, ...(condition ? [condition] : [])].map((formula) => this.ofFormula(formula, moved));
    return this.node(
      'sample',
      [moved.get(node) ?? node, ...parts].map((part, at) => this.edge(at, part)),
    );
  }

  ofQuery(query: Query, moved = IDENTITY): number {
    const edges: number[] = [];
    let field = 0;
    const rest = mapQuery(query, {
      formula: (formula) => {
        edges.push(this.edge(field++, this.ofFormula(formula, moved)));
        return BLANK;
      },
      firings: (samples) => {
        for (const sample of samples) edges.push(this.edge(field, this.ofSample(sample, moved)));
        field++;
        return [];
      },
    });
    return this.node(exactKey(rest), edges);
  }

  private edgesOf({ rate, servers, guard, delay, restarts = [], inputs, inhibitors, bags }: Described): number[] {
    const reading = (role: string, formula?: Formula): number[] =>
      formula ? [this.edge(role, this.ofFormula(formula))] : [];
    const arcs = (role: string, list: ModelArc[]): number[] =>
      list.map(({ place, weight }) =>
        weight.kind === 'constant'
          ? this.edge(`${role} ${weight.value}`, place)
          : this.edge(role, this.node('arc', [this.edge('place', place), ...reading('weight', weight)])),
      );
    const outcomes = bags.map(({ share, outputs }) => [...reading('share', share), ...arcs('output', outputs)]);
    return [
      ...reading('rate', rate),
      ...reading('servers', servers),
      ...reading('guard', guard),
      ...reading('speed', delay?.speed),
      ...reading('aged', delay?.aged),
      ...markingArguments(delay).flatMap((each, at) => reading(`argument ${at}`, each)),
      ...restarts.map((t) => this.edge('restarts', this.model.places.length + t)),
      ...arcs('input', inputs),
      ...arcs('inhibitor', inhibitors),
      ...(bags.length === 1 ? outcomes[0] : outcomes.map((edges) => this.edge('bag', this.node('bag', edges)))),
    ];
  }

  private edge(role: string | number, to: number): number {
    return remembered(this.roles, role, () => this.roles.size) * ROLE + to;
  }

  private node(label: string, edges: number[]): number {
    const key = edges.length === 0 ? label : `${label} ${edges.sort((a, b) => a - b).join()}`;
    return remembered(this.nodes, key, () => {
      this.edges.push(edges);
      return this.labels.push(label) - 1;
    });
  }
}

/** Turns that fall together are taken in some order, so no calendar is like another. */
function labelOf({ kind, priority, delay, calendar }: ModelTransition, t: number): string {
  const density = delay?.distribution === 'expoly' ? exactKey(delay.arguments) : '';
  const clocks = delay ? `${delay.distribution} ${delay.memory} ${delay.drops} ${density}` : '';
  return `transition ${kind} ${priority} ${calendar ? t : clocks}`;
}
