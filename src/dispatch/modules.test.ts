import { describe, expect, test } from 'vitest';
import { compile } from '../engine/model/compile';
import { describeMarking } from '../engine/model/markings';
import { readMarking } from '../engine/simulation/criteria/read-marking';
import { isCount } from '../experiments/whole';
import { readNet } from '../formats';
import { readyModules } from '../formats/ready-modules';
import { parseSpn } from '../formats/spn/read';
import { writeSpn } from '../formats/spn/write';
import { writeNet } from '../jobs/write-net';
import { defineNet } from '../library/define-net';
import { MethodError } from '../net/errors';
import { meaningHash } from '../net/meaning';
import { withParameters } from '../net/overrides';
import { expectClose } from '../testing/close';
import { netText } from '../testing/nets';
import { runJob } from './run-job';

const READY = writeSpn(readyModules(), { layout: false });
const withReady = (text) => parseSpn(`${READY}\n${text}`);
const valuesOf = async (net, options = {}) => {
  const { measures } = await runJob('solve', { net, ...options });
  return Object.fromEntries(Object.entries(measures).map(([name, { value, reason }]) => [name, value ?? reason]));
};

describe('the modules that come ready', () => {
  // With l = 0.1 and m = 1, from the balance of each birth-death chain.
  test.each([
    ['Repairable(mttf = 10, mttr = 1).availability', 1 / 1.1],
    ['Spare(mttf = 10, mttr = 1).availability', 1.1 / 1.11],
    ['Spare(mttf = 10, mttr = 1).lifetime', (2 * 0.1 + 1) / 0.01],
    ['Spare(mttf = 10, mttr = 1, standby = 1).lifetime', (3 * 0.1 + 1) / (2 * 0.01)],
    ['KOutOfN(mttf = 10, mttr = 1).availability', 1.3 / (1.3 + 0.06 + 0.006)],
    ['KOutOfN(mttf = 10, mttr = 1).lifetime', (5 * 0.1 + 1) / (6 * 0.01)],
  ])('%s', async (result, expected) => {
    expectClose((await valuesOf(withReady(`place p\ntransition t: p -> p\nmeasure x = ${result}`))).x, expected);
  });

  test('a station is an M/M/c queue', async () => {
    const net = withReady(`place q\nplace done\ninstance s = Station(c = 2); input = q; output = done
      transition arrive: -> q\ntransition leave: done -> ; rate 5`);
    const found = await valuesOf(net);
    expectClose(found['s.jobs'], 4 / 3);
    expectClose(found['s.response'], 4 / 3);
    expectClose(found['s.utilisation'], 0.5);
  });
});

describe('a result as an input', () => {
  const QUEUE = 'place q; capacity 1\ntransition in: -> q\ntransition out: q -> ; rate a\nmeasure full = E{#q}';
  const net = withReady(`param t = 3\nparam a = 2 * Repairable(mttf = t, mttr = 1).availability\n${QUEUE}`);
  const full = (t) => 1 / (1 + (2 * t) / (t + 1));

  test('the case', async () => {
    const load = 0.9 / (500 / 508);
    expectClose((await valuesOf(parseSpn(netText('cases/modules/result-as-input.spn')))).n, load / (1 - load));
  });

  test('is solved again at each point of a study', async () => {
    const { points } = await runJob('sweep', { net, vary: { t: [1, 4] } });
    for (const { set, measures } of points) expectClose(measures.full.value, full(set.t));
    expect(points).toHaveLength(2);
    expectClose((await valuesOf(net, { set: { a: 4 } })).full, 0.2);
  });

  test('in other jobs', async () => {
    expect((await runJob('states', { net })).states).toBe('2');
    const { measures } = await runJob('bounds', { net });
    expect(measures.full.low <= full(3) + 1e-9 && full(3) - 1e-9 <= measures.full.high).toBe(true);
    expect((await writeNet(net, 'jani')).content).toContain('0.75');
  });

  test('chained, in arguments, and as the size of a row', async () => {
    const chained = withReady(`param a = Repairable(mttf = 3, mttr = 1).availability
      module Outer(x = Repairable(mttf = a, mttr = 0.25).availability)\n measure y = 4 * x\n place p\nend
      param n = round(Outer().y)
      instance r[i in 1..n] = Repairable(mttf = Repairable(mttf = i, mttr = 1).availability, mttr = 1)
      measure up = E{#r.up}`);
    expectClose((await valuesOf(chained)).up, 1 / 3 + 2 / 5 + 3 / 7);
  });

  test("may have the name of the module's measure", async () => {
    const module = 'module M\n measure up = 0.75\n measure down = 1 - up\nend';
    expect((await valuesOf(parseSpn(`${module}\nparam up = M().up\nparam a = 4 * M().down\n${QUEUE}`))).full).toBe(0.5);
  });

  test('one that cannot be had stops a net, but in a measure only that', async () => {
    const module = 'module M\n place p\n transition t: -> p\n measure n = E{#p}\nend\n';
    const refused = runJob('solve', { net: parseSpn(`${module}param a = M().n\n${QUEUE}`) });
    await expect(refused).rejects.toThrow(MethodError);
    await expect(refused).rejects.toThrow(/parameter a: M\(\)\.n cannot be solved exactly/);
    const found = await valuesOf(parseSpn(`${module}param a = 1\n${QUEUE}\nmeasure other = M().n`));
    expect(found).toEqual({ full: 0.5, other: expect.stringMatching(/cannot be solved exactly/) });
  });
});

