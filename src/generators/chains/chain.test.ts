import { describe, expect, test } from 'vitest';
import { expectClose } from '../../testing/close';
import { expectNear } from '../../testing/simulate';
import { runJob } from '../../dispatch/run-job';
import { chainNet } from './net';
import type { ChainInput } from '../../options/chains';

const solve = (text: string, options: Partial<ChainInput> = {}) => runJob('chain', { text, ...options });
const table = (size: number, entry: (i: number, j: number) => number) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)).join(' ')).join('\n');

/** The gambler's ruin, with a stake from 0 to `goal`. */
const ruin = (goal: number, p: number) =>
  table(goal + 1, (i, j) => (i % goal === 0 ? +(i === j) : j === i + 1 ? p : j === i - 1 ? 1 - p : 0));

test("the gambler's ruin has its closed form from every stake", async () => {
  const [goal, p] = [60, 0.25];
  const { states, classes } = await solve(ruin(goal, p));
  expect(classes.map(({ kind, period }) => [kind, period])).toEqual([
    ['absorbing', 1],
    ['transient', 2],
    ['absorbing', 1],
  ]);
  for (let stake = 1; stake < goal; stake++) {
    const wins = (3 ** stake - 1) / (3 ** goal - 1);
    expectClose(states[stake].absorption![1], wins, 1e-12);
    expectClose(states[stake].absorptionTime, (stake - goal * wins) / (1 - 2 * p), 1e-12);
  }
});

test.each([0, 1, 7, 1000, 1e15])('two states after %d steps', async (steps) => {
  const [a, b] = [1e-3, 3e-3];
  const { states, transitionMatrix } = await solve(`${1 - a} ${a}\n${b} ${1 - b}`, { steps });
  expectClose(states[1].probability, 0.25 * (1 - (1 - a - b) ** steps), 1e-11);
  expectClose(transitionMatrix![1][0], 0.75 * (1 - (1 - a - b) ** steps), 1e-11);
  expectClose(states[1].returnTime, 4);
});

test.each([0, 0.3, 1e9])('two states at time %d', async (time) => {
  const { kind, states } = await solve('-2 2\n3 -3', { time });
  expect(kind).toBe('rates');
  expectClose(states[1].probability, 0.4 * (1 - Math.exp(-5 * time)));
  expectClose(states[1].returnTime, 1 / 2 + 1 / 3);
});

test('a period is the common divisor of the cycles, and keeps the steps from settling', async () => {
  // Cycles of lengths 6 and 9 through the first state.
  const text = table(9, (i, j) => (i === 5 ? (j === 0 || j === 6 ? 0.5 : 0) : +(j === (i + 1) % 9)));
  const { classes, states, warnings } = await solve(text, { steps: 3e14 + 1, kind: 'probabilities' });
  expect(classes).toMatchObject([{ kind: 'recurrent', period: 3 }]);
  expect(warnings).toEqual([expect.stringContaining('periodic')]);
  expectClose(states[1].longRun, 1 / 7.5);
  expectClose(states[1].probability, 3 / 7.5);
  expect(states[0].probability).toBe(0);
});

describe('formulas, the net and its simulation agree', () => {
  const cases = {
    'in discrete time': { text: '1/2 1/8 0 3/8\n0 1/2 1/2 0\n0 1/4 3/4 0\n0 0 0 1', time: 2 },
    'in continuous time': { text: '-4 1 0 3\n0 -2 2 0\n0 1 -1 0\n0 0 0 0', time: 1 / 4 },
  };
  test.each(Object.entries(cases))('%s', async (_, { text, time }) => {
    const initial = '0.5 0 0 0.5';
    const shares = [0, 1 / 24, 1 / 12, 7 / 8];
    const found = await solve(text, { initial });
    const net = chainNet({ text, initial });
    const exact = await runJob('solve', { net });
    for (const [i, share] of shares.entries()) {
      expectClose(found.states[i].longRun, share);
      expectClose(exact.measures[`in_s${i + 1}`].value, share);
    }
    expect(found.states.map(({ kind }) => kind)).toEqual(['transient', 'recurrent', 'recurrent', 'absorbing']);
    expectClose(found.absorptionTime, time / 2);
    expectClose(found.states[0].timeSpent, time / 2);
    expectClose(exact.measures.absorption.value, time / 2);

    const discrete = found.kind === 'probabilities';
    const later = await solve(text, { initial, ...(discrete ? { steps: 3 } : { time: 3 }) });
    const { measures } = await runJob('simulate', {
      net,
      time: 3,
      seed: 1,
      replications: 4000,
      stop: 'firings',
      firings: 40_000,
    });
    expectNear(measures.absorption, time / 2);
    for (const i of [1, 2, 3]) expectNear(measures[`in_s${i + 1}`], later.states[i].probability!);
  });
});

