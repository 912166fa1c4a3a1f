import { describe, expect, test } from 'vitest';
import { parseSpn } from '../../../formats/spn/read';
import { impulsesOf, rewardOf } from '../../../net/query';
import { expectClose } from '../../../testing/close';
import { compile } from '../../model/compile';
import { randomStream } from '../../stats/random';
import { kernelFor } from '../kernel';
import { startRun } from '../run';
import { withSlots } from '../slots';

const HEAD = 'record Job = {k: int, size: real, born: real}\nvar a, b: Job\n';

/** Sum `k` of the run belongs to query `k`. */
function start(text) {
  const source = compile(parseSpn(HEAD + text));
  const model = withSlots(source);
  const impulses = model.queries.flatMap((query, column) => impulsesOf(query).map((each) => ({ ...each, column })));
  const probe = { integrands: model.queries.map(rewardOf), impulses, holding: 'sampled' };
  const [kernel, run] = [kernelFor(model, probe), startRun(model, probe, randomStream(1, 0))];
  const sizes = (place) => kernel.queue(run, place).map(({ fields }) => fields[1]);
  return { source, kernel, run, sizes };
}

/** The share of the firings that each outcome has. */
function sharesOf(text, firings, outcomeOf) {
  const { kernel, run } = start(text);
  const shares = {};
  kernel.observe(run, firings, (firing) => {
    const outcome = outcomeOf(firing);
    shares[outcome] = (shares[outcome] ?? 0) + 1 / firings;
    return false;
  });
  return shares;
}

function expectShares(shares, expected, firings) {
  expect(Object.keys(shares).sort()).toEqual(Object.keys(expected).sort());
  for (const [key, share] of Object.entries(expected))
    expectClose(shares[key], share, 0, 4.5 * Math.sqrt((share * (1 - share)) / firings));
}

describe('draws among tokens', () => {
  test('in a random order, a token that has often been passed over is as likely as any', () => {
    let last;
    const shares = sharesOf(
      'place q: Job = 4 <Job()>; order random\ntransition t: <a> q -> <a> q',
      4000,
      ({ taken }) => last === (last = taken[0].id),
    );
    expectShares(shares, { true: 0.25, false: 0.75 }, 4000);
  });

  test.each(['a.k = b.k', 'a.k = b.k AND a.size < b.size', 'a.k <= b.k AND a.k >= b.k'])(
    'each token that has a partner by %s is as likely',
    (guard) => {
      const text = `place p: Job = 3 <Job(k: 1)> + <Job(k: 2)> + 20 <Job(k: 3)>; order random
      place q: Job = <Job(k: 1, size: 1)> + <Job(k: 2, size: 1)>
      transition t: <a> p + <b> q -> <a> p + <b> q; when ${guard}`;
      expectShares(
        sharesOf(text, 2000, ({ taken }) => taken[0].id),
        { 1: 0.25, 2: 0.25, 3: 0.25, 4: 0.25 },
        2000,
      );
    },
  );

  test('servers finish in proportion to their rates', () => {
    const text = `place q: Job = <Job(k: 1)> + <Job(k: 0)> + <Job(k: 3)> + <Job(k: 4)>
      transition t: <a> q -> <a> q; rate a.k / #q; servers inf`;
    expectShares(
      sharesOf(text, 4000, ({ taken }) => taken[0].fields[0]),
      { 1: 1 / 8, 3: 3 / 8, 4: 4 / 8 },
      4000,
    );
  });

  test('drops random interrupts any binding', () => {
    const { kernel, run } = start(`schedule n = 0: 3, 1: 2; every 2
      place q: Job = 3 <Job()>
      transition t: <a> q -> ; delay det(1e9); servers n; drops random`);
    const shares = {};
    for (let period = 0; period < 900; period++) {
      kernel.advance(run, Infinity, 2 * period + 1.5);
      const { id } = kernel.queue(run, 0).find(({ servedBy }) => servedBy.length === 0);
      shares[id] = (shares[id] ?? 0) + 1 / 900;
    }
    expectShares(shares, { 1: 1 / 3, 2: 1 / 3, 3: 1 / 3 }, 900);
  });
});

test('a better binding pre-empts as many worse ones as its plain inputs need', () => {
  const { kernel, run } = start(`place q: Job = 4 <Job(k: 1, size: 9)>; order by size
    place cpu = 4
    transition come: -> <Job(k: 3, size: 1)> q; delay det(2); inhibit 5 q
    transition t: <a> q + (a.k) cpu -> (a.k) cpu; delay det(a.size); servers inf; preempts`);
  kernel.advance(run, 1);
  expect(kernel.queue(run, 0).flatMap(({ id, servedBy }) => (servedBy.length > 0 ? id : []))).toEqual([5, 1]);
});

