import { COLOURS, extent, isDrawable } from '../../formats/charts/scales';
import type { Figure, HeatMap, Plot, Ranking, Series, Values } from '../../formats/charts/types';
import { answerAt, valueAt } from '../../experiments/point-values';
import { labelOf } from '../../experiments/settings';
import type {
  Assignment,
  Axis,
  ExperimentResult,
  Point,
  PointValue,
  SensitivityResult,
  SweepResult,
} from '../../experiments/types';
import { keyOf, parseTarget } from '../../experiments/values';
import { groupBy } from '../../net/groups';
import { formatNumber } from '../../net/numbers';
import { EFFORTS, setText, variesSettings } from './wording';

/** Each colour serves once solid and once dashed. */
export const MOST_CURVES = 2 * COLOURS;
const MOST_BARS = 30;
const MOST_DOTS = 60;

/** The charts of one measure. `other` is a run to compare with, and `heat` asks for a heat map where one fits. */
export function measureFigure(
  result: ExperimentResult,
  measure: string,
  { other, heat }: { other?: ExperimentResult; heat?: boolean } = {},
): Figure | undefined {
  if (result.kind === 'sensitivity') return ranking(result, measure);
  if (heat && result.kind === 'sweep' && result.vary.length === 2) return heatMap(result, measure);
  const across = acrossOf(result);
  if (across === undefined) return undefined;
  const curves = curvesOf(result.points, across).slice(0, other ? COLOURS : MOST_CURVES);
  const comparable = other && other.kind !== 'sensitivity' && acrossOf(other) === across;
  const others = comparable ? curvesOf(other.points, across).slice(0, COLOURS) : [];
  const named = [
    ...curves.map((curve, at) => ({ ...curve, label: curve.label || measure, colour: at, dashed: at >= COLOURS })),
    ...others.map(({ label, points }, at) => ({
      label: label ? `${label}, other run` : 'other run',
      points,
      colour: curves.length === 1 ? at + 1 : at,
      dashed: true,
    })),
  ];
  const target = result.kind === 'goal' ? parseTarget(result.target) : undefined;
  return {
    ...plotOf(
      named,
      ({ set }) => Number(set[across]),
      (point) => valueAt(point, measure),
    ),
    label: `${measure} against ${labelOf(across)}`,
    xLabel: labelOf(across),
    yLabel: measure,
    levels: target?.measure === measure ? [{ value: target.level, label: 'target' }] : undefined,
  };
}

/** Interval width and firings against a setting of the simulation: one chart of each for every stopping rule. */
export function effortFigures(result: ExperimentResult): Plot[] {
  const across = acrossOf(result);
  if (across === undefined || !variesSettings(result)) return [];
  const rules = [...new Set(result.points.map(({ set }) => set['run.stop']))].sort();
  const byTolerance = across === 'run.agreement';
  const xOf = ({ set, tolerance }: Point): number => (byTolerance ? (tolerance ?? NaN) : Number(set[across]));
  const xLabel = byTolerance ? 'tolerance' : labelOf(across);
  const length = result.points.some((point) => point.firingsPerReplication) ? 'firingsPerReplication' : 'firings';
  return (['width', length] as const).flatMap((effort) =>
    rules.map((rule, colour) => {
      const curves = curvesOf(
        result.points.filter(({ set }) => set['run.stop'] === rule),
        across,
      );
      const shown = curves.slice(0, COLOURS).map((curve, at) => ({ ...curve, colour: colour + at }));
      return {
        ...plotOf(shown, xOf, (point) => ({ value: point[effort] ?? null })),
        label: `${rules.length > 1 ? `${rule}: ` : ''}${EFFORTS[effort]} against ${xLabel}`,
        xLabel,
        logY: true,
      };
    }),
  );
}

/** How many curves the points make, which may be more than a chart shows. */
export function curveCount(result: ExperimentResult): number {
  const across = acrossOf(result);
  return across === undefined ? 0 : curvesOf(result.points, across).length;
}

/** What goes along the x axis: of the axes that have numbers, the first with the most values. */
function acrossOf(result: ExperimentResult): string | undefined {
  if (result.kind !== 'sweep') return result.kind === 'goal' ? result.parameter : undefined;
  const numeric = result.vary.filter(({ values }) => values.every(Number.isFinite));
  return numeric.sort((a, b) => b.values.length - a.values.length).at(0)?.name;
}

