import { describe, expect, test } from 'vitest';
import { compile } from '../../engine/model/compile';
import { checkSpn, parseSpn } from '../../formats/spn/read';
import { expectClose } from '../../testing/close';
import { solveText } from '../../testing/exact';
import { drawnId, originOf } from '../instances';
import { Scope } from '../scope';
import { mistakesOf } from '../validate';

// A part that fails at rate l and is mended at rate m is up with probability m / (l + m).
const PART = `module Part(l = 1, m = 3 * l)
  place up = 1
  place down
  transition fail: up -> down; rate l
  transition mend: down -> up; rate m
  define ok = #up = 1
  measure availability = P{ok}
end
`;
const MOVE = 'module Move(r = 1)\n port a\n port b\n transition go: a -> b; rate r\nend\n';

function expectValues(text, expected, question = {}) {
  const { named } = solveText(text, question);
  for (const [name, value] of Object.entries(expected)) {
    expect(named[name], name).toBeTypeOf('number');
    expectClose(named[name], value, 1e-9, 1e-14);
  }
}

describe('names', () => {
  test.each([
    ['P{a.ok}', 0.75],
    ['a.availability', 0.75],
    ['b.availability', 0.5],
    ['a.m + b.m + row[2].l', 3 + 1 + 2],
    ['E{#row[2].up}', 1 / 3],
    ['E{#row[N - 1].up + #row[2 * 2 - 1].up}', 1 / 3 + 1 / 4],
    ['E{#"row[2].up"} + X{"a.fail"}', 1 / 3 + 0.75],
    ['E{#row.up}', 1 / 2 + 1 / 3 + 1 / 4],
    ['E{row.ok}', 1 / 2 + 1 / 3 + 1 / 4],
    ['row.availability', 1 / 2 + 1 / 3 + 1 / 4],
    ['X{row.fail + a.fail}', 1 / 2 + 2 / 3 + 3 / 4 + 0.75],
    ['sum(i in 1..N: i * X{row[i].mend})', 1 / 2 + 4 / 3 + 9 / 4],
    ['P{all(i in 1..N: row[i].ok)}', 1 / 24],
    ['P{row[1 + #b.up].ok}', (1 / 2 + 1 / 3) / 2],
    ['T{FIRES row.fail}', 1 / 6],
    ['T{FIRES a.fail OR FIRES row[3].fail}', 1 / 4],
    ['P{a.ok AT row.fail}', 0.75],
    ['E{#none.up} + X{none.fail} + E{count(i in 1..0: none[i].ok)}', 0],
  ])('%s', (measure, value) => {
    const net = `${PART}param N = 3\ninstance a = Part()\ninstance b = Part(m = 1)
      instance row[i in 1..N] = Part(l = i, m = 1)\ninstance none[1..0] = Part\nmeasure x = ${measure}`;
    expectValues(net, { x: value });
  });

  test("a module's names hide the net's, and the net's defines keep their own meaning", () => {
    const net = `param l = 2\nparam k = 5\ndefine twice = 2 * l\nparam w[1..2] = {3, 7}
      module M(l = l + 1, m = twice + k)
        param k = 1
        param t[1..2] = {l, w[2]}
        define plus(x) = x + l
        measure all = l + 10 * m + 100 * t[2] + 1000 * t[1]
      end
      instance a = M()\ninstance b = M(l = k)\nplace p\ntransition t: p -> p
      measure a = a.all\nmeasure b = b.all\nmeasure c = b.plus(l) + b.t[1]`;
    expectValues(net, { a: 3753, b: 5755, c: 12 });
  });

  test("a module's measure hides the net's parameter only where a measure can stand", () => {
    const net = `param life = 4\nmodule M\n place p = 1\n transition t: p -> ; rate 2 / life
      measure life = T{#p = 0}\n measure twice = 2 * life\nend\ninstance m = M()\nmeasure x = m.twice + life`;
    expectValues(net, { x: 8 });
  });

  test('a colour is an argument', () => {
    const net = `colour C = {r, g}\nparam w[C] = {r: 2, g: 5}
      module M(c = r)\n place p: C = <c>\n measure m = w[c] + 10 * (c = g) + 100 * E{#p[g]}\nend
      instance a = M()\ninstance b = M(c = g)\nmeasure a = a.m\nmeasure b = b.m`;
    expectValues(net, { a: 2, b: 115 });
  });

  test('no word is reserved, and a quoted name keeps its point', () => {
    const net = `param module = 1\nparam end = 3\nplace "a.up"\nplace port = 1\n${PART}
      transition instance: port -> port\ninstance a = Part(l = module, m = end)
      measure x = E{#a.up}\nmeasure y = E{#"a.up"}`;
    expectValues(net, { x: 0.75, y: 0 });
  });

  test('nested rows, and rows over a class', () => {
    const net = `${PART}colour Kind = {cpu, disk}\nparam rate[Kind] = {cpu: 1, disk: 3}
      module Rack(n = 1)\n instance host[k in Kind] = Part(l = rate[k], m = n)\n define ok = all(k in Kind: host[k].ok)\nend
      instance rack[i in 1..2] = Rack(n = i)
      measure a = P{rack[2].host[disk].ok}\nmeasure b = P{rack[1].ok}\nmeasure c = E{#rack.host[cpu].up}`;
    expectValues(net, { a: 2 / 5, b: 1 / 8, c: 1 / 2 + 2 / 3 });
  });

  test('a net without measures reports those of its instances, and of a row of like ones the first', () => {
    const { named } = solveText(
      `${PART}instance a = Part()\ninstance b[1..2] = Part()\ninstance c[i in 1..2] = Part(m = i)`,
    );
    expect(Object.keys(named)).toEqual(['a', 'b[1]', 'c[1]', 'c[2]'].map((name) => `${name}.availability`));
    const plain = solveText(`${PART.replace(/.*measure.*/, '')}instance b[1..2] = Part()`).named;
    expectClose(plain['E{#b.up}'], 1.5);
    expectClose(plain['X{b[2].fail}'], 0.75);
  });
});

