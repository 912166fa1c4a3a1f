// How often the 95% interval holds the true value.
// `npm run bench:coverage -- [PATTERN] [SEEDS]` runs the rows whose labels match, and prints a Markdown table.
import { parseSpn } from '../src/formats/spn/read';
import { runJob } from '../src/dispatch/run-job';
import { objectionTo, type Estimate } from '../src/engine/simulation/types';
import { withMeasures, withParameters } from '../src/net/overrides';
import type { Net } from '../src/net/types';
import { rows, type Row } from './coverage-rows';

const [pattern = '', seedCount = '400'] = process.argv.slice(2);
const SEEDS = Number(seedCount);
/** A row outside these is run again on five times as many fresh seeds, and that run decides. */
const [LEAST, MOST] = [0.92, 0.99];

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
const percent = (share: number, digits: number) => `${(100 * share).toFixed(digits)}%`;

async function runOnce({ exact, options, rare, response }: Row, net: Net, seed: number) {
  if (!response) return runJob(rare ? 'simulateRare' : 'simulate', { net, ...options, seed });
  const percentiles = Object.keys(exact).map(Number).filter(Number.isFinite);
  const result = await runJob('responseTimes', { net, ...response, relError: options.relError, percentiles, seed });
  const measures: Record<string, Estimate> = Object.fromEntries(result.percentiles.map((each) => [each.percent, each]));
  return { ...result, measures: { ...measures, mean: result.mean } as typeof measures };
}

async function repeat(row: Row, first: number, count: number) {
  const { label, text, set, exact, hasAtoms } = row;
  const whole = withParameters(parseSpn(text), set);
  const asked = whole.measures.filter(({ name }) => name in exact).map(({ name, expression }) => [name, expression]);
  const net = withMeasures(whole, Object.fromEntries(asked));
  // Each row has seeds of its own, so that the rows are independent evidence.
  const base = [...label].reduce((hash, letter) => (31 * hash + letter.charCodeAt(0)) % 1_000_003, 0) * 100_000;
  const results = [];
  for (let seed = base + first; seed < base + first + count; seed++) {
    results.push(await runOnce(row, net, seed));
  }
  return Object.entries(exact).map(([measure, truth]) => {
    const answers = results.filter((result) => objectionTo(result) === undefined);
    const estimates = answers.map(({ measures }) => measures[measure]);
    // The reference values have 12 digits. An estimate that matches them all is exact, and is left out.
    const judged = estimates.filter(({ value }) => hasAtoms || value === null || Math.abs(value / truth - 1) > 1e-10);
    const covered = judged.filter(({ low, high }) => low !== null && low <= truth && truth <= high).length;
    const bias =
      estimates.reduce((sum, { value }) => sum + (value === truth ? 0 : (value ?? NaN) / truth - 1), 0) /
      answers.length;
    const lengths = results.map(({ firings }) => firings);
    const [solved, refused] = [answers.length - judged.length, count - answers.length];
    return {
      measure,
      covered,
      judged: judged.length,
      solved,
      refused,
      bias,
      firings: median(lengths),
      most: Math.max(...lengths),
    };
  });
}

console.log('| Experiment | Settings | Measure | Runs | Exact | Exit 3 | Coverage | Bias | Median firings |');
console.log('| --- | --- | --- | --: | --: | --: | --: | --: | --: |');
const totals = { default: { covered: 0, judged: 0 }, other: { covered: 0, judged: 0 } };
for (const row of rows().filter(({ label }) => new RegExp(pattern).test(label))) {
  const start = process.cpuUsage().user;
  const { estimator, controls, method } = row.options;
  const first = await repeat(row, 1, SEEDS);
  const outside = first.some(
    ({ covered, judged }) =>
      judged > SEEDS / 2 && (covered < LEAST * judged || (covered > MOST * judged && !row.hasAtoms)),
  );
  const again = outside && estimator !== 'published' && SEEDS >= 400;
  const lines = again ? await repeat(row, SEEDS + 1, 5 * SEEDS) : first;
  for (const [at, { measure, covered, judged, solved, refused, bias, firings }] of lines.entries()) {
    const [name, ...settings] = row.label.split(' ');
    const earlier = again ? ` (first ${percent(first[at].covered / first[at].judged, 1)})` : '';
    const coverage = judged === 0 ? 'exact' : percent(covered / judged, 1) + earlier;
    const cells = [
      name,
      settings.join(' '),
      measure,
      judged,
      solved,
      refused,
      coverage,
      percent(bias, 3),
      firings.toLocaleString('en-US'),
    ];
    console.log(`| ${cells.join(' | ')} |`);
    if (estimator === 'published') continue;
    // A repeated row counts with the weight of any other.
    const total = totals[controls === undefined && method === undefined ? 'default' : 'other'];
    total.covered += covered / (again ? 5 : 1);
    total.judged += judged / (again ? 5 : 1);
  }
  console.error(
    `${row.label}: ${((process.cpuUsage().user - start) / 1e6).toFixed(1)} s, at most ${lines[0].most} firings`,
  );
}
for (const [name, { covered, judged }] of Object.entries(totals)) {
  if (judged > 0)
    console.log(
      `\nOver the rows with ${name} settings: ${percent(covered / judged, 2)} of ${Math.round(judged)} intervals.`,
    );
}
