import type { Automaton, Network, NetworkEvent } from '../../net/automata';
import { InputError, MethodError } from '../../net/errors';
import { infix, constantOf, evaluate, type Formula } from '../../net/expression/formula';
import { formatCount } from '../../net/numbers';
import { checkQuantity } from '../../net/quantities';
import { Scope } from '../../net/scope';
import type { Source } from '../../net/types';
import type { Marking } from '../model/model';
import { formulaSource, instantiate } from '../model/source';
import { describeState, productSize } from './states';

const MAX_PRODUCT_STATES = 2 ** 31 - 1;

/** An entry of one automaton's matrix for one event. */
interface Entry {
  /** What it adds to the index of the product state, and to that of the net's transition. */
  shift: number;
  transition: number;
  /** Its value is a constant times two functions. The second is the event's rate, in its first matrix alone. */
  constant: number;
  probability: number;
  rate: number;
  /** The next matrix of the Kronecker product. */
  next: Matrix | undefined;
}

interface Matrix {
  automaton: number;
  rows: (Entry[] | undefined)[];
}

/**
 * The rates of a network as a sum of Kronecker products of small matrices, with functional entries. It makes the row
 * of one product state at a time. The last automaton changes fastest in a product state's index.
 */
export class Descriptor {
  readonly initial: number;
  /** By automaton: the states of the product that one step of its own passes over. */
  readonly strides: Int32Array;
  /** The product state that was entered last, by automaton and as a marking of the net. */
  readonly local: Int32Array;
  readonly marking: Marking;
  /** The row that was made last. */
  readonly targets: Int32Array;
  readonly rates: Float64Array;
  readonly transitions: Int32Array;
  private readonly sizes: Int32Array;
  private readonly firstPlace: Int32Array;
  /** By place: the entries in that row of the matrices that come first in their product. */
  private readonly leading: Entry[][];
  /** The distinct functions. Each is read once in a state, however many entries use it. */
  private readonly functions = new Map<string, { index: number; formula: Formula }>();
  /** Their values, after a 1. */
  private readonly values: Float64Array;
  private readonly readFunctions: () => void;
  private state = 0;
  private length = 0;

  constructor(private readonly network: Network) {
    const { automata, events, net } = network;
    if (productSize(automata) > MAX_PRODUCT_STATES) {
      const most = formatCount(MAX_PRODUCT_STATES);
      throw new MethodError(`the descriptor allows ${most} product states at most; use the sparse method`);
    }
    this.sizes = Int32Array.from(automata, ({ states }) => states.length);
    this.firstPlace = Int32Array.from(automata, ({ firstPlace }) => firstPlace);
    this.strides = this.sizes.map(() => 1);
    for (let a = automata.length - 2; a >= 0; a--) this.strides[a] = this.strides[a + 1] * this.sizes[a + 1];
    this.initial = automata.reduce((sum, { initial }, a) => sum + initial * this.strides[a], 0);
    this.local = new Int32Array(automata.length);
    this.marking = new Float64Array(net.places.length);
    for (const place of this.firstPlace) this.marking[place] = 1;
    this.leading = net.places.map(() => []);
    const scope = new Scope(net);
    for (const event of events) this.add(event, automata, scope);
    // Each transition of the net is at most one entry of a row.
    this.targets = new Int32Array(net.transitions.length);
    this.transitions = this.targets.slice();
    this.rates = new Float64Array(net.transitions.length);
    this.values = new Float64Array(this.functions.size + 1).fill(1);
    const formulas = Array.from(this.functions.values(), ({ formula }) => formula);
    this.readFunctions = reader(formulas, this.marking, this.values.subarray(1));
  }

  /** Only the automata that differ from the last state are looked at, and in a sweep those are few. */
  enter(state: number): void {
    const { local, sizes, marking, firstPlace } = this;
    for (let a = local.length - 1, now = state, before = this.state; now !== before; a--) {
      const higher = (now / sizes[a]) | 0;
      marking[firstPlace[a] + local[a]] = 0;
      marking[firstPlace[a] + (local[a] = now - higher * sizes[a])] = 1;
      before = (before / sizes[a]) | 0;
      now = higher;
    }
    this.state = state;
  }

