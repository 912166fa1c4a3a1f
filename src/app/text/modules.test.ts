import { expect, it } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import { withBody } from '../../net/edit/body';
import { addDefine, addMeasure } from '../../net/edit/definitions';
import { setProperty } from '../../net/edit/properties';
import { lineOf } from './blocks';
import { patchText } from './patch';

const lines = [
  'module B()',
  '  PORT up // of B',
  'end',
  'place up=3',
  'module A(k = 1)',
  '  place up = 1',
  'END',
  'instance b = B(); up=up',
];
const text = lines.join('\n');
const net = parseSpn(text);
const [b, a] = net.modules;
const patch = (after, typed = text) => patchText({ text: typed, applied: text, net }, after).text.split('\n');

it('tells apart the statements of one name in the net and in its modules', () => {
  const [up] = a.body.places;
  expect([b.body.places[0], net.places[0], up, a, net.bindings[0]].map(({ id }) => lineOf(text, net, id))).toEqual([
    1, 3, 5, 4, 7,
  ]);
  const after = withBody(net, a.id, (body) => setProperty(body, [up.id], 'tokens', 'k'));
  expect(patch(after)).toEqual(lines.with(5, '  place up = k'));
  expect(patch(after, `${text}\nmeasure m = P{`)).toEqual([...lines.with(5, '  place up = k'), 'measure m = P{']);
});

it('puts a new statement on its own side of the end of a module', () => {
  const after = addMeasure(
    withBody(net, b.id, (body) => addDefine(body, 'd', 'ok', '#up > 0')),
    'm',
    'm',
    'P{b.ok}',
  );
  expect(patch(after)).toEqual([...lines.toSpliced(1, 0, '  define ok = #up > 0'), 'measure m = P{b.ok}']);
});

it('moves the line of a place that has moved into a module', () => {
  const moved = { ...net.places[0], name: 'spare' };
  const after = {
    ...net,
    places: [],
    bindings: undefined,
    modules: [b, { ...a, body: { ...a.body, places: [...a.body.places, moved] } }],
  };
  expect(patch(after)).toEqual([
    ...lines.slice(0, 3),
    ...lines.slice(4, 6),
    '  place spare = 3',
    'END',
    'instance b = B()',
  ]);
});

it('changes the line of a record where it stands', () => {
  const typed = 'place q:Job\nrecord Job = {born: real}';
  const old = parseSpn(typed);
  const [{ id }] = old.colours;
  const after = setProperty(old, [id], 'definition', '{born: real, size: real}');
  expect(lineOf(typed, old, id)).toBe(1);
  expect(patchText({ text: typed, applied: typed, net: old }, after).text).toBe(
    'place q:Job\nrecord Job = {born: real, size: real}',
  );
});
