import { expect, test } from 'vitest';
import { compile } from '../../engine/model/compile';
import { parseSpn } from '../../formats/spn/read';
import { writeSpn } from '../../formats/spn/write';
import { bareNames } from '../elements';
import { meaningHash } from '../meaning';
import type { Net } from '../types';
import { validate } from '../validate';
import { copyFragment, pasteFragment } from './fragment';
import { withIds } from './ids';
import { insertNet } from './insert';
import { placeMissing } from './placement';
import { nameFault, rename } from './rename';
import { setColourDefinition } from './rename-colour';
import { fieldNameFault, renameField } from './rename-field';
import { brokenBy } from './usages';

// Each capital word is one thing, and stands for its name in the text. The names overlap on purpose.
const TEMPLATE = `param LIMIT = 2
param PARAM = 3
colour Kind = {GOLD, basic}
record Head = {INNER: real}
record JOB = {SIZE: real, HEAD: Head, kind: Kind}
var VAR: JOB
define big(t: JOB) = t.SIZE > PARAM AND t.HEAD.INNER > 0
define again = VAR with SIZE: 1
place QUEUE: JOB = 2 <JOB(SIZE: PARAM)>; order by SIZE + HEAD.INNER * LIMIT
place heads: Head
transition t: <VAR> QUEUE -> <VAR with SIZE: draw(uniform(0, PARAM)), HEAD.INNER: VAR.SIZE> QUEUE + <Head(INNER: 1)> heads; rate 1; when big(VAR)
transition u: <VAR> QUEUE -> <again with HEAD: (VAR.HEAD with INNER: 2), kind: GOLD> QUEUE; rate 1 + #heads[INNER > 1]
measure a = E{#QUEUE[SIZE > LIMIT, kind = GOLD] + sum(x in QUEUE: x.SIZE * PARAM)}
measure b = X{t[VAR.SIZE > 1]} + E{VAR.HEAD.INNER AT u}`;
const NAMES = {
  LIMIT: 'limit',
  PARAM: 'size',
  GOLD: 'gold',
  INNER: 'size',
  SIZE: 'size',
  HEAD: 'head',
  JOB: 'Job',
  VAR: 'j',
  QUEUE: 'queue',
};

const netWith = (names = {}) =>
  parseSpn(TEMPLATE.replace(/\b[A-Z]{3,}\b/g, (word) => ({ ...NAMES, ...names })[word] ?? word));
const net = netWith();
const idOf = (name: string) => [...bareNames(net), ...net.places].find((each) => each.name === name)!.id;
const textOf = (each: Net) => writeSpn(each, { layout: false });

test.each([
  ['SIZE', () => renameField(net, idOf('Job'), 'size', 'other')],
  ['INNER', () => renameField(net, idOf('Head'), 'size', 'other')],
  ['HEAD', () => renameField(net, idOf('Job'), 'head', 'other')],
  ['PARAM', () => rename(net, idOf('size'), 'other')],
  ['LIMIT', () => rename(net, idOf('limit'), 'other')],
  ['JOB', () => rename(net, idOf('Job'), 'other')],
  ['VAR', () => rename(net, idOf('j'), 'other')],
  ['QUEUE', () => rename(net, idOf('queue'), 'other')],
  ['GOLD', () => setColourDefinition(net, idOf('Kind'), '{other, basic}')],
])('renaming %s follows it, and nothing of the same name', (word, change) => {
  expect(textOf(change())).toBe(textOf(netWith({ [word]: 'other' })));
  expect(meaningHash(change())).not.toBe(meaningHash(net));
});

test('no name comes to be hidden by a field', () => {
  expect(nameFault(net, idOf('limit'), 'head')).toMatch(/it is used where/);
  expect(fieldNameFault(net, idOf('Job'), 'head', 'limit')).toMatch(/would hide it/);
  expect(fieldNameFault(net, idOf('Job'), 'head', 'gold')).toMatch(/would hide it/);
  expect(renameField(net, idOf('Job'), 'head', 'kind')).toBe(net);
});

test('a type is not a parameter of its name', () => {
  const odd = parseSpn('param real = 1\nrecord R = {a: real}');
  expect(rename(odd, odd.parameters[0].id, 'other').colours).toEqual(odd.colours);
});

test('a field is renamed in modules too', () => {
  const text = (field: string) => `record Job = {${field}: real}
    module M()
      var a: Job
      place p: Job; order by ${field}
      transition t: <a> p -> ; rate a.${field}
    end
    instance m = M()
    measure x = E{#m.p[${field} > 1]} + E{a.${field} AT m.t}`;
  const modular = parseSpn(text('size'));
  expect(textOf(renameField(modular, modular.colours![0].id, 'size', 'work'))).toBe(textOf(parseSpn(text('work'))));
});

test('deleting a record says what it breaks', () => {
  expect(brokenBy(net, [idOf('Head')])).toEqual(expect.arrayContaining([idOf('Job'), idOf('heads')]));
});

test('a pasted part brings its records, also beside another of the same name', () => {
  const drawn = placeMissing(net);
  const fragment = withIds(copyFragment(drawn, drawn.pages[0].id, Object.keys(drawn.pages[0].nodes)));
  const host = parseSpn('record Job = {n: int}\nvar j: Job\nplace queue: Job\ntransition t: <j> queue -> ; rate j.n');
  const pasted = pasteFragment(host, host.pages[0].id, fragment, { x: 0, y: 0 });
  expect(compile(pasted).places.map(({ queue }) => queue?.record.slots.length)).toEqual([1, 3, 1]);
});

test('an inserted net shares the places whose records are alike', () => {
  const joined = insertNet(net, net, { prefix: 'b_', mergePlaces: true });
  expect([validate(joined), joined.places.length, joined.transitions.length]).toEqual([[], 2, 4]);
});
