import { isOfOneColour } from '../engine/model/folded-measures';
import type { RareResult } from '../engine/simulation/rare/types';
import {
  objectionTo,
  type MarkingEstimate,
  type Remedy,
  type SimulationResult,
  type Snapshot,
} from '../engine/simulation/types';
import { markingText } from '../engine/states/as-text';
import { countOf, formatCount, formatNumber } from '../net/numbers';
import type { Net } from '../net/types';
import { asSentence, listOf } from '../net/words';
import { SIMULATE } from '../options/simulate';
import { shown, valueCell } from './cells';
import { skipsHeading } from './due';
import { endingOf, estimateData, estimateTable, type EstimateRow } from './estimates';
import type { Moment } from './history';
import { facts, note, notice, present, section, tableSection, type Report, type Section } from './report';
import { distributionSection, simulatedPassageSection } from './run-distributions';
import { convergenceSection, criterionSection, timeSection, warmupSection } from './simulation-charts';

const REMEDIES: Record<Remedy['method'], string> = {
  solved: 'The net was solved exactly instead.',
  'forced-branches': 'The rare branches were taken on purpose, and weighed.',
  'time-skipping': 'The runs skipped ahead in time.',
  'smaller-stock': 'The long run was estimated from a smaller stock.',
};

/** What a solver found. */
export interface ExactValues {
  measure: (name: string) => number | undefined;
  marking: (marking: MarkingEstimate) => number | undefined;
}

/** What a report may know besides the state of the run. */
interface Surroundings {
  net: Net;
  confidence: number;
  history?: Moment[];
  exact?: ExactValues;
  /** The curves are given as numbers too. */
  listsCurves?: boolean;
}

/** Of a result, or of a run that is still going. */
export function simulationReport(
  latest: Snapshot | SimulationResult | RareResult,
  { net, confidence, history = [], exact, listsCurves }: Surroundings,
): Report {
  const result = 'stopReason' in latest ? latest : undefined;
  const { criterion, curves, distributions, passages = {}, watched = [], welch } = latest;
  const remedies = result?.remedies ?? [];
  const doubted = new Set(result?.findings?.flatMap(({ measures }) => measures));
  const rows = Object.entries(latest.measures).map(([name, estimate]): EstimateRow => ({
    name,
    estimate,
    exact: exact?.measure(name),
    doubted: doubted.has(name),
    part: net.measures.length === 0 && isOfOneColour(name),
  }));
  const markingRow = (estimate: MarkingEstimate, prefix = ''): EstimateRow => ({
    name: prefix + markingText(estimate.marking),
    estimate,
    exact: exact?.marking(estimate),
  });
  const watchedRows = watched.map((estimate, at) => markingRow(estimate, `m${at + 1}: `));
  const askedRows = result?.probabilities?.map((estimate) => markingRow(estimate)) ?? [];
  const sheet = result && {
    name: 'estimates',
    rows: () => [
      ['measure', 'estimate', 'low', 'high', 'exact'],
      ...[...rows, ...watchedRows, ...askedRows].map(estimateData),
    ],
  };
  const estimates =
    rows.length > 0 &&
    section(result ? 'Estimates' : 'Estimates so far', estimateTable('Estimates', 'Measure', rows, confidence), {
      id: 'estimates',
      sheet,
    });
  return {
    title: 'Simulation',
    ...(result && endingOf(result, causeOf(result))),
    onNet: result && figuresOnNet(result),
    blocks: present([
      ...remedies.map(({ method, findings }) =>
        notice('info', [...findings.map(({ message }) => asSentence(message)), REMEDIES[method]].join(' ')),
      ),
      // A distribution's charts do not show the answer, as the others do.
      distributions && estimates,
      distributions && distributionSection(distributions),
      curves && timeSection(rows, curves, listsCurves),
      criterion && criterionSection(criterion, history),
      // After a remedy the history is that of the runs which would have misled.
      history.length > 0 && remedies.length === 0 && convergenceSection(rows, history),
      !distributions && estimates,
      Object.keys(passages).length > 0 && simulatedPassageSection(passages, confidence),
      watchedRows.length > 0 &&
        section('Watched markings', estimateTable('Watched markings', 'Marking', watchedRows, confidence), {
          hint: 'The share of time spent in each.',
        }),
      askedRows.length > 0 &&
        section('Probability of markings', estimateTable('Probability of markings', 'Marking', askedRows, confidence), {
          hint: "Each marking's product-form weight, over the estimate of G.",
        }),
      result?.transitions && skipsSection(result.transitions, result.time),
      result && methodSection(result),
      welch && warmupSection(welch),
    ]),
  };
}

