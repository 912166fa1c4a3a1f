import { describe, expect, test } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import { writeSpn } from '../../formats/spn/write';
import { expectClose } from '../../testing/close';
import { solveText } from '../../testing/exact';
import { bodiesOf, NAMED_LISTS } from '../elements';
import { toSaved } from '../saved';
import { fromSaved } from '../schema';
import { bodyOf, withBindingsOf, withBody } from './body';
import { copyFragment, ownIds, pasteFragment } from './fragment';
import { withIds } from './ids';
import { insertNet } from './insert';
import { insertModule } from './insert-module';
import { setPort } from './instances';
import { makeModule } from './make-module';
import { mergeParsed } from './merge';
import { placeMissing } from './placement';
import { addField, removeField } from './record-fields';
import { removeElements } from './remove';
import { nameFault, rename } from './rename';
import { brokenBy } from './usages';

const TEXT = `param slow = 2
param N = 2

module Part(life = 3 * slow)
  define ok = #up = 1
  place up = 1
  place down
  port crew = 1
  transition fail: up -> down; rate 1 / life
  transition mend: down -> up; rate slow; read crew
  measure share = P{ok}
end

module Pair()
  port staff
  instance twin[i in 1..N] = Part(life = i); crew = staff
end

place crews = 1

instance pair = Pair(); staff = crews
instance db = Part()

measure a = P{pair.twin[N].ok} + X{db.fail} + E{#pair.twin.up} + db.share
measure b = Part(life = slow).share
`;
const textOf = (net) => writeSpn(fromSaved(toSaved(net)), { layout: false });
const drawn = (text) => {
  const net = parseSpn(text);
  return placeMissing(net, net.pages[0].id);
};
const idOf = (net, name) =>
  bodiesOf(net)
    .flatMap((level) => NAMED_LISTS.flatMap((list) => level[list] ?? []))
    .find((each) => each.name === name).id;
const net = drawn(TEXT);
const ORIGIN = { x: 0, y: 0 };

test.each(['slow', 'N', 'Part', 'life', 'ok', 'up', 'crew', 'fail', 'share', 'Pair', 'staff', 'twin', 'db', 'crews'])(
  'renaming %s follows everywhere',
  (name) => {
    expect(textOf(rename(net, idOf(net, name), 'fresh'))).toBe(
      textOf(net).replaceAll(new RegExp(`\\b${name}\\b`, 'g'), 'fresh'),
    );
  },
);

test('a sum over the records of an instance follows its names', () => {
  const text = `record R = {x: real}\nmodule M\n place q[1..2]: R\nend\ninstance m = M()\nparam k = 1\nmeasure s = E{sum(t in m.q[k]: t.x)}`;
  const renamed = ['m', 'q', 'k'].reduce((each, name) => rename(each, idOf(each, name), name + name), parseSpn(text));
  expect(renamed.measures[0].expression).toBe('E{sum(t in mm.qq[kk]: t.x)}');
});

test('a name that would hide another, or be hidden, is refused', () => {
  expect(nameFault(net, idOf(net, 'slow'), 'life')).toMatch(/another meaning/);
  expect(nameFault(net, idOf(net, 'life'), 'slow')).toMatch(/another meaning/);
  expect(nameFault(net, idOf(net, 'life'), 'N')).toBeUndefined();
  expect(nameFault(net, idOf(net, 'db'), 'pair')).toMatch(/already an instance/);
});

test('deleting tells what would break, and takes the bindings of a port along', () => {
  const ids = (...names) => names.map((name) => idOf(net, name)).sort();
  expect(brokenBy(net, ids('Part')).sort()).toEqual(ids('twin', 'db', 'b'));
  expect(brokenBy(net, ids('fail'))).toEqual(ids('a'));
  const edited = withBody(net, idOf(net, 'Part'), (level) => removeElements(level, ids('crew')));
  expect(textOf(edited)).toContain('Part(life = i)\n');
});

describe('copy and insert', () => {
  const page = net.pages[0].id;
  const fragment = copyFragment(net, page, [idOf(net, 'pair'), idOf(net, 'crews')]);

  test('a paste into the same net uses its modules', () => {
    const pasted = pasteFragment(net, page, withIds(fragment, ownIds(net, fragment)), ORIGIN);
    expect(pasted.modules).toEqual(net.modules);
    expect(textOf(pasted)).toContain('instance pair2 = Pair(); staff = crews2');
  });

  test('a paste into another brings them, with their parameters under free names', () => {
    const host = drawn('param slow = 100\nmodule Part\nend');
    const text = textOf(pasteFragment(host, host.pages[0].id, withIds(fragment), ORIGIN));
    expectClose(solveText(`${text}measure x = E{#pair.twin.up}`).named.x, 2 / 3 + 4 / 5);
  });

  test('a module is inserted with what it needs, and only once', () => {
    const first = insertModule(drawn('param N = 7'), net, idOf(net, 'Pair'));
    expect(first.net.parameters.map(({ name }) => name)).toEqual(['N', 'slow', 'N2']);
    expect(textOf(first.net)).toContain('twin[i in 1..N2]');
    const once = insertModule(drawn(''), net, idOf(net, 'Pair')).net;
    expect(textOf(insertModule(once, net, idOf(net, 'Pair')).net)).toBe(textOf(once));
  });

  test('a whole net is inserted under a prefix', () => {
    const plain = drawn(TEXT.replace(/measure b.*/, ''));
    const { named } = solveText(textOf(insertNet(plain, plain, { prefix: 'x_', mergePlaces: false })));
    expectClose(named.x_a, named.a);
  });
});

