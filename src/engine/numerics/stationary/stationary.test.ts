import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectClose } from '../../../testing/close';
import { rowStarts } from '../../graph/arrays';
import { stronglyConnected } from '../../graph/components';
import { isPlainlyIrreducible } from '../../graph/irreducible';
import { exitRates, inflowsOf, MatrixBuilder, rateAt, rateMatrix, type RateMatrix } from '../matrix';
import { RateList } from '../rate-list';
import { inBlocks } from '../specialise';
import { solveDirectly } from './direct';
import { TOLERANCE } from './iteration';
import { solveIteratively } from './iterative';
import { stationary } from './stationary';
import { scriptKernel, wasmKernel } from './sweep-kernels';

/**
 * A walk on a box whose stationary distribution is in proportion to exp(-energy), by detailed balance. `speed` scales
 * the two moves along an axis from a point alike, and so changes nothing but the difficulty.
 */
function landscape(
  sides: number[],
  energy: (point: number[]) => number,
  speed: (axis: number, point: number[]) => number = () => 1,
) {
  const strides = sides.map((_, axis) => sides.slice(0, axis).reduce((a, b) => a * b, 1));
  const size = sides.reduce((a, b) => a * b);
  const points = Array.from({ length: size }, (_, i) =>
    sides.map((side, axis) => Math.floor(i / strides[axis]) % side),
  );
  const energies = points.map(energy);
  const builder = new MatrixBuilder();
  for (const [i, point] of points.entries()) {
    for (const [axis, stride] of strides.entries()) {
      const move = (j: number) =>
        builder.add(j, speed(axis, points[Math.min(i, j)]) * Math.exp((energies[i] - energies[j]) / 2));
      if (point[axis] > 0) move(i - stride);
      if (point[axis] < sides[axis] - 1) move(i + stride);
    }
    builder.endRow();
  }
  const lowest = energies.reduce((a, b) => Math.min(a, b));
  const weights = energies.map((each) => Math.exp(lowest - each));
  const sum = weights.reduce((a, b) => a + b);
  return { matrix: builder.finish(), expected: weights.map((weight) => weight / sum) };
}

function worstError(found: ArrayLike<number>, expected: number[]) {
  return expected.reduce((worst, p, i) => Math.max(worst, Math.abs(found[i] - p) / (p + 1e-200)), 0);
}

const sum = (point: number[]) => point.reduce((a, b) => a + b);
const directly = (matrix: RateMatrix) => solveDirectly(matrix, inflowsOf(matrix).into, 1e9)!;

describe('iteration gets every probability right', () => {
  const cases = {
    'two halves with a rare switch': () =>
      landscape(
        [2, 8, 8, 8, 8],
        ([half, ...rest]) => (half ? 0.3 : 0.5) * sum(rest),
        (axis) => (axis === 0 ? 1e-14 : 1),
      ),
    'two halves that look alike from within, and are joined at one point': () =>
      landscape(
        [8, 8, 8, 8, 2],
        (point) => 1e-5 * point[4],
        (axis, point) => (axis < 4 ? 1 : sum(point) === 0 ? 1e-6 : 1e-30),
      ),
    'a barrier of ordinary rates between two wells': () =>
      landscape([61, 12, 12], ([a, b, c]) => 30 - Math.abs(a - 30) + 0.01 * a + 0.2 * b - 0.1 * c),
    'five time scales': () =>
      landscape(
        [6, 6, 6, 6, 6],
        (point) => sum(point) + (point[0] * point[4]) / 5,
        (axis) => 1000 ** -axis,
      ),
    'many wells': () => landscape([70, 70], ([a, b]) => 6 * Math.sin(a / 2) + 5 * Math.cos(b / 3 + a / 20)),
    'probabilities below the range of doubles': () => landscape([70, 70], ([a, b]) => 8 * a + 6 * b),
  };
  test.each(Object.entries(cases))('with %s', { timeout: 30_000 }, (_, make) => {
    const { matrix, expected } = make();
    const { x, errorEstimate } = solveIteratively(matrix);
    expect(errorEstimate).toBeLessThanOrEqual(TOLERANCE);
    expect(worstError(x, expected)).toBeLessThan(2 * TOLERANCE);
  });

  // Along the long side, sweeps all but ignore such an error.
  test.each([3e-9, 1e-8, 1e-7])('from a guess that is tilted by %d', (tilt) => {
    const { matrix, expected } = landscape([300, 4, 4], ([, b, c]) => b + c / 2);
    const guess = Float64Array.from(expected, (p, i) => p * (1 + tilt * Math.cos((Math.PI * (i % 300)) / 299)));
    const { x, errorEstimate } = solveIteratively(matrix, {}, guess);
    expect(errorEstimate).toBeLessThanOrEqual(TOLERANCE);
    expect(worstError(x, expected)).toBeLessThan(2 * TOLERANCE);
  });

  test('on a torus that is periodic, and numbered against its flow', () => {
    const side = 40;
    const pace = (i: number) => 1 + (i % 7);
    const builder = new MatrixBuilder();
    for (let i = 0; i < side * side; i++) {
      builder.add(i - (i % side) + ((i + side - 1) % side), pace(i));
      builder.add((i + side * side - side) % (side * side), 2 * pace(i));
      builder.endRow();
    }
    const { x, errorEstimate } = solveIteratively(builder.finish());
    expect(errorEstimate).toBeLessThanOrEqual(TOLERANCE);
    expect(
      worstError(
        x,
        Array.from(x, (_, i) => x[0] / pace(i)),
      ),
    ).toBeLessThan(2 * TOLERANCE);
  });

  test.each([5.5, 8])('or owns up, when a barrier of slope %d is too high for doubles', (slope) => {
    const { matrix } = landscape([201, 5], ([a, b]) => slope * (100 - Math.abs(a - 100)) + 0.01 * a + b);
    expect(solveIteratively(matrix).errorEstimate).toBeGreaterThan(TOLERANCE);
  });
});

