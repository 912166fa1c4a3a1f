import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../engine/model/compile';
import { withMeasures } from '../../net/overrides';
import { expectClose } from '../../testing/close';
import { denseSolver, inner, plainGraph } from '../../testing/dense-solver';
import { randomNets } from '../../testing/random-nets';
import { runJob } from '../../dispatch/run-job';

const MEASURES = { mean: 'E{#p0 * #p1}', area: 'A{#p1}', fired: 'N{t0}', wait: 'T{#p0 + #p1 = 2}' };
const TIME = 0.7;

test('random nets agree with a plain dense solver', { timeout: 60_000 }, async () => {
  const seen = { solved: 0, traps: 0, vanishingStarts: 0, finiteWaits: 0, endlessWaits: 0 };
  for (const drawn of fc.sample(randomNets(), { seed: 4, numRuns: 400 })) {
    const net = withMeasures(drawn, MEASURES);
    const nodes = plainGraph(compile(net), 20);
    if (!nodes) continue;
    const dense = denseSolver(nodes);
    if (!dense) {
      await expect(runJob('solve', { net })).rejects.toThrow(/loop of immediate transitions/);
      seen.traps++;
      continue;
    }
    const close = (actual: number | null, expected: number) => expectClose(actual, expected, 1e-8, 1e-11);
    const tokens = (place: number) => nodes.map(({ marking }) => marking[place]);
    const products = nodes.map(({ marking }) => marking[0] * marking[1]);
    const { now, integral } = dense.at(TIME);
    const meeting = nodes.filter(({ marking }) => marking[0] + marking[1] === 2);
    const wait = dense.meanTime((marking) => marking[0] + marking[1] === 2);

    for (const [time, distribution] of [[undefined, dense.longRun()] as const, [TIME, now] as const]) {
      const { measures, places, transitions } = await runJob('solve', { net, time, method: 'ctmc' });
      close(measures.mean.value, inner(distribution, products));
      if (meeting.length > 0 && meeting.every(({ vanishing }) => vanishing)) expect(measures.wait.value).toBeNull();
      else close(measures.wait.value, wait);
      for (const [p, { name }] of net.places.entries()) {
        close(places[name].mean, inner(distribution, tokens(p)));
        close(places[name].utilisation, inner(distribution, tokens(p).map(Math.sign)));
      }
      for (const [t, { name }] of net.transitions.entries()) {
        close(transitions[name].throughput, dense.firings(distribution, t));
      }
      if (time === undefined) continue;
      close(measures.area.value, inner(integral, tokens(1)));
      close(measures.fired.value, dense.firings(integral, 0, true));
    }
    seen.solved++;
    if (nodes[0].vanishing) seen.vanishingStarts++;
    if (wait > 0) seen[wait < Infinity ? 'finiteWaits' : 'endlessWaits']++;
  }
  for (const count of Object.values(seen)) expect(count, JSON.stringify(seen)).toBeGreaterThan(10);
});
