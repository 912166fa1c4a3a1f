import { expect, test } from 'vitest';
import { parseSpn } from '../formats/spn/read';
import { writeSpn } from '../formats/spn/write';
import { defineNet } from './define-net';

test('a definition means what the notation does', () => {
  const defined = defineNet({
    parameters: { N: 2 },
    places: { a: 'N', b: { capacity: 3 } },
    transitions: {
      t: {
        from: { a: 2 },
        to: [
          { share: 0.25, bag: { b: 1 } },
          { share: 0.75, bag: { a: '#b' } },
        ],
        rate: 3,
        servers: Infinity,
      },
      u: { from: { b: 1 }, inhibit: { a: 2 }, when: '#b > 1', immediate: { weight: 2 } },
      v: { to: { a: 1 }, delay: { distribution: 'uniform', arguments: [1, 'N'], memory: 'age' } },
    },
    measures: { m: 'E{#a}' },
  });
  const written = parseSpn(`param N = 2
    place a = N
    place b; capacity 3
    transition t: 2 a -> [0.25] b | [0.75] (#b) a; rate 3; servers inf
    transition u: b -> ; immediate; weight 2; inhibit 2 a; when #b > 1
    transition v: -> a; delay uniform(1, N); memory age
    measure m = E{#a}`);
  expect(writeSpn(defined, { layout: false })).toBe(writeSpn(written, { layout: false }));
});

test.each([
  [{ from: { q: 1 } }, 'there is no place named q'],
  [{ rates: 2 }, 'there is no key rates; the nearest is rate'],
  [{ immediate: { wieght: 2 } }, 'the nearest is weight'],
  [{ delay: { distribution: 'det', arguments: [1], memroy: 'age' } }, 'the nearest is memory'],
  [{ to: [{ shares: 1, bag: {} }] }, 'the nearest is share'],
  [{ to: [{ share: 0.5, bag: { p: 1 } }] }, 'add up to 0.5'],
  [{ from: ['p'] }, 'must be an object'],
  [{ rate: 2, immediate: true }, 'only one of'],
  [{ rate: -1 }, 'transition t, rate'],
  [{ delay: { distribution: 'cauchy', arguments: [] } }, 'distribution'],
])('%j is refused', (t, message) => {
  expect(() => defineNet({ places: { p: 0 }, transitions: { t } })).toThrow(message);
});

test('an unknown key of the net or of a place names the nearest', () => {
  expect(() => defineNet({ places: { p: { token: 3 } }, transitions: {} })).toThrow(/place p.*nearest is tokens/);
  expect(() => defineNet({ places: {}, transitions: {}, measure: {} })).toThrow('nearest is measures');
});

test('colours, read and reset arcs and facts mean what the notation does', () => {
  const defined = defineNet({
    colours: { C: 'ordered 1..3' },
    subclasses: { Low: '1..2 of C' },
    variables: { x: 'Low' },
    places: { p: { domain: 'C', tokens: '<all>' }, on: 1, log: 0 },
    transitions: { t: { from: { p: '<x>' }, to: { p: '<succ(x)>' }, read: { on: 1 }, reset: ['log'], rate: 'x' } },
    facts: ['X{t} <= 2'],
  });
  const written = parseSpn(`colour C = ordered 1..3
    subclass Low = 1..2 of C
    var x: Low
    place p: C = <all>
    place on = 1
    place log
    transition t: <x> p -> <succ(x)> p; rate x; read on; reset log
    fact X{t} <= 2`);
  expect(writeSpn(defined, { layout: false })).toBe(writeSpn(written, { layout: false }));
});