describe('ports and rows of places', () => {
  test('a ring of stages holds its token in proportion to their times', () => {
    const net = `${MOVE}place p[i in 0..2] = i = 1; capacity 1 + i
      instance s[i in 0..2] = Move(r = 2^i); a = p[i]; b = p[mod(i + 1, 3)]
      measure x = E{#p[0]}\nmeasure y = E{#s[1].b}\nmeasure z = E{#p}`;
    expectValues(net, { x: 4 / 7, y: 1 / 7, z: 1 });
  });

  test('a port is passed down, or is the own place of the instance that leaves it unbound', () => {
    const net = `${MOVE}module Loop\n port home = 3\n place away
      instance out = Move(); a = home; b = away\n instance back = Move(); a = away; b = home\nend
      place p = 1\ninstance bound[1..2] = Loop(); home = p\ninstance free = Loop()
      measure x = E{#p}\nmeasure shared = E{#bound.home}\nmeasure y = E{#free.out.a}`;
    expectValues(net, { x: 1 / 3, shared: 1 / 3, y: 1.5 });
  });

  test('two ports on one place add their weights, and empty it once', () => {
    const net = `module M\n port a\n port b\n port c\n transition pair: a + b -> c\n transition clear: c -> ; reset a + b\nend
      place p = 5\nplace q\ninstance m = M(); a = p; b = p; c = q
      measure first = P{EVER #p = 4}\nmeasure second = P{EVER #p = 0}`;
    expectValues(net, { first: 0, second: 1 });
  });

  test('a row of ports takes a whole row, and an index may be a variable or read the marking', () => {
    const net = `colour C = 1..3\nvar c: C
      module Back(n = 1)\n port from[1..n]\n port to\n transition go: from[c] -> to; rate c\nend
      place idle = 1\nplace q[C]\ninstance back = Back(n = 3); from = q; to = idle
      transition send: idle -> q[c]\nmeasure x = E{#q[2]}`;
    expectValues(net, { x: 1 / 2 / (1 + 1 + 1 / 2 + 1 / 3) });
    const chosen = 'place n = 2\nplace s = 1\nplace q[1..3]\ntransition t: s -> q[#n]\nmeasure x = P{EVER #q[2] = 1}';
    expectValues(chosen, { x: 1 });
    expect(() => solveText(chosen.replace('n = 2', 'n = 4'))).toThrow(/index 4 is outside q/);
  });

  test("coloured ports and rows, and a module's own colours", () => {
    const net = `colour C = {r, g}\nvar c: C
      module Stage\n port a: C\n port b: C\n transition go: <c> a -> <c> b; rate if(c = r, 1, 2)\nend
      module Own(n = 2)\n colour D = {lo, hi}\n colour E = 1..n\n var d: D\n var e: E\n place on: D * E = <all, all>\n place off: D * E
        transition down: <d, e> on -> <d, e> off; rate if(d = lo, 1, 3)\n transition up: <d, e> off -> <d, e> on
        define has(x: D) = #on[x, 1]\nend
      place p[i in 0..1]: C = (i) <all>\ninstance s[i in 0..1] = Stage(); a = p[i]; b = p[1 - i]\ninstance o = Own(n = 1)
      measure x = E{#p[0][g]}\nmeasure y = X{s.go[c = g]}\nmeasure z = E{#o.on[hi, 1]}
      measure w = X{o.down[d = lo]}\nmeasure v = E{o.has(hi)}\nmeasure u = P{d = hi AT o.down}`;
    expectValues(net, { x: 0.5, y: 2, z: 0.25, w: 0.5, v: 0.25, u: 0.6 });
  });
});

