import { describe, expect, it } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import { outlineTokens, writeTokens } from '../records/outline';
import { validate } from '../validate';
import { connect } from './add';
import { setDomain } from './colours';
import { setArcKind } from './properties';
import { addRecord, removeField } from './record-fields';

const idOf = (net, name) => [...net.places, ...net.transitions].find((each) => each.name === name).id;
const weights = (net) => net.arcs.map(({ weight }) => weight);
const holding = (net, names, domain) => names.reduce((next, name) => setDomain(next, [idOf(net, name)], domain), net);
const drawn = (net, arcs) =>
  arcs.reduce((next, arc) => connect(next, arc, ...arc.split(' ').map((name) => idOf(net, name))), net);

const NODES = `record Job = {size: real, arrived: real}
place a: Job
place b: Job
place c: Job
transition t: ->`;

describe('an arc at a place of records', () => {
  it.each([
    [['t a'], ['<Job(arrived: now)>']],
    [
      ['a t', 't b'],
      ['<j>', '<j>'],
    ],
    [
      ['t b', 't c', 'a t'],
      ['<j>', '<j>', '<j>'],
    ],
    [
      ['a t', 'b t', 't c', 't a'],
      ['<j>', '<k>', '<j>', '<k>'],
    ],
  ])('is inscribed when %j are drawn', (arcs, expected) => {
    const net = drawn(parseSpn(NODES), arcs);
    expect([weights(net), validate(net)]).toEqual([expected, []]);
  });

  it('stays sound as its kind changes', () => {
    let net = drawn(parseSpn(NODES), ['a t']);
    const seen = ['output', 'inhibitor', 'read', 'reset', 'input'].map((kind) => {
      net = setArcKind(net, ['a t'], kind);
      expect(validate(net)).toEqual([]);
      return net.arcs[0].weight;
    });
    expect(seen).toEqual(['<Job(arrived: now)>', '1', '<j>', '1', '<j>']);
  });
});

describe('a place', () => {
  const plain = parseSpn(`place a = 2
place b
transition come: -> 3 a; inhibit 9 a
transition go: a -> b
transition leave: 2 b ->`);

  it.each([[['a', 'b']], [['b', 'a']]])('comes to hold records, in the order %j, and plain tokens again', (names) => {
    const net = holding(addRecord(plain, 'record'), names, 'Job');
    expect([weights(net), validate(net)]).toEqual([['3 <Job(born: now)>', '9', '<j>', '<j>', '2'], []]);
    expect(weights(removeField(net, 'record', 'born'))[0]).toBe('3 <Job()>');
    const back = holding(net, names, '');
    expect([back.places, back.arcs]).toEqual([plain.places, plain.arcs]);
  });
});

it.each([
  '0',
  'N + 1',
  '<j>',
  '(N + 1) <"a job"(size: max(1, 2), "is big": a > b)> + <j with ok: (a > 1), head: Head(n: 1, m: 2)>',
  '<Job(size: 1 +)>',
])('the outline of %s is written as it was', (text) => {
  expect(writeTokens(outlineTokens(text))).toBe(text);
});

it.each(['<Job(size: max(1)>', '<x, y>', '<j> - <k>', '<Job(1)>', '<j'])('%s has no outline', (text) => {
  expect(outlineTokens(text)).toBeUndefined();
});
