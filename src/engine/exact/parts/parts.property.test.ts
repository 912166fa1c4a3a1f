import { expect, test } from 'vitest';
import { expectClose } from '../../../testing/close';
import { solveText } from '../../../testing/exact';
import { randomStream, uniform } from '../../stats/random';

/** Three or four small parts, some tied by a near miss, and measures that read them in many ways. */
function randomNet(seed: number) {
  const stream = randomStream(seed, 0);
  const below = (count: number) => Math.floor(uniform(stream) * count);
  const pick = <Item>(items: Item[]) => items[below(items.length)];
  const rate = () => pick([0.3, 0.5, 1, 2, 3.5]);
  const count = 3 + below(2);
  const all = [...Array(count).keys()];
  const kinds = [
    (i: number) => `transition m${i}: d${i} -> u${i}; rate ${rate()}`,
    () => '',
    (i: number) => `place r${i}\ntransition s${i}: d${i} -> r${i}; immediate; priority ${1 + below(2)}; weight ${rate()}
      transition q${i}: d${i} -> u${i}; immediate; weight ${rate()}\ntransition m${i}: r${i} -> u${i}; rate ${rate()}`,
    (i: number) => `transition m${i}: d${i} -> u${i}; rate ${rate()}\ntransition x${i}: d${i} -> lost; rate ${rate()}`,
    (i: number) => `transition m${i}: d${i} -> u${i}; every ${pick([1, 2, 3])}; first ${pick([0.5, 1])}`,
    (i: number) => `transition m${i}: d${i} -> u${i}; rate ${rate()} * shift`,
  ];
  const dated = below(4) === 0;
  const parts = all.map((i) => {
    const head = `place u${i} = ${1 + Number(below(4) === 0)}\nplace d${i}\ntransition f${i}: u${i} -> d${i}; rate ${rate()}; servers inf`;
    return `${head}\n${pick(kinds.slice(0, dated ? 6 : 4))(i)}`;
  });
  const ties = [
    '',
    '',
    'transition common: u0 + u1 -> d0 + d1; rate 0.2',
    'transition strain: u1 -> d1; rate 0.7 * #d0',
    'transition shock: u2 -> d2; immediate; when #d0 > 0 AND #d1 > 0 AND #lost = 0 AND #u2 = 2',
    'place log; capacity 2\ntransition note: -> log; rate 1 + #d0 + #d1\ntransition wipe: log -> ; rate 2',
    'place ok = 1\nplace out\ntransition off: ok -> out; immediate; when #u0 + #u1 = 0\ntransition on: out -> ok; immediate; when #u0 + #u1 > 0\nmeasure gate = P{#out = 1 OR #u2 = 0}',
    'place ok = 1\nplace out\ntransition off: ok -> out; immediate; when #u0 + #u1 = 0\nmeasure gate = P{#out = 1 AND #u2 > 0}',
  ];
  const sum = (term: (i: number) => string) => `(${all.map(term).join(' + ')})`;
  const number = (depth: number): string =>
    pick([
      () => `#u${below(count)}`,
      () => sum((i) => `#u${i}`),
      () => sum((i) => `${pick([0.1, 0.2, 0.3, 2, -1])} * #u${i}`),
      () => `${pick(['min', 'max'])}(#u${below(count)}, #d${below(count)}, ${depth > 0 ? number(depth - 1) : '#lost'})`,
      () => `(1 + #u${below(count)}) * ${depth > 0 ? number(depth - 1) : `#d${below(count)}`}`,
      () => (depth > 0 ? `if(${condition(depth - 1)}, ${number(depth - 1)}, ${below(2)})` : `(2 - #u0 - #u1)`),
    ])();
  const condition = (depth: number): string =>
    depth === 0
      ? `#u${below(count)} ${pick(['= 0', '> 0'])}`
      : pick([
          () => `(${condition(depth - 1)} AND ${condition(depth - 1)})`,
          () => `(${condition(depth - 1)} OR ${condition(depth - 1)})`,
          () => `(NOT ${condition(depth - 1)})`,
          () => `${number(depth - 1)} ${pick(['<', '>=', '='])} ${pick(['0.3', '1', '2', '#d1 + #d2'])}`,
        ])();
  const goal = pick([
    '#u0 = 0 OR #u1 = 0',
    '#u0 + #u1 = 0 OR #u2 = 0',
    `${sum((i) => `#d${i}`)} >= ${1 + below(2)}`,
    'NOT (#u0 > 0 AND (#u1 > 0 OR #u2 > 0))',
  ]);
  const terms = [
    `P{${condition(3)}}`,
    `1 - P{${condition(2)}}`,
    `E{${number(2)}}`,
    `E{${number(1)} IF ${condition(1)}}`,
    `Q{0.63, ${number(1)}}`,
    `X{f0 + f1 IF ${condition(2)}}`,
    `X{f2}`,
    ...(parts[0].includes('s0') ? [`X{q0 IF ${condition(1)} OR #u1 = 0}`] : []),
    pick([`A{${number(1)} + (${condition(2)})}`, `N{f1 IF ${condition(2)}}`]),
    pick([`T{${goal}}`, `A{#u2 UNTIL ${goal}}`, `P{EVER ${goal} WITHIN 1.5}`, `P{#u2 > 0 UNTIL ${goal}}`]),
  ];
  const measures = terms.map((term, at) => `measure y${at} = ${term}`);
  const head = `place lost\n${dated ? 'schedule shift = 0: 1, 1: 0.25; every 2' : ''}`;
  return { text: [head, ...parts, pick(ties), ...measures].join('\n'), time: pick([undefined, 0.7, 2.5]) };
}

const SEEDS = [...Array(20).keys()];

test.each(SEEDS)('the parts of random net %i give what the whole does', (seed) => {
  const { text, time } = randomNet(seed);
  const asked = { time, points: time && 2, histograms: true };
  const whole = solveText(text, { ...asked, reduce: false });
  // Three parts are too few for the automatic choice.
  const apart = solveText(text, { ...asked, method: 'parts' });
  const numbers = ({ measures, curves = [], means, utilisations, throughputs }: typeof whole) => [
    ...[{ measures }, ...curves].flatMap((each) => each.measures.map(({ value }) => value ?? NaN)),
    ...[...means, ...utilisations],
    ...throughputs.map((rate, t) => (/transition off/.test(text) && t >= throughputs.length - 2 ? NaN : rate)),
  ];
  const [expected, found] = [whole, apart].map(numbers);
  const isWrong = (value: number, at: number) =>
    !Number.isNaN(value) && value !== found[at] && !(Math.abs(value - found[at]) <= 1e-8 * Math.abs(value) + 1e-15);
  expect([whole.method, apart.method]).toEqual([expect.not.stringMatching('parts'), 'parts']);
  expect(found).toHaveLength(expected.length);
  expect(
    expected.flatMap((value, at) => (isWrong(value, at) ? `${at}: ${found[at]} for ${value}` : [])),
    `${text}\nat ${time}\n${JSON.stringify(apart.named)}`,
  ).toEqual([]);
  const listed = apart.lumps?.likeliest(5)?.map(([, share]) => share) ?? [];
  const likeliest = whole.distribution?.probabilities.toSorted().reverse() ?? listed;
  listed.forEach((share, at) => expectClose(share, likeliest[at]));
  if (apart.tangible !== undefined) expect(apart.tangible).toBe(whole.tangible);
  if (apart.states !== undefined) expect(apart.states).toBe(whole.states);
});
