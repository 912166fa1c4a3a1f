import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile } from '../../engine/model/compile';
import { FiringRule } from '../../engine/model/firing-rule';
import { coverability, coversAll } from '../../engine/states/coverability';
import { sampledMarkings } from '../../engine/states/estimate';
import { findPump } from '../../engine/states/unbounded';
import { firingsOf, markedPlaces, namedFirings, type NamedFiring } from '../../engine/states/witness';
import { markingsAtMost } from '../../engine/structure/marking-limit';
import { readNet } from '../../formats';
import { parseSpn } from '../../formats/spn/read';
import type { Net } from '../../net/types';
import { randomNets } from '../../testing/random-nets';
import { corpusCases, corpusText, hasCorpus } from '../../testing/corpus';
import { runJob } from '../../dispatch/run-job';

const judge = (text: string) => runJob('states', { net: parseSpn(text), behaviour: true });

/** Plays a sequence by the firing rule, and fails at a firing that is not enabled. */
function play(net: Net, firings: NamedFiring[]) {
  const model = compile(net);
  const [rule, marking] = [new FiringRule(model), model.initial.slice()];
  for (const { transition: name, bag = 0 } of firings) {
    const transition = model.transitions.findIndex((each) => each.name === name);
    expect(firingsOf(rule, marking)).toContainEqual({ transition, bag });
    rule.fire(transition, bag, marking);
  }
  return markedPlaces(model, marking);
}

/** The graph by the definitions: each marking with its distance, its firings and all that it can reach. */
function plainGraph(net: Net, limit = Infinity) {
  const model = compile(net);
  const rule = new FiringRule(model);
  const node = (marking: Float64Array, depth: number) => ({ marking, depth, edges: [] as [number, string][] });
  const nodes = new Map([[model.initial.join(), node(model.initial, 0)]]);
  for (const { marking, depth, edges } of nodes.values()) {
    if (nodes.size > limit) break;
    for (const { transition, bag } of firingsOf(rule, marking)) {
      const next = marking.slice();
      rule.fire(transition, bag, next);
      edges.push([transition, next.join()]);
      if (!nodes.has(next.join())) nodes.set(next.join(), node(next, depth + 1));
    }
  }
  const ahead = (key: string) => {
    const seen = new Set([key]);
    for (const each of seen) for (const [, next] of nodes.get(each)!.edges) seen.add(next);
    return seen;
  };
  return { nodes, ahead };
}

describe.skipIf(!hasCorpus)('the contest nets', () => {
  const small = corpusCases.filter(
    ({ file, states }) => /^mcc\/(explicit|unbounded)/.test(file) && !(Number(states) > 100_000),
  );
  test.each(small)('$file has its published counts and verdicts', async (published) => {
    const { net } = readNet(corpusText(`${published.file}`));
    const keys = 'states edges maxTokensPlace maxTokensMarking bounded deadlock live quasiLive safe stableMarking';
    const expected = keys.split(' ').flatMap((key) => (key in published ? [[key, published[key]]] : []));
    expect(await runJob('states', { net, behaviour: true })).toMatchObject(Object.fromEntries(expected));
  });
});

