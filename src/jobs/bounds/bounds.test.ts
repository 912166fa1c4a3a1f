import { describe, expect, test } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import { withMeasures, withParameters } from '../../net/overrides';
import { boundsOf, expectInside } from '../../testing/bounds';
import { netText } from '../../testing/nets';
import { formatBounds } from '../../net/numbers';

const queue = (arrival: number, service = 'rate 2') => `
  place jobs
  transition arrive: -> jobs; rate ${arrival}
  transition serve: jobs -> ; ${service}
  measure flow = X{serve}
  measure length = E{#jobs}`;

test('the ring of 200 jobs flows no faster than its slowest server', async () => {
  const { measures } = await boundsOf(withParameters(parseSpn(netText('reference/ring.spn')), { N: 200 }));
  expect(measures.flow).toMatchObject({ high: 1, bottleneck: { high: { transitions: ['s1'] } } });
});

test("a four-way fork and join keeps its 12/37, which the paper's (7) would exclude", async () => {
  const branches = [1, 2, 3, 4];
  const all = (name: string) => branches.map((at) => `${name}${at}`).join(' + ');
  const { measures } = await boundsOf(`
    ${branches.map((at) => `place a${at} = 1\nplace b${at}\ntransition t${at}: a${at} -> b${at}`).join('\n')}
    transition join: ${all('b')} -> ${all('a')}
    measure flow = X{join}`);
  // At worst the five delays follow one another, and at best the four run side by side.
  expect(measures.flow).toMatchObject({ low: 1 / 5, high: 1 / 2 });
  expectInside(measures.flow, 12 / 37, 'flow');
});

describe('open nets', () => {
  test.each(['rate 2', 'delay uniform(0, 1)'])('a stable queue passes on all that comes (%s)', async (service) => {
    const { flow, length } = (await boundsOf(queue(1, service))).measures;
    expect(flow).toMatchObject({ low: 1, high: 1 });
    expect(length).toMatchObject({ low: 0.5, high: null, reason: expect.stringContaining('tokens in jobs') });
  });

  test('an unstable queue is not taken to be in balance', async () => {
    const { measures, assumptions } = await boundsOf(queue(3));
    expect(measures.flow.high).toBe(2);
    expect(assumptions.join()).toContain('Tokens may pile up in jobs');
  });

  test('stable queues of every colour pass on all that comes', async () => {
    const { measures, method } = await boundsOf(`colour C = 1..1000\nvar x: C\nplace jobs: C
      transition arrive: -> <x> jobs\ntransition serve: <x> jobs -> ; rate 2\nmeasure flow = X{serve}`);
    expect(method).toBe('symmetric');
    expect(measures.flow).toMatchObject({ low: 1000, high: 1000 });
  });

  test('one colour may flood, although all the servers together would cope', async () => {
    const { measures } = await boundsOf(`colour C = 1..3\nvar x: C\nplace start = 1\nplace chosen: C\nplace jobs: C
      transition choose: start -> <x> chosen; immediate
      transition arrive: -> <x> jobs; rate 2; read <x> chosen
      transition serve: <x> jobs -> ; rate 1
      measure flow = X{serve}`);
    expectInside(measures.flow, 1, 'flow');
  });
});

test('the shares of an immediate transition are read in vanishing markings', async () => {
  const { measures } = await boundsOf(`place idle = 1\nplace a\nplace b\nplace c
    transition go: idle -> a
    transition split: a -> [#a / 2] b | [1 - #a / 2] c; immediate
    transition fromB: b -> idle\ntransition fromC: c -> idle
    measure half = X{fromB}`);
  expectInside(measures.half, 1 / 4, 'half');
});

test('a ratio that is 0 keeps that value when its divisor is tiny', async () => {
  const net = parseSpn(`place p0 = 3\nplace p1\nplace p2 = 2\nplace p3\nplace p4
    transition t0: (min(#p0, 2)) p0 -> (min(#p0, 2)) p1; rate 1e-9
    transition t1: 2 p1 -> 2 p2; immediate\ntransition t2: p2 -> p3; immediate
    transition t3: 2 p3 -> 2 p4; rate 5\ntransition t4: p4 + p0 -> p0 + p2; servers 2`);
  // The other measures leave the solver at a point from which the ratio's bound is a difference of near equals.
  const each = (term: (at: number) => string | string[]) => [0, 1, 2, 3, 4].flatMap(term);
  const terms = [
    ...each((at) => `E{#p${at}}`),
    ...each((at) => `P{#p${at} > 0}`),
    ...each((at) => `X{t${at}}`),
    ...['P{#p0 = 1 IF #p1 < 2}', 'E{#p0} / X{t0}', 'E{#p0 ^ 2}'],
    ...each((at) => [`P{#p${at} > 1}`, `P{#p${at} > 2}`]),
  ];
  const { measures } = await boundsOf(withMeasures(net, Object.fromEntries(terms.map((term) => [term, term]))));
  // p0 runs empty, and t0 then fires for ever with a weight of 0.
  expect(measures['E{#p0} / X{t0}'].low).toBe(0);
});

test('rates 600 orders of magnitude apart do not underflow to a contradiction', async () => {
  const { measures } = await boundsOf(`place a = 1\nplace b
    transition fast: a -> b; rate 1e300\ntransition slow: b -> a; rate 1e-300
    measure flow = X{fast}\nmeasure waiting = E{#b}`);
  expectInside(measures.flow, 1e-300, 'flow', 1e-308);
  expectInside(measures.waiting, 1, 'waiting');
});

test('every place of a large net gets a bound from the state equation', async () => {
  const stages = [...Array(300).keys()];
  const { measures } = await boundsOf(`place left = 5
    ${stages.map((at) => `place p${at}\ntransition t${at}: ${at > 0 ? `p${at - 1}` : 'left'} -> p${at}`).join('\n')}
    transition leak: left -> \nmeasure last = E{#p299}`);
  expect(measures.last.high).toBe(5);
});

describe('facts', () => {
  test('on a marking or on an average tighten the bounds, and are listed as trusted', async () => {
    const { measures, assumptions } = await boundsOf(queue(1), { facts: ['E{#jobs} <= 4'] });
    expect(measures.length.high).toBe(4);
    expect(assumptions).toContain('Taken on trust: E{#jobs} <= 4.');
    // The server is busy half the time, and then holds at most 6.
    expect((await boundsOf(queue(1), { facts: ['#jobs < 7'] })).measures.length.high).toBe(3);
  });

  test.each([
    ['X{serve} >= 3', /infeasible: the net cannot satisfy X\{serve\} >= 3/],
    ['#jobs', /a fact compares two things/],
    ['X{serve} * E{#jobs} <= 1', /sums of multiples/],
    ['T{#jobs = 2} <= 1', /only the long-run terms/],
  ])('%s is refused', (fact, reason) => expect(boundsOf(queue(1), { facts: [fact] })).rejects.toThrow(reason));
});

test('a loop of immediate transitions is named as the cause of an infeasible program', async () => {
  const loop = 'place a = 1\nplace b\ntransition t: a -> b; immediate\ntransition u: b -> a; immediate';
  await expect(boundsOf(loop)).rejects.toThrow(/time stops/);
});

test('bounds are rounded outwards', () => {
  expect(formatBounds({ low: 2 / 3, high: 4 / 3 })).toEqual({ low: '0.66666666', high: '1.3333334' });
  expect(formatBounds({ low: -3e-15, high: 0.5 }).low).toBe('0');
  expect(formatBounds({ low: -3e-15, high: 0 }).low).toBe('-3e-15');
});