test.each([0.1, 1 / 3, 2.5e-6])('a wait of exactly %d is no longer in a field, or between two dates', (wait) => {
  const { kernel, run } = start(`place q: Job
    place timed: Job
    place dated: Job
    transition come: -> <Job(born: now)> q
    transition t: <a> q -> <a with size: now - a.born> timed + <a with size: now> dated; delay det(${wait}); servers inf
    transition u: <a> timed -> ; immediate; when a.size = ${wait}
    transition v: <a> dated -> ; delay det(a.size - now); when a.size - a.born = ${wait}`);
  kernel.advance(run, 2000);
  expect(run.marking[1] + run.marking[2]).toBeLessThan(3);
});

describe('totals over tokens', () => {
  test('one that matches a field sees just the tokens that have it', () => {
    const { kernel, run } = start(`place q: Job = <Job(k: 1, size: 2)> + <Job(size: 9)> + <Job(k: 1, size: 3)>
      transition t: <a> q -> ; delay det(1)
      measure alike = E{#q[k = a.k] + 10 * #q[a.k = k AND size > 2] + 100 * #q[k = a.k + 1] AT t}
      measure sizes = E{sum(x in q: if(x.k = a.k, x.size, 0)) AT t}`);
    kernel.advance(run, 3);
    expect([...run.sums].sort((a, b) => a - b)).toEqual([3, 5 + 9 + 3, 12 + 111 + 11]);
  });

  test('a sum keeps no trace of tokens that have left', () => {
    const { kernel, run } = start(`place q: Job = <Job(k: 1, size: 0.1)> + 300 <Job(size: exp(draw(uniform(0, 60))))>
      place seen
      transition t: <a> q -> ; when a.k = 0
      transition see: -> seen; immediate; inhibit seen; when sum(x in q: x.size) = 0.1`);
    expect([kernel.advance(run, 1000), run.marking[1]]).toEqual(['dead', 1]);
  });

  test('one that reads the time is integrated within a stay', () => {
    // Tokens are born at 1, 2 and 3. Their ages add up to (2.5² + 1.5² + 0.5²) / 2, and one is older than 2 for 0.5.
    const { kernel, run } = start(`place q: Job
      transition t: -> <Job(born: now)> q; delay det(1)
      measure ages = A{sum(x in q: now - x.born)}
      measure late = A{any(x in q: now - x.born > 2)}
      measure squares = A{sum(x in q: max(now - x.born - 0.25, 0)^2)}
      measure nested = A{sum(x in q: count(y in q: min(now - y.born, 1.25) > 1.2 * x.born))}
      measure outer = A{sum(x in q: now - x.born) > 2}
      measure kept = A{now - sum(x in q: x.born)}
      measure decayed = A{sum(x in q: exp(x.born - now))}`);
    kernel.advance(run, Infinity, 3.5);
    const decayed = 3 - Math.exp(-2.5) - Math.exp(-1.5) - Math.exp(-0.5);
    const sums = [4.375, 0.5, (2.25 ** 3 + 1.25 ** 3 + 0.25 ** 3) / 3, 1.3 + 0.3, 1, 6.125 - 7, decayed];
    for (const [at, sum] of sums.entries()) expectClose(run.sums[at], sum);
  });

  test('a token that leaves as it falls due is never overdue', () => {
    const { kernel, run } = start(`place q: Job
      transition t: -> <Job(born: now)> q
      transition u: <a> q -> ; delay det(0.7); servers inf
      measure late = A{#q[now - born > 0.7]}`);
    kernel.advance(run, 5000);
    expect(run.sums[0]).toBe(0);
  });

  test('at a turn, it is read before anything fires at that instant', () => {
    const { kernel, run } = start(`place q: Job = <Job(k: 1)> + <Job(k: 1)> + <Job(k: 2)>
      transition early: <a> q -> ; every 10; priority 2
      transition late: <a> q -> ; every 10
      measure alike = E{#q[k = a.k] AT late}`);
    kernel.advance(run, Infinity, 15);
    expect([...run.sums].sort()).toEqual([1, 2]);
  });

  test('the kernel reads a formula that it was not made for', () => {
    const { source, kernel, run } = start(`place q: Job = <Job(k: 1, size: 2)> + <Job(k: 1, size: 3)> + <Job(size: 7)>
      transition t: <a> q ->
      measure m = E{sum(x in q: x.size * count(y in q: y.k = x.k))}`);
    expect(kernel.read(run, rewardOf(source.queries[0]))).toBe(17);
  });
});

