import { describe, expect, test } from 'vitest';
import { InputError, MethodError } from '../../net/errors';
import { expectClose } from '../../testing/close';
import { expectNear } from '../../testing/simulate';
import { runJob } from '../../dispatch/run-job';
import type { QueueInput } from './types';

const solved = (kind: string, rest: Omit<QueueInput, 'kind'>) => runJob('queue', { kind, ...rest });
const simulation = { firings: 300_000 };

async function expectValues(kind: string, rest: Omit<QueueInput, 'kind'>, expected: Record<string, number>) {
  const result = await solved(kind, rest);
  for (const [name, value] of Object.entries(expected)) expectClose(result.measures[name].value, value, 1e-11);
  return result;
}

describe('formulas', () => {
  test('M/M/3', async () => {
    const expected = { empty: 1 / 9, waiting: 8 / 9, jobs: 26 / 9, wait: 4 / 27, response: 13 / 27, loss: 0 };
    const erlang = { erlangB: 4 / 19, erlangC: 4 / 9, delayed: 4 / 9, utilisation: 2 / 3 };
    const { distribution } = await expectValues('M/M/3', { arrival: 6, service: 3 }, { ...expected, ...erlang });
    [9, 18, 18, 12, 8].forEach((share, n) => expectClose(distribution![n], share / 81));
  });

  test('M/M/1/4', async () => {
    const { distribution } = await expectValues('M/M/1/4', { arrival: 2, service: 4 }, { loss: 1 / 31, jobs: 26 / 31 });
    expect(distribution!.map((each) => each * 31)).toEqual([16, 8, 4, 2, 1].map((each) => expect.closeTo(each, 12)));
  });

  test('a finite queue at load 1, and far above it', async () => {
    await expectValues('M/M/1/9', { arrival: 1, service: 1 }, { loss: 0.1, jobs: 4.5 });
    await expectValues('M/M/1/5000', { arrival: 2, service: 1 }, { loss: 0.5, jobs: 4999, throughput: 1 });
  });

  test('M/M/inf is Poisson', async () => {
    const expected = { jobs: 3, empty: Math.exp(-3), wait: 0, response: 0.5 };
    const { distribution } = await expectValues('m/m/∞', { arrival: 6, service: 2 }, expected);
    expectClose(distribution![4], (Math.exp(-3) * 81) / 24);
  });

  test.each([950n, 999n, 500n])('1,000 servers at load %d agree with exact integers', async (load) => {
    // Each term is load^n / n!, times 1000!.
    let [term, sum] = [load ** 1000n, 0n];
    const top = term;
    for (let n = 1000n; n >= 0n; n--) [sum, term] = [sum + term, (term * n) / load];
    const ratio = (a: bigint, b: bigint) => Number((a * 10n ** 200n) / b) / 1e200;
    const erlangB = ratio(top, sum);
    const erlangC = ratio(top * 1000n, (sum - top) * (1000n - load) + top * 1000n);
    const rates = { arrival: Number(load), service: 1 };
    await expectValues('M/M/1000', rates, { erlangB, erlangC, wait: erlangC / Number(1000n - load) });
    await expectValues('M/M/1000/1000', rates, { loss: erlangB, waiting: 0 });
  });

  test('finite sources lose calls as Engset says', async () => {
    // An arrival sees the other 4 sources: 6·(1/2)² over 1 + 4·(1/2) + 6·(1/2)².
    await expectValues('M/M/2/2/5', { arrival: 1, service: 2 }, { loss: 1 / 3 });
    await expectValues('M/M/1//2', { arrival: 1, service: 1 }, { empty: 0.2, jobs: 1.2, loss: 0 });
  });

  test('a G may be written as a fit names the exponential law', async () => {
    await expectValues('M/G/2', { arrival: 1, serviceTime: 'exponential(1)' }, { empty: 1 / 3, waiting: 1 / 3 });
  });

  test('M/D/1', async () => {
    const { distribution } = await expectValues('M/D/1', { arrival: 0.8, service: 1 }, { waiting: 1.6, wait: 2 });
    expectClose(distribution![1], 0.2 * Math.expm1(0.8));
    expectClose(distribution![2], 0.2 * (Math.exp(1.6) - 1.8 * Math.exp(0.8)));
  });

  test('M/G/1 needs only the coefficient of variation', async () => {
    const waiting = (0.25 * (1 + 4)) / (2 * 0.5);
    const { warnings } = await expectValues('M/G/1', { arrival: 1, service: 2, serviceCv: 2 }, { waiting });
    expect(warnings).toEqual([expect.stringMatching(/gamma.*only the distribution/)]);
    await expectValues('M/H2/1', { arrival: 1, service: 2, serviceCv: 2 }, { waiting });
    await expectValues('M/E4/1', { arrival: 1, service: 2 }, { waiting: 0.3125 });
  });

  test.each([
    'uniform(0.2, 1)',
    'weibull(1.5, 0.7)',
    'lognormal(-1, 0.5)',
    'triangular(0.1, 0.3, 1.2)',
    'normal(0.3, 0.4)',
    'hyperexp(0.3, 1, 0.7, 4)',
    'empirical(0.1, 0.1, 1.5)',
    'expoly(2 * (x - 0.2), 0.2, 1.2)',
  ])('the mean of M/G/1 with %s is that of its distribution, which is found by quadrature', async (serviceTime) => {
    const { measures, distribution } = await solved('M/G/1', { arrival: 0.9, serviceTime });
    const mean = distribution!.reduce((sum, each, n) => sum + n * each, 0);
    expectClose(measures.jobs.value, mean, 1e-7);
  });

  test('rates by level', async () => {
    const discouraged = { births: '6 / (n + 1)', deaths: '2' };
    await expectValues('birth-death', discouraged, { empty: Math.exp(-3), jobs: 3 });
    await expectValues('birth-death', { births: '6', deaths: '3 * min(n, 3)' }, { empty: 1 / 9, jobs: 26 / 9 });
    await expectValues('birth-death', { births: '2 - n', deaths: '2^n' }, { empty: 4 / 9 });
    for (const births of ['1.5 0.5', '1.5, 1/2', '1,5; 0,5']) {
      await expectValues('birth-death', { births, deaths: '1' }, { empty: 4 / 13, jobs: 12 / 13 });
    }
  });
});

