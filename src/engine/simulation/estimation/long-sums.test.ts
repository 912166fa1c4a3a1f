import { expect, test } from 'vitest';
import { binary, variable } from '../../../net/expression/formula';
import { sumOf } from '../../model/totals';
import { changeOf } from './long-sums';

const sum = sumOf(Array.from({ length: 20 }, (_, index) => variable(index)));
const ones = () => new Float64Array(42).fill(1, 0, 21);

test('a change in a long sum reaches the formula around it', () => {
  const change = changeOf(binary(variable(20), '/', sum), ones());
  expect([change(7, 5), change(20, 1), change(0, 0)]).toEqual([1 / 25 - 1 / 20, 2 / 20 - 1 / 20, 0]);
});

test('a query that also stands outside the sum changes in both places', () => {
  expect(changeOf(binary(variable(7), '/', sum), ones())(7, 5)).toBe(6 / 25 - 1 / 20);
});