  /** Makes the row of a product state, and returns its length. Loops are in it, since they count as firings. */
  row(state: number): number {
    const { local, firstPlace, leading } = this;
    this.enter(state);
    this.readFunctions();
    this.length = 0;
    for (let a = 0; a < local.length; a++) {
      const entries = leading[firstPlace[a] + local[a]];
      for (let k = 0; k < entries.length; k++) this.follow(entries[k], state, 0, 1);
    }
    return this.length;
  }

  private follow(entry: Entry, target: number, transition: number, product: number): void {
    const { values } = this;
    const rate = product * entry.constant * values[entry.probability] * values[entry.rate];
    if (entry.next !== undefined) this.branch(entry.next, target + entry.shift, transition + entry.transition, rate);
    else if (rate > 0 && rate < Infinity) {
      this.targets[this.length] = target + entry.shift;
      this.transitions[this.length] = transition + entry.transition;
      this.rates[this.length++] = rate;
    } else if (rate !== 0) this.refuse(transition + entry.transition, rate);
  }

  private branch({ automaton, rows }: Matrix, target: number, transition: number, product: number): void {
    const entries = rows[this.local[automaton]];
    if (entries) for (let k = 0; k < entries.length; k++) this.follow(entries[k], target, transition, product);
  }

  private refuse(transition: number, rate: number): never {
    const { events, automata } = this.network;
    const event = events.findLast(({ firstTransition }) => firstTransition <= transition);
    throw new InputError({
      where: `event ${event?.name}`,
      message: `its rate ${checkQuantity('rate', rate)} in the state (${describeState(automata, this.marking)})`,
    });
  }

  private add({ parts, rate, firstTransition }: NetworkEvent, automata: Automaton[], scope: Scope): void {
    const speed = this.factorsOf(rate.source, scope);
    let next: Matrix | undefined;
    for (let at = parts.length - 1, radix = 1; at >= 0; radix *= parts[at--].arcs.length) {
      const { automaton, arcs } = parts[at];
      const rows: Matrix['rows'] = [];
      for (const [index, { from, to, probability }] of arcs.entries()) {
        const share = this.factorsOf(probability?.source ?? '1', scope);
        const entry = {
          shift: (to - from) * this.strides[automaton],
          transition: index * radix + (at === 0 ? firstTransition : 0),
          constant: share.constant * (at === 0 ? speed.constant : 1),
          probability: share.function,
          rate: at === 0 ? speed.function : 0,
          next,
        };
        if (at === 0) this.leading[automata[automaton].firstPlace + from].push(entry);
        else (rows[from] ??= []).push(entry);
      }
      next = { automaton, rows };
    }
  }

  /** Constant factors are taken out, so that rates which differ only in them share a function. */
  private factorsOf(source: Source, scope: Scope): { constant: number; function: number } {
    const whole = scope.formula(source);
    const factors = whole.kind === 'infix' && whole.operators.every((each) => each === '*') ? whole.operands : [whole];
    const constant = factors.reduce((product, factor) => product * (constantOf(factor) ?? 1), 1);
    const rest = factors.filter(({ kind }) => kind !== 'constant');
    if (rest.length === 0) return { constant, function: 0 };
    const formula = rest.length === 1 ? rest[0] : infix(rest, Array<'*'>(rest.length - 1).fill('*'));
    const key = formulaSource(formula, (place) => `#${place}`);
    const known = this.functions.get(key) ?? { index: this.functions.size + 1, formula };
    this.functions.set(key, known);
    return { constant, function: known.index };
  }
}

/** A function that sets `values` to those of the formulas on the marking as it then is. */
export function reader(formulas: Formula[], marking: Marking, values: Float64Array): () => void {
  const lines = formulas.map((formula, k) => `values[${k}] = ${formulaSource(formula, (place) => `m[${place}]`)};`);
  const generated = instantiate(`return () => { ${lines.join('\n')} };`, { m: marking, values });
  return (
    (generated as (() => void) | undefined) ??
    ((): void => formulas.forEach((formula, k) => (values[k] = evaluate(formula, marking))))
  );
}
