import { measureNames } from '../../experiments/point-values';
import type { ExperimentResult } from '../../experiments/types';
import { parseTarget } from '../../experiments/values';
import { formatPercent } from '../../net/numbers';
import type { Net } from '../../net/types';
import { SAMPLING } from '../../options/sampling';
import { charts, facts, note, present, section, type Block, type Chart, type Report } from '../report';
import { comparisonSection, type NetResult } from './compare';
import { curveCount, effortFigures, measureFigure, MOST_CURVES } from './figures';
import { resultRows, resultTable } from './tables';
import { assumptionsOf, describeGoal, describeRanking, describeRun, doubtsOf, warningsOf } from './wording';
import { POINT_SCHEMAS } from '../../options/experiments';
import { describeOptions } from '../../options/text';

interface Extras {
  title?: string;
  /** A run to compare with. */
  other?: NetResult;
  /** The result holds only the points so far. */
  unfinished?: boolean;
}

const KINDS = { sweep: 'Sweep', goal: 'Goal seeking', sensitivity: 'Sensitivities' };

export function experimentReport({ net, result }: NetResult, { title, other, unfinished }: Extras = {}): Report {
  const [answer, ...grounds] = result.kind === 'goal' ? describeGoal(result) : [];
  const rankings =
    result.kind === 'sensitivity' ? Object.keys(result.sensitivities).map((name) => describeRanking(result, name)) : [];
  const [efforts, assumptions] = [effortFigures(result), assumptionsOf(result)];
  const crowded = curveCount(result) > MOST_CURVES;
  return {
    title: title ?? KINDS[result.kind],
    ending: unfinished ? undefined : present([describeRun(result), answer]).join(' '),
    doubts: doubtsOf(result),
    warnings: warningsOf(result),
    blocks: present<Block>([
      grounds.length > 0 && note(grounds.join(' ')),
      efforts.length > 0 && charts(efforts, { grid: 'Chart' }),
      charts(measureCharts(result, other?.result, crowded), { choice: 'Chart of' }),
      crowded && note(`A chart shows the first ${MOST_CURVES} curves, and the table has all.`),
      other && comparisonSection({ net, result }, other),
      rankings.length > 0 && section('What matters most', rankings.map(note)),
      section('Values', [resultTable(result)], { sheet: { name: 'results', rows: () => resultRows(result) } }),
      assumptions.length > 0 && section('What the bounds rest on', assumptions.map(note), { fold: 'closed' }),
      section('Settings', [settingsOf(net, result)], { id: 'settings', fold: 'aside' }),
    ]),
  };
}

function measureCharts(result: ExperimentResult, other: ExperimentResult | undefined, crowded: boolean): Chart[] {
  const first = result.kind === 'goal' ? parseTarget(result.target).measure : undefined;
  const views = result.kind === 'sweep' && result.vary.length === 2 ? [crowded, !crowded] : [false];
  return measureNames(result)
    .sort((a, b) => Number(b === first) - Number(a === first))
    .flatMap((measure) =>
      views.flatMap((heat) => {
        const figure = measureFigure(result, measure, { other, heat });
        return figure ? { name: heat ? `${measure}, as a heat map` : measure, figure } : [];
      }),
    );
}

function settingsOf({ parameters }: Net, result: ExperimentResult): Block {
  const varied = new Map<string, string>();
  if (result.kind === 'sweep') for (const { name, text } of result.vary) varied.set(name, text);
  if (result.kind === 'goal') varied.set(result.parameter, `${result.from}..${result.to}`);
  const methods = new Set(result.points.flatMap(({ method }) => method ?? []));
  const { run, options } = result;
  const confidence =
    run === 'simulate' && !varied.has('run.confidence') && (options.confidence ?? SAMPLING.confidence.default);
  return facts([
    ['At each point', methods.size > 0 ? `${run} (${[...methods].join(', ')})` : run],
    ['Options', describeOptions(POINT_SCHEMAS[run].options, options).join(', ') || 'the defaults'],
    ['Confidence', confidence !== false && formatPercent(confidence, 6)],
    ...[...varied].map(([name, values]): [string, string] => [`${name}, varied`, values]),
    ...parameters.filter(({ name }) => !varied.has(name)).map(({ name, value }): [string, string] => [name, value]),
  ]);
}
