import { InputError, MethodError } from '../../../net/errors';
import { quoteName } from '../../../net/expression/tokens';
import { countOf } from '../../../net/numbers';
import type { Model } from '../../model/model';
import { TransitionNames, type NamedTransitions } from '../../model/named-transitions';
import { LimitReached, type Runner } from '../runner';
import type { Settings } from '../settings';
import { FAMILY } from '../streams';
import type { Interval } from '../types';
import { jobsAtStart } from './jobs-at-start';
import { Tally } from './tally';
import { Timer, type TimedPath } from './timer';
import { DEFAULT_PERCENTILES, type ResponseOptions, type ResponseProgress, type ResponseResult } from './types';

type Figures = Omit<ResponseProgress, 'firings' | 'seconds'>;

const LANES = 32;
const FIRST_JOBS = 128;
const FIRINGS_AT_A_TIME = 200_000;
/** In half-widths: means of two rounds that differ by more have not settled. */
const DRIFT = 1.5;
const MOST_PERCENTILES = 100;
/** Times beyond a percentile that each replication should see before its interval is trusted. */
const BEYOND = 5;
/** A percentile is never asked to be more precise than two of its bins. */
const BIN_ERROR = 0.002;

/**
 * Independent replications in rounds, each as long as all before it. Only the last round counts, so the first half of
 * the run is its warm-up, and the run goes on until that round agrees with the one before.
 */
export class ResponseTimes {
  /** Of the last whole round. */
  figures?: Figures;
  private readonly timer: Timer;
  private readonly paths: TimedPath[];
  private readonly percents: number[];
  private readonly initialJobs: number;
  private rises = 0;

  constructor(
    model: Model,
    private readonly options: ResponseOptions,
    private readonly settings: Settings,
    private readonly runner: Runner,
  ) {
    const [from, to] = [options.from, options.to].map((name) => transitionNamed(model, name));
    this.percents = checkedPercents(options.percentiles ?? DEFAULT_PERCENTILES);
    if (!Number.isSafeInteger(options.initialJobs ?? 0) || (options.initialJobs ?? 0) < 0) {
      throw new InputError('the number of jobs at the start must be a whole number, 0 or more');
    }
    // From a transition to itself, each firing ends the job that the one before began, and the first ends none.
    this.initialJobs =
      options.initialJobs ?? (from.indices.join() === to.indices.join() ? 1 : jobsAtStart(model, from, to));
    this.timer = new Timer(model, from, to, this.initialJobs);
    this.paths = Array.from({ length: LANES }, (_, lane) => this.timer.start(runner.stream(lane, FAMILY.response)));
  }

  async run(): Promise<Omit<ResponseResult, 'netVersion'>> {
    let limit: string | undefined;
    try {
      for (let jobs = FIRST_JOBS; !(await this.round(jobs));) jobs *= 2;
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      limit = error.message;
    }
    const { figures, initialJobs, runner } = this;
    const { from, to } = this.options;
    if (!figures)
      throw new MethodError(
        `too few jobs went from ${quoteName(from)} to ${quoteName(to)} to time them; ${limit ?? ''}`,
      );
    const { seed, confidence } = this.settings;
    const ending = limit === undefined ? { stopReason: 'precision' as const } : { stopReason: 'limit' as const, limit };
    return {
      from,
      to,
      ...figures,
      initialJobs,
      seed,
      confidence,
      firings: runner.firings,
      seconds: runner.seconds,
      ...ending,
      warnings: this.warnings(),
    };
  }

  /** Times this many more jobs in each replication, and says whether that is enough. */
  private async round(jobs: number): Promise<boolean> {
    const { confidence, relError, absError = 0 } = this.settings;
    const tally = new Tally(LANES);
    for (const [lane, path] of this.paths.entries()) {
      while (tally.countOf(lane) < jobs) {
        const most = Math.min(FIRINGS_AT_A_TIME, this.runner.allowance);
        await this.runner.spend(
          this.timer.advance(path, jobs - tally.countOf(lane), most, (time) => tally.add(lane, time)),
        );
      }
    }
    const before = this.figures?.mean;
    const mean = tally.mean(confidence);
    const percentiles = this.percents.map((percent) => ({ percent, ...tally.percentile(percent, confidence) }));
    this.figures = { count: tally.count, mean, percentiles, histogram: tally.bars() };
    const change = before ? mean.value - before.value : Infinity;
    const settled =
      before !== undefined && Math.abs(change) <= DRIFT * (halfOf(before) + halfOf(mean)) + 1e-9 * mean.value;
    this.rises = !settled && change > 0 ? this.rises + 1 : 0;
    const precise = [mean, ...percentiles].every(
      (each) => halfOf(each) <= Math.max(absError, Math.max(relError, each === mean ? 0 : BIN_ERROR) * each.value),
    );
    return (
      settled && precise && this.percents.every((percent) => (jobs * Math.min(percent, 100 - percent)) / 100 >= BEYOND)
    );
  }

  private warnings(): string[] {
    const { restarts, abandoned } = this.timer;
    return [
      this.rises > 2 &&
        'the response times were still rising, so the net may be unstable, and then they have no long-run distribution',
      restarts > 0 &&
        'the net comes to a dead marking, so it was started again each time, and the times are those of its whole life',
      abandoned > 0 && `${countOf(abandoned, 'job')} never ended, and the figures leave them out`,
    ].filter((warning) => warning !== false);
  }
}

function halfOf({ value, low, high }: Interval): number {
  return Math.max(high - value, value - low);
}

function transitionNamed(model: Model, name: unknown): NamedTransitions {
  if (typeof name !== 'string') throw new InputError('a response time needs two transitions: from and to');
  return new TransitionNames(model).find(name);
}

function checkedPercents(percents: number[]): number[] {
  if (
    Array.isArray(percents) &&
    percents.length <= MOST_PERCENTILES &&
    percents.every((each) => each > 0 && each < 100)
  )
    return percents;
  throw new InputError(`give at most ${MOST_PERCENTILES} percentiles, each above 0 and below 100`);
}
