import { describe, expect, it } from 'vitest';
import { scratchFile, sojourn } from '../../testing/cli';
import { RARE_NETS, type RareNet } from '../../testing/rare-nets';
import { slowTest } from '../../testing/slow';

function run(command: string, { text, time }: RareNet, ...flags: string[]) {
  const atTime = time === undefined ? [] : ['--time', String(time)];
  const { status, json, stderr } = sojourn(command, scratchFile('net.spn', text), '--json', ...atTime, ...flags);
  expect(status, stderr).toBe(0);
  return json();
}

/** The estimate must be the run's own, and within twice the half-width of the truth. */
function expectSteered(net: RareNet, method: string, relError = '0.2') {
  const result = run('simulate', net, '--rare', '--rel-error', relError, '--workers', '1');
  const { value, low, high } = result.measures.m;
  expect([result.rare[0].method, result.remedies]).toEqual([method, undefined]);
  expect(Math.abs(value - (net.exact ?? run('solve', net).measures.m.value))).toBeLessThan(high - low);
  return result;
}

it.each([
  ['mission of 3 machines', 'biasing'],
  ['time to a firing', 'biasing'],
  ['M/M/1, overflow in a busy period', 'splitting'],
] as const)('%s by %s', (name, method) => void expectSteered(RARE_NETS[name], method));

slowTest.each([
  ['mission, until a firing', 'biasing'],
  ['2 machines at time 5000', 'biasing'],
  ['overflow under a daily load', 'splitting'],
  ['M/M/1, services until overflow', 'splitting'],
  ['M/D/1, left behind by a job', 'splitting'],
  ['staggered tests, time to failure', 'biasing'],
  ['repairs in the day shift', 'biasing'],
] as const)('%s by %s', (name, method) => void expectSteered(RARE_NETS[name], method));

it('raises an uncovered failure, and counts the firings of a failure', () => {
  const text = `place up = 2
    place choice
    place down
    place crashed
    transition fail: up -> choice; rate 1e-6; servers inf
    transition covered: choice -> down; immediate
    transition uncovered: choice -> crashed; immediate; weight 1e-8
    transition repair: down -> up; delay uniform(1, 3)
    transition reboot: crashed -> up; delay det(1)
    measure m = `;
  expectSteered({ text: `${text}P{EVER #crashed > 0 WITHIN 1000}`, exact: 2e-6 * 1000 * 1e-8 }, 'biasing');
  // The second fails during a repair of mean 2.
  expectSteered({ text: `${text}X{fail IF #down = 1}`, exact: 2e-6 * 2 * 1e-6 }, 'biasing');
});

it.each([
  ['a step of a schedule', 'schedule launch = 0: 1, 500: 1e4, 500.05: 1'],
  [
    'a marking',
    `place waiting = 1
    place rising
    transition ignite: waiting -> rising; delay det(500)
    transition arrive: rising -> ; delay det(0.05)
    define launch = if(#rising = 1, 1e4, 1)`,
  ],
])('finds the risk in a short phase that is %s', (_, phase) => {
  const text = `${phase}
    place up = 3
    place down
    transition fail: up -> down; rate 1e-8 * launch; servers inf
    transition mend: down -> up; delay det(2); servers inf
    measure m = P{EVER #down >= 2 WITHIN 10000}`;
  // Both fail in the launch, or one does and the other within 2 of it, or neither.
  expectSteered({ text, exact: 3 * 5e-6 ** 2 + 6 * 5e-6 * 4e-8 + 1e4 * 3e-8 * 4e-8 }, 'biasing');
});

describe('what an outage leaves behind', () => {
  const outage = (repair: string) => `place up = 1
    place down
    transition fail: up -> down; rate 1e-9
    transition mend: down -> up; delay ${repair}`;

  it('is followed while a backlog drains', () => {
    // From its mean of 1/2 the queue rises by 1 in a unit of time, and falls by 2: 30.5 above the mark, and then 31.5 / 2 + 1/4.
    const text = `${outage('det(60)')}
      place q
      transition arrive: -> q; rate 1
      transition serve: q + up -> up; rate 3
      measure m = P{#q >= 30}`;
    expectSteered({ text, exact: 46.5e-9 }, 'biasing', '0.1');
  });

  it('is followed until a job that was held up is late', () => {
    // A job is under way 6/11 of the time, and late after an outage of over 4. One that starts within an outage waits over 4
    // with the chance of (4 - 5 (1 - e^-0.8)) / 8.
    const text = `${outage('uniform(0, 8)')}
      place idle = 1
      place busy
      transition start: idle -> busy; rate 0.2
      transition finish: busy -> idle; delay det(6); speed #up
      transition late: busy -> idle; delay det(10)
      measure m = X{late}`;
    expectSteered({ text, exact: 1e-9 * (3 / 11 + ((5 / 11) * (4 - 5 * (1 - Math.exp(-0.8)))) / 8) }, 'biasing', '0.1');
  });
});

describe('staggered tests', () => {
  // From matrix exponentials between the dates.
  const net = { ...RARE_NETS['staggered tests'], exact: 1.49113493595e-4 };

  it('get a far narrower interval than from as many plain firings', () => {
    const width = ({ measures: { m } }) => m.high - m.low;
    const steered = expectSteered(net, 'biasing');
    const plain = run('simulate', net, '--firings', String(steered.firings), '--workers', '1');
    expect(width(steered)).toBeLessThan(width(plain) / 3);
  });

  it('may be written with fixed delays', () => {
    const tests = `place clockA = 1
      place clockB
      place start = 1
      transition testA: clockA + (#a) a -> clockA; delay det(8760)
      transition firstB: start + (#b) b -> clockB; delay det(4380)
      transition testB: clockB + (#b) b -> clockB; delay det(8760)`;
    expectSteered({ ...net, text: `${net.text.replace(/ *transition test.*\n/g, '')}\n${tests}` }, 'biasing');
  });
});
