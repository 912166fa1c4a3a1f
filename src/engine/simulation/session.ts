import { formatCount, formatNumber } from '../../net/numbers';
import type { Model } from '../model/model';
import type { Sample } from './estimation/sample';
import type { Lane } from './lanes/lane';
import type { Order } from './lanes/work';
import type { Settings } from './settings';
import type { Survey } from './survey';

/** Advances some of the busy lanes for a moment, here or on other threads. It may replace entries of `lanes`. */
export type Crew = (order: Order, lanes: Lane[]) => Promise<void>;

export interface Hooks {
  crew: Crew;
  seconds: () => number;
  /** Between slices of work. */
  onSlice: () => Promise<void>;
  /** Whenever the estimates have moved. */
  onStep: () => void;
}

/** Families of random streams. Each goal of an `until` query takes the next one from `goal` on. */
export const FAMILY = { main: 0, walk: 1, pilot: 2, calibration: 3, fate: 4, goal: 1024 } as const;

/** Ends a simulation early, with what it has. The message says which limit, and what to try. */
export class LimitReached extends Error {}

/** What the parts of one simulation share. */
export class Session {
  firings = 0;

  constructor(
    readonly model: Model,
    readonly settings: Settings,
    readonly survey: Survey,
    private readonly hooks: Hooks,
  ) {}

  /** Runs the lanes until none is busy. */
  async complete(order: Order, lanes: Lane[]): Promise<void> {
    const fired = (): number => lanes.reduce((sum, { firings }) => sum + firings, 0);
    const { maxSeconds = Infinity } = this.settings;
    while (lanes.some(({ busy }) => busy)) {
      if (this.hooks.seconds() > maxSeconds) {
        throw new LimitReached(`the limit of ${formatNumber(maxSeconds)} s was reached; raise it, or ask for less`);
      }
      const before = fired();
      await this.hooks.crew(order, lanes);
      this.firings += fired() - before;
      await this.hooks.onSlice();
    }
  }

  /** The firings that may still be made. */
  get allowance(): number {
    const { stop, firings = Infinity, maxFirings } = this.settings;
    return Math.min(stop === 'firings' ? firings : Infinity, maxFirings) - this.firings;
  }

  firingLimit(): LimitReached {
    const limit = formatCount(this.settings.maxFirings);
    return new LimitReached(`the limit of ${limit} firings was reached; raise it, or ask for less precision`);
  }
}

/** An experiment that estimates some of the model's queries. */
export interface Part {
  /** Indices of the model's queries. */
  readonly queries: number[];
  /** Goes on to the next point at which a stop may be decided. Where those lie depends on no clock and no thread. */
  step: () => Promise<void>;
  /** What has been seen up to the last such point. */
  sample: () => Sample | undefined;
  /** Its intervals can be trusted. */
  ready: () => boolean;
  /** It has made the number of replications that the user fixed. */
  finished: () => boolean;
  firings: () => number;
  /** Firings by transition. */
  counts: () => Float64Array;
  replications: () => { done: number; running: number };
  warnings: () => string[];
}
