import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import type { Net } from '../../net/types';
import { expectClose } from '../../testing/close';
import { randomNets } from '../../testing/random-nets';
import { erlangModel } from '../markov/regenerative/erlang';
import { compile } from '../model/compile';
import { solveExactly } from './solve';

const solveRegenerative = (model) => solveExactly(model, { method: 'regenerative' });
const byPhases = (phases?: number) => (model) => solveExactly(model, { method: 'erlang', phases });

function solve(text: string, method = solveRegenerative) {
  const model = compile(parseSpn(text));
  const { measures } = method(model);
  return Object.fromEntries(model.measures.map(({ name }, at) => [name, measures[at].value!]));
}

const queue = (delay: string, arrival: number, capacity: number) => `place jobs; capacity ${capacity}
  transition arrive: -> jobs; rate ${arrival}\ntransition serve: jobs -> ; delay ${delay}
  measure length = E{#jobs}\nmeasure full = P{#jobs = ${capacity}}\nmeasure served = X{serve}`;

const machine = (delay: string, failure = 1) => `place up = 1\nplace down
  transition fail: up -> down; rate ${failure}\ntransition repair: down -> up; rate 2
  transition finish: up -> up; delay ${delay}\nmeasure output = X{finish}`;

describe('closed forms', () => {
  test.each([
    ['det(1)', 1, 1],
    ['uniform(0.5, 1.5)', 1, 13 / 12],
    ['triangular(0, 1, 2)', 1, 7 / 6],
    ['erlang(3, 3)', 1, 4 / 3],
    ['gamma(0.5, 0.5)', 1, 3],
    ['weibull(2, 1)', Math.sqrt(Math.PI) / 2, 1],
    ['lognormal(-0.125, 0.5)', 1, Math.exp(0.25)],
    ['normal(1, 0.001)', 1, 1.000001],
    ['hyperexp(0.5, 2, 0.5, 2 / 3)', 1, 2.5],
    ['empirical(0, 1, 2)', 1, 5 / 3],
    ['expoly(x, 0, 1, 2 - x, 1, 2)', 1, 7 / 6],
    ['expoly(4 * x * exp(-2 * x), 0, inf)', 1, 1.5],
  ])('a long queue with service %s has the mean of Pollaczek and Khinchine', (delay, mean, square) => {
    const [arrival, load] = [0.3, 0.3 * mean];
    const { length, served } = solve(queue(delay, arrival, 60));
    expectClose(length, load + (arrival ** 2 * square) / (2 * (1 - load)), 1e-10);
    expectClose(served, arrival, 1e-10);
  });

  test('a tiny probability keeps its digits', () => {
    // An exponential delay in disguise, so that the queue is M/M/1/K.
    expectClose(solve(queue('gamma(1, 1)', 0.01, 20)).full, (0.99 * 1e-40) / (1 - 1e-42));
  });

  test.each([1, 40])('work that a failure at rate %d destroys is done at the rate of a renewal argument', (failure) => {
    const up = 2 / (2 + failure);
    expectClose(solve(machine('det(1)', failure)).output, (up * failure) / Math.expm1(failure), 1e-11);
  });

  test('work with age memory is done at the share of time that the machine is up', () => {
    expectClose(solve(machine('uniform(1, 3); memory age')).output, 2 / 3 / 2, 1e-11);
  });

  test('a delay spans a million fast events', () => {
    const { on } = solve(`place a = 1\nplace b\nplace on = 1\nplace off\ntransition flip: a -> b; rate 1000
      transition flop: b -> a; rate 1000\ntransition stop: on -> off; delay det(1000)
      transition resume: off -> on; rate 0.01\nmeasure on = E{#on * #a}`);
    expectClose(on, 1000 / 1100 / 2);
  });

  test('each closed class gets its probability, whatever the length of its cycles', () => {
    const found =
      solve(`place s = 1\nplace a\nplace b\nplace end\ntransition pick: s -> [0.25] a | [0.75] b; delay det(2)
      transition crash: s -> end\ntransition fast: a -> a; delay det(0.1)\ntransition slow: b -> b; delay det(50)
      measure a = E{#a}\nmeasure slow = X{slow}\nmeasure settle = T{#s = 0}\nmeasure never = T{#a = 1}`);
    expectClose(found.a, 0.25 * Math.exp(-2));
    expectClose(found.slow, (0.75 * Math.exp(-2)) / 50);
    expectClose(found.settle, 1 - Math.exp(-2));
    expect(found.never).toBe(Infinity);
  });

  test('the mean time to finish a job that failures restart', () => {
    const text = machine('det(1)').replace('finish: up -> up', 'finish: up -> done');
    const { time, idle } = solve(
      `${text}\nplace done\nmeasure time = T{#done = 1}\nmeasure idle = A{#down UNTIL #done = 1}`,
    );
    expectClose(time, 1.5 * Math.expm1(1));
    expectClose(idle, 0.5 * Math.expm1(1));
  });
});

describe('an unbounded queue', () => {
  const open = (arrival: number) =>
    `place jobs\ntransition arrive: -> jobs; rate ${arrival}\ntransition serve: jobs -> ; delay det(1)\nmeasure length = E{#jobs}`;

  test('is cut off where that changes nothing, and says where', () => {
    expectClose(solve(open(0.8)).length, 0.8 + 0.64 / 0.4, 1e-10);
    const { cutOff, warnings } = solveRegenerative(compile(parseSpn(open(0.5))));
    expect([[...cutOff.keys()], warnings]).toEqual([[0], []]);
  });

  test('is refused when it is overloaded, or changes its ways further up', () => {
    const few = (model) => solveExactly(model, { maxStates: 20_000 });
    expect(() => solve(open(1.1), few)).toThrow(/unstable/);
    expect(() => solve(`${open(0.5)}\ntransition rush: -> jobs; when #jobs > 300`, few)).toThrow(/unstable/);
  });
});

