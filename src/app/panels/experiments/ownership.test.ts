import { expect, test } from 'vitest';
import { outdone, runsOf } from './ownership';

const sweep = (name, values = '1..3') => ({
  name,
  kind: 'sweep',
  run: 'solve',
  vary: [{ name: 'K', values }],
  options: [],
});
const run = (id, experiment, error?) => ({ id, netKey: 'n', experiment, points: [], result: { points: [{ error }] } });
const ids = (runs) => runs.map(({ id }) => id);

test('room is never made with the last answer of an experiment', () => {
  const runs = [
    run(1, sweep('a')),
    run(2, sweep('b')),
    run(3, sweep('b')),
    run(4, sweep('b')),
    run(5, sweep('a'), 'failed'),
  ];
  expect(ids(outdone(runs, 1))).toEqual([2]);
  expect(ids(outdone(runs, 9))).toEqual([2, 3]);
  expect(ids(outdone([runs[0], { ...run(6, sweep('a')), netKey: 'other' }], 9))).toEqual([]);
  expect(outdone(runs, -3)).toEqual([]);
});

test('runs follow their experiment through a new name, and never go to another', () => {
  const runs = [run(1, sweep('old', '1,2')), run(2, sweep('old')), run(3, sweep('b')), run(4, sweep('gone', '7'))];
  const net = { experiments: [sweep('new'), sweep('b')] };
  expect(ids(runsOf(sweep('new'), net, runs))).toEqual([1, 2]);
  expect(ids(runsOf(sweep('b', '5'), net, runs))).toEqual([3]);
});
