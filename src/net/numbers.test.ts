import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countOf, formatEstimate, formatNumber, formatValue, parseNumber } from './numbers';

test.each([
  [0.1 + 0.2, '0.3'],
  [4.724410804e-16, '4.72441e-16'],
  [2 ** 53, '9007199254740992'],
  [-Infinity, '-∞'],
])('%d reads %s', (value, text) => expect(formatNumber(value)).toBe(text));

test('a count beyond 2^53 keeps its digits', () => {
  expect(countOf('792070839848372253127', 'marking')).toBe('792,070,839,848,372,253,127 markings');
});

test.each(['', '1,5', '0x10', '1 2', 'Infinity'])('%j is not taken for a number', (text) => {
  expect(parseNumber(text)).toBeNaN();
});

test.each([
  [
    [0.6000251, 0.5999579, 0.6001001],
    ['0.60003', '0.59995', '0.60011'],
  ],
  [
    [15.04, 13.26, 16.82],
    ['15.0', '13.2', '16.9'],
  ],
  [
    [0, 0, 2.9957e-6],
    ['0', '0', '3.00e-6'],
  ],
  [
    [0.5, 0.4951, 0.5049],
    ['0.5000', '0.4951', '0.5049'],
  ],
  [
    [123456, 120001, 126911],
    ['123500', '120000', '127000'],
  ],
  [
    [1e-7, -0.2, 0.2],
    ['1e-7', '-0.200', '0.200'],
  ],
  [
    [2, 2, 2],
    ['2', '2', '2'],
  ],
  [
    [3, 1, Infinity],
    ['3', '1', '∞'],
  ],
])('the interval %j is shown no narrower than it is', ([value, low, high], shown) => {
  expect(Object.values(formatEstimate({ value, low, high }))).toEqual(shown);
});

test('an exact value has 8 digits, or those that its error leaves', () => {
  expect([0, 1e-12, 3e-5, 10].map((error) => formatValue(2 / 3, error))).toEqual([
    '0.66666667',
    '0.66666667',
    '0.6667',
    '0.7',
  ]);
});

test('a probability near 1 shows how far from 1 it is, but not what rounding left', () => {
  expect([1 - 3.07e-9, 1 - 2e-16, 0.9123456789].map((value) => formatValue(value))).toEqual([
    '0.9999999969',
    '1',
    '0.91234568',
  ]);
});

test('any interval is shown around what it holds, and less than a quarter wider', () => {
  const size = fc.tuple(fc.integer({ min: 1, max: 1e9 }), fc.integer({ min: -30, max: 12 }));
  const shares = fc.integer({ min: 1, max: 1e9 });
  const holds = ([digits, power], below, above, sign) => {
    const value = sign * digits * 10 ** power;
    const [low, high] = [value - (Math.abs(value) * below) / 5e8, value + (Math.abs(value) * above) / 5e8];
    const shown = Object.values(formatEstimate({ value, low, high })).map(Number);
    return (
      shown[1] <= low &&
      shown[2] >= high &&
      shown[1] <= shown[0] &&
      shown[0] <= shown[2] &&
      shown[2] - shown[1] < 1.25 * (high - low)
    );
  };
  fc.assert(fc.property(size, shares, shares, fc.constantFrom(1, -1), holds), { seed: 1, numRuns: 3000 });
});
