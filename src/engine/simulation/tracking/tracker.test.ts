import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseSpn } from '../../../formats/spn/read';
import { binary, constant, evaluate, variable } from '../../../net/expression/formula';
import { attempt } from '../../../testing/attempt';
import { expectClose } from '../../../testing/close';
import { randomNets } from '../../../testing/random-nets';
import { compile } from '../../model/compile';
import { Enabling, FiringRule } from '../../model/firing-rule';
import { randomStream } from '../../stats/random';
import { cloneRun, startRun } from '../run';
import { TableKernel } from '../table-kernel';
import { Tracker } from './tracker';

const LAWS = [
  ['det', '1'],
  ['det', '0.5 + #p0'],
  ['uniform', '0', '2'],
];
const delays = fc.array(
  fc.option(fc.tuple(fc.constantFrom(...LAWS), fc.constantFrom('enabling', 'age')), { freq: 2 }),
  { minLength: 7, maxLength: 7 },
);

function withDelays(net, chosen) {
  const transitions = net.transitions.map((each, t) => {
    if (each.timing.kind !== 'exponential' || !chosen[t]) return each;
    const [[distribution, ...values], memory] = chosen[t];
    return {
      ...each,
      timing: { kind: 'general', distribution, arguments: values, servers: each.timing.servers, memory },
    };
  });
  return { ...net, transitions };
}

/** Units that share places, totals and factors in ways that are drawn at random. */
const fleets = fc
  .tuple(
    fc.constantFrom(
      'rate u / 9',
      'rate (1 + #down) * u / 90',
      'delay weibull(2, 3)',
      'delay det(2); when #busy < 3',
      'rate 2 - #busy / 2',
    ),
    fc.constantFrom(
      'immediate',
      'immediate; weight u',
      'immediate; priority 2; weight #busy',
      'rate 3 * #down[u] / #down',
      'delay det(0.5)',
    ),
    fc.constantFrom(
      '',
      '; when #busy + #down > 2',
      '; when #busy < u / 4',
      '; when any(v in U: #up[v] = 1 AND v > 20) AND #up[1] / #crews < 2',
    ),
    fc.constantFrom(
      'rate 1 / #busy',
      'delay uniform(0, 2); speed 1 / #busy',
      'delay uniform(0, #busy); memory age',
      'rate sum(v in U: v / 100 * #busy[v])',
    ),
  )
  .map(([fail, start, guard, mend]) =>
    parseSpn(`colour U = 1..26\nvar u: U\nplace up: U = <all>\nplace down: U\nplace busy: U\nplace crews = 5\nplace tools = 3
transition fail: <u> up -> <u> down; ${fail}
transition start: <u> down + crews + (1 + mod(u, 2)) tools -> <u> busy + (1 + mod(u, 2)) tools; ${start}${guard}
transition mend: <u> busy -> <u> up + crews; ${mend}
transition lend: tools -> ; rate 1\ntransition back: -> tools; rate 2; when #tools < 3`),
  );

const nets = fc.oneof(
  fc.tuple(fc.oneof(randomNets(), randomNets({ faulty: true })), fc.constantFrom(0, 1)),
  fc.tuple(
    fc.tuple(randomNets({ faulty: true }), delays).map(([net, chosen]) => withDelays(net, chosen)),
    fc.constantFrom(0, 1),
  ),
  fc.tuple(fleets, fc.constantFrom(1, 8, 16)),
);

function probeFor({ places, transitions }) {
  const intensities = transitions.flatMap(({ kind }, t) => (kind === 'exponential' ? variable(places.length + t) : []));
  const products = intensities.slice(-3).map((each) => binary(each, '*', variable(1)));
  return {
    integrands: [constant(1), variable(0), ...intensities, ...products],
    gauge: variable(1),
    holding: 'sampled',
  };
}

