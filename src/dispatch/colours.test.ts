import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { TokenGame } from '../engine/game/game';
import { fireSequence, parseSequence } from '../engine/game/sequence';
import { compile } from '../engine/model/compile';
import { readDraft } from '../formats';
import { parseSpn } from '../formats/spn/read';
import { withMeasures, withParameters } from '../net/overrides';
import { describeTokens, foldPlaces } from '../net/unfolding/folding';
import { expectClose } from '../testing/close';
import { runJob } from './run-job';

const sharedMemory = parseSpn(
  readFileSync(new URL('../../public/examples/shared-memory.spn', import.meta.url), 'utf8'),
);

// Machines that fail and are repaired apart from each other: machine x is down with probability x / (x + 3).
const machines = parseSpn(`
  param N = 3
  colour M = 1..N
  var x: M
  place up: M = <all>
  place down: M
  transition fail: <x> up -> <x> down; rate x
  transition mend: <x> down -> <x> up; rate 3`);
const DOWN = [1 / 4, 2 / 5, 3 / 6];
const MEAN_DOWN = DOWN[0] + DOWN[1] + DOWN[2];
const ALL_UP = (1 - DOWN[0]) * (1 - DOWN[1]) * (1 - DOWN[2]);

test('the shared-memory model gives the answers of its plain twin', async () => {
  const result = await runJob('solve', { net: sharedMemory });
  expect(result.tangible).toBe('340');
  expectClose(result.measures.external.value, 1.719932, 1e-6);
  expectClose(result.transitions.release.bindings?.['x = 2, y = 4'].throughput, 1.719932 / 12, 1e-6);
});

test.each(['ctmc', 'product-form'] as const)('%s folds its results by place and by colour', async (method) => {
  const { places, transitions, measures, histograms } = await runJob('solve', {
    net: machines,
    method,
    histograms: true,
  });
  expectClose(places.down.mean, MEAN_DOWN);
  expectClose(places.down.utilisation, 1 - ALL_UP);
  expectClose(places.down.colours?.['2'].mean, DOWN[1]);
  expectClose(transitions.mend.throughput, 3 * MEAN_DOWN);
  expectClose(measures['X{fail[x = 3]}'].value, 3 * DOWN[2]);
  expectClose(histograms?.down_1.probabilities[1], DOWN[0]);
  if (method === 'ctmc') expectClose(histograms?.down.probabilities[0], ALL_UP);
});

test('the simulator gives totals and colours, under delays that depend on the binding', async () => {
  const timing = { kind: 'general', distribution: 'det', arguments: ['1 / x'], servers: '1', memory: 'enabling' };
  const net = {
    ...machines,
    transitions: machines.transitions.with(0, { ...machines.transitions[0], timing } as never),
  };
  const { measures } = await runJob('simulate', { net, firings: 200_000, seed: 1 });
  expectClose(measures['E{#down}'].value, MEAN_DOWN, 0.02);
  expectClose(measures['E{#down[1]}'].value, DOWN[0], 0.03);
});

test('a response time runs between all bindings, or some', async () => {
  for (const [from, to] of [
    ['fail', 'mend'],
    ['fail[x = 2]', 'mend_2'],
  ]) {
    const { mean } = await runJob('responseTimes', { net: machines, from, to, relError: 0.1, percentiles: [50] });
    expectClose(mean.value, 1 / 3, 0.1);
  }
});

test('a sweep changes the size of a class', async () => {
  const { points } = await runJob('sweep', { net: machines, vary: [{ name: 'N', values: '3,1,1e9' }] });
  expectClose(points[0].measures['E{#down}'].value, MEAN_DOWN);
  expectClose(points[1].measures['E{#down}'].value, DOWN[0]);
  expect(points[2].error).toMatch(/would unfold to 2,000,000,000 places/);
  expect(Object.keys(points[0].measures)).toEqual(Object.keys(points[1].measures));
});

test('sensitivity steps a class size, and a parameter compared with a variable, by 1', async () => {
  const net = withMeasures(
    { ...machines, parameters: [...machines.parameters, { id: 'k', name: 'K', value: '1' }] },
    { m: 'X{mend[x = K]} + E{#down}' },
  );
  const { m } = (await runJob('sensitivity', { net })).sensitivities;
  expectClose(m.find(({ parameter }) => parameter === 'N')?.derivative, 4 / 7);
  expectClose(m.find(({ parameter }) => parameter === 'K')?.derivative, 3 * (DOWN[1] - DOWN[0]));
});

describe('states', () => {
  // One token goes round for ever, and the binding for colour 4 never fires.
  const ring = parseSpn('colour C = 1..4\nvar x: C\nplace p: C = <1>\ntransition t: <x> p -> <(mod(x, 3) + 1)> p');

  test('verdicts are about coloured places and transitions', async () => {
    expect(await runJob('states', { net: ring, behaviour: true })).toMatchObject({
      states: '3',
      safe: true,
      live: true,
      stablePlaces: ['p'],
      liveness: { t: 4, t_1: 4, t_4: 0 },
    });
  });

  test.each(['explicit', 'symbolic'] as const)('%s bounds count all colours together', async (method) => {
    expect(await runJob('states', { net: ring, method })).toMatchObject({ bounds: { p: 1, p_2: 1, p_4: 0 } });
    expect(await runJob('states', { net: machines, method })).toMatchObject({
      states: '8',
      safe: false,
      maxTokensPlace: 1,
      bounds: { down: 3 },
    });
  });

  test('conditions read totals and colours', async () => {
    const reachable = async (condition: string) => (await runJob('reach', { net: sharedMemory, condition })).reachable;
    expect(await reachable('#remote[1, all] = 1 AND #queue = 3')).toBe(true);
    expect(await reachable('#remote[1, 1] = 1 OR #remote > 1')).toBe(false);
    await expect(reachable('#own[x] = 1')).rejects.toThrow(/x is a variable/);
  });
});

test('a sequence names bindings, as far as it must', () => {
  const game = new TokenGame(compile(sharedMemory), 1);
  const fire = (text: string) => fireSequence(game, parseSequence(game.model, text));
  fire('request[x = 2], seize');
  expect(() => fire('pick')).toThrow('name one: pick[x = 2, y = 1], pick[x = 2, y = 3] and pick[x = 2, y = 4]');
  expect(() => fire('pick[x = 2, y = 2]')).toThrow('allow no binding');
  expect(() => fire('pick[x =')).toThrow('a binding is written');
  fire('pick[y = 3] beginOwn_1');
  const tokens = foldPlaces(game.model.folding!, game.position.marking).map((place) => describeTokens(place));
  expect(tokens).toEqual(['<3> + <4>', '<1>', '0', '0', '<2, 3>', '<1> + <2> + <4>', '0']);
});

test('the unfolded net is laid out, and solves alike', async () => {
  const { net } = await runJob('unfold', { net: withParameters(machines, { N: 2 }) });
  expect(Object.keys(net.pages[0].nodes)).toHaveLength(8);
  expectClose((await runJob('solve', { net })).places.down_2.mean, DOWN[1]);
});

test.each(['pnml', 'greatspn', 'pipe', 'timenet', 'jani'] as const)(
  '%s is written unfolded, and says so',
  async (format) => {
    const { content, warnings } = await runJob('write', { net: machines, format });
    expect(warnings[0]).toMatch(/written unfolded, with 6 places and 6 transitions/);
    if (format === 'jani') return expect(content).toContain('down_3');
    expectClose((await runJob('solve', { net: readDraft(content).net })).places.down_2.mean, DOWN[1]);
  },
);
