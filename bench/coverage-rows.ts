import type { SimulationOptions } from '../src/options/simulate';
import * as misleading from '../src/testing/misleading-nets';
import { netText, referenceCases } from '../src/testing/nets';
import { RUN_CASES, textOf, type RunCase } from '../src/testing/run-nets';
import { textOfCase, TIME_CASES } from '../src/testing/time-nets';
import { sizedJobs, sizedResponse, TOKEN_CASES, tokenCase } from '../src/testing/token-cases';

export interface Row {
  label: string;
  text: string;
  set: Record<string, number>;
  /** The true values of the measures that are asked for. */
  exact: Record<string, number>;
  options: SimulationOptions;
  rare?: boolean;
  /** The ends of a response time. The measures are then `mean` and percents. */
  response?: { from: string; to: string };
  /** An estimate may be the true value itself by chance, as a quantile on an atom is. */
  hasAtoms?: boolean;
}

const LIGHT = { r1: 1.5, r2: 3, r3: 11, r4: 19, r5: 9, r6: 2, r7: 10, r8: 3 };
const HEAVY = { ...LIGHT, r7: 1.6 };

function experiment(name: string, file: string, set: Row['set'], measures: string[], time?: number) {
  const same = (each: Row['set']) => JSON.stringify(each) === JSON.stringify(set);
  const found = referenceCases.find((each) => each.file === `${file}.spn` && same(each.set) && each.time === time);
  if (!found) throw new Error(`this benchmark needs the reference value of ${name}`);
  const exact = Object.fromEntries(measures.map((measure) => [measure, found.measures[measure]]));
  return (options: SimulationOptions, rare = false): Row => {
    const settings = Object.entries(options).map(([key, value]) => `${key}=${value}`);
    const label = [name, ...(rare ? ['rare'] : []), ...settings].join(' ');
    return { label, text: netText(`reference/${found.file}`), set, exact, options: { ...options, time }, rare };
  };
}

const onAndOff = (...rules: SimulationOptions[]) => rules.flatMap((rule) => [rule, { ...rule, controls: false }]);
const firings = (count: number): SimulationOptions => ({ stop: 'firings', firings: count });

/** Precisions and tolerances are loose, so that a run takes hundredths of a second. Short runs are the harder test. */
function openFive(name: string, set: Row['set'], z: number, relError: [on: number, off: number], count: number) {
  const make = experiment(name, 'open-five', set, ['p5mean']);
  const norm = Number((0.3 * z).toPrecision(1));
  const criteria: SimulationOptions[] = [
    { stop: 'matrix', tolerance: 0.5 },
    { stop: 'vector', tolerance: Number((norm * norm).toPrecision(1)) },
    { stop: 'matrix-norm', tolerance: 1.2 },
    { stop: 'vector-norm', tolerance: norm },
  ];
  return [
    { relError: relError[0] },
    { relError: relError[1], controls: false },
    ...onAndOff(firings(count), ...criteria),
    ...criteria.slice(0, 2).map((criterion) => ({ ...criterion, estimator: 'published' as const })),
  ].map((options) => make(options));
}

function plain(name: string, file: string, measures: string[], rules: SimulationOptions[], set = {}, time?: number) {
  const make = experiment(name, file, set, measures, time);
  return rules.map((options) => make(options));
}

/** The nets are made so that no exact solver takes them, since a solved one has no interval to judge. */
function misled(name: string, { text, value, options }: misleading.Misleading, relError: number): Row {
  return {
    label: `misleading-${name} relError=${relError}`,
    text,
    set: {},
    exact: { m: value },
    options: { ...options, relError },
  };
}

/** Each measure is a row, so that the run stops by its precision alone. */
function overRuns(name: string, found: RunCase): Row[] {
  return Object.entries(found.measures).map(([measure, [, value]]) => ({
    label: `runs-${name}-${measure} relError=${RUN_ERROR}`,
    text: textOf(found),
    set: {},
    exact: { [measure]: value },
    options: { relError: RUN_ERROR, time: found.time },
    hasAtoms: true,
  }));
}

function dated(name: string, text: string, exact: Row['exact'], options: SimulationOptions): Row {
  const settings = Object.entries(options).map(([key, value]) => `${key}=${value}`);
  return { label: [`time-${name}`, ...settings].join(' '), text, set: {}, exact, options };
}

function closedForm(name: string, key: string, options: SimulationOptions): Row {
  const found = TIME_CASES[key];
  const [[measure, [, value]]] = Object.entries(found.measures);
  return dated(name, textOfCase(found), { [measure]: value }, options);
}

