import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import { withParameters } from '../../net/overrides';
import { boundsOf, checkAgainstExact, expectInside } from '../../testing/bounds';
import { randomNets } from '../../testing/random-nets';
import { netText, referenceCases } from '../../testing/nets';
import { simulateText } from '../../testing/simulate';

const runs = (numRuns: number) => ({ seed: 9, numRuns });

const EXPRESSIONS = [
  'P{#p0 = 1}',
  'P{#p0 > #p1 OR #p1 >= 2}',
  'P{#p0 + 2 * #p1 != 2 AND NOT #p1 = 0}',
  'P{0.3 * #p0 < #p1 / 7}',
  'E{#p0 * #p1 - abs(#p0 - #p1)}',
  'E{max(#p0, #p1 - 1) + min(#p0 - 1, #p1)}',
  'E{if(#p0 > 0, #p1 / #p0, 2) + #p1 ^ 2}',
  'E{#p1 IF #p0 > 0}',
  'E{#p0} / X{t0}',
  '(X{t1} - 1) / (1 + E{#p1}) * 3',
  'X{t0} * X{t1} - sqrt(E{#p0})',
];

/** Cycles through the same transitions, each with a token: a live and bounded marked graph. */
const cycles = fc.integer({ min: 2, max: 5 }).chain((count) => {
  const all = [...Array(count).keys()];
  const cycle = (minLength: number) =>
    fc.record({ through: fc.subarray(all, { minLength }), tokens: fc.integer({ min: 1, max: 3 }) });
  return fc.record({
    means: fc.array(fc.constantFrom(0.25, 0.7, 1, 3), { minLength: count, maxLength: count }),
    servers: fc.array(fc.constantFrom(1, 2, Infinity), { minLength: count, maxLength: count }),
    rings: fc.tuple(cycle(count), cycle(2), cycle(1)),
  });
});
type Cycles = typeof cycles extends fc.Arbitrary<infer Value> ? Value : never;

const edgesOf = ({ rings }: Cycles) =>
  rings.flatMap(({ through, tokens }) =>
    through.map((to, at) => ({ from: through.at(at - 1)!, to, tokens: at === 0 ? tokens : 0 })),
  );

/** With `rivals`, each of the first transitions has a twin that races it, or that an immediate choice may pick. */
function markedGraph(graph: Cycles, timing: (mean: number) => string, rivals?: 'race' | 'choice') {
  const edges = edgesOf(graph);
  const bag = (end: 'from' | 'to', t: number) =>
    edges.flatMap((edge, p) => (edge[end] === t ? [`p${p}`] : [])).join(' + ');
  const transitions = graph.means.map((mean, t) => {
    const [from, to, servers] = [bag('to', t), bag('from', t), String(graph.servers[t]).replace('Infinity', 'inf')];
    const line = (name: string, input: string, delay: number) =>
      `transition ${name}: ${input} -> ${to}; ${timing(delay)}; servers ${servers}`;
    if (!rivals || t > 1) return line(`t${t}`, from, mean);
    if (rivals === 'race') return `${line(`t${t}`, from, mean)}\n${line(`u${t}`, from, 1.2 * mean)}`;
    const picks = ['t', 'u'].map(
      (name, k) =>
        `place ${name}${t}Picked\ntransition ${name}${t}Pick: ${from} -> ${name}${t}Picked; immediate; weight ${k + 1}`,
    );
    return [...picks, line(`t${t}`, `t${t}Picked`, mean), line(`u${t}`, `u${t}Picked`, 2 * mean)].join('\n');
  });
  return [...edges.map(({ tokens }, p) => `place p${p} = ${tokens}`), ...transitions].join('\n');
}

const exponential = (mean: number) => `rate 1 / ${mean}`;
const rivalry = fc.constantFrom(undefined, 'race' as const, 'choice' as const);

