import { MethodError, withAdvice, type Problem } from '../../../net/errors';
import { binary, call, constant, evaluate, variable, type Formula } from '../../../net/expression/formula';
import { quoteName } from '../../../net/expression/tokens';
import { groupBy } from '../../../net/groups';
import { stateQuery, type Impulse, type Query } from '../../../net/query';
import { RESPONSE, type ResponseOptions } from '../../../options/response';
import type { Model, ModelMeasure } from '../../model/model';
import { sumOf } from '../../model/totals';
import { sumBy } from '../../numerics/arithmetic';
import { noEstimate } from '../estimation/estimates';
import { barsFromZero } from '../estimation/histogram';
import type { Runner } from '../runner';
import type { Settings } from '../settings';
import { Simulation } from '../simulation';
import { objectionTo, type Snapshot } from '../types';
import type { Leaving } from './lift';
import { jobStudy, type JobStudy, type OpenChoice } from './study';
import type { ResponseProgress, ResponseResult } from './types';

const ZERO = constant(0);
/** The measure of the jobs that leave by a transition is called this, and then its name. */
const BY = 'by ';
const WHOLE_LIFE =
  'the net comes to a dead marking, so it was started again each time, and the times are those of its whole life';

/** Ends a simulation that has shown that the question must be put in another way. */
class AskAgain extends Error {}

/** The times of jobs, as measures at the firings of the lifted net. */
export class ResponseTimes {
  private readonly study: JobStudy;
  private readonly percents: number[];
  private simulation?: Simulation;
  /** Indices of the queries that are read without a measure. */
  private watched = { ended: 0, quantile: 0, underflow: 0, choices: [] as number[] };
  /** What the runs have shown so far. */
  private unanswered?: OpenChoice;
  private dies = false;

  constructor(
    private readonly net: Model,
    private readonly options: ResponseOptions,
    private readonly settings: Settings,
    private readonly runner: Runner,
  ) {
    this.study = jobStudy(net, options);
    this.percents = options.percentiles ?? [...RESPONSE.options.percentiles.default];
  }

  /** Undefined until some jobs have been timed. */
  progress(): ResponseProgress | undefined {
    return this.simulation && this.figures(this.simulation, this.simulation.progress());
  }

  async run(): Promise<Omit<ResponseResult, 'netVersion'>> {
    const { options, settings, study } = this;
    const asked = this.dies ? { ...settings, time: Infinity } : settings;
    const simulation: Simulation = new Simulation(this.withMeasures(), asked, this.runner, () => this.look(simulation));
    this.simulation = simulation;
    const result = await simulation.run().catch((error: unknown) => {
      if (!(error instanceof AskAgain)) throw error;
    });
    if (!result) return this.run();
    const figures = this.figures(simulation, result);
    const { seed, confidence, stopReason, limit, findings, measures } = result;
    if (!figures) {
      const reason = 'reason' in measures.mean && stopReason !== 'limit' ? measures.mean.reason : objectionTo(result);
      throw this.refusal({ message: `no job could be timed: ${reason}` });
    }
    return {
      from: options.from,
      to: options.to,
      ...figures,
      initialJobs: study.initialJobs,
      seed,
      confidence,
      stopReason: stopReason === 'limit' || stopReason === 'unsettled' ? stopReason : 'precision',
      ...(limit !== undefined && { limit }),
      ...(findings && { findings }),
      ...(this.unanswered && { answers: this.unanswered.question.advice }),
      warnings: [...study.warnings, ...(this.dies ? [WHOLE_LIFE] : [])],
    };
  }

  private withMeasures(): Model {
    const { model, ended, lost, begun, open, orders, losesUnseen } = this.study;
    const queries: Query[] = [];
    const total = (impulses: Impulse[], given?: true): number => {
      const summed = [...groupBy(impulses, ({ transition }) => transition)].map(([transition, all]) => ({
        transition,
        value: all.length > 1 ? sumOf(all.map(({ value }) => value)) : all[0].value,
      }));
      return queries.push({ observation: 'each-firing', statistic: 'mean', impulses: summed, given }) - 1;
    };
    const isTimed = (job: Leaving): Formula => binary(job.begun, '>=', ZERO);
    const timeOf = (job: Leaving): Formula => binary({ kind: 'now' }, '-', job.begun);
    const over = <Job extends Leaving>(jobs: Job[], value: (job: Job) => Formula): Impulse[] =>
      jobs.map((job) => ({ transition: job.transition, value: call('if', [isTimed(job), value(job), ZERO]) }));
    const count = total(
      over(ended, () => constant(1)),
      true,
    );
    const mean = binary(variable(total(over(ended, timeOf))), '/', variable(count));
    const samples = ended.map((job) => ({ transition: job.transition, value: timeOf(job), condition: isTimed(job) }));
    const quantile = queries.length;
    const percentiles = (this.unanswered ? [] : this.percents).map((percent) => {
      const query = { observation: 'firing-quantile', statistic: 'quantile', level: percent / 100, samples } as const;
      return { name: `${percent}%`, formula: variable(queries.push(query) - 1), written: true };
    });
    const exits = [...groupBy(losesUnseen ? [] : lost, ({ by }) => this.nameOf(by))].map(
      ([name, jobs]) => [name, variable(total(over(jobs, ({ share }) => share)))] as const,
    );
    const gone = sumOf(exits.map(([, each]) => each));
    const balances = begun.length > 0 && (losesUnseen || this.dies);
    const all = balances ? variable(total(begun.map(counted))) : binary(gone, '+', variable(count));
    const missing = balances ? binary(all, '-', variable(count)) : gone;
    const shares = [['lost', missing] as const, ...exits.map(([name, each]) => [BY + name, each] as const)];
    const measures: ModelMeasure[] = [
      { name: 'mean', formula: mean, written: true },
      ...percentiles,
      // A share near 0 is to hold up no run.
      ...shares.map(([name, part]) => ({
        name,
        formula: part.kind === 'constant' ? part : binary(part, '/', all),
        written: false,
      })),
    ];
    const choices = open.map(({ transition, hasChoice }) => total([{ transition, value: hasChoice }]));
    const underflow = queries.push(stateQuery(sumOf(orders.map(variable)))) - 1;
    this.watched = { ended: count, quantile, underflow, choices };
    return { ...model, queries, measures };
  }