type Curve = Pick<Series, 'label' | 'colour' | 'dashed'> & { points: Point[] };

function curvesOf(points: Point[], across: string): Curve[] {
  const curves = groupBy(points, ({ set }) => {
    const rest = Object.entries(set).filter(([name]) => name !== across);
    return rest.length > 0 ? setText(Object.fromEntries(rest)) : '';
  });
  return [...curves].map(([label, members]) => ({ label, points: members }));
}

function plotOf(
  curves: Curve[],
  xOf: (point: Point) => number,
  read: (point: Point) => PointValue,
): Pick<Plot, 'x' | 'series' | 'kind' | 'logX' | 'logY'> {
  const x = [...new Set(curves.flatMap(({ points }) => points.map(xOf)))].filter(Number.isFinite).sort((a, b) => a - b);
  const series = curves.flatMap(({ points, ...look }): Series | Series[] => {
    // What a failed point had reached is no answer, so it leaves a gap.
    const byX = new Map(points.map((point) => [xOf(point), point.error === undefined ? read(point) : undefined]));
    const column = (key: 'value' | 'low' | 'high'): Values =>
      x.map((at) => (byX.has(at) ? (byX.get(at)?.[key] ?? null) : undefined));
    const banded = [...byX.values()].some((reading) => typeof reading?.low === 'number');
    const band = banded ? { low: column('low'), high: column('high') } : undefined;
    if (![...byX.values()].some((reading) => reading && reading.value === undefined)) {
      return { ...look, values: column('value'), band };
    }
    // Each bound has a line, since there is no band where the other is absent.
    return [
      { ...look, label: `${look.label}, upper bound`, values: column('high'), band },
      { ...look, label: `${look.label}, lower bound`, values: column('low'), dashed: true },
    ];
  });
  const last = x[x.length - 1];
  return {
    x,
    series,
    kind: x.length <= MOST_DOTS ? 'points' : 'line',
    logX: x[0] > 0 && last >= 10 * x[0] && x[x.length >> 1] < 0.35 * last,
    logY: spansDecades(series.flatMap(({ values, band }) => (band ? [values, band.low] : [values]))),
  };
}

function spansDecades(lists: Values[]): boolean {
  const [low, high] = extent(lists) ?? [0, 0];
  return low > 0 && high > 1000 * low;
}

const tickText = (value: number | string): string => (typeof value === 'number' ? formatNumber(value, 4) : value);

function heatMap({ vary, points, run }: SweepResult, measure: string): HeatMap {
  const [across, up] = vary.map((axis): Axis => ({
    ...axis,
    values: [...new Set(axis.values)].sort((a, b) => Number(a) - Number(b) || 0),
  }));
  const found = new Map(points.map((point) => [keyOf(point.set), answerAt(point, measure)]));
  const [part, subject] =
    run === 'bounds' ? (['high', `upper bound of ${measure}`] as const) : (['value', measure] as const);
  const cell = (set: Assignment): number | null | undefined =>
    found.has(keyOf(set)) ? (found.get(keyOf(set))?.[part] ?? null) : undefined;
  const cells = up.values.map((y) => across.values.map((x) => cell({ [across.name]: x, [up.name]: y })));
  const [xLabel, yLabel] = [labelOf(across.name), labelOf(up.name)];
  return {
    kind: 'heat',
    label: `${subject} by ${xLabel} and ${yLabel}`,
    xLabel,
    yLabel,
    columns: across.values.map(tickText),
    rows: up.values.map(tickText),
    cells,
    log: spansDecades(cells),
  };
}

function ranking({ sensitivities }: SensitivityResult, measure: string): Ranking | undefined {
  const bars = sensitivities[measure].flatMap(({ parameter, elasticity, error, whole }) =>
    isDrawable(elasticity) ? { label: whole ? `${parameter} (+1)` : parameter, value: elasticity, error } : [],
  );
  if (bars.length === 0) return undefined;
  return { kind: 'ranking', label: `Elasticities of ${measure}`, xLabel: 'elasticity', bars: bars.slice(0, MOST_BARS) };
}
