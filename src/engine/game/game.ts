import { MethodError, SojournError } from '../../net/errors';
import type { Formula } from '../../net/expression/formula';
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
  type FoundTokens,
  type Kernel,
  type OfferedBinding,
  type QueuedToken,
  type Run,
} from '../simulation/run';
import { setSlots, withSlots } from '../simulation/slots';
import { checkTimeless, SUSPECT_STREAK } from '../simulation/timeless';
import { randomStream } from '../stats/random';
import { behaviourOf } from './behaviour';
import { stepOf, type Step } from './step';
import { recordPlaces } from './tokens';

const LEAST_STEPS_BETWEEN_COPIES = 256;
/** A step of a net with records takes the room of about so many tokens. */
const TOKENS_TO_A_STEP = 4;
const TRIAL_FIRINGS = 200;

interface Copy {
  step: number;
  position: Run;
}

/** A token game with its history. Going back replays from a copy, so each step keeps only what it moved. */
export class TokenGame {
  /** Those beyond the cursor stay until something else is fired. */
  steps: Step[] = [];
  /** How many steps led to the position. */
  cursor = 0;
  position: Run;
  private readonly kernel: Kernel;
  private readonly rule: FiringRule;
  private copies: Copy[];
  /** Left by the last long replay, so that the next step back is a short one. */
  private recent: Copy | undefined;
  /** For a copy of a token with data, the token that it stems from. */
  private cases = new Map<number, number>();
  private readonly queues: number[];

  constructor(
    readonly model: Model,
    readonly seed: number,
  ) {
    // The game shows every schedule, whether or not the net reads it.
    const queries = (model.schedules ?? []).map((_, schedule) => stateQuery({ kind: 'schedule', schedule }));
    const running = withSlots({ ...model, queries });
    this.kernel = kernelFor(running, NO_PROBE);
    this.queues = recordPlaces(model);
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
    game.cases = new Map(this.cases);
    game.restore(this.cursor);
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

  /** Some of a place's tokens with data, in its order. */
  queue(place: number, from?: number, count?: number): QueuedToken[] {
    return this.kernel.queue(this.position, place, from, count);
  }

  find(place: number, isWanted: (id: number) => boolean): FoundTokens {
    return this.kernel.find(this.position, place, isWanted);
  }

  /** Those that its servers hold, and then the others, best first. */
  bindings(transition: number, limit: number): OfferedBinding[] {
    return this.kernel.bindings(this.position, transition, limit);
  }

  read(formula: Formula): number {
    return this.kernel.read(this.position, formula);
  }

  /** A token and its copies are one case, which has the number of the first. */
  caseOf(id: number): number {
    return this.cases.get(id) ?? id;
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
      const before = this.queues.length > 0 ? this.marking.slice() : undefined;
      const firing = this.kernel.fire(this.position, choice);
      return firing && this.record(stepOf(firing, choice, before, this.marking));
    } catch (error) {
      this.restore(this.cursor);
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

  goTo(wanted: number): void {
    const step = Math.max(0, Math.min(wanted, this.steps.length));
    if (step < this.cursor || this.copyBefore(step).step > this.cursor) this.restore(step);
    else while (this.cursor < step) this.forward();
  }

  /** The markings from one step to another, both included. Each is overwritten by the next. */
  *markings(from: number, to: number): Generator<{ step: number; time: number; marking: Marking }> {
    const copy = this.copyBefore(from);
    const marking = this.kernel.tokens(copy.position).slice();
    const tokens = marking.subarray(0, this.model.places.length);
    for (let step = copy.step; step <= to; step++) {
      if (step >= from) yield { step, time: this.timeOf(step), marking: tokens };
      if (step === to || this.steps[step].transition === NO_TRANSITION) continue;
      const { transition, bag, time, counts } = this.steps[step];
      if (counts) {
        for (let at = 0; at < counts.length; at += 2) marking[counts[at]] = counts[at + 1];
        continue;
      }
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
    if (this.recent && this.recent.step > this.cursor) this.recent = undefined;
    this.cursor = steps.push(step);
    for (const { id, from } of step.put ?? []) {
      const source = from === undefined ? undefined : step.taken?.[from].id;
      // Steps that were taken back may have used the number for a copy.
      if (source === undefined) this.cases.delete(id);
      else if (source !== id) this.cases.set(id, this.caseOf(source));
    }
    // The larger a position, the rarer its copies, so that they never outweigh the steps by much.
    const clocks = position.clocks?.transition.length ?? 0;
    const records = this.queues.reduce((sum, place) => sum + position.marking[place], 0);
    const size =
      position.marking.length + position.counts.length + (records > 0 ? (records + clocks) / TOKENS_TO_A_STEP : clocks);
    if (this.cursor - copies[copies.length - 1].step >= Math.max(LEAST_STEPS_BETWEEN_COPIES, size)) {
      copies.push({ step: this.cursor, position: this.kernel.clone(position) });
    }
    return step;
  }

  private restore(step: number): void {
    const copy = this.copyBefore(step);
    [this.position, this.cursor] = [this.kernel.clone(copy.position), copy.step];
    while (this.cursor < step) {
      this.forward();
      if (step - this.cursor === LEAST_STEPS_BETWEEN_COPIES)
        this.recent = { step: this.cursor, position: this.kernel.clone(this.position) };
    }
  }

  private copyBefore(step: number): Copy {
    const { copies, recent } = this;
    const copy = copies.findLast((each) => each.step <= step) ?? copies[0];
    return recent && recent.step <= step && recent.step > copy.step ? recent : copy;
  }
}
