import { expect, test } from 'vitest';
import { comparable, keepRuns, labelOf, useKeptRuns } from './kept-runs';

test('a label tells the rule, and what differs from the defaults', () => {
  const criterion = { name: 'vector', tolerance: 8e-8 };
  expect(labelOf({ seed: 1, method: 'replications' }, {})).toBe('precision 1%');
  expect(labelOf({ firings: 5000, controls: false, confidence: 0.99 }, {})).toBe(
    '5000 firings, confidence 99%, no control variates',
  );
  expect(labelOf({ estimator: 'published', seed: 7 }, { criterion })).toBe('vector 8e-8, seed 7, estimator published');
});

test('only runs of one net and one time are compared, and a repeated run counts once', () => {
  let clock = 0;
  const keep = (hash: string, label: string, time?: number) =>
    keepRuns([{ hash, label, finishedAt: clock++, result: { time }, history: [] }]);
  const labels = (hash: string) => comparable(useKeptRuns.getState().runs, hash).map(({ label }) => label);
  keep('net', 'a');
  keep('net', 'b');
  keep('edited', 'c');
  keep('net', 'a');
  expect([labels('net'), labels('edited')]).toEqual([['b', 'a'], ['c']]);
  keep('net', 'a', 10);
  expect(labels('net')).toEqual(['a']);
});