const timeCase = (name: string, exact: Row['exact'], options: SimulationOptions) =>
  dated(name, netText(`cases/time/${name}.spn`), exact, options);

/** Goals, and measures over firings. `measures` gives each its expression, unless the net has it, and its true value. */
function terms(
  name: string,
  net: string,
  measures: Record<string, [string, number] | number>,
  ...rules: SimulationOptions[]
): Row[] {
  const entries = Object.entries(measures);
  const written = entries.flatMap(([key, each]) => (Array.isArray(each) ? `measure ${key} = ${each[0]}` : []));
  const text = [net.replaceAll(' | ', '\n'), ...written].join('\n');
  const exact = Object.fromEntries(entries.map(([key, each]) => [key, Array.isArray(each) ? each[1] : each]));
  return rules.map((options) => {
    const settings = Object.entries(options).map(([key, value]) => `${key}=${value}`);
    return { label: [`terms-${name}`, ...settings].join(' '), text, set: {}, exact, options, hasAtoms: true };
  });
}

const TOKEN_ERROR = 0.05;

function ofTokens(name: string, text: string, exact: Row['exact'], options: SimulationOptions = {}): Row {
  const all = { relError: TOKEN_ERROR, ...options };
  const settings = Object.entries(all).map(([key, value]) => `${key}=${value}`);
  return { label: [name, ...settings].join(' '), text, set: {}, exact, options: all };
}

const response = (name: string, text: string, to: string, exact: Row['exact']): Row => ({
  ...ofTokens(`response-${name}`, text, exact),
  response: { from: 'arrive', to },
});

const measureCase = (name: string) => netText(`cases/measures/${name}.spn`);
const mm1 = (load: number) => `place jobs | transition arrive: -> jobs; rate ${load} | transition serve: jobs ->`;
// In D/M/1 an arrival finds a geometric number of jobs, with this ratio.
const DM1 = 'place jobs | transition arrive: -> jobs; delay det(1.25) | transition serve: jobs ->';
const RATIO = Array.from({ length: 300 }).reduce<number>((ratio) => Math.exp(-1.25 * (1 - ratio)), 0);
// Births of one run come in bursts, and their times pooled over runs have a density in proportion to e^t.
const BIRTHS = 'place n = 1 | transition birth: n -> 2 n; servers inf';
const E2 = Math.exp(2);

const RUN_ERROR = 0.1;
const ONE_RUN: SimulationOptions[] = [
  { relError: 0.02, method: 'batch-means' },
  { relError: 0.02, method: 'spectral' },
];
const GENERAL = [{ relError: 0.03 }, firings(50_000)];