  /** A coloured transition stands for all its bindings. */
  private nameOf(t: number): string {
    const { transitions, folding } = this.net;
    return (folding?.transitions.find(({ first, names }) => t >= first && t < first + names.length) ?? transitions[t])
      .name;
  }

  private look(simulation: Simulation): void {
    const { watched, study } = this;
    if (totalOf(simulation, watched.underflow) > 0) {
      const message =
        'a job ended although none was under way, so there are more jobs at the start than were given, or some come from elsewhere';
      throw this.refusal({ message });
    }
    const stuck = study.joins
      .map((t) => study.model.transitions[t])
      .find(({ inputs }) =>
        simulation.deadMarkings.some((marking) =>
          inputs.every(({ place, weight }) => marking[place] >= evaluate(weight, marking)),
        ),
      );
    if (stuck) {
      const message = `parts of different jobs block each other before ${quoteName(stuck.name)}, so it cannot wait for the parts of one job; make room for them, or time each branch by itself`;
      throw this.refusal({ element: stuck.id, message });
    }
    const met = study.open.filter((_, at) => totalOf(simulation, watched.choices[at]) > 0);
    const grave = met.find(({ keepsMean }) => !keepsMean);
    if (grave) throw this.refusal(grave.question);
    const [isOpen, hasDied] = [met.length > 0 && !this.unanswered, simulation.allDead && !this.dies];
    this.unanswered ??= met.at(0);
    this.dies ||= hasDied;
    if (isOpen || hasDied) throw new AskAgain();
  }

  private figures(simulation: Simulation, { measures, firings, seconds }: Snapshot): ResponseProgress | undefined {
    const { mean, lost } = measures;
    if (mean.value === null || lost.value === null) return undefined;
    const { watched, unanswered } = this;
    const whole = simulation
      .samples()
      .flatMap(({ observed }) => observed?.get(watched.quantile)?.whole ?? [])
      .at(0);
    const exits = Object.entries(measures).flatMap(([name, { value, low, high }]) =>
      name.startsWith(BY) && value !== null && value > 0 ? { transition: name.slice(BY.length), value, low, high } : [],
    );
    return {
      firings,
      seconds,
      count: whole?.count ?? Math.round(totalOf(simulation, watched.ended)),
      // What is missing at the end of a run may only be still under way.
      lost: exits.length === 0 && lost.low <= 0 ? 0 : lost.value,
      exits,
      mean: { value: mean.value, low: Math.max(0, mean.low), high: mean.high },
      percentiles: this.percents.map((percent) => ({
        percent,
        ...(unanswered ? noEstimate(withAdvice(unanswered.question)) : measures[`${percent}%`]),
      })),
      histogram: whole && whole.count > 0 ? barsFromZero(whole) : { edges: [], shares: [], beyond: 0 },
    };
  }

  private refusal(problem: Problem): MethodError {
    const { from, to } = this.options;
    return new MethodError({
      ...problem,
      message: `between ${quoteName(from)} and ${quoteName(to)}, ${problem.message}`,
    });
  }
}

/** One that reads `serial` is added at each firing and not by its rate, so that it matches the ends job for job. */
function counted({ transition, value }: Impulse): Impulse {
  return { transition, value: call('if', [binary({ kind: 'serial' }, '>=', ZERO), value, ZERO]) };
}

/** The sum of a query over all that its estimate comes from. */
function totalOf(simulation: Simulation, query: number): number {
  return sumBy(simulation.samples(), ({ queries, rows }) =>
    queries.includes(query) ? sumBy(rows, (row) => row[queries.indexOf(query) + 1]) : 0,
  );
}