describe('the net', () => {
  test.each<[string, Omit<QueueInput, 'kind'>]>([
    ['M/M/3', { arrival: 6, service: 3 }],
    ['M/M/1/4', { arrival: 2, service: 4 }],
    ['M/M/inf', { arrival: 3, service: 2 }],
    ['M/M/2/4/7', { arrival: 0.5, service: 1 }],
    ['M/M/2/inf/5', { arrival: 0.5, service: 1 }],
    ['M/E2/3/3', { arrival: 2, service: 1 }],
    ['birth-death', { births: '3 2 2', deaths: '1 + n' }],
  ])('of %s is solved and simulated to the values of the formulas', async (kind, rates) => {
    const formula = await solved(kind, rates);
    const exact = await solved(kind, { ...rates, method: 'solve' });
    const simulated = await solved(kind, { ...rates, method: 'simulate', simulation });
    expect([formula.method, exact.method, simulated.method]).toEqual(['formula', 'solve', 'simulate']);
    for (const [name, { value }] of Object.entries(formula.measures)) {
      expectClose(exact.measures[name].value, value!, 1e-8, 1e-12);
      const found = simulated.measures[name];
      if ('low' in found && found.low! < found.high! - 1e-9) expectNear(found as never, value!);
      else expectClose(found.value, value!, 1e-8, 1e-12);
    }
    expectClose(exact.distribution![2], formula.distribution![2]);
  });

  test('of M/G/1 is simulated to Pollaczek and Khinchine', async () => {
    const { measures } = await solved('M/G/1', {
      arrival: 1,
      serviceTime: 'uniform(0, 1)',
      method: 'simulate',
      simulation,
    });
    expectNear(measures.wait as never, 1 / 3);
  });

  test('of D/M/1 is simulated to the root of its fixed point', async () => {
    let root = 0;
    for (let step = 0; step < 200; step++) root = Math.exp(-2 * (1 - root));
    const { method, measures } = await solved('D/M/1', { arrival: 1, service: 2, simulation });
    expect(method).toBe('simulate');
    expect(measures.utilisation).toEqual({ value: 0.5 });
    expectNear(measures.delayed as never, root);
    expectNear(measures.response as never, 1 / (2 * (1 - root)));
  });

  test('is no answer while the queue is still filling', async () => {
    const { limit } = await solved('M/D/2', { arrival: 1.9999, service: 1, simulation: { firings: 200_000 } });
    expect(limit).toMatch(/load of 99.995%, so these values may be far too low/);
  });

  test('keeps the clock of general arrivals running while the queue is full', async () => {
    const { method, measures } = await solved('D/M/1/1', { arrival: 1, service: 2 });
    expect(method).toBe('solve');
    expectClose(measures.loss.value, Math.exp(-2));
  });
});

test.each<[string, Omit<QueueInput, 'kind'>]>([
  ['M/M/2', { arrival: 6, service: 3 }],
  ['M/M/3', { arrival: 0.3, service: 0.1 }],
  ['G/G/1', { arrivalTime: 'det(1)', serviceTime: 'uniform(0, 3)' }],
  ['birth-death', { births: '2', deaths: '2' }],
  ['birth-death', { births: 'if(n < 5000, 1, 3)', deaths: '2' }],
  ['birth-death', { births: 'n + 1', deaths: 'n + 1.5' }],
])('%s with %o is said to be unstable', async (kind, rates) => {
  await expect(solved(kind, rates)).rejects.toThrow(MethodError);
  await expect(solved(kind, rates)).rejects.toThrow(/unstable/);
});

test.each<[string, Omit<QueueInput, 'kind'>, RegExp]>([
  ['M/M', {}, /such as M\/M\/3/],
  ['M/M/c', {}, /servers as a number/],
  ['M/X/1', {}, /"X" is none of/],
  ['M/M/3/2', {}, /must be 3 or more/],
  ['M/M/1/PS', {}, /order of arrival/],
  ['M/M/1', { arrival: '0,5' }, /arrival rate: .*without commas/],
  ['M/M/1', { service: '' }, /service rate: it is missing/],
  ['M/M/1', { serviceCv: 2 }, /write G/],
  ['M/M/1', { capacity: 4 }, /in its notation/],
  ['M/G/1', {}, /coefficient of variation/],
  ['M/G/1', { serviceTime: 'det(3)' }, /give only one/],
  ['M/G/1', { service: '', serviceTime: 'uniform(2, 1)' }, /service time: .*from ≤ to/],
  ['M/G/1', { service: '', serviceTime: 'det(1); servers 4' }, /semicolon/],
  ['birth-death', { arrival: '', service: '', births: '1 2', deaths: '1 2 3' }, /need 2 rates/],
  ['birth-death', { arrival: '', service: '', births: '2.5 - n', deaths: '1' }, /level 3 is -0.5/],
  ['birth-death', { arrival: '', service: '', births: '0,5 1,5', deaths: '1' }, /in doubt/],
])('%s with %o is refused', async (kind, rest, message) => {
  const refusal = solved(kind, { arrival: 1, service: 2, ...rest });
  await expect(refusal).rejects.toThrow(InputError);
  await expect(refusal).rejects.toThrow(message);
});