test('edited text keeps the ids and the drawing inside a module', () => {
  const old = withBody(net, idOf(net, 'Part'), (level) => placeMissing(level, ''));
  const merged = mergeParsed(old, parseSpn(TEXT.replaceAll('down', 'broken')), old.pages[0].id);
  expect(idOf(merged, 'broken')).toBe(idOf(old, 'down'));
  expect(merged.modules[0].body.pages).toEqual(old.modules[0].body.pages);
  expect(merged.bindings).toBe(old.bindings);
  expect(textOf(merged)).toBe(textOf(old).replaceAll('down', 'broken'));
});

describe('a module made from a selection', () => {
  const FLAT = `param k = 2\ncolour C = 1..2\nvar c: C\ndefine busy = #b > 0 OR #row[1] > 0
    module Sub(r = 1)\n param twice = 2 * r\n define quick = twice + #y\n port x\n place y
      transition in: x -> y; rate r\n transition out: y -> x; rate quick\n measure held = E{#y}\nend
    place a = 2\nplace b\nplace tint: C = <1>\nplace row[0..1]\ninstance sub = Sub(r = k); x = a
    transition t: a -> b; rate k + #row\ntransition u: b -> row[1]; when #tint[1] = 1
    transition v: row[1] -> a; rate 1 + busy\ntransition w: <c> tint -> <(3 - c)> tint; rate c + busy
    measure m = E{#b} + 3 * X{t} + 7 * P{busy} + 11 * X{w[c = 1]} + 13 * sub.held + 17 * E{#sub.y}`;
  const flat = drawn(FLAT);
  const before = solveText(FLAT).named.m;
  const made = (names, within) => {
    const module = within && idOf(flat, within);
    const ids = names.split(' ').map((name) => idOf(flat, name));
    return makeModule(flat, module, bodyOf(flat, module).pages[0].id, ids, 'new');
  };

  test.each([
    ['t'],
    ['t b u'],
    ['w tint'],
    ['u v row'],
    ['sub a'],
    ['a b tint row sub t u v w'],
    ['out', 'Sub'],
    ['in out y x', 'Sub'],
  ])('behaves as before: %s', (names, within) => {
    const after = made(names, within);
    expect(after.modules).toHaveLength(2);
    expectClose(solveText(textOf(after)).named.m, before);
  });

  test('has ports for the places that the rest uses', () => {
    expect(textOf(made('t b u a'))).toContain('instance part1 = Module1(); a = a; tint = tint; row = row');
  });

  test('is refused if it names a transition that stays outside', () => {
    const timed = drawn('transition t: -> ; delay det(1)\ntransition u: -> ; restarts t');
    expect(() => makeModule(timed, undefined, timed.pages[0].id, [idOf(timed, 'u')], 'new')).toThrow(/transition t/);
  });
});

test('an instance that is pasted inside a module brings what it needs to the net', () => {
  const host = drawn('param N = 7\nmodule Host()\nplace own = N\nend\ninstance host = Host()');
  const fragment = withIds(copyFragment(net, net.pages[0].id, [idOf(net, 'pair'), idOf(net, 'crews')]));
  const pasted = withBody(host, idOf(host, 'Host'), (level) =>
    pasteFragment(level, level.pages[0].id, fragment, ORIGIN),
  );
  // Each twin is up for i on average, and down for 1/2.
  const { named } = solveText(`${textOf(pasted)}\nmeasure up = E{#host.pair.twin.up} + E{#host.own}`);
  expectClose(named.up, 2 / 3 + 4 / 5 + 7, 1e-9);
});

test('a new field hides no parameter, and a deleted one leaves the modules too', () => {
  const jobs = parseSpn(`param size = 2
record Job = {born: real}
module Source()
  place q: Job; order by born * size
  transition make: -> <Job(born: now)> q
end`);
  expect(textOf(addField(jobs, idOf(jobs, 'Job')))).toContain('{born: real, kind: real}');
  expect(textOf(removeField(jobs, idOf(jobs, 'Job'), 'born'))).toContain('<Job()> q');
});

test('a port that was closed gets its bindings back, once', () => {
  const part = idOf(net, 'Part');
  const reopened = [false, true].reduce((each, isPort) => setPort(each, part, [idOf(net, 'crew')], isPort), net);
  expect(textOf(reopened)).not.toContain('crew = staff');
  for (const each of [reopened, net]) expect(textOf(withBindingsOf(net, each, 'Part', ['crew']))).toBe(textOf(net));
});

test('a module that contains itself can be duplicated inside, and still be read back', () => {
  const paste = (whole, from) =>
    withBody(whole, idOf(whole, 'Pair'), (level) => {
      const [page] = from.pages;
      const fragment = copyFragment(from, page.id, Object.keys(page.nodes));
      return pasteFragment(level, level.pages[0].id, withIds(fragment, ownIds(level, fragment)), ORIGIN);
    });
  const circular = paste(net, net);
  const doubled = fromSaved(toSaved(paste(circular, bodyOf(circular, idOf(net, 'Pair')))));
  expect(doubled.modules.map(({ name }) => name)).toEqual(['Part', 'Pair']);
});