test('with gates and watchers, the chances, the clocks, the integrals and the faults are those of the firing rule', () => {
  const seen = new Set();
  fc.assert(
    fc.property(nets, ([net, crowd]) => {
      const model = compile(net);
      const [probe, rule] = [probeFor(model), new FiringRule(model)];
      const [kernel, tracker] = [
        new TableKernel(model, probe, undefined, { crowd }),
        new Tracker(model, probe, undefined, crowd),
      ];
      const { lottery, wiring } = tracker;
      const run = startRun(model, probe, randomStream(2, 0));
      const sums = probe.integrands.map(() => 0);
      let then = 0;
      const observer = ({ transition, marking, time }) => {
        const { count, transitions, intensities } = rule.enabled(marking, new Enabling(model));
        const variables = [...marking, ...model.transitions.map(() => 0)];
        const racing = [...transitions.subarray(0, count)].filter((t, k) => {
          variables[marking.length + t] = intensities[k];
          return !model.transitions[t].delay;
        });
        expect(variables[marking.length + transition]).toBeGreaterThan(0);
        tracker.load(marking);
        const total = racing.reduce((sum, t) => sum + variables[marking.length + t], 0);
        expectClose(lottery.total(lottery.level()), total, 1e-12, 1e-300);
        const strays = model.transitions.filter(({ delay }, t) => {
          const wanted = variables[marking.length + t];
          if (delay) return run.clocks.running[t] + Number(t === transition) !== rule.intensity(t, marking);
          const factor = wiring.gateOf[t] < 0 ? 1 : tracker.factors[wiring.gateOf[t]];
          return wanted > 0 && Math.abs((factor * tracker.variables[marking.length + t]) / wanted - 1) > 1e-12;
        });
        expect(strays).toEqual([]);
        for (const [i, each] of probe.integrands.entries())
          if (time > then) sums[i] += (time - then) * evaluate(each, variables);
        then = time;
        return false;
      };
      const end = attempt(() =>
        kernel.advance(run, 40, Infinity, -Infinity, Infinity, run.streak < 1 ? limited(observer) : undefined),
      );
      seen.add(end.split(':')[0]).add(wiring.gates.length > 0 && 'gates');
      expect(end).not.toMatch(/add up to infinity|AssertionError/);
      if (!end.includes(':')) sums.forEach((sum, i) => expectClose(run.sums[i], sum, 1e-9, 1e-9));
    }),
    { seed: 8, numRuns: 90 },
  );
  expect([...seen]).toEqual(expect.arrayContaining(['firings', 'dead', 'InputError', 'gates']));
});

/** Halts a loop of immediate transitions too. */
function limited(observer) {
  let firings = 0;
  return (firing) => observer(firing) || ++firings > 60;
}

test('generated steps, tables and a fresh kernel that takes up a clone all go the same way', () => {
  fc.assert(
    fc.property(nets, ([net, crowd]) => {
      const model = compile(net);
      const probe = { ...probeFor(model), interruptible: true };
      const make = (sprintAfter) => new TableKernel(model, probe, undefined, { crowd, sprintAfter });
      const kernels = [make(0), make(Infinity)];
      const runs = kernels.map(() => startRun(model, probe, randomStream(3, 0)));
      for (const [at, limits] of [[0], [30, 0.3], [7], [30, 6], [20, Infinity, 1, 3], [150]].entries()) {
        if (limits[1] < runs[0].time) continue;
        if (at === 5) [kernels[1], runs[1]] = [make(Infinity), cloneRun(runs[1])];
        const [first, second] = kernels.map((kernel, k) => attempt(() => kernel.advance(runs[k], ...limits)));
        expect(first).toBe(second);
        if (first.includes(':')) return;
        expect(runs[0]).toEqual(runs[1]);
      }
    }),
    { seed: 9, numRuns: 70 },
  );
});

test.each([0, Infinity])(
  'a factor may be below 0 while a shared one is 0 (generated steps after %d)',
  (sprintAfter) => {
    const model = compile(
      parseSpn(`colour U = 1..3\nvar u: U\nplace load: U\nplace on = 1\nplace off
transition add: -> <u> load; rate #on * (2 - #load[u])
transition burst: off -> off + 3 <1> load; rate 1; when #load[1] = 0
transition drop: <u> load -> ; rate 1
transition stop: on -> off; rate 1\ntransition go: off -> on; rate 1; when #load[1] < 3`),
    );
    const probe = probeFor(model);
    const run = startRun(model, probe, randomStream(1, 0));
    expect(new TableKernel(model, probe, undefined, { crowd: 2, sprintAfter }).advance(run, 2000)).toBe('firings');
    expect(run.counts[model.transitions.findIndex(({ name }) => name === 'burst')]).toBeGreaterThan(0);
  },
);
