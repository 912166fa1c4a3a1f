import { expect, test } from 'vitest';
import { runJob } from '../../dispatch/run-job';
import { parseSpn } from '../../formats/spn/read';
import { describeProgress } from '../../reports/solve';
import { expectClose } from '../../testing/close';
import { netText } from '../../testing/nets';
import { withTimeLeft } from './progress';
import type { SolveInput } from './types';

const solve = (text: string, options: Omit<SolveInput, 'net'>) =>
  runJob('solve', { net: parseSpn(text), method: 'ctmc', reduce: false, ...options });
const QUEUE = 'place q; capacity 700\ntransition in: -> q; rate 100\ntransition out: q -> ; rate 200\nplace ok = 1';

test('a year of four subsystems has the value that plain uniformisation gives', async () => {
  const { measures } = await solve(netText('cases/speed/stiff-year.spn'), { time: 8760 });
  expectClose(measures.down.value, 9.7654727e-7);
});

test('what has nearly died out keeps its digits', async () => {
  const text = `${QUEUE}\ntransition wear: ok -> ; rate 1e-6\nmeasure ok = E{#ok}`;
  expectClose((await solve(text, { time: 9e7 })).measures.ok.value, Math.exp(-90));
});

test('a stiff chain is followed from date to date', async () => {
  const text = `${QUEUE}\nplace worn\ntransition wear: ok -> worn; rate 1e-6
    transition renew: worn -> ok; every 1e5\nmeasure worn = P{#worn = 1 AND #q = 40}`;
  expectClose((await solve(text, { time: 2.5e5 })).measures.worn.value, -Math.expm1(-0.05) * 2 ** -41);
});

test('the time left follows from the pace of the stage', () => {
  let now = 0;
  const timed = withTimeLeft(() => now);
  const shown = (seconds: number, share: number) => {
    now = seconds;
    return describeProgress(timed({ stage: 'stepping', share }));
  };
  expect(shown(5, 0.1)).toBe('Stepping through time… 10%');
  expect(shown(65, 0.2)).toBe('Stepping through time… 20%, about 8 min left');
  expect(shown(70, 0)).toBe('Stepping through time… 0%');
  expect(shown(80, 0.5)).toBe('Stepping through time… 50%, about 10 s left');
});