describe('behaviour', () => {
  test('agrees with the definitions on random nets, and its witnesses are shortest', async () => {
    for (const net of fc.sample(randomNets(), { seed: 1, numRuns: 150 })) {
      const result = await runJob('states', { net, behaviour: true });
      if (!result.bounded || !result.witnesses) throw new Error('these nets are bounded');
      const { nodes, ahead } = plainGraph(net);
      const all = [...nodes].map(([key, node]) => ({ key, ...node, ahead: ahead(key) }));
      const nearest = (holds: (node: (typeof all)[number]) => boolean) => all.find(holds)?.depth;
      const { witnesses } = result;
      expect(result.states).toBe(String(all.length));
      expect(witnesses.dead[0]?.firings.length).toBe(nearest(({ edges }) => edges.length === 0));
      expect(witnesses.irreversible?.firings.length).toBe(nearest((node) => !node.ahead.has(all[0].key)));
      expect(result.homeMarkings).toBe(
        String(all.filter(({ key }) => all.every((node) => node.ahead.has(key))).length),
      );
      for (const [t, { name }] of net.transitions.entries()) {
        const firing = all.filter(({ edges }) => edges.some(([each]) => each === t));
        const lost = nearest((node) => !firing.some(({ key }) => node.ahead.has(key)));
        const cycles = firing.some(({ key, edges }) => edges.some(([each, to]) => each === t && ahead(to).has(key)));
        expect(result.liveness[name]).toBe(firing.length === 0 ? 0 : lost === undefined ? 4 : cycles ? 3 : 1);
        if (firing.length > 0) expect(witnesses.liveness[name]?.firings.length).toBe(lost);
      }
      for (const [p, { name }] of net.places.entries()) {
        const marked = (...places: number[]) => all.some(({ marking }) => places.every((at) => marking[at] > 0));
        const apart = net.places.filter((_, q) => marked(q) && !marked(p, q)).map((place) => place.name);
        expect(result.mutualExclusion?.[name]).toEqual(marked(p) ? apart : undefined);
        expect(witnesses.bounds[name].marking[name] ?? 0).toBe(Math.max(...all.map(({ marking }) => marking[p])));
      }
      for (const { firings, marking } of [...witnesses.dead, ...Object.values(witnesses.bounds)]) {
        expect(play(net, firings)).toEqual(marking);
      }
    }
  });

  test('keeps token counts exact up to 2^53, and their sum beyond', async () => {
    const result = await judge('place a = 2^53 - 1\nplace b = 2^53\nplace c = 1\ntransition t: c -> a');
    expect(result).toMatchObject({ states: '2', maxTokensPlace: 2 ** 53, maxTokensMarking: String(2n ** 54n) });
  });

  test('names a loop of immediate transitions with no exit', async () => {
    const { warnings } = await judge(
      'place a = 1\nplace b\ntransition go: a -> b; immediate\ntransition back: b -> a; immediate',
    );
    expect(warnings).toEqual([expect.stringMatching(/no exit \(go and back\)/)]);
  });
});

describe('unbounded nets', () => {
  const SERVER = `place queue\nplace idle = 1\nplace busy\ntransition arrive: -> queue
    transition start: queue + idle -> busy; immediate\ntransition finish: busy -> idle`;

  test('names only the places that grow, and proves the rest', async () => {
    const result = await judge('place a = 2\nplace b\nplace out\ntransition t: a -> b + out\ntransition u: b -> a');
    expect(result).toMatchObject({
      bounds: { a: 2, b: 2, out: Infinity },
      deadlock: false,
      quasiLive: true,
      warnings: [],
    });
  });

  test('says so when a priority makes the coverability graph unsound', async () => {
    expect(await judge(SERVER)).toMatchObject({
      unboundedPlaces: ['queue'],
      bounds: { idle: 1 },
      warnings: [expect.stringMatching(/may miss markings.*start/)],
    });
  });

  test.each(['inhibit 20000 p', 'when #p < 20000', 'rate 20000 - #p', 'rate max(0, 1 - #p / 20000)'])(
    'does not take a source with "%s" for unbounded',
    async (clause) => expect(await judge(`place p\ntransition t: -> p; ${clause}`)).toMatchObject({ states: '20001' }),
  );

  test('sees through rates that stay positive', async () => {
    const result = await judge('place p = 1\ntransition birth: -> p; rate 2 * #p\ntransition death: p -> ; rate #p');
    expect(result).toMatchObject({ bounded: false, deadlock: true });
  });

  test('on random nets, a pump does repeat, and a sound graph covers every marking', () => {
    let covers = 0;
    const rich = fc.sample(randomNets({ open: true }), { seed: 2, numRuns: 300 });
    const plain = fc.sample(randomNets({ open: true, rich: false, immediate: false }), { seed: 2, numRuns: 150 });
    for (const net of [...rich, ...plain]) {
      const model = compile(net);
      const graph = coverability(model, 60);
      const pump = graph.unbounded.length > 0 ? findPump(model) : undefined;
      if (!pump) continue;
      const after = (rounds: number) =>
        play(net, namedFirings(model, [...pump.prefix, ...Array(rounds).fill(pump.loop).flat()]));
      const [before, grown] = [after(0), after(12)];
      for (const at of pump.places) expect(grown[`p${at}`]).toBeGreaterThanOrEqual((before[`p${at}`] ?? 0) + 12);
      if (!coversAll(graph)) continue;
      covers++;
      const covered = (marking: Float64Array) =>
        graph.nodes.some((node) => node.marking.every((tokens, p) => tokens === Infinity || tokens === marking[p]));
      expect([...plainGraph(net, 200).nodes.values()].every(({ marking }) => covered(marking))).toBe(true);
    }
    expect(covers).toBeGreaterThan(5);
  });
});

