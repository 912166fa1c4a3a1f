import { expect, test } from 'vitest';
import { expectClose } from '../testing/close';
import { netOf } from '../testing/experiments';
import { runJob } from '../dispatch/run-job';
import { commandOf } from '../reports/experiments/command';
import { comparisonSection } from '../reports/experiments/compare';
import { measureFigure } from '../reports/experiments/figures';
import { resultRows } from '../reports/experiments/tables';

// Users think for 3, and then queue for a server that takes 1: the flow is at most 1, and at most N / 4.
const net = netOf(`param N = 1 | place thinking = N | place queue
transition ask: thinking -> queue; rate 1 / 3; servers inf | transition answer: queue -> thinking
measure flow = X{answer}`);
const sweep = (run, values = '1..6', options = {}) =>
  runJob('sweep', { net, run, vary: [{ name: 'N', values }], options });

test('bounds are swept, drawn as a band, and hold the exact curve', async () => {
  const bounded = await sweep('bounds');
  for (const { set, measures } of bounded.points) expectClose(measures.flow.high, Math.min(1, set.N / 4), 1e-6);
  const [upper, lower] = measureFigure(bounded, 'flow').series;
  expect(upper.band).toEqual({ low: lower.values, high: upper.values });
  expect(resultRows(bounded)[0]).toEqual(['N', 'flow low', 'flow high', 'note']);
  const [{ rows }] = comparisonSection({ net, result: await sweep('solve') }, { net, result: bounded }).blocks;
  expect(rows.map(({ cells }) => cells.at(-1))).toEqual(Array(6).fill('yes'));
});

test('facts reach each point, and a point that they contradict fails alone', async () => {
  const result = await sweep('bounds', '2,6', { facts: ['X{answer} >= 0.9'], live: true });
  expect(result.points[0].measures.flow).toEqual({ low: null, high: null, reason: result.points[0].error });
  expectClose(result.points[1].measures.flow.low, 0.9, 1e-6);
  expect(commandOf(result, 'net.spn')).toContain("--run bounds --fact 'X{answer} >= 0.9' --assume-live");
});

test('a goal must be met by both bounds, and bounds have no sensitivities', async () => {
  const goal = { net, run: 'bounds', parameter: 'N', want: 'greatest', from: 1, to: 9, target: 'flow < 0.8' };
  expect((await runJob('goal', goal)).value).toBe(3);
  await expect(runJob('sensitivity', { net, run: 'bounds' })).rejects.toThrow(/no derivative/);
});