export const rows = (): Row[] => [
  ...openFive('open-five-light', LIGHT, 0.2, [0.01, 0.03], 100_000),
  ...openFive('open-five', {}, 0.012, [0.025, 0.08], 200_000),
  ...openFive('open-five-heavy', HEAVY, 0.016, [0.005, 0.15], 1_000_000),
  ...plain('kanban', 'kanban', ['cell1', 'throughput'], onAndOff({ relError: 0.01 }, firings(100_000), ...ONE_RUN), {
    N: 2,
  }),
  ...plain('retry', 'retry', ['slowMean', 'dithers', 'both'], onAndOff({ relError: 0.02 }, firings(100_000))),
  ...plain('two-fates', 'two-fates', ['stuck', 'inA'], onAndOff({ relError: 0.1 }, firings(200_000))),
  ...plain('md1k', 'md1k', ['length', 'full'], [{ relError: 0.05 }, firings(50_000)]),
  ...plain('mg1', 'mg1', ['length'], [{ relError: 0.04 }, firings(100_000)]),
  ...plain('interrupted-enabling', 'interrupted-enabling', ['output'], GENERAL),
  ...plain('interrupted-age', 'interrupted-age', ['output'], GENERAL),
  ...plain('kanban-at-10', 'kanban', ['cell1', 'throughput'], [{ relError: 0.1 }, firings(20_000)], { N: 2 }, 10),
  ...plain('stages', 'stages', ['lifetime', 'cost'], [{ relError: 0.04 }, firings(5000)]),
  experiment('queue-40', 'queue', { K: 40 }, ['full'])({ relError: 0.4 }, true),
  ...terms(
    'ruin',
    measureCase('ruin'),
    { rich: 0.620956608344, soon: 0.312200697284, wins: 8.52649575594 },
    { relError: 0.05 },
  ),
  ...terms('instant-switch', measureCase('instant-switch'), { first: 100, early: 0.393469340287 }, { relError: 0.05 }),
  ...terms(
    'seen-on-arrival',
    measureCase('seen-on-arrival'),
    { ahead: 1.42433910665, waits: 0.715132178669 },
    ...onAndOff({ relError: 0.02 }),
  ),
  ...terms(
    'dm1',
    DM1,
    { found: ['E{#jobs AT arrive}', RATIO / (1 - RATIO)], queued: ['X{arrive IF #jobs > 0}', RATIO / 1.25] },
    ...GENERAL,
  ),
  ...terms(
    'dm1-tail',
    DM1,
    { tail: ['Q{0.99, #jobs AT arrive}', Math.ceil(Math.log(0.01) / Math.log(RATIO)) - 1] },
    { relError: 0.1 },
  ),
  ...terms('long-queue', mm1(0.9), { tail: ['Q{0.9, #jobs}', 21] }, { relError: 0.1 }, firings(200_000)),
  // The probability of at most 2 jobs is 0.875.
  ...terms('near-step', mm1(0.5), { tail: ['Q{0.873, #jobs}', 2] }, { relError: 0.05 }, firings(50_000)),
  ...terms(
    'births',
    BIRTHS,
    { mean: ['E{now AT birth}', (E2 + 1) / (E2 - 1)], median: ['Q{0.5, now AT birth}', Math.log((E2 + 1) / 2)] },
    { relError: 0.02, time: 2 },
  ),
  ...Object.entries(RUN_CASES).flatMap(([name, found]) => overRuns(name, found)),
  timeCase('daily-load', { idle: 0.06727330025 }, { relError: 0.03 }),
  timeCase('daily-load', { idle: 0.06727330025 }, firings(50_000)),
  timeCase('proof-test', { pfdAverage: 0.0387975110377 }, { relError: 0.1, time: 10_000 }),
  timeCase('staggered-tests', { pfd: 0.000149113493595 }, { relError: 0.15 }),
  timeCase('wear-in-shifts', { failures: 0.412404 }, { relError: 0.05 }),
  closedForm('no-common-period', 'periods without a common multiple', { relError: 0.02 }),
  closedForm('long-period', 'a long period beside fast rates', { relError: 0.02 }),
  closedForm('seasons', 'seasons that are skipped through', { relError: 0.04 }),
  closedForm('last-step', 'a last step that lasts', { relError: 0.02 }),
  ...Object.entries(TOKEN_CASES).map(([name, exact]) => ofTokens(`tokens-${name}`, tokenCase(name), exact)),
  ofTokens('tokens-lognormal', sizedJobs('draw(lognormal(-0.5, 1))'), { m: sizedResponse(1, Math.E) }),
  ofTokens('tokens-rare-class', sizedJobs('if(draw(uniform(0, 1)) < 1e-5, 300, 1)'), {
    m: sizedResponse(1.00299, 1.89999),
  }),
  // Half a unit of ordinary work is under way, and every large job that has come.
  ofTokens(
    'tokens-rare-claim',
    sizedJobs('if(draw(uniform(0, 1)) < 1e-7, 1e7, 1)', 'E{sum(t in q: t.size)}', '; servers inf'),
    { m: 5.5 },
    { time: 10 },
  ),
  response('overtaking', netText('cases/faults/response-overtaking.spn'), 'leave', { mean: 1, 99: Math.log(100) }),
  response('fork-join', netText('cases/faults/response-fork-join.spn'), 'join', {
    mean: 1.5,
    90: -Math.log(1 - Math.sqrt(0.9)),
  }),
  response('mm1', mm1(0.5).replaceAll(' | ', '\n').replace('jobs', 'jobs = 20'), 'serve', {
    mean: 2,
    50: 2 * Math.LN2,
    99: 2 * Math.log(100),
  }),
  misled('rare-choice', misleading.rareChoice(1e-7, 1e7, true), 0.05),
  misled('harmless-choice', misleading.rareChoice(1e-7, 100, true), 0.01),
  misled('rare-long-repair', misleading.rareLongRepair(1e-7, 1e7, true), 0.1),
  misled('rare-detour', misleading.rareDetour(1e-6, 1e7, true), 0.05),
  misled('rare-claim', misleading.rareClaim(1e-6, 1e7, 10, true), 0.03),
  misled('slow-degradation', misleading.slowDegradation(2e9, 2e8, true), 0.05),
  misled('short-day', misleading.phases([576, 0.5], [288, 0.1]), 0.01),
  misled('day', misleading.phases([5760, 0.5], [2880, 0.1]), 0.02),
  misled('seasons', misleading.phases([5e8, 0.5], [2e8, 0.1], [1e8, 1]), 0.02),
  misled('stock', misleading.stock(1e9, true), 0.01),
];