describe('the rules of the clocks', () => {
  const ticking = (clauses: string) =>
    `place p = 1\nplace q\ntransition tick: p -> p; delay det(1)${clauses}\nmeasure x = X{tick}`;
  const RESTARTED = 1 / Math.expm1(1);

  test.each([
    ['a firing that puts the token back is atomic', '\ntransition poke: p -> p', 1],
    ['a vanishing marking interrupts', '\ntransition poke: p -> q\ntransition back: q -> p; immediate', RESTARTED],
    ['being outranked does not', '\ntransition poke: -> q\ntransition drop: q -> ; immediate', 1],
    ['resampling follows any firing', '; memory resample\ntransition poke: ->', RESTARTED],
    [
      'the newest clock goes if told',
      '; servers 2; drops newest\ntransition poke: -> p + q\ntransition drop: p + q -> ; immediate',
      1,
    ],
  ])('%s', (_, clauses, expected) => {
    expectClose(solve(ticking(clauses)).x, expected, 1e-11);
  });

  test('a loop of immediate transitions keeps the clock, and its firings are counted', () => {
    const loop =
      '\ntransition poke: -> q; rate 2\ntransition again: q -> q; immediate; weight 3\ntransition drop: q -> ; immediate';
    const { x, again } = solve(`${ticking(loop)}\nmeasure again = X{again}`);
    expectClose(x, 1);
    expectClose(again, 6);
  });

  test('parameters are read when the clock is drawn, even in a vanishing marking', () => {
    const { busy } = solve(`place idle = 1\nplace busy\nplace flag\ntransition go: idle -> busy + 3 flag
      transition lower: flag -> ; immediate\ntransition work: busy -> idle; delay det(#flag)\nmeasure busy = E{#busy}`);
    expectClose(busy, 3 / 4);
  });

  test.each([
    [ticking('\ntransition tock: -> ; delay det(2)'), /tick and tock are enabled together in the marking \(p\)/],
    [ticking('; servers 2').replace('p = 1', 'p = 2'), /tick has 2 busy servers/],
    [machine('det(1000)').replace('finish: up -> up', 'finish: up ->'), /too improbable/],
    [machine('det(0)'), /time would stand still/],
    [ticking('\ntransition go: p -> q\ntransition spin: q -> q; immediate'), /loop of immediate transitions \(spin\)/],
  ])('what cannot be solved is refused with the reason (%#)', (text, reason) => {
    expect(() => solve(text)).toThrow(reason);
  });
});

describe('Erlang phases', () => {
  test('give the same answer as the embedded chain on random nets with an Erlang delay', () => {
    let compared = 0;
    for (const [at, net] of fc.sample(randomNets(), { seed: 3, numRuns: 45 }).entries()) {
      const memory = (['enabling', 'age', 'resample'] as const)[at % 3];
      const timing = { kind: 'general', distribution: 'erlang', arguments: ['3', '2'], servers: '1', memory } as const;
      const [first, ...rest] = net.transitions;
      const model = compile({ ...net, transitions: [{ ...first, timing }, ...rest] } as Net);
      let phased;
      try {
        phased = byPhases()(model);
      } catch (error) {
        expect(String(error)).toMatch(/loop of immediate/);
        continue;
      }
      const { values } = solveRegenerative(model);
      for (const [term, { value }] of values.entries()) expectClose(value, phased.values[term].value!, 1e-9, 1e-14);
      compared++;
    }
    expect(compared).toBeGreaterThan(25);
  });

  test('give each server a clock: a loss system is insensitive to the shape of its delay', () => {
    const { full, served } = solve(queue('det(2); servers inf', 1, 3), byPhases(4));
    expectClose(full, 8 / 6 / (1 + 2 + 2 + 8 / 6));
    expectClose(served, 1 - full);
  });

  test('come closer to a deterministic delay as they grow in number, and say that they approximate', () => {
    const error = (phases: number) =>
      Math.abs(solve(machine('det(1)'), byPhases(phases)).output - 2 / 3 / Math.expm1(1));
    expect(error(100)).toBeLessThan(error(10) / 8);
    expect(erlangModel(compile(parseSpn(machine('det(1)')))).note).toMatch(/approximation, with 20 phases for finish/);
  });
});

describe('the clock that is dropped', () => {
  test('is the oldest by default, so that a token which passes through restarts the delay', () => {
    const text = `place p = 1\nplace q\ntransition t: p -> p; delay det(1); servers 2
      transition poke: -> p + q\ntransition drop: p + q -> ; immediate\nmeasure output = X{t}`;
    expectClose(solve(text).output, 1 / Math.expm1(1));
    expect(() => solve(text.replace('servers 2', 'servers 2; drops random'))).toThrow(
      /t drops one of several clocks at random/,
    );
  });

  test.each([
    ['', 0],
    ['; drops newest', 1],
    ['; drops random', 0.5],
  ])('is followed by Erlang phases%s', (clause, oldestStays) => {
    const text = `place jobs = 1\nplace late = 1\nplace cut
      transition t: jobs -> ; delay erlang(2, 1); servers 2${clause}
      transition come: late -> jobs + cut; rate 1
      transition take: cut + 2 jobs -> jobs; immediate
      measure end = T{#jobs + #late = 0}`;
    // The second job comes after 1 on average, and finds the first in its last phase with probability 1/4. Then one
    // phase is left if the oldest clock stays. In every other case two are.
    expectClose(solve(text, byPhases()).end, 3 - oldestStays / 4);
  });
});
