import { MethodError } from '../../../net/errors';
import type { Model } from '../../model/model';
import { randomStream } from '../../stats/random';
import type { Sample } from '../estimation/sample';
import { cloneRun } from '../run';
import { BiasedCycles } from './biased-cycles';
import type { Budget } from '../budget';
import type { Everyday } from './everyday';
import { FAMILY, Overrun, type Experiment, type Lane, type Runner } from './experiment';
import { Restart } from './restart';

/** The same addition to every lane of an experiment. */
export interface Round {
  experiment: Experiment;
  /** The experiment's number within its study. */
  id: number;
  amount: number;
  /** The firings that it is expected to take in all, and the most for one lane. */
  expected: number;
  most: number;
}

export interface RoundDone {
  lanes: Lane[];
  firings: number;
}

/** Does a round, here or on other threads. */
export type RoundCrew = (round: Round, lanes: Lane[]) => Promise<RoundDone>;

const FIRST_FIRINGS = 64;
const GROWTH = 0.25;
const LARGEST_ROUND = 3_000_000;
const SMALLEST_ROUND = 20_000;
const RUNAWAY = 30_000_000;
/** The share of the lanes that must have met the event before the spread among them is trusted. */
const READY = 0.75;
/** So few firings take no time, and a stop before them would favour runs that happen to look precise. */
const LEAST_FIRINGS = 300_000;

/** Does rounds for the experiments on one model. */
export function roundWorker(model: Model): (round: Round, lanes: Lane[]) => RoundDone {
  const runners: (Runner | undefined)[] = [];
  return ({ experiment, id, amount, most }, lanes) => {
    const runner = (runners[id] ??=
      experiment.method === 'biasing' ? new BiasedCycles(model, experiment) : new Restart(model, experiment));
    try {
      return { lanes, firings: lanes.reduce((sum, lane) => sum + runner.extend(lane, amount, most), 0) };
    } catch (error) {
      if (!(error instanceof Overrun)) throw error;
      throw new MethodError(
        "paths that neared its event did not come back to the net's usual markings; use the exact solver (solve), or give an importance function",
      );
    }
  };
}

/** An experiment under way. The size of each round depends only on the rounds before it. */
export class Rounds {
  firings = 0;
  lanes: Lane[];
  private done = 0;
  /** Amounts are numbers of replications or cycles, and not model time. */
  private readonly whole: boolean;
  private readonly first: number;

  constructor(
    readonly experiment: Experiment,
    private readonly id: number,
    { starts, pace }: Everyday,
    { seed, lanes }: { seed: number; lanes: number },
  ) {
    this.whole = experiment.method === 'biasing' || experiment.horizon !== undefined;
    this.first = this.whole ? 1 : pace * FIRST_FIRINGS;
    this.lanes = Array.from({ length: lanes }, (_, index) => {
      const run = { ...cloneRun(starts[index % starts.length]), random: randomStream(seed, index, FAMILY.lanes + id) };
      run.counts.fill(0);
      return { run, row: new Float64Array(1 + experiment.queries.length) };
    });
  }

  async step(crew: RoundCrew, budget: Budget): Promise<void> {
    const { experiment, id, done } = this;
    const wanted = Math.min(GROWTH * this.firings, LARGEST_ROUND, 0.9 * budget.allowance);
    const expected = Math.min(Math.max(wanted, SMALLEST_ROUND), 2 * this.firings);
    const exact = done === 0 ? this.first : (done * expected) / this.firings;
    const amount = this.whole ? Math.ceil(exact) : exact;
    const most = RUNAWAY + (10 * this.firings) / this.lanes.length;
    const { lanes, firings } = await crew({ experiment, id, amount, expected, most }, this.lanes);
    this.lanes = lanes;
    this.done += amount;
    this.firings += firings;
    await budget.spend(firings);
  }

  /** Undefined before a rare event has been met. */
  sample(): Sample | undefined {
    if (this.lanesThatMet() === 0) return undefined;
    const rows = this.lanes.map(({ row }) => row);
    return { rows, queries: this.experiment.queries, controls: 0, kind: 'independent', eventShare: 1 / this.firings };
  }

  ready(): boolean {
    return this.lanesThatMet() >= READY * this.lanes.length;
  }

  mayStop(): boolean {
    return this.firings >= LEAST_FIRINGS && this.ready();
  }

  private lanesThatMet(): number {
    return this.lanes.filter(({ row }) => row[0] > 0 && row.some((sum, column) => column > 0 && sum !== 0)).length;
  }
}
