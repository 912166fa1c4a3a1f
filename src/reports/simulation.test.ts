import { expect, test } from 'vitest';
import { emptyNet } from '../net/elements';
import { reportCsv } from './render/csv';
import { reportHtml } from './render/html';
import { reportLines } from './render/text';
import { simulationReport } from './simulation';

const RESULT = {
  stopReason: 'precision',
  method: 'replications',
  firings: 2000,
  seconds: 1,
  seed: 1,
  warnings: [],
  replications: { done: 8, running: 0, planned: 8 },
  measures: {
    up: { value: 0.5, low: 0.4951, high: 0.5049 },
    known: { value: 1 / 3, low: 1 / 3, high: 1 / 3, exact: true },
    ratio: { value: null, low: null, high: null, reason: 'it divides by 0' },
  },
};

const reportOf = (changes) => simulationReport({ ...RESULT, ...changes }, { net: emptyNet(), confidence: 0.95 });

test('estimates, exact values and missing ones stand in one table', () => {
  const report = reportOf({});
  expect(report.doubts).toEqual([]);
  expect(reportLines(report).join('\n')).toMatch(
    /up +0\.5000 +0\.4951 to 0\.5049 +2%\nknown +0\.33333333 +exact\nratio +no value\n\nratio: It divides by 0\./,
  );
});

test('a run that is not settled says why in every medium, and marks the measure', () => {
  const findings = [{ code: 'depletion', measures: ['up'], message: 'the stock is running out' }];
  const report = reportOf({ stopReason: 'unsettled', findings });
  expect(report.doubts).toEqual(['the stock is running out']);
  expect(reportLines(report).join('\n')).toMatch(/up +0\.5000 \(not settled\)[^]*Not settled after 2,000 firings/);
  expect(reportCsv(report)).toContain('not settled,the stock is running out');
  expect(reportHtml(report)).toMatch(/class="warning">Not settled.*The stock is running out\./);
});

test.each([
  ['calibrated', 0.03, 'Reached the length that the criterion chose'],
  ['calibrated', 0.01, 'Reached the length that the criterion chose'],
  ['published', 0.01, 'Met the criterion'],
  ['published', 0.03, 'Reached the length that the criterion chose'],
])('%s with the statistic at %d of a tolerance of 0.02 ends with "%s"', (estimator, statistic, words) => {
  const criterion = { name: 'matrix', tolerance: 0.02, statistic, matrix: [[1]] };
  expect(reportOf({ stopReason: 'criterion', estimator, criterion }).ending).toContain(words);
});

test('a run that gave way to a solver says so first, and does not claim a precision', () => {
  const remedies = [
    { method: 'solved', findings: [{ code: 'rare-branch', measures: ['known'], message: 'a branch was not seen' }] },
  ];
  const report = reportOf({ measures: { known: RESULT.measures.known }, remedies });
  expect(report.ending).toMatch(/^Solved exactly after 2,000 firings/);
  expect(reportLines(report)[0]).toBe('A branch was not seen. The net was solved exactly instead.');
});