test("schedules are read at each instance's own values", () => {
  const net = `schedule outer = 0: 1, 1: 2
    module M(k = 1)\n schedule own = 0: k, 1: 0\n place p = 1\n transition t: p -> ; rate own * outer\n define load = own\nend
    instance m[i in 1..2] = M(k = i)\nmeasure a = E{#m[1].p}\nmeasure b = E{#m[2].p}\nmeasure c = A{m[2].load}`;
  expectValues(net, { a: Math.exp(-1), b: Math.exp(-2), c: 2 }, { time: 3 });
});

test('restarts name transitions of their own instance, or of instances within', () => {
  const { transitions } = compile(
    parseSpn(`module M\n transition wear: -> ; delay det(1)\n transition oil: -> ; restarts wear\nend
      instance m[1..2] = M()\ntransition all: -> ; restarts m.wear\ntransition one: -> ; restarts m[2].wear`),
  );
  const restarted = transitions.flatMap(({ name, restarts }) =>
    restarts ? `${name}: ${restarts.map((t) => transitions[t].name)}` : [],
  );
  expect(restarted).toEqual([
    'all: m[1].wear,m[2].wear',
    'one: m[2].wear',
    'm[1].oil: m[1].wear',
    'm[2].oil: m[2].wear',
  ]);
});

test('a flat node leads back to its instance and to what is drawn', () => {
  const net = parseSpn(`${PART}module Rack\n instance host[1..2] = Part()\nend\nplace p\ninstance rack[0..1] = Rack()`);
  const { places, folding } = compile(net);
  const [part, rack] = net.modules;
  const { id } = places.find(({ name }) => name === 'rack[1].host[2].down');
  expect(drawnId(id)).toBe(part.body.places[1].id);
  expect(originOf(id).path).toEqual([
    { instance: net.instances[0].id, index: 1 },
    { instance: rack.body.instances[0].id, index: 2 },
  ]);
  expect(folding.instances.slice(3).map(({ name, parent, places }) => [name, parent, places])).toEqual([
    ['rack[1]', undefined, [5, 9]],
    ['rack[1].host[1]', 3, [5, 7]],
    ['rack[1].host[2]', 3, [7, 9]],
  ]);
});

test('a member of a long row may read the one before it', () => {
  const net = parseSpn(`${MOVE}instance m[i in 1..300] = Move(r = if(i = 1, 1, m[i - 1].r + 2))`);
  expect(new Scope(net).constant('m[300].r')).toBe(599);
});

test('checking a net declares only the ends of a row', () => {
  const net = parseSpn(`${PART}instance a[i in 1..50000] = Part(l = i)\nmeasure x = P{a[7].ok}`);
  const scope = new Scope(net);
  expect(mistakesOf(net, scope)).toEqual([]);
  expect(scope.declarations.library.levels.size).toBe(3);
});