describe('elimination gets every probability right', () => {
  const cases = {
    'a long queue that fills up': () => landscape([30_000], ([a]) => -a / 4),
    'a barrier too high for doubles': () =>
      landscape([2001, 3], ([a, b]) => 2 * (1000 - Math.abs(a - 1000)) + a / 1024 + b),
    'a grid, which is dissected': () => landscape([90, 90], ([a, b]) => a / 10 - b / 3 + (a * b) / 500),
    'a grid so steep that pivots underflow': () => landscape([90, 90], ([a, b]) => 30 * a + 20 * b),
  };
  test.each(Object.entries(cases))('with %s', (_, make) => {
    const { matrix, expected } = make();
    expect(worstError(directly(matrix), expected)).toBeLessThan(1e-11);
  });
});

test.each([3, 1000, 70_000])('both kernels sweep alike, with up to %d rates', (distinct) => {
  const [size, degree] = [2500, 30];
  const rates = Float64Array.from({ length: size * degree }, (_, k) => 1 + (k % distinct) / 7);
  const list = new RateList();
  for (let k = 0; k < rates.length; k += 750) list.append(rates.subarray(k), 750);
  const { values, code } = list.result();
  const start = Int32Array.from({ length: size + 1 }, (_, i) => i * degree - (i % 5));
  const matrix = rateMatrix({ start, target: Int32Array.from(rates, (_, k) => (k * k) % size) }, values, code);
  expect(code?.BYTES_PER_ELEMENT).toBe({ 3: 1, 1000: 2 }[distinct]);
  expect(rates.every((rate, k) => rate === rateAt(matrix, k))).toBe(true);

  const [script, wasm] = [scriptKernel(matrix), wasmKernel(matrix)!].map(({ waiting, flows, exit, sweep }) => {
    exitRates(matrix, exit);
    waiting.fill(1);
    for (const beyond of [0, 0.2, 0.9]) inBlocks(size, (from, to) => sweep(from, to, beyond));
    return [...flows, ...waiting];
  });
  expect(script.every(Number.isFinite)).toBe(true);
  expect(wasm).toEqual(script);
});

test('the quick proof that all states lead to each other is never wrong, and seldom fails', () => {
  const graphs = fc.array(fc.array(fc.nat(5), { maxLength: 4 }), { minLength: 6, maxLength: 6 });
  const verdicts = fc.sample(graphs, { seed: 1, numRuns: 1000 }).map((rows) => {
    const graph = { start: rowStarts(rows.map((row) => row.length)), target: Int32Array.from(rows.flat()) };
    return { proved: isPlainlyIrreducible(graph), holds: stronglyConnected(graph).count === 1 };
  });
  expect(verdicts.filter(({ proved, holds }) => proved && !holds)).toEqual([]);
  expect(verdicts.filter(({ proved }) => proved).length).toBeGreaterThan(
    0.9 * verdicts.filter(({ holds }) => holds).length,
  );
});

test('the report names the method and its residual', () => {
  const { matrix, expected } = landscape([7, 7, 7, 7, 7], sum);
  const reports: unknown[] = [];
  expectClose(stationary(matrix, { onSolved: (report) => reports.push(report) }).at(-1), expected.at(-1)!);
  expect(reports).toEqual([
    {
      name: expect.stringMatching(/gauss-seidel|multilevel/),
      iterations: expect.any(Number),
      residual: expect.closeTo(0, 9),
      errorEstimate: expect.closeTo(0, 8),
    },
  ]);
});
