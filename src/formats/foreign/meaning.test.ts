import { describe, expect, test } from 'vitest';
import { readNet } from '..';
import { runJob } from '../../dispatch/run-job';
import { caveatsOf } from '../../net/caveats';
import { withMeasures } from '../../net/overrides';
import { expectClose } from '../../testing/close';
import { netText } from '../../testing/nets';
import { pnml } from '../../testing/samples';

const file = (name) => netText(`cases/${name}`);
const marked = (text, options?) =>
  caveatsOf(readNet(text, '', options).net).map(({ owner, affects }) => `${owner?.value.name ?? 'net'} ${affects}`);

async function expectValue(text, measure, value, options?) {
  const net = withMeasures(readNet(text, '', options).net, { m: measure });
  expectClose((await runJob('solve', { net })).measures.m.value, value, 1e-7);
}

describe("Tina's windows", () => {
  const cycle = file('faults/import-tina-windows.net');

  test.each([
    ['[100,100]', '[2,2]', 2 / 102],
    ['[7,7]', '[3,3]', 0.3],
    ['[2K,2K]', '[0,5] [5,9]', 5 / 2005],
  ])('%s and %s are fixed delays', (up, down, value) =>
    expectValue(cycle.replace('[100,100]', up).replace('[2,2]', down), 'P{#down = 1}', value),
  );

  test('[0,0] is immediate, and priorities decide between two such', () =>
    expectValue('tr t [4,4] a -> v\ntr i [0,0] v -> a\ntr j [0,0] v -> b\npr i > j\npl a (1)', 'X{i}', 1 / 4));

  test('rivals that start together and differ leave nothing open', () =>
    expect(marked('tr ok [3,3] a -> b\ntr late [5,5] a -> c\ntr back [1,1] b -> a\npl a (1)')).toEqual([]));

  test.each([
    ['a -> a', 1, 0],
    ['a -> a', 2, 1 / 5],
    ['a?1 ->', 1, 1 / 5],
  ])('a firing %s with %i tokens leaves a longer delay the throughput %f', async (arcs, tokens, value) => {
    const { net } = readNet(`tr kick [3,3] ${arcs}\ntr bark [5,5] a -> a\npl a (${tokens})`);
    const { measures } = await runJob('simulate', {
      net: withMeasures(net, { m: 'N{bark}' }),
      time: 1002,
      replications: 2,
      acceptChanges: true,
    });
    expect(measures.m.value).toBe(1000 * value);
  });

  test('in PNML too', () => {
    const timed = (id, time) =>
      `<transition id="${id}"><delay><interval closure="closed"><cn>${time}</cn><cn>${time}</cn></interval></delay></transition>`;
    const arcs = ['a t', 't b', 'b u', 'u a'].map((ends) => ends.replace(/(.) (.)/, '<arc source="$1" target="$2"/>'));
    const places = '<place id="a"><initialMarking><text>1</text></initialMarking></place><place id="b"/>';
    return expectValue(pnml(places + timed('t', 6) + timed('u', 2) + arcs.join('')), 'P{#b = 1}', 1 / 4);
  });

  test.each([
    ['tr t [1,3] a -> b\ntr u [2,2] b -> a', ['t delays']],
    ['tr t a -> b\ntr u [2,2] b -> a', ['t delays']],
    ['tr t [0,3] a -> b\ntr u [0,0] b -> a', ['t markings']],
    ['tr t [2,2] a -> b\ntr u [2,2] a -> c', ['t delays', 'u delays']],
    ['tr t [2,2] a -> b\ntr u [3,3] a c -> d', ['t delays', 'u delays']],
    ['tr t [2,2] a -> b\ntr u [2,2] a -> c\npr t > u', ['u delays']],
    ['tr t [0,w[ a -> b\ntr u b -> a', []],
  ])('what they leave open is marked (%#)', (text, marks) => expect(marked(text)).toEqual(marks));

  test.each(['[3,2]', ']2,2[', '[1,2] [3,4]', '[a,b]'])('%s is refused', (window) =>
    expect(() => readNet(`tr t ${window} a -> b`)).toThrow(/window/),
  );
});