/** What ended the run, where the usual words for its reason to stop would say something else. */
function causeOf(result: SimulationResult): string | undefined {
  const { stopReason, estimator, criterion, remedies = [], measures } = result;
  const solved =
    remedies.some(({ method }) => method === 'solved') &&
    Object.values(measures).every((each) => each.value === null || each.exact);
  if (solved && !objectionTo(result)) return 'Solved exactly';
  // Under the calibrated estimator the criterion stops only trial runs. Those that count run for the length it chose.
  if (stopReason !== 'criterion' || !criterion) return undefined;
  const met = estimator === 'published' && (criterion.statistic ?? Infinity) <= criterion.tolerance;
  return met ? undefined : 'Reached the length that the criterion chose';
}

function skipsSection(transitions: NonNullable<SimulationResult['transitions']>, time: number | undefined): Section {
  const rows = Object.entries(transitions).map(([name, { skips }]) => ({
    transitions: [name],
    cells: [name, formatNumber(skips, 3)],
  }));
  return tableSection('Calendars', ['Transition', skipsHeading(time)], rows, {
    hint: 'Means over the runs, without an interval. A turn is skipped if the transition has no concession then.',
  });
}

function methodSection(result: SimulationResult | RareResult): Section {
  const { method, replications, time, warmup, estimator, criterion, firingsPerReplication } = result;
  const G = result.normalisingConstant;
  const controlled = Object.entries(result.measures).filter(([, each]) => each.value !== null && each.controlled);
  const simulated =
    Object.values(result.measures).some((each) => each.value !== null && !each.exact) || result.watched !== undefined;
  const methodName = SIMULATE.options.method.type.choices?.[method].label.toLowerCase() ?? method;
  return section('How it was run', [
    ...('rare' in result ? result.rare.map(({ summary }) => note(asSentence(summary))) : []),
    facts([
      [
        'Intervals from',
        simulated && (method === 'replications' ? `${formatCount(replications.done)} ` : '') + methodName,
      ],
      ['At time', time],
      ['Warm-up', warmup !== undefined && `${countOf(warmup, 'firing')} dropped from each run`],
      ['Criterion', criterion && `${criterion.name}, with tolerance ${formatNumber(criterion.tolerance, 3)}`],
      [
        'Estimator',
        estimator === 'calibrated'
          ? 'calibrated: the criterion chose the length on trial runs, and fresh runs give the estimates and the statistic'
          : estimator,
      ],
      ['Mean length', firingsPerReplication !== undefined && countOf(Math.round(firingsPerReplication), 'firing')],
      ['Control variates', controlled.length > 0 && `for ${listOf(controlled.map(([name]) => name))}`],
      ['Normalising constant G', G && `${shown(valueCell(G)).text}, where the likeliest watched marking weighs 1`],
    ]),
  ]);
}

/** The default measures belong to the nodes. */
function figuresOnNet({ measures }: SimulationResult): Report['onNet'] {
  const figures = (opening: string): [string, number][] =>
    Object.entries(measures).flatMap(([name, { value }]): [string, number][] =>
      name.startsWith(opening) && value !== null ? [[name.slice(opening.length, -1), value]] : [],
    );
  return { places: figures('E{#'), transitions: figures('X{'), estimated: true };
}
