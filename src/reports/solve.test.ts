import { expect, test } from 'vitest';
import { reportCsv } from './render/csv';
import { reportLines } from './render/text';
import { solveReport } from './solve';

test('a truncated solution says where it was cut off, and shows only the digits that its error leaves', () => {
  const result = {
    method: 'ctmc',
    seconds: 1,
    solvers: [{ name: 'truncation', iterations: 3, errorEstimate: 1e-5 }],
    cutOff: { jobs: 64 },
    measures: { length: { value: 2 / 3 }, gap: { value: null, reason: 'it rests on a difference' } },
    places: { jobs: { mean: 2 / 3, utilisation: NaN } },
    transitions: {},
    warnings: [],
  };
  const printed = (hasMeasures) => reportLines(solveReport(result, hasMeasures)).join('\n');
  expect(printed(true)).toMatch(/length +0\.66667\ngap +no value: it rests on a difference[^]*64 tokens in jobs/);
  expect(printed(false)).toMatch(/jobs +0\.66667 +–\n/);
  expect(reportCsv(solveReport(result, true))).toContain(`length,${2 / 3}`);
});
