import UPlot from 'uplot';
import { colourIndex, logTicks, tickText, xRange, yRange } from '../../formats/charts/scales';
import type { Plot, Series } from '../../formats/charts/types';
import { formatNumber } from '../../net/numbers';
import { themeColour } from '../store/view';

export interface CutProps {
  value: number;
  label: string;
  onChange: (value: number) => void;
}

export interface ChartProps extends Plot {
  /** A value of x that the user can drag. */
  cut?: CutProps;
  height?: number;
}

// oxlint-disable-next-line typescript/no-unsafe-enum-assignment -- uPlot's enum exists only in its types
const LOGARITHMIC: UPlot.Scale = { distr: 3 };
const FONT_SIZE = 11;
const WHOLE_STEPS = Array.from({ length: 16 }, (_, power) => [1, 2, 5].map((factor) => factor * 10 ** power)).flat();
/** Pixels of a chart's width for each label, the y axis included. */
const LOG_LABEL_ROOM = 52;
const NARROW = 260;
const DASHES = [5, 4];

export function colourOf(series: Series, index: number): string {
  return `series-${colourIndex(series, index)}`;
}

/** Changes when the plot has to be built again, and not when only its numbers change. */
export function shapeOf({ x, series, xLabel, yLabel, kind, logX, logY, height }: ChartProps): string {
  return JSON.stringify([
    series.map(({ label, band, colour, dashed }) => [label, !band, colour, dashed]),
    xLabel,
    yLabel,
    kind,
    logX,
    logY,
    height,
    kind === 'points' && Array.from(x).every(Number.isInteger),
  ]);
}

export function chartData({ x, series }: Pick<ChartProps, 'x' | 'series'>): UPlot.AlignedData {
  const columns = series.flatMap(({ values, band }) => (band ? [values, band.high, band.low] : [values]));
  return [
    Array.from(x),
    ...columns.map((column) => Array.from(column, (y) => (y === undefined || Number.isFinite(y) ? y : null))),
  ];
}

export function chartOptions(latest: { current: ChartProps }, width: number): UPlot.Options {
  const { series, xLabel, yLabel, kind = 'line', logX, logY, height = 170 } = latest.current;
  const paths = {
    line: undefined,
    points: undefined,
    steps: UPlot.paths.stepped?.({ align: 1 }),
    bars: UPlot.paths.bars?.({ size: [0.85, 60] }),
  }[kind];
  const drawn: UPlot.Series[] = [{}];
  const bands: UPlot.Band[] = [];
  for (const [index, each] of series.entries()) {
    const stroke = themeColour(colourOf(each, index));
    const show = (plot: UPlot): boolean => kind === 'points' || (kind !== 'bars' && plot.data[0].length === 1);
    drawn.push({
      label: each.label,
      stroke,
      paths,
      points: { show, fill: stroke, size: 5 },
      dash: each.dashed ? DASHES.map((length) => length * devicePixelRatio) : undefined,
      ...(kind === 'bars' ? { fill: stroke, width: 0 } : { width: 1.75 }),
    });
    if (!each.band) continue;
    const edge: UPlot.Series = { stroke: 'transparent', paths, points: { show: false } };
    bands.push({ series: [drawn.length, drawn.length + 1], fill: `${stroke}38` });
    drawn.push(edge, { ...edge });
  }
  const whole = (kind === 'bars' || kind === 'points') && Array.from(latest.current.x).every(Number.isInteger);
  return {
    width,
    height,
    series: drawn,
    bands,
    // On whole pixels a smooth curve comes out jagged.
    pxAlign: kind === 'bars' || kind === 'steps',
    padding: [10, 16, 0, 0],
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
    scales: {
      x: { time: false, ...(logX && LOGARITHMIC), range: () => xRange(latest.current) },
      y: { ...(logY && LOGARITHMIC), range: (_, min, max) => yRange(latest.current, [min, max]) },
    },
    axes: [
      {
        ...axis(xLabel, logX, true),
        size: 24,
        // A narrow chart still needs two ticks to show its scale.
        space: width < NARROW ? 34 : 50,
        ...(whole && { incrs: WHOLE_STEPS }),
      },
      {
        ...axis(yLabel, logY, false),
        space: 24,
        size: (_, ticks: string[] | null) => 14 + 6.5 * Math.max(3, ...(ticks ?? []).map((tick) => tick.length)),
      },
    ],
    hooks: {
      draw: [(plot) => drawLevels(plot, latest.current)],
      setCursor: [(plot) => describeCursor(plot, latest.current)],
    },
  };
}