describe('ORIS', () => {
  const flush = file('faults/import-oris-update.xpn');
  const updated = (update) => flush.replace('Q=0', update);

  test('a marking update sets its place', () => expectValue(flush, 'E{#Q}', 31 / 32));

  // Above its floor the count is geometric, cut at 5.
  test.each([
    ['Q = 2;', 2 + 7 / 8],
    ['Q=min(Q, 1)', 1 + 15 / 16],
    ['Q = max(Q - 1, 0)', 2.5],
  ])('%s has its mean', (update, mean) => expectValue(updated(update), 'E{#Q}', mean));

  test('updates read the marking that the arcs leave, and happen together', () => {
    const place = '<place uuid="r"><properties><property name="R"/><property marking="1"/></properties></place>';
    // The firing takes R's token and adds one to Q, so Q becomes 0 + 1 and R 1.
    const text = updated('Q = R + 1, R = min(Q, 1)').replace(
      '<arc ',
      `${place}<arc from="r" to="f"/><arc from="f" to="p"/><arc `,
    );
    return expectValue(text, 'E{#Q} + 10 * E{#R}', 1 + 15 / 16 + 10);
  });

  test('an update that cannot be read is marked', () =>
    expect(marked(updated('Q = Q % 2'))).toEqual(['flush structure']));

  const watchdog = file('exchange/oris-restart.xpn');
  const barks = (rate, delay) => rate / Math.expm1(rate * delay);

  test.each([
    [2, 1],
    [0.5, 3],
  ])('a token that is taken and put back at the rate %f restarts a delay of %f', (rate, delay) =>
    expectValue(
      watchdog.replace('lambda="2"', `lambda="${rate}"`).replace('value="1"', `value="${delay}"`),
      'X{bark}',
      barks(rate, delay),
    ),
  );

  test('a second token keeps it running', () =>
    expectValue(watchdog.replace('marking="1"', 'marking="2"'), 'X{bark}', 1));

  test('so does a guard that fails in between, and a list of transitions to reset', async () => {
    const guarded = watchdog
      .replace(/<arc uuid="a3".*/, '')
      .replace('name="bark"', 'name="bark" enabling-function="armed &gt; 0"');
    await expectValue(guarded, 'X{bark}', barks(2, 1));
    const listed = watchdog
      .replace(/<arc uuid="a1".*/, '')
      .replace('name="kick"', 'name="kick" reset-transitions="bark"');
    await expectValue(listed, 'X{bark}', barks(2, 1));
  });

  test('the weight of a fixed delay matters only beside another', () => {
    const weighted = watchdog.replace('weight="1"', 'weight="3"');
    expect(marked(weighted)).toEqual([]);
    expect(
      marked(
        weighted.replace(
          'lambda="2" property-data-type="3.type.exponential"',
          'value="1" property-data-type="2.type.deterministic"',
        ),
      ),
    ).toEqual(['bark delays']);
  });
});

describe('GreatSPN', () => {
  // Pareto[k, a] has the mean k a / (a - 1) in GreatSPN's alphaFactory.cpp.
  test.each([
    ['50, 3', 75],
    ['8, 5', 10],
  ])('Pareto[%s] has the mean %f', (values, mean) =>
    expectValue(file('faults/import-pareto.PNPRO').replace('50, 3', values), 'P{#Down = 1}', mean / (100 + mean)),
  );

  // Three tokens go down at the rate given for each count, and come back at the rate 3.
  const mean = (rate) => {
    const weights = [1, 2, 3].reduce((list, n) => [...list, (list[n - 1] * 3) / rate(n)], [1]);
    return weights.reduce((sum, weight, n) => sum + n * weight, 0) / weights.reduce((a, b) => a + b);
  };

  test.each([
    ['read-integer-rate', () => 2],
    ['read-expression-rate', () => 0.5],
    ['read-division', (n) => n / 2],
  ])('%s has the value of its solver', (name, rate) =>
    expectValue(file(`exchange/${name}.PNPRO`), 'E{#a}', mean(rate)),
  );

  test('a delay in C code is marked', () => {
    expect(marked(file('exchange/greatspn-fn-on-exp.PNPRO'))).toEqual(['leak delays']);
    expect(
      marked(file('faults/import-pareto.PNPRO').replace('Pareto[50, 3]', '0.5 * Pareto[50, 3] + 0.5 * I[1]')),
    ).toEqual(['repair delays']);
  });

  test('a template that is given a value is not said to have its last one', () => {
    const text = file('faults/template-warning.PNPRO');
    expect(readNet(text).warnings).toEqual([expect.stringContaining('beans = 2')]);
    expect(readNet(text, '', { set: { beans: 9 } }).warnings).toEqual([]);
  });
});

describe('pm4py', () => {
  const skip = file('exchange/pm4py-skip.pnml');

  test.each([
    ['0.9', 9],
    ['0.3', 7.5],
  ])('picks the timed transition by its weight %s', (weight, time) =>
    expectValue(skip.replace('>0.9<', `>${weight}<`), 'T{#sink = 1}', time, { dialect: 'pm4py' }),
  );

  test('the choice is marked with several tokens, and for ProM', () => {
    expect(marked(skip.replace('<text>1', '<text>2'), { dialect: 'pm4py' })).toEqual(['review markings']);
    expect(marked(skip, { dialect: 'prom' })).toEqual(['review markings']);
  });
});

describe('PIPE', () => {
  const value = (name, text) => `<${name}><value>${text}</value></${name}>`;
  const timed = (id) => `<transition id="${id}">${value('timed', 'true')}</transition>`;
  const arc = (source, target, weight) =>
    `<arc source="${source}" target="${target}">${value('inscription', weight)}</arc>`;
  const net = (...parts) => `<pnml><net id="n">${parts.join('')}</net></pnml>`;

  test('a capacity is for all token classes together', () =>
    expectValue(
      net(
        `<place id="p">${value('capacity', 3)}</place>`,
        timed('r'),
        timed('b'),
        arc('r', 'p', 'Red,1'),
        arc('b', 'p', 'Blue,1'),
      ),
      'E{#p}',
      3,
    ));

  test('an empty input place disables, even at weight 0', () =>
    expectValue(
      net(
        `<place id="p">${value('capacity', 1)}</place>`,
        timed('fill'),
        timed('flush'),
        arc('fill', 'p', '1'),
        arc('p', 'flush', '#(p)'),
      ),
      'X{flush}',
      0.5,
    ));
});
