import { expect, test } from 'vitest';
import { MAX_MOMENTS, withReport } from './history';

test('a long run keeps a bounded history that still spans it', () => {
  let history = [];
  for (let report = 1; report <= 20_000; report++)
    history = withReport(history, { firings: 1000 * report, measures: {} });
  const firings = history.map((moment) => moment.firings);
  expect(firings).toHaveLength(MAX_MOMENTS);
  expect([firings[0], firings.at(-1)]).toEqual([1000, 2e7]);
  // Evenly spread over these decades, neighbours would be 3.4% apart.
  expect(Math.max(...firings.slice(100).map((count, at) => count / firings[at + 99]))).toBeLessThan(1.1);
});

test('the history starts again when the pilot is over', () => {
  const reports = [
    { firings: 100 },
    { firings: 900 },
    { firings: 1050, pilotFirings: 1000 },
    { firings: 3000, pilotFirings: 1000 },
  ];
  const history = reports.reduce((moments, report) => withReport(moments, { ...report, measures: {} }), []);
  expect(history.map(({ firings }) => firings)).toEqual([50, 2000]);
});
