import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { chartSvg } from '../../formats/charts/svg';
import { toCsv } from '../../formats/csv';
import { parseSpn } from '../../formats/spn/read';
import { withParameters } from '../../net/overrides';
import { expectClose } from '../../testing/close';
import { netOf } from '../../testing/experiments';
import { blocking, MM1K } from '../../testing/mm1k';
import { runJob } from '../../dispatch/run-job';
import { comparisonSection } from './compare';
import { measureFigure } from './figures';
import { resultRows } from './tables';

const MARKUP = '</title></svg><script>alert(1)</script>';
const net = netOf(`param "=cmd" = 1 | param "${MARKUP}" = 1 | place "<img src=x>" = 1
measure "@sum" = 0 - "=cmd" | measure "${MARKUP}!" = "${MARKUP}"`);
const vary = [
  { name: '=cmd', values: '-1,2' },
  { name: MARKUP, values: '1,2' },
];

test("a report shows users' text as text, fetches nothing, and holds its net", async () => {
  const result = await runJob('sweep', { net, vary });
  const html = await runJob('report', { net: { ...net, name: MARKUP, description: MARKUP }, result, title: MARKUP });
  expect(html).toContain('&lt;script&gt;');
  expect(html).not.toMatch(/<script|<img|(src|href)="(?!data:|#)/);
  const [, saved] = /download="net.spn" href="[^,]*,([^"]*)/.exec(html);
  const again = await runJob('sweep', { net: parseSpn(Buffer.from(saved, 'base64').toString()), vary });
  expect(again.points).toEqual(result.points);
});

test('every kind of chart is well-formed SVG', async () => {
  const [swept, ranked] = [await runJob('sweep', { net, vary }), await runJob('sensitivity', { net })];
  const figures = [
    measureFigure(swept, '@sum'),
    measureFigure(swept, '@sum', { heat: true }),
    measureFigure(ranked, '@sum'),
  ];
  expect(figures.map(({ kind }) => kind)).toEqual(['points', 'heat', 'ranking']);
  for (const svg of figures.map((figure) => chartSvg(figure))) {
    expect(() => new SaxesParser().write(svg).close()).not.toThrow();
    expect(svg).not.toMatch(/<script|NaN/);
  }
});

test('CSV defuses formulas and leaves negative numbers alone', async () => {
  const csv = toCsv(resultRows(await runJob('sweep', { net, vary: vary.slice(0, 1) })));
  expect(csv).toBe(`"'=cmd","'@sum",${MARKUP}!,note\r\n-1,1,1,\r\n2,-2,1,\r\n`);
});

test('a failed point leaves a gap in its curve', async () => {
  const result = await runJob('sweep', { net: netOf(MM1K), vary: [{ name: 'K', values: '2,1.5,1' }] });
  const { x, series } = measureFigure(result, 'full');
  expect(x).toEqual([1, 1.5, 2]);
  expect(series[0].values).toEqual([expect.closeTo(blocking(0.6, 1), 9), null, expect.closeTo(blocking(0.6, 2), 9)]);
});

test('two runs are compared at the points that they share', async () => {
  const slow = netOf(MM1K);
  const fast = withParameters(slow, { mu: 600 });
  const run = async (each, values) => ({
    net: each,
    result: await runJob('sweep', { net: each, vary: [{ name: 'K', values }] }),
  });
  const [ours, theirs] = [await run(fast, '1..2'), await run(slow, '2..3')];
  const { hint, blocks } = comparisonSection(ours, theirs);
  expect(hint).toBe('The other run had mu = 500 (here 600).');
  expect(blocks[0].rows.map(({ cells }) => cells.slice(0, 2))).toEqual([['K = 2', 'full']]);
  expectClose(blocks[0].rows[0].cells[5].data[0], blocking(0.5, 2) - blocking(0.6, 2));
  const later = { net: { ...fast, measures: [] }, result: { ...ours.result, options: { time: 5 } } };
  expect(comparisonSection(ours, later).hint).toMatch(/other elements.*"solve, time 5", and this one "solve"/);
});