test.each([
  '\ufeffWeather\r\n\r\n;sun;rain\r\nsun;0,9;0,1\r\nrain;0,5;0,5\r\n',
  'from/to,sun,rain\nsun,90%,10%\nrain,50%,50%',
  'sun rain\n9/10 1/10\n1/2 1/2',
  '[[0.9, 0.1], [0.5, 0.5]]',
  ',to rain,to sun,Total\nfrom sun,0.1,0.9,1\nfrom rain,0.5,0.5,1',
  ';sun;rain;Summe\nsun;0,9;0,1;1\nrain;0,5;0,5;1\nSumme;1,4;0,6;',
  ',Total,Sum\nTotal,0.9,0.1\nSum,0.5,0.5',
  ',#1,# 2\n#1,0.9,0.1\n# 2,0.5,0.5',
  'sun,rain,state,note\n0.9,0.1,sun,checked\n0.5,0.5,rain,',
  'Q = [-1 1; 5 -5]',
  '"","V1","V2"\n"1",0.9,0.1\n"2",0.5,0.5',
  '\tsun\train\nsun\t-\t2\nrain\t10\t-',
])('%j is read', async (text) => {
  const { states, warnings } = await solve(text);
  expectClose(states[0].longRun, 5 / 6);
  expect(warnings).toEqual([]);
});

test.each([
  ['0.5 0.5\n0.3 0.6', /line 2: the row of state 2 adds up to 0.9, not 1/],
  ['-1 1\n2 -3', /line 2: .* adds up to -1, not 0/],
  ['0.9 0.5\n0.1 0.5', /transpose/],
  ['0.5 0.5\n0 0', /absorbing state has 1/],
  ['0 0.5 0.5\n0.5 0 0.5\n0.5 0.4 0', /choose the kind/],
  ['0 30 70\n50 0 50\n10 90 0', /rates, or percentages/],
  ['1.5 -0.5\n0 1', /line 1, column 2.*negative/],
  ['0.5 0.5 0\n0 0.5 0.5', /square/],
  [',a,b\nc,1,0\na,0,1', /“c” has no column/],
  [',a,a\na,1,0\na,0,1', /two states are named/],
])('%j is refused', async (text, message) => {
  await expect(solve(text)).rejects.toThrow(message);
});

test('rounded rows are scaled when that is asked for, and the result says so', async () => {
  const text = table(3, () => 0.33);
  await expect(solve(text)).rejects.toThrow('0.99');
  const { states, warnings } = await solve(text, { normalise: true, steps: 100 });
  expectClose(states[0].probability, 1 / 3);
  expect(warnings).toEqual([expect.stringContaining('scaled')]);
});

test('without a diagonal, steps or a time tell the kind', async () => {
  expect(await solve('0 1\n1 0', { time: 1 })).toMatchObject({ kind: 'rates', warnings: [] });
  expect((await solve('0 1\n1 0')).warnings[0]).toContain('read as probabilities');
  await expect(solve('0 2\n3 0', { steps: 1 })).rejects.toThrow('adds up to 2');
});

test('a start, steps or a time that does not fit is refused', async () => {
  await expect(solve('-1 1\n1 -1', { steps: 2 })).rejects.toThrow('give a time');
  await expect(solve('1 0\n0 1', { time: 2 })).rejects.toThrow('moves in steps');
  await expect(solve('1 0\n0 1', { initial: '3' })).rejects.toThrow('one of the states 1 and 2');
  await expect(solve('1 0\n0 1', { initial: '0,5; 0,4' })).rejects.toThrow('add up to 0.9');
});