describe('mistakes', () => {
  const firstOf = (text) => {
    const [{ line, where, message }] = checkSpn(text).mistakes;
    return `${line} ${where}: ${message}`;
  };
  test.each([
    ['module A\n instance a = A()\nend', /^2 instance a of module A.*A contains itself$/],
    ['module A\n instance b = B()\nend\nmodule B\n param x = A().m\nend', /^2 .*B contains itself, through A/],
    [
      `${MOVE}colour C = 1..2\nplace p: C\ninstance m = Move(); a = p`,
      /^8 instance m, port a.*plain tokens, and p holds tokens of C/,
    ],
    [`${MOVE}place p\ninstance m = Move(); c = p`, /^7 .*no port c; it has a and b/],
    [`${MOVE}place p\ninstance m = Move(); a = p; a = p`, /bound twice/],
    [`${MOVE}place p[1..2]\ninstance m = Move(); a = p`, /p is a row; say which/],
    [`${MOVE}place p[1..2]\ninstance m[i in 1..2] = Move(); a = p[i + 1]`, /^7 .*for m\[2\].*3 is not in 1..2/],
    [`${MOVE}instance m = Move(s = 1)`, /^6 .*no parameter s; it has r/],
    [`${MOVE}instance m[i in 0..3] = Move(r = 2 - i)`, /^4 transition go of m\[3\], rate: must be/],
    [`${MOVE}instance m[1..2] = Move()\nmeasure x = X{m[3].go}`, /^7 .*3 is not in 1..2/],
    [`${MOVE}instance m = Move()\nmeasure x = E{m.a}`, /tokens in that place are #m.a/],
    [`${MOVE}instance m = Move()\nmeasure x = E{#m[1].a}`, /m is no row/],
    [`${MOVE}instance m[1..1e9] = Move()`, /^6 instance m, row: .*more than 2,000,000/],
    [`${MOVE}module B\n instance m[1..2000] = Move()\nend\ninstance b[1..2000] = B()`, /^9 .*more than 2,000,000/],
    ['place p[0..1e12]', /^1 .*more than 2,000,000/],
    ['place p[0..2]\ntransition t: p[3] -> ', /^2 .*3 is not in 0..2/],
    ['place p[0..2]\ntransition t: p -> ', /p is a row; say which/],
    ['place p\ntransition t: p[0] -> ', /p is no row/],
    ['instance m = Nothing()', /no module named Nothing/],
    ['module M(n)\nend\ninstance m = M()', /n has no default/],
    ['module M\n place p = nope\nend', /^2 .*no parameter named nope/],
    [
      'place p\ndefine d = #p\nmodule M\n transition t: -> ; when d\nend\ninstance m = M()',
      /^4 .*only through its ports/,
    ],
    [`${MOVE}instance a = Move(r = b.r)\ninstance b = Move(r = a.r)`, /read themselves/],
    [
      Array.from(
        { length: 40 },
        (_, i) =>
          `module M${i}(k = 1)\ninstance a = M${i + 1}(k = 2 * k)\ninstance b = M${i + 1}(k = 2 * k + 1)\nend\n`,
      ).join('') + 'module M40(k = 1)\nend\ninstance top = M0',
      /instance top.*more than 2,000,000/,
    ],
    ['module M\n place p', /^1 .*has no "end"/],
    ['port p', /stands in a module/],
    [`${MOVE}instance m = Move()\ntransition t: m.a -> `, /cannot reach into an instance/],
    ['module M(x = 1)\n measure m = x\nend\nparam a = M(x = b).m\nparam b = a', /circle/],
    ['module M\n measure m = a\nend\nparam a = M().m', /circle/],
  ])('%#', (text, expected) => {
    expect(firstOf(text)).toMatch(expected);
  });

  test('one that only a member in the middle has is found when the net is compiled', () => {
    const net = parseSpn(`${MOVE}instance m[i in 1..3] = Move(r = if(i = 2, -1, 1))`);
    const problem = {
      element: net.modules[0].body.transitions[0].id,
      path: [{ instance: net.instances[0].id, index: 2 }],
    };
    expect(() => compile(net)).toThrow(expect.objectContaining({ problems: [expect.objectContaining(problem)] }));
  });

  test('a default that no instance takes is none', () => {
    expect(checkSpn('module M(t = 0)\n transition a: -> ; rate 1 / t\nend\ninstance m = M(t = 1)').mistakes).toEqual(
      [],
    );
  });
});
