import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runJob } from '../../dispatch/run-job';
import { InputError } from '../../net/errors';
import { withParameters } from '../../net/overrides';
import { validate } from '../../net/validate';
import { expectClose } from '../../testing/close';
import { expectSameMoves, movesOf } from '../../testing/moves';
import { randomNets } from '../../testing/random-nets';
import { sample } from '../../testing/samples';
import { netText, referenceCases } from '../../testing/nets';
import { readPnpro } from '../greatspn/read-project';
import { GREATSPN_EXPORTER } from '../greatspn/write';
import { parseSpn } from '../spn/read';
import { readTimeNet } from '../timenet/read';
import { TIMENET_EXPORTER } from '../timenet/write';
import { exportWith } from './export';

const FORMATS = [
  { tool: 'GreatSPN', write: (net) => exportWith(GREATSPN_EXPORTER, net, true), read: readPnpro },
  { tool: 'TimeNET', write: (net) => exportWith(TIMENET_EXPORTER, net, true), read: readTimeNet },
];
const solved = async (net, time?: number) => (await runJob('solve', { net, time })).measures;

describe.each(FORMATS)('written for $tool and read back', ({ tool, write, read }) => {
  const again = (net) => read(write(net).content).net;

  test('a random net makes the same moves', () => {
    let compared = 0;
    const property = fc.property(randomNets(), (net) => {
      try {
        expectSameMoves(movesOf(again(net), net.places.length), movesOf(net));
        compared++;
      } catch (error) {
        if (tool !== 'TimeNET' || !(error instanceof InputError && /no form for (mod|floor)/.test(error.message)))
          throw error;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
    expect(compared).toBeGreaterThan(20);
  });

  // The first case of each net.
  const cases = referenceCases.filter(({ file }, at) => referenceCases.findIndex((each) => each.file === file) === at);
  for (const { file, set, time, measures } of cases) {
    test(`${file} has the same solution, or the writer says why not`, async () => {
      const net = withParameters(parseSpn(netText(`reference/${file}`)), set);
      const { content, warnings } = write(net);
      const differs = warnings.some((warning) => warning.startsWith('results will differ'));
      expect(differs).toBe(tool === 'GreatSPN' && file === 'interrupted-age.spn');
      if (differs) return;
      expect(validate(read(content).net)).toEqual([]);
      const found = await solved(read(content).net, time);
      for (const [name, value] of Object.entries(measures)) expectClose(found[name].value, value);
    });
  }

  test.each([
    ['uniform(1, 3)', 2],
    ['erlang(3, 2)', 1.5],
    ['gamma(2, 4)', 0.5],
    ['triangular(1, 2, 6)', 3],
    ['hyperexp(0.25, 1, 0.75, 3)', 0.5],
    ['empirical(1, 2, 6)', 3],
    ['expoly(0.5, 0, 1, 0.5 * exp(1 - x), 1, inf)', 1.25],
  ])('the delay %s keeps its mean', async (delay, mean) => {
    const net = parseSpn(
      `place a = 1\nplace b\ntransition t: a -> b; delay ${delay}\ntransition u: b -> a\nmeasure m = P{#b = 1}`,
    );
    expectClose((await solved(again(net))).m.value, 1 / (1 + mean), 1e-8);
  });

  test('drawing a bag after a fixed delay interrupts nothing', async () => {
    const net = parseSpn(`place a = 1\nplace b\ntransition t: a -> [0.25] a | [0.75] b; delay det(2); when #b = 0
      transition u: b -> a; rate 3\nmeasure m = X{t}`);
    expectClose((await solved(again(net))).m.value, 1 / (2 + 0.75 / 3));
  });

  test('parameters and markings that are expressions become the numbers that its solvers need', () => {
    const { content, warnings } = write(parseSpn('param N = 4\nparam mu = 1 / N\nplace a = N\nplace b = N - 1'));
    const { parameters, places } = read(content).net;
    expect([parameters[1].value, ...places.map(({ tokens }) => tokens)]).toEqual(['0.25', 'N', '3']);
    expect(warnings).toEqual(['expressions were replaced by their present values: b and mu']);
  });

  test('a delay that it lacks is refused, with its transition', () => {
    expect(() => write(parseSpn('transition t: -> ; delay weibull(2, 1)'))).toThrow(
      /transition t: .* no form for this weibull/,
    );
  });

  test('hard names stay text, and their measures keep their meaning', () => {
    const net = parseSpn(sample('everything.spn'));
    const { content, warnings } = write(net);
    expect(warnings.join()).toMatch(/names were changed.*results will differ/s);
    const back = read(content).net;
    expect(validate(back)).toEqual([]);
    expect(back.measures.map(({ name }) => name)).toEqual([']]>']);
  });

  test('the drawing keeps its shape', () => {
    const net =
      parseSpn(`place p = 1\ntransition t: p -> \ndraw place p at (-100, 0)\ndraw transition t at (100, 40); rotate 90
      draw input p -> t; via (-40, 100) (40, 100)`);
    const [{ nodes, arcs }] = again(net).pages;
    expect(Object.values(nodes)).toEqual([
      { x: 80, y: 80 },
      { x: 280, y: 120, rotation: 90 },
    ]);
    expect(Object.values(arcs)).toEqual([
      {
        bends: [
          { x: 140, y: 180 },
          { x: 220, y: 180 },
        ],
      },
    ]);
  });
});
