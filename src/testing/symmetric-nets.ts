import { randomStream, uniform } from '../engine/stats/random';

/** What breaks the symmetry of the last member, by a little. */
const MISSES = ['rate', 'guard', 'start', 'servers', 'inhibitor'] as const;
/** Transitions on several members at once. */
const EXTRAS = ['shock', 'renewal', 'pairs', 'links', 'ring'] as const;

/**
 * The text of a bounded net with three or four members that are alike, in colours or as instances of a module. Each member
 * moves one or two tokens round three places, and holds a shared crew while one is in the last.
 */
export function symmetricNet(seed: number, style: 'colours' | 'modules'): string {
  const stream = randomStream(seed, 0);
  const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(uniform(stream) * items.length)];
  const sometimes = (text: string, share = 0.3): string => (uniform(stream) < share ? text : '');
  const rate = (): number => pick([0.3, 0.5, 1, 1.7, 2.5]);
  const inColours = style === 'colours';
  const tokens = pick([1, 1, 2]);
  const miss = uniform(stream) < 0.5 ? pick(MISSES) : undefined;
  const extra = inColours && uniform(stream) < 0.5 ? pick(EXTRAS) : undefined;
  const size = tokens === 2 || extra === 'links' ? 3 : 4;

  const own = (place: string): string => (inColours ? `<x> ${place}` : place);
  const count = (place: string): string => (inColours ? `#${place}[x]` : `#${place}`);
  const of = (member: string | number, place: string): string =>
    inColours ? `#${place}[${member}]` : `#m[${member}].${place}`;
  const all = (place: string): string => (inColours ? `#${place}` : `#m.${place}`);
  const fired = (name: string, member?: number): string =>
    inColours ? name + (member ? `[x = ${member}]` : '') : `m${member ? `[${member}]` : ''}.${name}`;
  const isOdd = inColours ? `x = ${size}` : 'odd = 1';
  const ifMiss = (kind: typeof miss, text: string, otherwise = ''): string => (miss === kind ? text : otherwise);
  const load = inColours ? all('b') : '#crew';

  const timed = (): string => {
    const factor = pick(['', '', ` * (1 + ${count('a')})`, ` / (1 + ${load})`, ' * (1 + #alarm)']);
    return `rate ${rate()}${factor}${pick(['', '; servers 2', '; servers inf'])}`;
  };
  const choice = (): string =>
    uniform(stream) < 0.5
      ? timed()
      : `immediate; weight ${rate()}${sometimes(` + ${load}`)}${sometimes('; priority 2')}`;
  const body = [
    `transition fail: ${own('a')} -> ${own('b')}; rate ${rate()}${ifMiss('rate', ` * if(${isOdd}, 1.000001, 1)`)}` +
      ifMiss('servers', `; servers if(${isOdd}, 1, 2)`, sometimes('; servers inf')) +
      ifMiss('guard', `; when NOT (${isOdd} AND #alarm = 1)`, sometimes(`; when ${load} < 3`)) +
      ifMiss('inhibitor', `; inhibit (if(${isOdd}, 1, 2)) alarm`, sometimes(`; inhibit ${own('c')}`)),
    `transition start: ${own('b')} + crew -> ${own('c')}; ${choice()}`,
    sometimes(`transition retry: ${own('b')} -> ${own('a')}; when #alarm = 1; ${choice()}`, 0.6),
    `transition mend: ${own('c')} -> ${pick([`${own('a')} + crew`, `[0.7] ${own('a')} + crew | [0.3] ${own('b')} + crew`])}; ${timed()}`,
  ];
  const room = sometimes('; capacity 1');
  const members = inColours
    ? [
        `colour M = ordered 1..${size}\nvar x, y: M`,
        `place a: M = ${tokens} <all>${ifMiss('start', ` - <${size}>`)}`,
        `place b: M${ifMiss('start', ` = <${size}>`)}${room}\nplace c: M`,
        ...body,
      ]
    : [
        'module Member(odd = 0)\nport crew\nport alarm',
        `place a = ${tokens}${ifMiss('start', ' - odd')}\nplace b${ifMiss('start', ' = odd')}${room}\nplace c`,
        ...body,
        `end\ninstance m[i in 1..${size}] = Member(odd = if(i = ${size}, 1, 0)); crew = crew; alarm = alarm`,
      ];
  const extras = {
    shock: `transition shock: <all> a -> <all> b; rate ${rate()}`,
    renewal: `transition renew: -> <all> a; reset a; reset b; inhibit <all> c; rate ${rate()}`,
    pairs: `transition spread: <x> a + <y> b -> <x> b + <y> b; when x != y; rate ${rate()}`,
    ring: `transition pass: <x> b + <succ(x)> a -> <x> a + <succ(x)> b; rate ${rate()}`,
    links: `place link: M * M
transition join: <x> a -> <x, y> link; when x != y; rate ${rate()}
transition part: <x, y> link -> <x> a; rate ${rate()} * (1 + #b[y])`,
  };
  const few = `count(i in 1..${size}: ${of('i', 'a')} = 0) >= 2`;
  const measures = [
    `P{${few}}`,
    `E{${of(2, 'b')} * #alarm + ${of(1, 'c')} IF ${few}}`,
    `P{${of(1, 'a')} > ${of(2, 'a')}}`,
    `P{all(i in 1..${size}: ${of('i', 'c')} = 0) OR any(i in 1..${size}: ${of('i', 'b')} > #crew)}`,
    `E{sum(i in 1..${size}: i * ${of('i', 'c')})}`,
    `X{${fired('start')}} / X{${fired('mend', 2)}}`,
    `X{${fired('start', 1)} IF ${all('b')} > 1}`,
    `E{${all('a')} AT ${fired('start')}}`,
    `Q{0.83, ${of(2, 'a')} + ${all('c')}}`,
    `T{${few}}`,
    `T{${of(2, 'c')} = 1 AND #alarm = 1}`,
    `N{${fired('fail', 1)} UNTIL ${few}}`,
    `P{#alarm = 0 UNTIL ${few} WITHIN 2}`,
    `P{EVER FIRES ${fired('mend', 2)} WITHIN 1}`,
    `A{${of(1, 'a')}} + N{${fired('start', 2)}}`,
  ].filter(() => uniform(stream) < 0.3);
  return [
    `place crew = ${pick([1, 2])}\nplace alarm; capacity 1`,
    ...members,
    extra ? extras[extra] : '',
    `transition raise: -> alarm; rate ${rate()} * (1 + ${all('b')})\ntransition clear: alarm -> ; rate ${rate()}`,
    ...measures.map((measure, at) => `measure q${at} = ${measure}`),
  ].join('\n');
}
