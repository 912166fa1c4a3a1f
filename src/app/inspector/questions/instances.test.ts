import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseSpn } from '../../../formats/spn/read';
import { solveText } from '../../../testing/exact';
import { noAnswers } from './answers';
import { QUESTIONS } from './catalogue';
import { measureFor } from './measure';
import { offered } from './reach';

const FARM = readFileSync('public/examples/server-farm.spn', 'utf8');
const net = parseSpn(FARM);

function written(title, blank, name, { members = '', ...filling } = {}) {
  const answers = noAnswers();
  const { id } = ['place', 'transition', 'define']
    .flatMap((kind) => offered(net, kind))
    .find((each) => each.name === name);
  answers.fillings[blank] = { ...answers.fillings[blank], ...filling, picked: [{ id, colours: '', members }] };
  const made = measureFor(
    net,
    Object.values(QUESTIONS)
      .flat()
      .find((each) => each.title === title),
    answers,
  );
  return made.expression ?? made.fault;
}

test('questions reach into instances, but not to their bound ports', () => {
  expect(offered(net, 'place').map(({ name }) => name)).toEqual(['crews', 'web.up', 'web.waiting', 'web.mending']);
  expect(written('Availability', 'system', 'web.ok', { count: 'N - 3' })).toBe(
    'P{count(i in 1..N: web[i].ok) >= (N - 3)}',
  );
  expect(written('Mean time to failure', 'system', 'web.ok', { members: '7' })).toBe('T{NOT web[7].ok}');
  expect(written('Availability', 'system', 'web.waiting')).toBe('P{#web.waiting = 0}');
  expect(written('Throughput', 'transitions', 'web.fail')).toBe('X{web.fail}');
});

test('Little’s law is not applied to a place whose tokens leave within instances', () => {
  const { title } = Object.values(QUESTIONS)
    .flat()
    .find(({ write }) => String(write).includes('outflow'));
  expect(written(title, 'places', 'web.waiting')).toBe('E{#web.waiting} / X{web.start}');
  expect(written(title, 'places', 'crews')).toMatch(/cannot be counted/);
});

test('the farm of the gallery is the M/M/2 queue with forty sources', () => {
  const weights = [1];
  for (let down = 1; down <= 40; down++) weights.push((weights[down - 1] * (41 - down) * 8) / 500 / Math.min(down, 2));
  const mean = (of) =>
    weights.reduce((sum, weight, down) => sum + weight * of(down), 0) / weights.reduce((a, b) => a + b);
  const working = mean((down) => 40 - down);
  const expected = {
    down: mean((down) => Number(down > 3)),
    working,
    wait: mean((down) => Math.max(0, down - 2)) / (working / 500),
  };
  const { named } = solveText(FARM);
  for (const [name, value] of Object.entries(expected)) expect(named[name] / value).toBeCloseTo(1, 8);
});