describe('a chosen binding', () => {
  const QUEUE = 'place q: Job = <Job(size: 3)> + <Job(size: 2)> + <Job(size: 5)>\n';

  test.each([
    ['delay det(a.size); servers 2', 2, 2, false],
    ['delay det(a.size); servers 2', 1, 3, true],
    ['delay det(a.size); servers 2', 3, 5, true],
    ['delay det(a.size); servers inf; speed 1 / #q', 2, 6, false],
    ['immediate', 1, 0, false],
    ['immediate', 3, 0, true],
    ['every 4', 2, 4, true],
  ])('under %s, token %i fires at %d', (timing, id, time, outOfTurn) => {
    const { kernel, run } = start(`${QUEUE}transition t: <a> q -> ; ${timing}`);
    expect(kernel.fire(run, { transition: 0, tokens: [id] })).toMatchObject({
      time,
      outOfTurn,
      taken: [{ id }],
      put: [],
    });
    expect(kernel.queue(run, 0).map((token) => token.id)).toEqual([1, 2, 3].filter((other) => other !== id));
  });

  test('bindings are listed with the held ones first, and no other may be chosen', () => {
    const { kernel, run, sizes } = start(`${QUEUE}transition t: <a> q + <b> q -> ; rate 1; when a.size < b.size`);
    expect(kernel.bindings(run, 0, 9)).toEqual([
      { tokens: [1, 3], held: true },
      { tokens: [2, 1], held: false },
      { tokens: [2, 3], held: false },
    ]);
    for (const tokens of [[3, 1], [1, 1], [1], [1, 9]])
      expect(() => kernel.fire(run, { transition: 0, tokens })).toThrow('not one of its bindings');
    kernel.fire(run, { transition: 0, tokens: [2, 1] });
    expect(sizes(0)).toEqual([5]);
  });
});

test.each([
  ['a.k = shift', 'firings'],
  ['a.k = shift + 5', 'dead'],
  ['#q[k = shift] > 0', 'firings'],
  ['#q[k = shift + 5] > 0', 'dead'],
])('a net that waits for a date when %s halts by %s', (guard, halt) => {
  const { kernel, run } = start(`schedule shift = 0: 0, 5: 1, 6: 2; every 10
    place q: Job = <Job(k: 2, size: 1)>
    transition t: <a> q -> <a> q; delay det(0.5); speed a.size; when ${guard}`);
  expect(kernel.advance(run, 20)).toBe(halt);
});

describe.each([
  ['generated code', (kernel, run) => kernel.advance(run, 50)],
  ['tables', (kernel, run) => kernel.observe(run, 50, () => false)],
])('faults in %s', (_, go) => {
  test.each([
    ['-> ; delay det(a.size)', /cannot be drawn: the delay cannot be negative, for a = Job\(k: 0, size: -1, born: 0\)/],
    ['-> ; rate a.size', /the rate must be .* but is -1, for a = Job/],
    ['-> ; rate a.size - 2; speed #q - 3', /the rate must be .* but is -1/],
    ['-> ; rate a.size * (#q - 3); servers 2', /the rate must be .* but is -1, for a = Job\(k: 0, size: 1,/],
    ['-> ; rate 1 - #q', /the rate must be .* but is -1/],
    ['-> ; delay det(1); speed a.size', /the speed must be .* but is -1, for a = Job/],
    ['-> ; immediate; weight a.size', /the weight must be .* but is -1, for a = Job/],
    ['-> ; delay det(1); when sqrt(a.size) > 0', /the guard must be a number, but is undefined, for a = Job/],
    ['-> <a with k: floor(a.size / 0)> q', /the field k must be a whole number, but is Infinity/],
    [
      '-> <a with size: draw(uniform(0, a.size))> q',
      /the field size is undefined, since in its draw it needs 0 ≤ from/,
    ],
    ['-> <a with size: draw(uniform(0, a.size)) < 1> q', /the field size is undefined/],
    ['-> 1000001 <a> q', /place q: its queue has grown to 1,000,002 tokens, and a run is limited to 1,000,000/],
  ])('%s', (rest, message) => {
    const { kernel, run } = start(`place q: Job = <Job(size: 1)> + <Job(size: -1)>\ntransition t: <a> q ${rest}`);
    expect(() => go(kernel, run)).toThrow(message);
  });

  test.each([
    '-> <a with size: if(a.size > 0, draw(uniform(0, a.size)), 0)> q',
    '-> ; rate (a.size - 2) * (#q - 3); servers inf',
    '-> ; delay det(1); speed (a.size - 2) * (#q - 3); servers inf',
    '-> ; delay det(1); when sqrt(a.size) > 0 AND #q > 1',
    '-> ; immediate; weight log(#q - 1)\ntransition first: <a> q -> ; immediate; priority 2',
  ])('there is none in %s', (rest) => {
    const { kernel, run } = start(`place q: Job = <Job(size: 1)> + <Job(size: -1)>\ntransition t: <a> q ${rest}`);
    go(kernel, run);
    expect(run.firings).toBeGreaterThan(0);
  });
});
