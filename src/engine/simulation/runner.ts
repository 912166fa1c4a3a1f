import { formatCount, formatNumber } from '../../net/numbers';
import { randomStream, type Stream } from '../stats/random';
import type { Lane } from './lanes/lane';
import type { Order } from './lanes/work';
import type { Settings } from './settings';

/** Ends a simulation early, with what it has. The message says which limit, and what to try. */
export class LimitReached extends Error {}

/** What a runner needs of the job that it works for. */
export interface Host {
  /** Advances some of the busy lanes for a moment, here or on other threads. It may replace entries of `lanes`. */
  advance: (order: Order, lanes: Lane[]) => Promise<void>;
  /** Called between slices of work. */
  onSlice: () => void;
  /** Waits while the job is paused, and throws once it is cancelled. */
  checkpoint: () => Promise<void>;
}

/** Runs the replications of every estimator: it keeps the budget of firings and seconds, the threads and the streams. */
export class Runner {
  /** All so far, pilot runs included. */
  firings = 0;
  private started = performance.now();

  constructor(
    private readonly settings: Settings,
    private readonly host: Host,
  ) {}

  /** Pauses do not count. */
  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  /** The firings that may still be made. */
  get allowance(): number {
    const { stop, firings = Infinity, maxFirings } = this.settings;
    return Math.min(stop === 'firings' ? firings : Infinity, maxFirings) - this.firings;
  }

  stream(index: number, family: number): Stream {
    return randomStream(this.settings.seed, index, family);
  }

  /** Runs the lanes until none is busy. Their targets are the caller's way of keeping within the allowance. */
  async complete(order: Order, lanes: Lane[]): Promise<void> {
    const fired = (): number => lanes.reduce((sum, { firings }) => sum + firings, 0);
    while (lanes.some(({ busy }) => busy)) {
      this.checkSeconds();
      const before = fired();
      await this.host.advance(order, lanes);
      this.firings += fired() - before;
      await this.endSlice();
    }
  }

  /** Accounts for a slice of work that was done without lanes, such as a pilot run's. It throws at a limit. */
  async spend(firings: number): Promise<void> {
    this.firings += firings;
    await this.endSlice();
    if (this.allowance <= 0) throw this.firingLimit();
    this.checkSeconds();
  }

  firingLimit(): LimitReached {
    const limit = formatCount(this.allowance + this.firings);
    return new LimitReached(`the limit of ${limit} firings was reached; raise it, or ask for less precision`);
  }

  private checkSeconds(): void {
    const { maxSeconds = Infinity } = this.settings;
    if (this.seconds <= maxSeconds) return;
    throw new LimitReached(
      `the limit of ${formatNumber(maxSeconds)} s was reached; raise it, or ask for less precision`,
    );
  }

  private async endSlice(): Promise<void> {
    this.host.onSlice();
    const before = performance.now();
    await this.host.checkpoint();
    this.started += performance.now() - before;
  }
}
