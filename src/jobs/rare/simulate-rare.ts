import { formulaOn } from '../../engine/model/formula-on';
import { compile } from '../../engine/model/compile';
import { withComplements } from '../../engine/queries/complements';
import type { Model } from '../../engine/model/model';
import { noEstimate } from '../../engine/simulation/estimation/estimates';
import { withOnly } from '../../engine/simulation/rare/reduce';
import { plainReport } from '../../engine/simulation/rare/report';
import { RareStudy } from '../../engine/simulation/rare/study';
import { type RareResult } from '../../engine/simulation/rare/types';
import { plainIfPossible } from '../../engine/simulation/records/lowering';
import { LimitReached, Runner } from '../../engine/simulation/runner';
import { settle, type Settings } from '../../engine/simulation/settings';
import type { SimulationProgress, SimulationResult, Snapshot } from '../../engine/simulation/types';
import { MethodError } from '../../net/errors';
import { readsData } from '../../net/expression/formula';
import { meaningHash } from '../../net/meaning';
import { stateQuery } from '../../net/query';
import type { Net } from '../../net/types';
import { unfold } from '../../net/unfolding/unfold';
import type { JobContext } from '../../runtime/context';
import { simulate, simulateModel, type SimulateInput } from '../simulation/simulate';
import { reportingHost } from '../simulation/host';
import { ThreadPool } from '../simulation/thread-pool';
import type { SimulationOptions } from '../../options/simulate';

export interface RareInput extends SimulationOptions {
  net: Net;
}

/** Like `simulate`, but measures that depend on rare events get splitting or failure biasing. */
export async function simulateRare(input: RareInput, context: JobContext<SimulationProgress>): Promise<RareResult> {
  return { ...(await new RareJob(input, context).run()), netVersion: meaningHash(input.net) };
}

export function simulateEitherWay(
  input: SimulateInput & { rare?: boolean },
  context: JobContext<SimulationProgress>,
): Promise<SimulationResult & Partial<RareResult>> {
  return (input.rare ? simulateRare : simulate)(input, context);
}

class RareJob {
  private readonly model: Model;
  private readonly settings: Settings;
  private readonly runner: Runner;
  private readonly pool: ThreadPool;
  private readonly study: RareStudy;
  private phase: SimulationProgress['phase'] = 'pilot';
  /** The plain simulation of the other measures. */
  private plain?: Awaited<ReturnType<typeof simulateModel>>;

  constructor(
    private readonly input: RareInput,
    private readonly context: JobContext<SimulationProgress>,
  ) {
    const { net, importance, rareMethod: method = 'auto' } = input;
    this.settings = settle(input);
    const unfolding = unfold(net);
    const compiled = compile(unfolding);
    this.pool = new ThreadPool(context);
    this.runner = new Runner(
      this.settings,
      reportingHost(this.pool, context, () => context.report(this.progress())),
    );
    const formula = importance === undefined ? undefined : formulaOn(unfolding, importance, 'the importance function');
    const model = withComplements(formula && readsData(formula) ? compiled : plainIfPossible(compiled));
    this.model = model;
    const queries = formula ? [...model.queries, stateQuery(formula)] : model.queries;
    const planning = { method, importance: formula && model.queries.length, runner: this.runner };
    this.study = new RareStudy({ ...model, queries }, planning, this.settings);
  }

  async run(): Promise<Omit<RareResult, 'netVersion'>> {
    const { study } = this;
    let limit: string | undefined;
    try {
      await study.sort();
      await study.plan();
      this.phase = 'estimation';
      await this.simulateOthers();
      await study.run();
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      if (this.phase === 'pilot') throw new MethodError(`during the pilot runs, ${error.message}`);
      if (this.settings.stop !== 'firings' || this.runner.firings < (this.settings.firings ?? 0))
        limit = `${error.message}; the exact solver may do better`;
    }
    const refusal = study.refusal();
    if (refusal && !this.plain && study.estimable().length === 0) throw new MethodError(refusal);
    return this.result([...new Set([refusal, limit, this.plain?.limit])].filter(Boolean).join('\n'));
  }

  /** With rare measures still to come, they get half of what the limits leave. */
  private async simulateOthers(): Promise<void> {
    const { model, study, runner, context } = this;
    const others = model.measures.filter((measure) => !study.measures.includes(measure));
    if (others.length === 0) return;
    const share = study.estimable().length > 0 ? 0.5 : 1;
    const { stop, maxSeconds } = this.settings;
    const firings = Math.ceil(share * runner.allowance);
    const limits = {
      ...(stop === 'firings' ? { firings } : { maxFirings: firings }),
      maxSeconds: maxSeconds && Math.max(0.001, share * (maxSeconds - runner.seconds)),
    };
    const report = ({ firings: fired, measures }: SimulationProgress): void => {
      const progress = this.progress();
      context.report({
        ...progress,
        firings: progress.firings + fired,
        measures: { ...progress.measures, ...measures },
      });
    };
    this.plain = await simulateModel(
      withOnly(model, others),
      { ...this.input, ...limits },
      { ...context, report },
      this.pool,
    );
    runner.firings += this.plain.firings;
  }

  private snapshot(estimates = this.study.results()): Snapshot {
    const { model, study, plain, runner } = this;
    const found = new Map([...Object.entries(plain?.measures ?? {}), ...estimates]);
    return {
      measures: Object.fromEntries(
        model.measures.map(({ name }) => [name, found.get(name) ?? noEstimate('its turn has not come')]),
      ),
      firings: runner.firings,
      seconds: runner.seconds,
      replications: { done: 0, running: study.lanes, planned: null },
    };
  }

  private progress(): SimulationProgress {
    const { stop, firings = Infinity } = this.settings;
    const fraction = stop === 'firings' ? this.runner.firings / firings : this.study.shortfall().fraction;
    return { ...this.snapshot(), phase: this.phase, fraction: this.phase === 'pilot' ? null : fraction };
  }

  private result(limit: string): Omit<RareResult, 'netVersion'> {
    const { study, plain } = this;
    const { seed, confidence, stop, time } = this.settings;
    const rare = [...study.reports(), ...(plain ? [plainReport(Object.keys(plain.measures))] : [])];
    const verdict = study.verdict();
    const findings = [...verdict.findings, ...(plain?.findings ?? [])];
    const remedies = [...verdict.remedies, ...(plain?.remedies ?? [])];
    const asked = stop === 'firings' ? 'firings' : 'precision';
    const { measures, firings, seconds } = this.snapshot(verdict.measures);
    if (plain && study.measures.length === 0) return { ...plain, firings, seconds, rare };
    return {
      measures,
      firings,
      seconds,
      replications: { done: study.lanes, running: 0, planned: null },
      seed,
      confidence,
      stop,
      stopReason: limit ? 'limit' : findings.length > 0 ? 'unsettled' : asked,
      ...(limit && { limit }),
      ...(findings.length > 0 && { findings }),
      ...(remedies.length > 0 && { remedies }),
      method: 'replications',
      ...(time !== undefined && { time }),
      warnings: plain?.warnings ?? [],
      ...(plain?.unstable && { unstable: plain.unstable }),
      rare,
    };
  }
}