describe('files', () => {
  const TEXT = `title "Line"
    param mu = 2\nparam N = 2
    // A step.
    module Stage(r = mu, k) // of the line
      description "One step"
      param half = r / 2 // local
      port a\n port b
      transition go: a -> b; rate 2 * half * k
      fact X{go} <= 100
      draw place a at (1, 2)
      // last words
    end // of Stage
    place p[i in 0..N] = i = 0
    instance s[i in 1..N] = Stage(k = i); a = p[i - 1]; b = p[i] // stages
    transition back: p[N] -> p[0]; rate mu
    measure first = E{#p[0]}
    draw instance s at (10, 20)\ndraw binding s.a; via (3, 4)\ndraw input p[N] -> back; curved`;
  const net = parseSpn(TEXT);

  test.each(['spn', 'json', 'pnml'])('%s reads back whole', async (format) => {
    const { content } = await writeNet(net, format);
    const text = writeSpn(readNet(content, `a.${format}`).net);
    expect(text).toBe(writeSpn(net));
    for (const [comment] of TEXT.matchAll(/\/\/.*/g)) expect(text).toContain(comment);
  });

  test('PNML that another tool has edited is read as it stands', async () => {
    const { content } = await writeNet(net, 'pnml');
    const { net: flat, warnings } = readNet(content.replace(/(<initialMarking>\s*<text>)1/, '$12'), 'a.pnml');
    expect([flat.modules, flat.places[0].tokens]).toEqual([undefined, '2']);
    expect(String(warnings)).toMatch(/without its modules/);
  });

  test.each(['greatspn', 'timenet', 'pipe'])('%s gets the flat net', async (format) => {
    const flat = readNet((await writeNet(net, format)).content, 'a.xml').net;
    expect(flat.transitions.map(({ name }) => name).sort()).toEqual(['back', 's_1_go', 's_2_go']);
    expectClose((await valuesOf(flat, { measure: { first: 'E{#p_0}' } })).first, 0.4);
  });

  test('the unfolded net keeps only the parameters that it can follow', async () => {
    const { net: flat } = await runJob('unfold', { net: withParameters(net, { 's.r': 'mu' }) });
    expect(flat.parameters.map(({ name }) => name).filter((name) => name === 'N')).toEqual([]);
    expectClose((await valuesOf(flat)).first, 0.4);
  });

  test('the hash follows what a module means, and not its drawing or comments', () => {
    const hashWith = (from, to) => meaningHash(parseSpn(TEXT.replace(from, to)));
    expect([hashWith('(1, 2)', '(5, 5)'), hashWith('// local', '')]).toEqual([meaningHash(net), meaningHash(net)]);
    expect(hashWith('r / 2', 'r / 3')).not.toBe(meaningHash(net));
  });

  test("an instance's parameter and a module's default can be set", async () => {
    expectClose((await valuesOf(net, { set: { 's.k': 1 } })).first, 1 / 3);
    expectClose((await valuesOf(net, { set: { 'Stage.r': 1 } })).first, 0.5);
  });

  test('defineNet says the same', () => {
    const defined = defineNet({
      parameters: { mu: 2, N: 2 },
      modules: {
        Stage: {
          parameters: { r: 'mu', k: null },
          locals: { half: 'r / 2' },
          ports: { a: 0, b: 0 },
          transitions: { go: { from: { a: 1 }, to: { b: 1 }, rate: '2 * half * k' } },
          facts: ['X{go} <= 100'],
        },
      },
      places: { p: { row: 'i in 0..N', tokens: 'i = 0' } },
      instances: {
        s: { module: 'Stage', row: 'i in 1..N', arguments: { k: 'i' }, ports: { a: 'p[i - 1]', b: 'p[i]' } },
      },
      transitions: { back: { from: { 'p[N]': 1 }, to: { 'p[0]': 1 }, rate: 'mu' } },
      measures: { first: 'E{#p[0]}' },
    });
    const bare = { layout: false, comments: false };
    expect(writeSpn(defined, bare)).toBe(writeSpn(net, bare));
  });

  test("the bounds take a module's facts for each instance", async () => {
    // Each stage passes 0.8 tokens in a unit of time.
    const wrong = parseSpn(TEXT.replace('<= 100', '<= 0.5'));
    await expect(runJob('bounds', { net: wrong })).rejects.toThrow(/cannot satisfy X\{go\} <= 0.5, in s\[\d\]/);
  });
});