describe('reachability of a condition', () => {
  const net = parseSpn('place a = 1\nplace b\nplace n\ntransition t: a -> [0.5] b + n | [0.5] b\ntransition u: b -> a');

  test('gives a shortest sequence with its bags', async () => {
    expect(await runJob('reach', { net, condition: '#n = 2' })).toMatchObject({
      reachable: true,
      firings: [{ transition: 't', bag: 0 }, { transition: 'u' }, { transition: 't', bag: 0 }],
    });
  });

  test('proves a no on an unbounded net where it can, and otherwise says that it stopped', async () => {
    const never = await runJob('reach', { net, condition: '#a > 0 AND #b > 0' });
    expect(never).toMatchObject({ reachable: false, method: 'coverability' });
    await expect(runJob('reach', { net, condition: '#n = 1e9', maxStates: 1000 })).rejects.toThrow(/limit of 1,000/);
  });
});

describe('views', () => {
  const queue = parseSpn('place p; capacity 100\ntransition "a\\"b": -> p\ntransition s: p ->');

  test('a neighbourhood lies around its centre and marks its rim', async () => {
    const { nodes, complete } = await runJob('stateGraph', { net: queue, centre: { p: 50 }, maxNodes: 3 });
    expect(nodes.map(({ marking, open }) => [marking.p, open])).toEqual([
      [50, false],
      [51, true],
      [49, true],
    ]);
    expect(complete).toBe(false);
  });

  test('DOT keeps names within their quotes', async () => {
    const { text, nodes } = await runJob('stateGraphDot', { net: queue });
    expect(nodes).toBe(101);
    expect(text.replace(/"([^"\\]|\\.)*"/g, '')).not.toContain('"');
  });
});

describe('a ring with C(tokens + 5, 5) markings', () => {
  const stations = [0, 1, 2, 3, 4, 5];
  const ring = (each: number) =>
    parseSpn(stations.map((i) => `place p${i} = ${each}\ntransition t${i}: p${i} -> p${(i + 1) % 6}`).join('\n'));

  test('is counted alike by both methods', async () => {
    const expected = { states: '33649', edges: String(6 * 26334), maxTokensPlace: 18, deadlock: false };
    for (const method of ['explicit', 'symbolic'] as const) {
      expect(await runJob('states', { net: ring(3), method })).toMatchObject({ method, ...expected });
    }
  });

  test('gets a diagram when it is large, for counts and for conditions', async () => {
    const net = ring(8);
    expect(await runJob('states', { net })).toMatchObject({ method: 'symbolic', states: '2869685' });
    expect(await runJob('estimateStates', { net })).toMatchObject({ method: 'exact', states: '2869685' });
    const never = await runJob('reach', { net, condition: '#p0 > 24 AND #p3 >= 24' });
    expect(never).toMatchObject({ method: 'symbolic', reachable: false });
    const near = await runJob('reach', { net, condition: '#p1 = 10', method: 'symbolic' });
    expect(near.firings).toEqual([{ transition: 't0' }, { transition: 't0' }]);
  });

  test('has a limit from its invariant and a sampled estimate of the right size', () => {
    const model = compile(ring(3));
    expect(markingsAtMost(model)).toBe(33649n);
    expect(Math.abs(Math.log2(sampledMarkings(model) / 33649))).toBeLessThan(1);
  });
});
