import { expect, test } from 'vitest';
import { parseSpn } from '../../../formats/spn/read';
import { binary, constant, variable } from '../../../net/expression/formula';
import { rewardOf } from '../../../net/query';
import { expectClose } from '../../../testing/close';
import { randomTokenNet } from '../../../testing/token-nets';
import { Reference } from '../../../testing/token-reference';
import { compile } from '../../model/compile';
import { randomStream } from '../../stats/random';
import { generatedKernel } from '../generated-kernel';
import { kernelFor } from '../kernel';
import { NO_PROBE, startRun } from '../run';
import { withSlots } from '../slots';
import { TableKernel } from '../table-kernel';
import { Tokens } from './tokens';
import { evaluate } from '../../../net/expression/formula';

// Raise it to search further.
const NETS = 48;

function forEachNet(count, lone, act) {
  for (let seed = 1; seed <= count; seed++) {
    const text = randomTokenNet(seed, lone(seed));
    try {
      act(compile(parseSpn(text)), seed);
    } catch (error) {
      error.message = `${error.message}\nin net ${seed}:\n${text}`;
      throw error;
    }
  }
}

function same(actual, expected, what) {
  if (JSON.stringify(actual) !== JSON.stringify(expected)) expect(actual, what).toEqual(expected);
}

function close(actual, expected, what) {
  if (actual !== expected && !(Math.abs(actual - expected) < 1e-6)) expect(actual, what).toBe(expected);
}

test('on random nets the kernel does what a plain interpreter of the notation does', () => {
  const fired = new Set();
  forEachNet(
    NETS,
    () => false,
    (source, seed) => {
      const model = withSlots(source);
      const [kernel, run] = [kernelFor(model, NO_PROBE), startRun(model, NO_PROBE, randomStream(seed, 1))];
      const held = (t) => kernel.bindings(run, t, 50).filter((binding) => binding.held);
      const initial = source.places.map((_, place) => kernel.queue(run, place).sort((a, b) => a.id - b.id));
      const reference = new Reference(source, initial, (t, ids) =>
        held(t).some(({ tokens }) => `${tokens}` === `${ids}`),
      );
      for (let step = 0; step < 40 && reference.counts.every((count) => count < 12); step++) {
        same([...run.marking.subarray(0, source.places.length)], reference.counts, `counts at step ${step}`);
        close(evaluate(rewardOf(model.queries[0]), run.marking), reference.read(rewardOf(source.queries[0])), 'totals');
        for (const [place, { queue }] of source.places.entries())
          if (queue)
            same(
              kernel.queue(run, place).map(({ id, fields }) => [id, fields]),
              reference.inOrder(place).map(({ id, fields }) => [id, fields]),
              `queue ${place} at step ${step}`,
            );
        for (const [t, { name, binds, delay }] of source.transitions.entries()) {
          if (!binds) continue;
          const own = new Map(held(t).map(({ tokens, dueIn }) => [`${tokens}`, dueIn]));
          const keys = reference.servers[t].map(({ binding }) => `${binding.map(({ id }) => id)}`);
          same([...own.keys()].sort(), [...keys].sort(), `servers of ${name} at step ${step}`);
          for (const [at, server] of delay ? reference.servers[t].entries() : [])
            if (server.left > 1e-6)
              close(own.get(keys[at]), reference.dueIn(t, server), `clock of ${name} at step ${step}`);
        }
        // The odds among the transitions that race are those of their rates or weights.
        const racing = kernel
          .enabled(run)
          .transitions.filter(({ dueIn, probability }) => dueIn === undefined && probability > 0);
        const intensities = racing.map(({ transition }) => reference.intensities(transition));
        if (intensities.every(({ length }) => length === 1))
          for (const [at, { probability }] of racing.entries())
            close(probability / racing[0].probability, intensities[at][0] / intensities[0][0], `odds at step ${step}`);
        const firing = kernel.fire(run);
        if (!firing) break;
        reference.follow(firing);
        fired.add(`${source.transitions[firing.transition]?.kind} ${firing.taken?.length}`);
      }
    },
  );
  for (const kind of ['immediate', 'exponential', 'general', 'calendar'])
    expect([...fired]).toEqual(expect.arrayContaining([`${kind} 1`, `${kind} 2`]));
});

test('a run takes one path in generated code and in tables, whole or in slices, and wherever it is sent', () => {
  let generated = 0;
  forEachNet(
    NETS / 2,
    (seed) => seed % 3 > 0,
    (source, seed) => {
      const model = withSlots(source);
      const fields = [...model.places.keys()].filter((slot) => model.places[slot].holds?.token === 0);
      const probe = {
        integrands: [rewardOf(model.queries[0]), constant(0)],
        impulses: fields.map((slot) => ({ column: 1, transition: 3, value: binary(variable(slot), '+', constant(1)) })),
        holding: 'sampled',
      };
      const tables = () => new TableKernel(model, probe, new Tokens(model, probe));
      const fastest = generatedKernel(model, probe, new Tokens(model, probe));
      generated += Number(fastest !== undefined);
      const kernels = [fastest ?? tables(), tables()];
      const start = () => startRun(model, probe, randomStream(seed, 2));
      const [whole, other] = [start(), start()];
      kernels[1].advance(whole, 150);
      let sliced = start();
      for (let slice = 0; sliced.firings < whole.firings; slice++) {
        const kernel = kernels[slice % 3 === 2 ? 1 : 0];
        if (kernel.advance(sliced, Math.min(1 + 3 * slice, 150 - sliced.firings)) === 'dead') break;
        kernel.advance(other, 3);
        sliced = structuredClone(sliced);
      }
      const viewer = kernelFor(model, NO_PROBE);
      const seen = (run) => ({
        path: [run.random, run.counts, run.clocks.agenda.now, run.marking.subarray(0, source.places.length)],
        queues: source.places.map((_, place) => viewer.queue(run, place)),
      });
      same(seen(sliced), seen(whole));
      for (const [column, sum] of whole.sums.entries()) expectClose(sliced.sums[column], sum, 1e-9);
    },
  );
  expect(generated).toBeGreaterThan(NETS / 8);
});
