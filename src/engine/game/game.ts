import { MethodError, SojournError } from '../../net/errors';
import { exactKey } from '../../net/groups';
import { formatCount } from '../../net/numbers';
import { stateQuery } from '../../net/query';
import { MAX_STEPS } from '../../options/play';
import { FiringRule } from '../model/firing-rule';
import type { Marking, Model } from '../model/model';
import { kernelFor } from '../simulation/kernel';
import {
  NO_PROBE,
  NO_TRANSITION,
  startRun,
  type Choice,
  type Enabled,
  type Firing,
  type Kernel,
  type Run,
} from '../simulation/run';
import { setSlots, withSlots } from '../simulation/slots';
import { checkTimeless, SUSPECT_STREAK } from '../simulation/timeless';
import { randomStream } from '../stats/random';

export interface Step extends Firing {
  /** What the player asked for; absent for a random step. */
  choice?: Choice;
}

const LEAST_STEPS_BETWEEN_COPIES = 256;
const TRIAL_FIRINGS = 200;

/** A token game with its history. Going back replays from a copy, so each step keeps only a few numbers. */
export class TokenGame {
  /** Those beyond the cursor stay until something else is fired. */
  steps: Step[] = [];
  /** How many steps led to the position. */
  cursor = 0;
  position: Run;
  private readonly kernel: Kernel;
  private readonly rule: FiringRule;
  private copies: { step: number; position: Run }[];

  constructor(
    readonly model: Model,
    readonly seed: number,
  ) {
    // The game shows every schedule, whether or not the net reads it.
    const queries = (model.schedules ?? []).map((_, schedule) => stateQuery({ kind: 'schedule', schedule }));
    const running = withSlots({ ...model, queries });
    this.kernel = kernelFor(running, NO_PROBE);
    this.rule = new FiringRule(running);
    this.position = startRun(running, NO_PROBE, randomStream(seed, 0));
    // This draws the first clocks, which every copy must have.
    this.enabled();
    this.copies = [{ step: 0, position: this.kernel.clone(this.position) }];
  }

  /** The same game on a model that may differ in its names and measures. Undefined if it behaves otherwise. */
  carriedTo(model: Model): TokenGame | undefined {
    if (behaviourOf(model) !== behaviourOf(this.model)) return undefined;
    const game = new TokenGame(model, this.seed);
    game.steps = this.steps.slice();
    game.copies = this.copies.slice();
    game.goTo(this.cursor);
    return game;
  }

  get marking(): Marking {
    return this.kernel.tokens(this.position).subarray(0, this.model.places.length);
  }

  /** Nothing can fire, now or at any date. */
  get isDead(): boolean {
    return this.kernel.isDead(this.position);
  }

  enabled(): Enabled {
    return this.kernel.enabled(this.position);
  }

  /** Throws an error that names them, if immediate transitions would fire here for ever. */
  refuseTrap(): void {
    // Most vanishing markings are left within a few firings, and trying that is far cheaper than a search.
    let tried = 0;
    this.kernel.observe(this.kernel.clone(this.position), 0, () => ++tried >= TRIAL_FIRINGS);
    if (tried >= TRIAL_FIRINGS) checkTimeless(this.rule, this.position.marking, SUSPECT_STREAK);
  }

  /** Fires the choice, or else whatever wins the race, which may be a date. Undefined in a dead marking. After an error nothing has changed. */
  fire(choice?: Choice): Step | undefined {
    if (this.cursor >= MAX_STEPS) {
      throw new MethodError(`a token game holds ${formatCount(MAX_STEPS)} steps; simulate the net to go further`);
    }
    try {
      const firing = this.kernel.fire(this.position, choice);
      return firing && this.record({ ...firing, choice });
    } catch (error) {
      this.goTo(this.cursor);
      throw error;
    }
  }

  /** Along the trace while there is more of it, and then at random. */
  forward(): Step | undefined {
    if (this.cursor === this.steps.length) return this.fire();
    this.kernel.fire(this.position, this.steps[this.cursor].choice);
    return this.steps[this.cursor++];
  }

  /** When `forward` would fire; Infinity in a dead marking. */
  nextTime(): number {
    try {
      return (this.steps.at(this.cursor) ?? this.kernel.fire(this.kernel.clone(this.position)))?.time ?? Infinity;
    } catch (error) {
      // That firing has a fault, which `forward` will report.
      if (error instanceof SojournError) return this.position.time;
      throw error;
    }
  }

  goTo(step: number): void {
    const copy = this.copyBefore(step);
    this.position = this.kernel.clone(copy.position);
    this.cursor = Math.max(0, Math.min(step, this.steps.length));
    for (const { choice } of this.steps.slice(copy.step, this.cursor)) this.kernel.fire(this.position, choice);
  }

  /** The markings from one step to another, both included. Each is overwritten by the next. */
  *markings(from: number, to: number): Generator<{ step: number; time: number; marking: Marking }> {
    const copy = this.copyBefore(from);
    const marking = this.kernel.tokens(copy.position).slice();
    const tokens = marking.subarray(0, this.model.places.length);
    for (let step = copy.step; step <= to; step++) {
      if (step >= from) yield { step, time: this.timeOf(step), marking: tokens };
      if (step === to || this.steps[step].transition === NO_TRANSITION) continue;
      const { transition, bag, time } = this.steps[step];
      setSlots(this.rule.model, marking, time);
      this.rule.fire(transition, bag, marking);
    }
  }

  /** After so many steps. */
  timeOf(step: number): number {
    return step === 0 ? 0 : this.steps[step - 1].time;
  }

  private record(step: Step): Step {
    const { copies, steps, position } = this;
    steps.length = this.cursor;
    while (copies[copies.length - 1].step > this.cursor) copies.pop();
    this.cursor = steps.push(step);
    // The larger a position, the rarer its copies, so that they never outweigh the steps by much.
    const size = position.marking.length + position.counts.length + (position.clocks?.transition.length ?? 0);
    if (this.cursor - copies[copies.length - 1].step >= Math.max(LEAST_STEPS_BETWEEN_COPIES, size)) {
      copies.push({ step: this.cursor, position: this.kernel.clone(position) });
    }
    return step;
  }

  private copyBefore(step: number): { step: number; position: Run } {
    return this.copies.findLast((copy) => copy.step <= step) ?? this.copies[0];
  }
}

function behaviourOf({ places, transitions, schedules = [], initial }: Model): string {
  const unnamed = [...places, ...transitions, ...schedules].map((element) => ({ ...element, id: '', name: '' }));
  return exactKey([unnamed, [...initial]]);
}
