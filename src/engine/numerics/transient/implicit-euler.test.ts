import { describe, expect, test } from 'vitest';
import { expectClose } from '../../../testing/close';
import { randomStream, uniform } from '../../stats/random';
import { exitRates, MatrixBuilder, transposed } from '../matrix';
import { storedOperator } from '../operator';
import { unitVector } from '../vectors';
import { EulerSeries } from './euler-series';
import { FIT } from './euler-spans';
import { ImplicitEuler } from './implicit-euler';
import { IteratedSteps } from './iterated-steps';
import { Poisson } from './poisson';
import { Propagator } from './propagator';
import { Squaring } from './squaring';
import { Uniformisation } from './uniformisation';

type Rows = Record<number, number>[];
const SEEDS = 6;

function chainOf(rows: Rows) {
  const builder = new MatrixBuilder();
  for (const row of rows) {
    for (const [target, rate] of Object.entries(row)) builder.add(Number(target), rate);
    builder.endRow();
  }
  const matrix = builder.finish();
  return { matrix, exit: exitRates(matrix) };
}

const advanced = (rows: Rows, from: Float64Array, time: number) =>
  new ImplicitEuler(chainOf(rows), {}, time, 1).advance(from, time, 1e10)!;

/** Rates over nine decades, mostly to near states. Some chains have states that absorb. */
function randomCase(seed: number, size: number) {
  const stream = randomStream(seed, 0);
  const near = (i: number) => Math.min(size - 1, Math.max(0, i + Math.round(8 * uniform(stream) - 4)));
  const rate = () => 10 ** (3 - 9 * uniform(stream));
  const rows: Rows = Array.from({ length: size }, (_, i) =>
    seed % 2 && i % 17 === 16 ? {} : { [near(i)]: rate(), [near(i)]: rate(), [(i + 1) % size]: rate() },
  );
  const [chain, from, time] = [chainOf(rows), unitVector(0, size), 10 ** (1 + 7 * uniform(stream))];
  const squaring = new Squaring(new Uniformisation(storedOperator(chain.matrix)));
  return { rows, chain, from, time, dense: (then: number) => squaring.advance(from, then) };
}

function expectAll(found: Float64Array, expected: Float64Array, relative: number, absolute: number) {
  for (const [i, value] of expected.entries()) expectClose(found[i], value, relative + 1e-11, absolute + 1e-200);
}

describe('random stiff chains, against dense exponentials', () => {
  const seeds = Array.from({ length: SEEDS }, (_, seed) => seed);

  test.each(seeds)('every probability and time is within the stated error (%d)', (seed) => {
    const { rows, from, time, dense } = randomCase(seed, 40);
    const [{ at, integral, errorEstimate, errorBound }, expected] = [advanced(rows, from, time), dense(time)];
    expect(errorEstimate).toBeLessThan(1e-7);
    expect(errorBound).toBeLessThanOrEqual(1e-16);
    expectAll(at, expected.at, errorEstimate, errorBound);
    expectAll(integral, expected.integral, errorEstimate, errorBound * time);
  });

  test.each(seeds.slice(0, SEEDS / 2))('iterated steps give the same (%d)', (seed) => {
    const { chain, from, time, dense } = randomCase(seed, 70);
    const series = new EulerSeries(
      new IteratedSteps(chain, transposed(chain.matrix), time / 48),
      from,
      time / 48,
      1e-11,
    );
    const { values, errors } = series.read(time, FIT).at;
    for (const [i, value] of dense(time).at.entries())
      if (errors[i] < 1e-8 * value) expectClose(values[i], value, 1e-8 + series.error, 1e-200);
    expect(Math.max(...errors)).toBeLessThan(1e-8);
  });

  test('the points of a curve share their steps', () => {
    const { chain, from, dense } = randomCase(2, 40);
    const method = new ImplicitEuler(chain, {}, 1e7, 6);
    let [at, steps] = [from, 0];
    const spent = new Float64Array(40);
    for (let point = 1; point <= 40; point++) {
      const found = method.advance(at, 1e7, 1e10)!;
      [at, steps] = [found.at, steps + found.steps];
      for (const [i, time] of found.integral.entries()) spent[i] += time;
      if (point % 8 === 0) expectAll(at, dense(point * 1e7).at, 1e-8, 0);
    }
    expectAll(spent, dense(4e8).integral, 1e-8, 0);
    expect(steps).toBeLessThan(40 * 50);
  });
});

test.each([1e4, 1e12, 3e15, 1e17])('a pair with repair fails as its slow eigenvalue says, at time %d', (time) => {
  const [fail, mend] = [1e-8, 0.5];
  const { at, integral } = advanced([{ 1: 2 * fail }, { 0: mend, 2: fail }, {}], unitVector(0, 3), time);
  const [sum, product] = [3 * fail + mend, 2 * fail * fail];
  const fast = (sum + Math.sqrt(sum * sum - 4 * product)) / 2;
  const slow = product / fast;
  const x = slow * time;
  expectClose(at[0] + at[1], (fast * Math.exp(-x)) / (fast - slow), 1e-9);
  expectClose(at[2], (-fast * Math.expm1(-x) - slow) / (fast - slow), 1e-9);
  expectClose(integral[0] + integral[1], ((-fast / slow) * Math.expm1(-x) - slow / fast) / (fast - slow), 1e-9);
});

test('two populations that end at different rates do not keep their shares', () => {
  const rows: Rows = [{ 1: 1, 4: 1e-15 }, { 0: 1 }, { 3: 1, 4: 3e-15 }, { 2: 1 }, {}];
  const { at } = advanced(rows, Float64Array.of(0.5, 0, 0.5, 0, 0), 1e15);
  expectClose(at[4], 1 - (Math.exp(-0.5) + Math.exp(-1.5)) / 2, 1e-9);
});

test.each([
  [1, 0, 35.25],
  [1, 0, 60.25],
  [1e-9, 0, 35.25],
  [1e-9, 1, 35.25],
])(
  'a clock of many stages that runs with probability %d, and back at rate %d, still swings at time %d',
  (chance, back, time) => {
    const stages = 100;
    const rows = Array.from({ length: stages }, (_, i) => ({
      [(i + 1) % stages]: stages,
      ...(back > 0 && { [(i + stages - 1) % stages]: back }),
    }));
    const [ticks, backwards] = [new Poisson(stages * time), new Poisson(back * time)];
    const expected = new Float64Array(stages);
    for (let count = ticks.first; count <= ticks.last; count++)
      for (let lost = backwards.first; lost <= backwards.last; lost++)
        expected[(count - lost) % stages] += chance * ticks.weight(count) * backwards.weight(lost);
    expect(Math.max(...expected) / Math.min(...expected)).toBeGreaterThan(1.00001);
    const from = new Float64Array(stages + 1).fill(chance, 0, 1).fill(1 - chance, stages);
    expectAll(advanced([...rows, {}], from, time).at, expected, 1e-8, 0);
  },
);

test('what would take too long is refused before it starts, with its cost', () => {
  const size = 1500;
  const rows = Array.from({ length: size }, (_, i) => ({ [i ^ 1]: 1e3, [(i + 2) % size]: 1e-6 }));
  const propagator = new Propagator(storedOperator(chainOf(rows).matrix), { maxWork: 1e6 });
  expect(() => propagator.advance(unitVector(0, size), 1e6)).toThrow(
    /too many for 1,500 states \(.* multiplications\)/,
  );
});
