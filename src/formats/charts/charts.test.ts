import { inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { chartPdf } from '../pictures/pdf';
import { chartSvg } from './svg';
import type { Figure, Intervals } from './types';

const intervals = (rows: Intervals['rows'], level?: number): Intervals => ({
  ...{ kind: 'intervals', label: 'By run', xLabel: 'λ', rows },
  level: level === undefined ? undefined : { value: level, label: 'exact' },
});
const centres = (svg: string) => [...svg.matchAll(/<circle cx="([^"]+)"/g)].map(([, x]) => Number(x));

/** The drawing operators of the only page. */
function operators(figure: Figure): string {
  const bytes = Buffer.from(chartPdf(figure).content);
  const stream = bytes.subarray(bytes.indexOf('stream\n') + 7, bytes.indexOf('\nendstream'));
  return Buffer.from(inflateSync(stream)).toString('latin1');
}

test('estimates and the exact line share one linear axis', () => {
  const rows = [1, 2, 4].map((value) => ({ label: `<${value}>`, value, low: value - 1, high: value + 1 }));
  const svg = chartSvg(intervals(rows, 2));
  const [one, two, four] = centres(svg);
  expect((four - two) / (two - one)).toBeCloseTo(2, 2);
  expect(svg).toMatch(new RegExp(`<line x1="${two}"[^>]*stroke-dasharray`));
  expect(svg).toContain('&lt;4&gt;');
});

test.each([
  ['no rows', intervals([])],
  ['a point', intervals([{ label: 'a', value: 0, low: 0, high: 0 }], 0)],
  ['an endless interval', intervals([{ label: 'a', value: 1, low: 0, high: Infinity }])],
])('intervals with %s have finite positions', (_, figure) => {
  expect(chartSvg(figure) + operators(figure)).not.toMatch(/NaN|Infinity/);
});

test('a PDF paints every shape of the SVG', () => {
  const band = { low: [0, 1, 2], high: [2, 3, 4] };
  const axes = { label: 'Chart', xLabel: 'x', yLabel: 'y' };
  const figures: Figure[] = [
    { ...axes, x: [1, 2, 3], series: [{ label: 'a', values: [1, 2, 3], band }], kind: 'points' },
    { ...axes, x: [1, 2, 3], series: [{ label: 'a', values: [1, null, 3] }], kind: 'bars' },
    { ...axes, kind: 'heat', columns: ['a', 'b'], rows: ['c'], cells: [[1, null]] },
    { ...axes, kind: 'ranking', bars: [{ label: 'a', value: -1, error: 0.5 }] },
  ];
  const count = (text: string, pattern: RegExp) => text.match(pattern)?.length;
  for (const figure of figures) {
    const [svg, pdf] = [chartSvg(figure, { titled: false }), operators(figure)];
    expect(count(pdf, /^S$/gm)).toBe(count(svg, /<(line|polyline) /g));
    // The SVG also has its paper.
    expect(count(pdf, /^f$/gm) + 1).toBe(count(svg, /<(rect|circle|polygon) /g));
    expect(count(pdf, /^BT$/gm)).toBe(count(svg, /<text /g));
  }
});
