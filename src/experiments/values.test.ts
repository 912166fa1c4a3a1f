import { expect, test } from 'vitest';
import { axesOf, gridOf, parseSearch, parseTarget, parseValues } from './values';

test.each([
  ['0.5, 1,2', [0.5, 1, 2]],
  ['1..3,10', [1, 2, 3, 10]],
  ['1..-1', [1, 0, -1]],
  ['0..0.3:0.1', [0, 0.1, 0.2, 0.3]],
  ['-0.1..0.2:lin4', [-0.1, 0, 0.1, 0.2]],
  ['1e-9..1e-6:log4', [1e-9, 1e-8, 1e-7, 1e-6]],
  ['0.5..1.5', [0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3, 1.4, 1.5]],
  ['matrix,vector-norm', ['matrix', 'vector-norm']],
])('the values of %s', (text, values) => expect(parseValues(text)).toEqual(values));

test.each([
  ['1,,2', /missing/],
  ['1...3', /not a range/],
  ['1..2:0', /must not be 0/],
  ['0..1:log5', /above 0/],
  ['1..2:lin1', /2 points/],
  ['1..1e15', /at most 10,000/],
])('%s is refused', (text, message) => expect(() => parseValues(text)).toThrow(message));

test('a grid is refused before it is built', () => {
  expect(() => gridOf(axesOf([...'abc'].map((name) => ({ name, values: '1..5000' }))))).toThrow(/at most 10,000/);
});

test('a search has two ends, and may insist on whole numbers', () => {
  expect(parseSearch('0.5..2')).toEqual({ from: 0.5, to: 2 });
  expect(parseSearch('1..9:1')).toEqual({ from: 1, to: 9, whole: true });
  expect(() => parseSearch('1..9:lin4')).toThrow(/1\.\.100:1/);
});

test('a target is read from its last comparison', () => {
  const { measure, holds } = parseTarget('P{#a > 2} <= 0.5');
  expect([measure, [0.4, 0.5, 0.6].map(holds)]).toEqual(['P{#a > 2}', [true, true, false]]);
  expect([0.4, 0.5, Infinity].map(parseTarget('"a b">0.5').holds)).toEqual([false, false, true]);
  expect(() => parseTarget('full = 1')).toThrow(/a target is/);
});
