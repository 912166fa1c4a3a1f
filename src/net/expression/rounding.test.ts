import { expect, test } from 'vitest';
import { compile } from '../../engine/model/compile';
import { FiringRule } from '../../engine/model/firing-rule';
import { parseSpn } from '../../formats/spn/read';
import { netText } from '../../testing/nets';
import { Scope } from '../scope';
import { validate } from '../validate';
import { evaluate } from './formula';

const scope = new Scope(parseSpn('param up = 0.99999\nparam down = 1 - up\nplace a\nplace b'));

test('the counts of the cases are whole', () => {
  expect([...compile(parseSpn(netText('cases/solving/computed-tokens.spn'))).initial]).toEqual([435]);
  expect([...compile(parseSpn(netText('cases/solving/rounded-counts.spn'))).initial]).toEqual([7, 29]);
});

test('every percentage of every hundred is what whole arithmetic gives, fixed or read on a marking', () => {
  for (let percent = 1; percent < 200; percent++) {
    const share = percent / 100;
    const read = ['floor(@ * #a)', 'ceil(#a * @)', '#b = @ * #a', '#b < #a * @', '@ * #a < #b'].map((text) =>
      scope.formula(text.replace('@', String(share))),
    );
    for (const total of [100, 300, 4900]) {
      const count = (percent * total) / 100;
      const fixed = [`${share} * ${total}`, `floor(${total} * ${share})`, `ceil(${total} * ${share})`];
      expect(fixed.map((text) => scope.constant(text))).toEqual([count, count, count]);
      const ties = [`${share} * #a = ${count}`, `${count} = #a * ${share}`, `${share} * #a - ${count} = 0`];
      expect(ties.map((text) => evaluate(scope.formula(text), [total]))).toEqual([1, 1, 1]);
      expect(read.map((formula) => evaluate(formula, [total, count]))).toEqual([count, count, 1, 0, 0]);
    }
  }
});

test.each([
  ['floor(100000 * down)', 1],
  ['ceil(0.1 * 3 - 0.3)', 0],
  ['floor(log(1000) / log(10))', 3],
  ['mod(0.07 * 100, 7)', 0],
  ['mod(0.3, 0.1)', 0],
  ['mod(0.75, 0.5)', 0.25],
  ['0.1 + 0.2 = 0.3', 1],
  ['floor(2.99999999999999)', 2],
  ['ceil(1e-300)', 1],
  ['floor(1e15 + 0.5)', 1e15],
  ['1 - 1e-15 < 1', 1],
  ['0.30000000000000004 = 0.3', 0],
])('%s is %d', (text, value) => expect(scope.constant(text)).toBe(value));

test('every kind of count survives rounding, and a true fraction is still refused', () => {
  const text = `param K = 0.07 * 100
    colour C = 1..K
    place p = K; capacity 0.29 * 100
    place c: C = (0.07 * 100) <(0.07 * 100)>
    transition t: (K) p -> ; delay erlang(K, 1); servers K
    transition u: p -> ; immediate; priority K`;
  expect(validate(parseSpn(text))).toEqual([]);
  expect(() => parseSpn('place p = 7.00000001')).toThrow('whole number');
});

test('a weight that depends on the marking survives rounding', () => {
  const model = compile(parseSpn('place a = 100\nplace b\ntransition t: (0.29 * #a) a -> (#a * 0.07) b'));
  const marking = model.initial.slice();
  new FiringRule(model).fire(0, 0, marking);
  expect([...marking]).toEqual([71, 7]);
});
