import { expect, test } from 'vitest';
import { quickExp } from './quick-exp';

test('it agrees with the native exponential but for the last bits', () => {
  const errors = Array.from({ length: 20_001 }, (_, k) => (k - 10_000) / 111).map((x) => quickExp(x) / Math.exp(x) - 1);
  expect(Math.max(...errors.map(Math.abs))).toBeLessThanOrEqual(3 * Number.EPSILON);
  expect([0, -Infinity, Infinity, NaN].map(quickExp)).toEqual([1, 0, Infinity, NaN]);
});
