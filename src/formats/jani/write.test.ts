import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withParameters } from '../../net/overrides';
import { expectClose } from '../../testing/close';
import { denseSolver, inner } from '../../testing/dense-solver';
import { interpret } from '../../testing/jani';
import { expectSameMoves, movesOf } from '../../testing/moves';
import { randomNets } from '../../testing/random-nets';
import { netText, referenceCases } from '../../testing/nets';
import { exportWith } from '../foreign/export';
import { parseSpn } from '../spn/read';
import { JANI_EXPORTER } from './write';

const writeJani = (net) => exportWith(JANI_EXPORTER, net);
const modelOf = (net) => JSON.parse(writeJani(net).content);

/** The value of each property that has one number for an answer, by dense matrices. */
function check(model) {
  const { nodes, value } = interpret(model);
  const solver = denseSolver(nodes)!;
  const times = solver.longRun();
  const answer = ({ op, exp, accumulate, reach }) => {
    if (op === 'Emin') return exp === 1 ? solver.meanTime((state) => value(reach, state)) : undefined;
    if (accumulate?.[0] === 'steps')
      return solver.firings(
        times,
        model.variables.findIndex(({ name }) => name === exp),
      );
    const reward = model.automata[0].locations[0]['transient-values'].find(({ ref }) => ref === exp)?.value ?? exp;
    return inner(
      times,
      nodes.map(({ marking }) => Number(value(reward, marking))),
    );
  };
  return Object.fromEntries(model.properties.map(({ name, expression }) => [name, answer(expression.values)]));
}

test('the model of a random net makes the same moves, and leaves no choice', () => {
  const property = fc.property(randomNets(), (net) => expectSameMoves(interpret(modelOf(net)).moves, movesOf(net)));
  fc.assert(property, { seed: 3, numRuns: 80 });
});

test('a queue with two servers is a CTMC whose properties have their closed forms', () => {
  const net = parseSpn(`param K = half + half\nparam half = 1\nplace jobs; capacity K
    transition arrive: -> jobs; rate sqrt(4)\ntransition serve: jobs -> ; rate exp(log(2)); servers 2
    measure full = P{#jobs = K}\nmeasure delay = E{#jobs} / X{serve}\nmeasure filled = T{#jobs = K}
    measure given = E{#jobs IF #jobs > 0}\nmeasure served = N{serve}`);
  expect(modelOf(net).type).toBe('ctmc');
  // The probabilities of 0, 1 and 2 jobs are 0.4, 0.4 and 0.2.
  const expected = { full: 0.2, delay_1: 0.8, delay_2: 1.6, filled: 1.5, given_1: 0.8, given_2: 0.6 };
  const found = check(modelOf(net));
  expect(Object.keys(found)).toEqual(Object.keys(expected));
  for (const [name, value] of Object.entries(expected)) expectClose(found[name], value);
  expect(writeJani(net).warnings.join()).toMatch(/delay = delay_1 \/ delay_2.*need a time.*served/);
});

test('a general delay is refused, with its transition', () => {
  expect(() => writeJani(parseSpn('transition t: -> ; delay det(1)'))).toThrow(
    /transition t: .*Markov.* not exponential/,
  );
});

test('small reference nets have their answers', () => {
  let compared = 0;
  for (const { file, set, time, states, measures } of referenceCases) {
    const text = netText(`reference/${file}`);
    if (time !== undefined || !(Number(states) <= 60) || /; delay |stiff/.test(text + file)) continue;
    const found = check(modelOf(withParameters(parseSpn(text), set)));
    for (const [name, value] of Object.entries(measures).filter(([name]) => found[name] !== undefined)) {
      expectClose(found[name], value, 1e-8, 1e-14);
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(20);
});