describe('a count', () => {
  test.each([
    'instance s = KOutOfN(k = K - 1, n = 5, mttf = 1, mttr = 1)\nmeasure x = P{s.ok}',
    'param a = KOutOfN(k = K - 1, n = 5, mttf = 1, mttr = 1).availability\nplace p\nmeasure x = a',
    'instance u[1..5] = Repairable(mttf = 1, mttr = 1)\nmeasure x = P{count(i in 1..5: u[i].ok) >= K - 1}',
  ])('is known for one in %s', (text) => {
    expect(isCount(withReady(`param K = 3\n${text}`), 'K', [3], [3])).toBe(true);
  });

  test('is not a time that is passed on', () => {
    const net = withReady('param K = 3\ninstance s = KOutOfN(mttf = K + 1)\nmeasure x = P{s.ok}');
    expect(isCount(net, 'K', [3], [3])).toBe(false);
  });
});

test('reports name the nodes of instances without quotes, as a marking is read', () => {
  const model = compile(withReady('instance u[1..2] = Repairable()\nplace "a b" = 1'));
  const text = describeMarking(model, model.initial);
  expect(text).toBe('"a b" + u[1].crew + u[1].up + u[2].crew + u[2].up');
  expect(readMarking(model, text)).toEqual(model.initial);
});

test('racks that share their crews, and each have their own power, take one lumping', async () => {
  const net = withReady(`module Rack()\nport crew\ninstance host[1..3] = Repairable(mttf = 10, mttr = 1); crew = crew
      instance power = Repairable(mttf = 4, mttr = 1)\ndefine ok = power.ok AND #host.up > 0\nend
      place crew = 1\ninstance rack[1..5] = Rack(); crew = crew\nmeasure x = P{count(i in 1..5: rack[i].ok) = 0}`);
  const { measures, solved } = await runJob('solve', { net });
  // With k of the 15 hosts down, by the machine-repair formula, any k are equally likely.
  const choose = (n, k) => (k < 0 || k > n ? 0 : k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);
  const weights = Array.from({ length: 16 }, (_, k) => k).map((k, _, all) =>
    all.slice(0, k).reduce((weight, j) => weight * 0.1 * (15 - j), 1),
  );
  const sum = (terms) => terms.reduce((a, b) => a + b);
  const allDown = (n) => sum(weights.map((w, k) => (w * choose(15 - n, k - n)) / choose(15, k))) / sum(weights);
  const expected = sum([0, 1, 2, 3, 4, 5].map((on) => choose(5, on) * 0.8 ** on * 0.2 ** (5 - on) * allDown(3 * on)));
  expectClose(measures.x.value, expected);
  expect(Number(solved)).toBeLessThan(3000);
});
