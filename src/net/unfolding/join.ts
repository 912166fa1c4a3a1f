import { shifted, isIn, type ColourClass, type ColourVariable } from '../colours/classes';
import {
  binary,
  conjuncts,
  constant,
  constantOf,
  evaluate,
  variable,
  variablesOf,
  type Formula,
} from '../expression/formula';
import { rangeOf, truthOf } from '../expression/interval';
import { asCount } from '../expression/rounding';
import { exactKey } from '../groups';
import { onBinding } from '../typed/expression';
import type { TypedTransition } from '../typed/typed-net';
import type { Binding } from './bindings';
import { readsFields } from './field-tuples';
import type { HeldColours } from './held-colours';

/** A token without which a transition has no concession. A position that is not one colour has none. */
export interface Need {
  place: HeldColours;
  positions: (Position | undefined)[];
}

interface Position {
  colour: Formula;
  reads: number[];
  /** Where the colour is a variable, or one so many steps round its class. */
  inverse?: Formula;
}

/** A class this small is tried colour by colour. */
const FEW_COLOURS = 8;

/**
 * Finds the bindings of a transition whose input tokens are all among those that their places may hold. A variable takes
 * its colours from the input with the fewest tuples that fit, and any other from the ranges that the guard leaves.
 */
export class Join {
  readonly needs: Need[];
  private readonly guard: Formula;
  private readonly variables: Map<number, ColourVariable>;
  private readonly binding: Binding;
  /** By variable: its colour if it has one, and else the ends of its class. */
  private readonly low: Float64Array;
  private readonly high: Float64Array;

  /** `spend` hears of each trial. */
  constructor(
    { variables, guard, arcs, timing }: TypedTransition,
    places: (HeldColours | undefined)[],
    private readonly spend: () => void,
    private readonly accept: (binding: Binding) => void,
  ) {
    this.variables = new Map(variables.map((each) => [each.index, each]));
    this.guard = guard && variables.length > 0 ? onBinding(guard) : constant(1);
    this.binding = new Float64Array((variables.at(-1)?.index ?? -1) + 1).fill(NaN);
    [this.low, this.high] = [this.binding.slice(), this.binding.slice()];
    // Results count the turns that each binding of a calendar skips.
    const taking = timing.kind === 'calendar' ? [] : arcs.filter(({ kind }) => kind === 'input' || kind === 'read');
    this.needs = taking.flatMap(({ place: index, weight }) => {
      const place = places[index];
      if (!place || weight.some(({ sign }) => sign < 0)) return [];
      const sure = weight.filter(
        ({ count, tuple }) =>
          (constantOf(onBinding(count)) ?? 0) >= 1 &&
          !readsFields(tuple) &&
          tuple.flat().every((part) => part.sign > 0 && !('set' in part && part.set.size === 0)),
      );
      return sure.map(({ tuple }) => ({
        place,
        positions: tuple.map(([part, ...more], at) =>
          more.length === 0 && 'colour' in part ? positionOf(part.colour, place.domain[at], part.shift) : undefined,
        ),
      }));
    });
  }

  /** All of them, or those that take this tuple for this need. */
  search(need?: Need, tuple: number[] = []): void {
    this.take(need?.positions ?? [], tuple, 0);
  }

  private take(positions: Need['positions'], tuple: number[], at: number): void {
    const [position, next] = [positions.at(at), (): void => this.take(positions, tuple, at + 1)];
    const open = this.openIn(position);
    if (at === positions.length) this.extend();
    else if (!position || open.length > 1) next();
    else if (open.length === 1 && position.inverse) this.bind(open[0], evaluate(position.inverse, [tuple[at]]), next);
    else if (open.length === 1) this.solve(open[0], binary(position.colour, '=', constant(tuple[at])), next);
    else if (evaluate(position.colour, this.binding) === tuple[at]) next();
  }

  private extend(): void {
    const { binding } = this;
    this.spend();
    if (evaluate(this.guard, binding) === 0) return;
    let best: [Need, number[][]] | undefined;
    for (const need of this.needs) {
      const open = need.positions.map((position) => this.openIn(position).length);
      const colours = need.positions.map((each, at) => (each && open[at] === 0 ? evaluate(each.colour, binding) : NaN));
      const tuples = need.place.matching(colours);
      if (tuples.length === 0) return;
      if (open.includes(1) && tuples.length < (best?.[1].length ?? Infinity)) best = [need, tuples];
    }
    const free = [...this.variables.values()].filter(({ index }) => Number.isNaN(binding[index]));
    const fixed = free.find(({ index }) => this.isFixedByGuard(index));
    if (free.length === 0) this.accept(binding);
    else if (best && !fixed) for (const tuple of best[1]) this.take(best[0].positions, tuple, 0);
    else
      this.solve((fixed ?? free.reduce((a, b) => (b.set.size < a.set.size ? b : a))).index, this.guard, () =>
        this.extend(),
      );
  }

  /** Whether an equation has it on one side alone, and nothing open on the other. */
  private isFixedByGuard(index: number): boolean {
    const isKnown = (side: Formula): boolean => !Number.isNaN(evaluate(side, this.binding));
    const gives = (own: Formula, other: Formula): boolean =>
      own.kind === 'variable' && own.index === index && isKnown(other);
    return conjuncts(this.guard).some(
      (each) =>
        each.kind === 'infix' &&
        each.operators.join() === '=' &&
        (gives(each.operands[0], each.operands[1]) || gives(each.operands[1], each.operands[0])),
    );
  }

  private openIn(position: Position | undefined): number[] {
    return position?.reads.filter((index) => Number.isNaN(this.binding[index])) ?? [];
  }

  /** Goes on with each colour of a variable that the condition does not rule out. Ranges are halved until it does. */
  private solve(index: number, condition: Formula, next: () => void): void {
    const { binding, low, high } = this;
    const mayHold = (from: number, to: number): boolean => {
      for (const { index: each, set } of this.variables.values()) {
        const isOpen = Number.isNaN(binding[each]);
        low[each] = isOpen ? set.of.first : binding[each];
        high[each] = isOpen ? set.of.first + set.of.size - 1 : binding[each];
      }
      [low[index], high[index]] = [from, to];
      return truthOf(rangeOf(condition, low, high)) !== false;
    };
    const within = (from: number, to: number): void => {
      this.spend();
      if (to - from < FEW_COLOURS) {
        for (let colour = from; colour <= to; colour++)
          this.bind(index, colour, () => evaluate(condition, binding) !== 0 && next());
      } else if (mayHold(from, to)) {
        const middle = Math.floor((from + to) / 2);
        within(from, middle);
        within(middle + 1, to);
      }
    };
    for (const [from, to] of this.variables.get(index)?.set.intervals ?? []) within(from, to);
  }

  private bind(index: number, colour: number, next: () => unknown): void {
    const set = this.variables.get(index)?.set;
    if (!set || !isIn(set, colour)) return;
    this.binding[index] = colour;
    next();
    this.binding[index] = NaN;
  }
}

function positionOf(colour: Formula, of: ColourClass, shift = 0): Position {
  const reads = [...variablesOf(colour)];
  const isShift = reads.length === 1 && exactKey(colour) === exactKey(shifted(of, variable(reads[0]), shift));
  const inverse = colour.kind === 'variable' ? variable(0) : isShift ? shifted(of, variable(0), -shift) : undefined;
  return { colour: asCount(colour), reads, inverse };
}