function axis(label: string | undefined, log: boolean | undefined, abbreviate: boolean): UPlot.Axis {
  const font = `${FONT_SIZE}px ${getComputedStyle(document.body).fontFamily}`;
  const line = { stroke: themeColour('border'), width: 1 };
  const tick = (value: number | null): string => (value === null ? '' : tickText(value, abbreviate));
  return {
    ...(label && { label, labelSize: 16, labelFont: font }),
    font,
    stroke: themeColour('muted'),
    grid: line,
    ticks: { ...line, size: 4 },
    gap: 3,
    values: (_, splits) => splits.map(tick),
    ...(log && { splits: (_, __, min, max) => logTicks([min, max]), filter: spacedOut }),
  };
}

/** On a narrow logarithmic x axis the labels at 2 and 5 would run into those of the decades. */
function spacedOut(plot: UPlot, splits: number[], axisIndex: number): (number | null)[] {
  const crowded = axisIndex === 0 && plot.width < LOG_LABEL_ROOM * splits.length;
  const isDecade = (split: number): boolean => split.toExponential().startsWith('1');
  if (!crowded) return splits;
  const decades = splits.filter(isDecade).length;
  const kept = (split: number, at: number): boolean =>
    decades > 1 && decades < splits.length ? isDecade(split) : at % 2 === 0;
  return splits.map((split, at) => (kept(split, at) ? split : null));
}

function drawLevels(plot: UPlot, { levels = [], marks = [] }: Plot): void {
  const { ctx, bbox } = plot;
  const scale = devicePixelRatio;
  ctx.save();
  ctx.strokeStyle = ctx.fillStyle = themeColour('text');
  ctx.lineWidth = scale;
  ctx.setLineDash(DASHES.map((length) => length * scale));
  ctx.font = `${FONT_SIZE * scale}px ${getComputedStyle(document.body).fontFamily}`;
  ctx.textAlign = 'left';
  for (const { value, label } of marks) {
    const x = plot.valToPos(value, 'x', true);
    if (x < bbox.left || x > bbox.left + bbox.width) continue;
    ctx.beginPath();
    ctx.moveTo(x, bbox.top);
    ctx.lineTo(x, bbox.top + bbox.height);
    ctx.stroke();
    ctx.fillText(label, x + 4 * scale, bbox.top + bbox.height / 2);
  }
  ctx.textAlign = 'right';
  for (const { value, label } of levels) {
    const y = plot.valToPos(value, 'y', true);
    const nearTop = y - bbox.top < 16 * scale;
    ctx.beginPath();
    ctx.moveTo(bbox.left, y);
    ctx.lineTo(bbox.left + bbox.width, y);
    ctx.stroke();
    ctx.textBaseline = nearTop ? 'top' : 'bottom';
    const [left, top] = [bbox.left + bbox.width - 4 * scale, y + (nearTop ? 3 : -3) * scale];
    // A halo keeps the label legible where a curve crosses it.
    ctx.save();
    ctx.setLineDash([]);
    ctx.strokeStyle = themeColour('surface');
    ctx.lineWidth = 3 * scale;
    ctx.lineJoin = 'round';
    ctx.strokeText(label, left, top);
    ctx.restore();
    ctx.fillText(label, left, top);
  }
  ctx.restore();
}

/** The values under the pointer, which `chart.css` shows in a corner. */
function describeCursor({ cursor: { idx }, over }: UPlot, { x, series, xLabel }: ChartProps): void {
  if (idx === null || idx === undefined || idx >= x.length) {
    delete over.dataset.reading;
    return;
  }
  const readings = series.map(({ label, values }) => `${label}: ${formatNumber(values[idx] ?? NaN)}`);
  over.dataset.reading = [`${xLabel}: ${formatNumber(x[idx])}`, ...readings].join('\n');
}
