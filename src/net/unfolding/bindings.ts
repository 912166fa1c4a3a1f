import { coloursOf, type ColourVariable } from '../colours/classes';
import { constant, evaluate, variablesOf, type Formula } from '../expression/formula';
import { onBinding } from '../typed/expression';
import type { TypedTransition } from '../typed/typed-net';

/** Colours by the index of their variable. One that is not chosen yet is NaN. */
export type Binding = Float64Array;

export const NO_BINDING: Binding = new Float64Array();

/** How many more guards may be evaluated. */
interface Budget {
  trials: number;
}

/**
 * The bindings that a guard lets through. A condition on NaN is NaN unless its other operands settle it, so the guard
 * is tried after each variable and cuts off whole branches. What reads the marking must be NaN in it too.
 */
export class Bindings {
  /** The guard's variables first, as it names them, since one clause's variables are best chosen together. */
  private readonly order: ColourVariable[];
  private readonly guarded: number;
  private readonly variables: ColourVariable[];
  private readonly guard: Formula;

  constructor({ variables, guard }: TypedTransition) {
    this.variables = variables;
    // A plain transition stays, whatever its guard.
    this.guard = guard && variables.length > 0 ? onBinding(guard) : constant(1);
    const read = [...variablesOf(this.guard)].flatMap((index) => variables.filter((each) => each.index === index));
    this.order = [...new Set([...read, ...variables])];
    this.guarded = read.length;
  }

  /** Without the guard. */
  get most(): number {
    return this.combinationsFrom(0);
  }

  /** Undefined if the budget runs out first. */
  count(budget: Budget): number | undefined {
    let count = 0;
    const finished = this.search(this.empty(), 0, budget, (depth) => (count += this.combinationsFrom(depth)));
    return finished ? count : undefined;
  }

  /** Sorted by their variables. */
  list(): Binding[] {
    const [binding, found] = [this.empty(), [] as Binding[]];
    const complete = (depth: number): void => {
      if (depth === this.order.length) return void found.push(binding.slice());
      const { index, set } = this.order[depth];
      for (binding[index] of coloursOf(set)) complete(depth + 1);
      binding[index] = NaN;
    };
    this.search(binding, 0, { trials: Infinity }, complete);
    return found.sort((a, b) => {
      for (const { index } of this.variables) if (a[index] !== b[index]) return a[index] - b[index];
      return 0;
    });
  }

  /** Whether the guard holds for this binding in every marking. */
  isSettled(binding: Binding): boolean {
    return !Number.isNaN(evaluate(this.guard, binding));
  }

  /** Calls `accept` where the guard has no more to say, with the number of variables chosen. */
  private search(binding: Binding, depth: number, budget: Budget, accept: (depth: number) => void): boolean {
    if (--budget.trials < 0) return false;
    const verdict = evaluate(this.guard, binding);
    if (verdict === 0 || (depth === 0 && this.most === 0)) return true;
    if (depth === this.guarded || !Number.isNaN(verdict)) {
      accept(depth);
      return true;
    }
    const { index, set } = this.order[depth];
    for (const [from, to] of set.intervals) {
      for (binding[index] = from; binding[index] <= to; binding[index]++) {
        if (!this.search(binding, depth + 1, budget, accept)) return false;
      }
    }
    binding[index] = NaN;
    return true;
  }

  private combinationsFrom(depth: number): number {
    let product = 1;
    for (let at = depth; at < this.order.length; at++) product *= this.order[at].set.size;
    return product;
  }

  private empty(): Binding {
    return new Float64Array((this.variables.at(-1)?.index ?? -1) + 1).fill(NaN);
  }
}
