import { expect, test } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import { compile } from './compile';
import { Enabling, FiringRule } from './firing-rule';
import { measureValue } from '../queries/measures';

const ruleOf = (...lines) => new FiringRule(compile(parseSpn(lines.join('\n'))));

function enabled(rule) {
  const { count, transitions, intensities } = rule.enabled(rule.model.initial, new Enabling(rule.model));
  return Object.fromEntries(
    Array.from({ length: count }, (_, k) => [rule.model.transitions[transitions[k]].name, intensities[k]]),
  );
}

function after(rule, t, bag = 0) {
  const marking = rule.model.initial.slice();
  rule.fire(t, bag, marking);
  return [...marking];
}

test.each([
  ['2 a -> b; rate 3', 3],
  ['6 a -> b', 0],
  ['2 a -> b; rate 3; servers inf', 6],
  ['a -> b; rate 3; servers 4', 12],
  ['-> b; rate 3; servers inf', 3],
  ['(#b) b -> ; rate 3; servers inf', 3],
  ['a -> ; inhibit 5 a', 0],
  ['a -> ; inhibit 6 a', 1],
  ['a -> ; inhibit (#b) a', 1],
  ['a -> ; when #b > 0', 0],
  ['a -> ; rate #b', 0],
  ['a -> c', 0],
  ['c -> c', 1],
  ['c -> 2 c', 0],
  ['a -> [0.5] b | [0.5] c', 0],
  ['(#c) c -> (#a - 4) c', 1],
  ['b -> ; rate 1 / #b', 0],
  ['(#b - 1) a -> ; when #b > 0', 0],
])('%s has intensity %d', (text, intensity) => {
  const rule = ruleOf('place a = 5', 'place b', 'place c = 1; capacity 1', `transition t: ${text}`);
  expect(rule.intensity(0, rule.model.initial)).toBe(intensity);
});

test('only the highest priority with concession is enabled', () => {
  const rule = ruleOf(
    'place a = 2',
    'place b',
    'transition timed: a ->',
    'transition low: a -> ; immediate',
    'transition high: a -> ; immediate; priority 2; weight 3',
    'transition also: a -> ; immediate; priority 2',
    'transition starved: b -> ; immediate; priority 3',
  );
  expect(enabled(rule)).toEqual({ high: 3, also: 1 });
});

test('every weight is read in the marking before the firing', () => {
  expect(after(ruleOf('place a = 5', 'place b = 2', 'transition swap: (#a) a + (#b) b -> (#b) a + (#a) b'), 0)).toEqual(
    [2, 5],
  );
});

test('bags are drawn by their shares, and one of share 0 never', () => {
  const rule = ruleOf('place a', 'transition t: -> [0] a | [0.25] 2 a | [0.75] 3 a | [0] 4 a');
  expect([0, 0.249, 0.25, 1 - 1e-16].map((draw) => rule.pickBag(0, rule.model.initial, draw))).toEqual([1, 1, 2, 2]);
  expect(after(rule, 0, 2)).toEqual([3]);
});

test('a rate out of range names the transition and the marking', () => {
  const rule = ruleOf('place a = 3', 'transition t: a -> ; rate 1 - #a');
  expect(() => enabled(rule)).toThrow(/transition t: the rate .* is -2 in the marking \(3 a\)/);
});

test('token counts are exact up to 2^53, and stop there', () => {
  const rule = ruleOf('place a = 9007199254740991', 'transition one: -> a', 'transition two: -> 2 a');
  expect(after(rule, 0)).toEqual([2 ** 53]);
  expect(() => after(rule, 1)).toThrow(/more than 2\^53 tokens in a/);
});

test('a conditional measure is a ratio, with no value when its condition never holds', () => {
  const { model } = ruleOf('place a', 'measure m = E{#a IF #a > 1}');
  const valueAt = (...values) =>
    measureValue(
      model,
      model.measures[0],
      values.map((value) => ({ value })),
    );
  expect(valueAt(1.5, 0.5)).toEqual({ value: 3 });
  expect(valueAt(0, 0)).toEqual({ value: null, reason: 'its condition has probability 0' });
});