describe('exact values lie inside their bounds', () => {
  test('on random live bounded nets', async () => {
    let checked = 0;
    await fc.assert(
      fc.asyncProperty(cycles, rivalry, async (graph, rivals) => {
        checked += await checkAgainstExact(parseSpn(markedGraph(graph, exponential, rivals)), { live: true });
      }),
      runs(20),
    );
    expect(checked).toBeGreaterThan(200);
  });

  test('on random nets with priorities, inhibitors, guards, bags and marking-dependent parts, live or not', async () => {
    let checked = 0;
    await fc.assert(
      fc.asyncProperty(fc.oneof(randomNets(), randomNets({ rich: false })), async (net) => {
        checked += await checkAgainstExact(net, { extra: EXPRESSIONS });
      }),
      runs(60),
    );
    expect(checked).toBeGreaterThan(500);
  });

  test('to eight digits, when rates are up to 24 orders of magnitude apart', async () => {
    const powers = fc.array(fc.integer({ min: -12, max: 12 }), { minLength: 5, maxLength: 5 });
    let checked = 0;
    await fc.assert(
      fc.asyncProperty(cycles, powers, async (graph, exponents) => {
        const stiff = { ...graph, means: graph.means.map((mean, t) => mean * 10 ** exponents[t]) };
        const net = parseSpn(markedGraph(stiff, exponential, 'race'));
        checked += await checkAgainstExact(net, { relative: true });
      }),
      runs(20),
    );
    expect(checked).toBeGreaterThan(200);
  });

  const longRun = referenceCases.filter(
    ({ time, measures }) => time === undefined && Object.keys(measures ?? {}).length > 0,
  );
  test('on every reference net', async () => {
    let bounded = 0;
    for (const { file, set, measures } of longRun) {
      const found = await boundsOf(withParameters(parseSpn(netText(`reference/${file}`)), set));
      for (const [name, value] of Object.entries(measures)) {
        expectInside(found.measures[name], value, `${file} ${name}`);
        if (found.measures[name].high !== null) bounded++;
      }
    }
    expect(bounded).toBeGreaterThan(30);
  });
});

test.each([
  ['deterministic', (mean: number) => `delay det(${mean})`],
  ['uniform', (mean: number) => `delay uniform(${mean / 4}, ${1.75 * mean})`],
  ['hyperexponential', (mean: number) => `delay hyperexp(0.8, ${2 / mean}, 0.2, ${1 / (3 * mean)})`],
  ['lognormal, age memory', (mean: number) => `delay lognormal(${Math.log(mean)}, 0.7); memory age`],
  ['resampled', (mean: number) => `delay uniform(0, ${2 * mean}); memory resample`],
])('simulated values with %s delays lie inside their bounds', async (_, timing) => {
  await fc.assert(
    fc.asyncProperty(cycles, rivalry, async (graph, rivals) => {
      const text = markedGraph(graph, timing, rivals);
      const simulated = await simulateText(text, { seed: 1, stop: 'firings', firings: 60_000 });
      const { measures } = await boundsOf(text);
      for (const [name, { value, low, high }] of Object.entries(simulated.measures)) {
        expectInside(measures[name], value!, `${text}\n${name}`, 1.5 * (high! - low!) + 0.005 * value! + 1e-3);
      }
    }),
    runs(5),
  );
});

test("a marked graph's upper bound on throughput is its slowest cycle's ratio, servers being self-loops", async () => {
  await fc.assert(
    fc.asyncProperty(cycles, fc.boolean(), async (graph, general) => {
      const edges = [...edgesOf(graph), ...graph.servers.map((tokens, t) => ({ from: t, to: t, tokens }))];
      const slowest = (path: number[], tokens: number): number =>
        Math.min(
          ...edges
            .filter(({ from, to }) => from === path.at(-1) && !path.slice(1).includes(to))
            .map((edge) =>
              edge.to === path[0]
                ? (tokens + edge.tokens) / path.reduce((time, t) => time + graph.means[t], 0)
                : slowest([...path, edge.to], tokens + edge.tokens),
            ),
        );
      const expected = Math.min(...graph.means.map((_, t) => slowest([t], 0)));
      const text = markedGraph(graph, general ? (mean) => `delay uniform(0, ${2 * mean})` : exponential);
      const { measures } = await boundsOf(`${text}\nmeasure flow = X{t0}`);
      expect(measures.flow.high).toBeCloseTo(expected, 10);
    }),
    runs(40),
  );
});
