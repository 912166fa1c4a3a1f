import { remembered } from '../../../net/groups';
import type { Draw, Model } from '../../model/model';
import { uniform } from '../../stats/random';
import type { Branch, Listener, Opening } from '../diagnostics/branches';
import { NO_CLOCK } from '../general/clock-state';
import type { Probe, Run, Token } from '../run';
import { Tokens } from '../tokens/tokens';
import { DrawRanges, drawUsesIn, MOST_RANGES, newTokensIn, type DrawUses } from './draw-ranges';
import { Lingering } from './lingering';

/** So many firings show what is usual. */
const LEARNING = 4096;

/** What a walker does besides in a net of records: it binds and makes tokens, and watches or forces the draws for their fields. */
export class RecordSteps {
  readonly tokens: Tokens;
  readonly lingering: Lingering;
  /** How the firing that is under way got its binding, so that a copy of the run can get the same. */
  moment: Pick<Opening, 'clock' | 'stream'> = { clock: NO_CLOCK };
  private readonly uses: DrawUses;
  private readonly draws: Draw[];
  private readonly ranges = new Map<Draw, DrawRanges>();
  private learnt = 0;
  /** By run: the tokens that a firing made when it was forced, and the ids of those that it took. */
  private readonly forced = new WeakMap<Run, { put: Token[]; taken: Set<number> }>();
  /** Runs in which a draw was forced. A second rare one adds too little to be worth the search. */
  readonly steered = new WeakSet<Run>();
  private forcing?: Opening;

  constructor(
    private readonly model: Model,
    probe: Probe,
  ) {
    this.tokens = new Tokens(model, probe);
    this.lingering = new Lingering(model, this.tokens);
    this.uses = drawUsesIn(model);
    this.draws = newTokensIn(model).flatMap(({ draws }) => draws);
  }

  /** Gives a new run its first tokens. */
  begin(run: Run, listener?: Listener): void {
    const blank = { ...run, marking: run.marking.slice() };
    this.moment = { clock: NO_CLOCK };
    this.watching(run, blank, undefined, 0, listener, () => this.tokens.clocks.load(run));
  }

  choose(run: Run, t: number, clock: number): void {
    this.moment = { clock, stream: run.random.slice() };
    this.tokens.choose(t, clock);
  }

  /** Brings a copy of the run to where it was at the opening. Whatever it makes next is then the forced firing's. */
  resume(run: Run, opening: Opening): void {
    const { branch, clock, stream } = opening;
    this.forcing = opening;
    if (branch.kind === 'tail' || branch.kind === 'draw') this.steered.add(run);
    if (branch.kind === 'tail') this.forcing = undefined;
    if (!stream) return;
    this.tokens.clocks.load({ ...run, random: stream.slice() });
    this.tokens.choose(branch.transition, clock);
    this.tokens.clocks.load(run);
    this.moment = { clock, stream };
  }

  make(run: Run, t: number, bag: number, listener?: Listener): void {
    const isForced = this.forcing !== undefined;
    this.watching(run, run, t, bag, listener, () => this.tokens.make(t, bag));
    if (isForced) {
      const { put, taken } = this.tokens.moved(t);
      this.forced.set(run, { put, taken: new Set(taken.map(({ id }) => id)) });
      this.learnt = LEARNING;
    } else if (this.learnt++ < LEARNING) this.lingering.learn(t, run);
  }

  /** Gives the time for which a run will still show the branch that it was forced through. */
  pending(run: Run): () => number {
    const { put = [], taken } = this.forced.get(run) ?? {};
    return this.lingering.after(run, put, ({ id }) => !taken?.has(id));
  }

  /** Offers the rare ranges of each draw that the work takes, and puts in the one that is being forced. */
  private watching(
    run: Run,
    before: Run,
    t: number | undefined,
    bag: number,
    listener: Listener | undefined,
    work: () => void,
  ): void {
    const { forcing, tokens } = this;
    let ordinal = -1;
    tokens.store.onDraw = (draw, value) => {
      const found = remembered(this.ranges, draw, () => new DrawRanges(draw, this.uses, run.marking));
      ordinal++;
      if (forcing?.branch.kind === 'draw' && forcing.ordinal === ordinal)
        return found.drawFrom(forcing.branch.index, uniform(run.random), run.marking);
      if (!listener || this.steered.has(run) || found.ranges.length === 0) return value;
      for (const [index, [from, to]] of found.ranges.entries()) {
        const opening = { branch: this.branchOf(draw, index, t), run: before, wait: 0, ...this.moment, bag, ordinal };
        listener.offer(opening, to - from, 2 * (to - from));
      }
      const taken = found.rangeOf(value, run.marking);
      if (taken >= 0) listener.take(this.branchOf(draw, taken, t));
      return value;
    };
    work();
    tokens.store.onDraw = this.forcing = undefined;
  }

  /** A draw for an initial token is put down to a transition that takes the token. Its key is negative. */
  private branchOf(draw: Draw, index: number, t: number | undefined): Branch {
    const { places, transitions } = this.model;
    const takes = ({ place }: { place: number }): boolean =>
      places[place].queue?.initial.some(({ draws }) => draws.includes(draw)) === true;
    const transition =
      t ??
      Math.max(
        0,
        transitions.findIndex(({ inputs }) => inputs.some(takes)),
      );
    return { key: -1 - index - MOST_RANGES * this.draws.indexOf(draw), kind: 'draw', transition, index };
  }
}
