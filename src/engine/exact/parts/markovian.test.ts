import { describe, expect, test } from 'vitest';
import { expectClose } from '../../../testing/close';
import { solveText } from '../../../testing/exact';

const { exp, expm1 } = Math;
const range = (count: number) => [...Array(count).keys()];
const product = (numbers: number[]) => numbers.reduce((a, b) => a * b, 1);
const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);

const fails = (i: number) => (1 + i) / 1000;
/** Unlike parts, each mended at rate 1 unless told otherwise. */
const units = (count: number, mend: (i: number) => string = () => 'rate 1') =>
  range(count)
    .map(
      (i) =>
        `place u${i} = 1\nplace d${i}\ntransition f${i}: u${i} -> d${i}; rate ${fails(i)}\ntransition m${i}: d${i} -> u${i}; ${mend(i)}\n`,
    )
    .join('');
const down = (i: number, time = Infinity) => (-fails(i) / (1 + fails(i))) * expm1(-(1 + fails(i)) * time);
const each = (count: number, term: (i: number) => string, between: string) =>
  range(count).map(term).join(` ${between} `);
const failed = (count: number) => each(count, (i) => `#d${i}`, '+');
/** By count. */
const convolved = (shares: number[]) =>
  shares.reduce((sofar, p) => [...sofar, 0].map((q, k) => q * (1 - p) + (sofar[k - 1] ?? 0) * p), [1]);

describe('forty unlike parts', () => {
  const shares = convolved(range(40).map((i) => down(i)));

  test('counts, quantiles and conditional terms', () => {
    const { named, method, tangible, solved } = solveText(`${units(40)}define n = ${failed(40)}
      measure many = P{n >= 38}\nmeasure rest = 1 - P{n < 38}\nmeasure q = Q{0.999, n}\nmeasure given = E{n IF n > 2}
      measure often = X{${each(40, (i) => `f${i}`, '+')} IF n = 2}\nmeasure worth = E{${each(40, (i) => `(1 + ${i} * #d${i})`, '*')}}`);
    expect([method, tangible, solved]).toEqual(['parts', String(2 ** 40), 80]);
    expectClose(named.many, sum(shares.slice(38)), 1e-12);
    expectClose(named.rest, sum(shares.slice(38)), 1e-12);
    expect(named.q).toBe(shares.findIndex((_, k) => sum(shares.slice(0, k + 1)) >= 0.999));
    expectClose(named.given, sum(shares.map((p, k) => (k > 2 ? k * p : 0))) / sum(shares.slice(3)), 1e-12);
    // The flow up from two failures is the flow down from three.
    expectClose(named.often, 3 * shares[3], 1e-12);
    expectClose(named.worth, product(range(40).map((i) => 1 + i * down(i))), 1e-12);
  });

  test('a shared event, along a curve', () => {
    const text = `${units(40)}measure top = P{${each(39, (i) => `#d39 * #d${i} = 1`, 'OR')}}`;
    for (const { time, measures } of solveText(text, { time: 2, points: 2 }).curves!)
      expectClose(measures[0].value, down(39, time) * (1 - product(range(39).map((i) => 1 - down(i, time)))), 1e-11);
  });

  test('a mean that is tiny beside its terms keeps its digits', () => {
    const text = `${units(40)}measure lost = E{40 - (${each(40, (i) => `#u${i}`, '+')})}`;
    expectClose(solveText(text, { time: 1e-12 }).named.lost, sum(range(40).map((i) => down(i, 1e-12))), 1e-10);
  });

  test('in series each part is stopped on its own', () => {
    const rate = sum(range(40).map(fails));
    const { life, safe } = solveText(`${units(40)}measure life = T{${failed(40)} > 0}
      measure safe = 1 - P{EVER ${failed(40)} > 0 WITHIN 100}`).named;
    expectClose(life, 1 / rate, 1e-9);
    expectClose(safe, exp(-100 * rate), 1e-9);
  });

  test('a goal that does not factor is solved up to there, or has a reason', () => {
    const text = `${units(40)}measure two = T{${failed(40)} = 2}\nmeasure nine = T{${failed(40)} = 9}\nmeasure none = P{${failed(40)} = 0}`;
    const { two, nine, none } = solveText(text, { maxStates: 3000 }).named;
    const all = sum(range(40).map(fails));
    const leaves = (i: number) => all - fails(i) + 1;
    const [stay, back] = [
      1 / all + sum(range(40).map((i) => fails(i) / all / leaves(i))),
      sum(range(40).map((i) => fails(i) / all / leaves(i))),
    ];
    expectClose(two, stay / (1 - back), 1e-10);
    expect(nine).toMatch(/more than 3,000 markings up to the goal/);
    expectClose(none, shares[0], 1e-12);
  });

  test('what watches them, or grows without end beside them, is left out', () => {
    const text = `${units(40)}place log\ntransition note: -> log; rate ${failed(40)}\ntransition read: log -> ; rate 5
      place pile\ntransition add: -> pile; rate 2\ntransition take: pile -> ; rate 1
      measure none = P{${failed(40)} = 0}\nmeasure logged = E{#log}`;
    const { named, means, warnings } = solveText(text);
    expectClose(named.none, shares[0], 1e-12);
    expectClose(means[1], down(0), 1e-12);
    expect(named.logged).toMatch(/over the limit/);
    expect(warnings.join()).toMatch(/no figures for log and pile/);
  });
});

test('redundant pairs in series are each solved as one part', () => {
  const pair = (i: number) =>
    `place u${i} = 1\nplace d${i}\ntransition f${i}: u${i} -> d${i}; rate 0.1\ntransition m${i}: d${i} -> u${i}; rate 1\n`;
  const goal = each(10, (i) => `#d${2 * i} + #d${2 * i + 1} = 2`, 'OR');
  const { life } = solveText(`${range(20).map(pair).join('')}measure life = T{${goal}}`).named;
  // A pair survives as a e^(-rt) + b e^(-st).
  const [r, s] = [-1, 1].map((sign) => (1.3 + sign * Math.sqrt(1.3 ** 2 - 0.08)) / 2);
  const [a, b] = [s / (s - r), -r / (s - r)];
  const ways = convolved(range(10).map(() => 0.5)).map((share) => share * 1024);
  expectClose(life, sum(ways.map((count, k) => (count * a ** k * b ** (10 - k)) / (k * r + (10 - k) * s))), 1e-9);
});

test('parts that are tested on one calendar are in step in the long run', () => {
  const text = `${units(16, () => 'every 10')}measure any = P{${failed(16)} > 0}\nmeasure sofar = A{${failed(16)} > 0} / now`;
  const rate = sum(range(16).map(fails));
  const average = 1 + expm1(-10 * rate) / (10 * rate);
  expectClose(solveText(text).named.any, average, 1e-9);
  expectClose(solveText(text, { time: 20 }).named.sofar, average, 1e-9);
});

test('open queues are compared with a number, and multiplied', () => {
  const queue = (i: number) => `place q${i}\ntransition a${i}: -> q${i}; rate 1\ntransition s${i}: q${i} -> ; rate 2\n`;
  const text = `${range(6).map(queue).join('')}${units(1)}measure few = P{${each(6, (i) => `#q${i}`, '+')} < 2 AND #d0 = 1}
    measure stuck = E{#q0 * #d0}`;
  const { named, method } = solveText(text);
  expect(method).toBe('parts');
  expectClose(named.few, (down(0) * (1 + 6 / 2)) / 64, 1e-10);
  expectClose(named.stuck, down(0), 1e-10);
});
