import { randomStream, uniform } from '../engine/stats/random';

/**
 * The text of a random net with records, whose delays are fixed by fields or exponential. Immediate transitions only move
 * tokens onwards, so time passes. A `lone` one gives each general delay a single server and nothing else.
 */
export function randomTokenNet(seed: number, lone = false): string {
  const random = randomStream(seed, 0);
  const chance = (share: number): boolean => uniform(random) < share;
  const oneOf = <Item>(...items: Item[]): Item => items[Math.floor(uniform(random) * items.length)];
  const sometimes = (share: number, ...texts: string[]): string => (chance(share) ? oneOf(...texts) : '');
  const job = '<Job(k: draw(empirical(0, 1, 2)), n: serial, size: draw(empirical(0.5, 1, 1.75, 3)), born: now)>';
  const orders = [0, 1, 2].map(() => oneOf('fifo', 'fifo', 'fifo', 'lifo', 'random', 'by k', 'by size - k'));
  const lines = [
    'record Job = {k: int, n: int, size: real, born: real}',
    'var a, b, c: Job',
    lone ? 'param open = 2' : 'schedule open = 0: 1, 2.5: 3, 5.25: 0, 6: 2; every 7',
    'place r = 3',
    ...orders.map(
      (order, p) => `place p${p}: Job = ${oneOf(1, 3, 5)} ${job}; order ${order}${sometimes(0.2, '; capacity 6')}`,
    ),
    `transition arrive: -> ${job} p0 + ${oneOf('', '', '2 ')}${job} p${oneOf(1, 2)}; ${oneOf('rate 1', 'delay det(1)')}`,
    'transition give: -> r; rate 0.4; inhibit 4 r',
    'transition grab: r -> ; delay det(2.25)',
  ];
  const timed = ['grab'];
  for (let t = 0; t < 4; t++) {
    const kind = oneOf('immediate', 'rate', 'delay', 'delay', 'delay', lone ? 'rate' : 'every');
    const isLone = lone && kind === 'delay';
    const first = oneOf(0, 1, 2);
    // Ties of a random order are followed only where one token makes a binding, and no rule tells bindings apart.
    const more = Array.from({ length: isLone ? 0 : oneOf(0, 0, 1, 1, 2) }, () => oneOf(0, 1, 2));
    const places = !lone && [first, ...more].some((p) => orders[p] === 'random') ? [first] : [first, ...more];
    const names = ['a', 'b', 'c'].slice(0, places.length);
    const [x, y, z] = [names[0], names.at(1), names.at(2)];
    const last = names[names.length - 1];
    const arcs = places.map((p, v) => `<${names[v]}> p${p}`);
    const read = (kind !== 'immediate' || arcs.length > 1) && chance(0.15) ? arcs.pop() : undefined;
    const target = kind === 'immediate' ? Math.max(...places) + 1 : oneOf(0, 1, 2, 3);
    const passed = oneOf(`<${x}>`, `<${x}>`, `<${x} with k: mod(${last}.k + 1, 3)>`, `2 <${x}>`, job);
    const output = target > 2 ? '' : `${passed} p${target}`;
    const guards = [
      sometimes(0.25, `${x}.k != 1`, `${last}.size < 2`, '#r > 0', `${last}.k = 2`),
      sometimes(
        isLone ? 0 : 0.2,
        `${last}.k <= #r - 1`,
        `${last}.k = mod(#r, 3)`,
        'open > 0',
        `#p1[k = ${x}.k] < 3`,
        'sum(t in p2: t.size) < 9',
        'any(t in p0: t.k < open)',
      ),
      y ? sometimes(0.7, `${x}.k = ${y}.k`, `${x}.k = ${y}.k`, `${x}.n = ${y}.n`, `${x}.k = mod(${y}.n, 3)`) : '',
      y ? sometimes(0.25, `${x}.size < ${y}.size`, `${x}.size = ${y}.size`) : '',
      z ? sometimes(0.7, `${y}.k = ${z}.k`, `${y}.size = ${z}.size`, `${x}.k + ${y}.k = ${z}.k`) : '',
    ].filter(Boolean);
    const servers = sometimes(0.65, 'servers 2', 'servers inf', 'servers open', 'servers #r');
    const timing = {
      immediate: ['immediate', sometimes(0.5, `weight 1 + ${last}.k`, 'weight 2'), sometimes(0.3, 'priority 2')],
      every: ['every 1.5', 'waits'],
      rate: [
        `rate ${oneOf('1', `1 / ${x}.size`, `${last}.size / (1 + #r)`, `${x}.k + #r`)}`,
        servers,
        sometimes(0.3, 'preempts'),
        sometimes(0.15, 'speed open'),
      ],
      delay: [
        `delay det(${oneOf('2', `${x}.size`, `${last}.size + #r`)})`,
        ...(lone
          ? []
          : [
              servers,
              sometimes(0.4, 'preempts'),
              sometimes(0.5, 'memory age', 'memory age', 'memory resample'),
              sometimes(
                0.35,
                `speed 1 / #p${first}`,
                'speed open',
                `speed ${x}.k / #p${first}`,
                `speed max(${x}.k, #r)`,
              ),
              sometimes(orders[first] === 'random' ? 0 : 0.15, 'drops oldest', 'drops newest'),
              sometimes(0.1, 'aged 0.25'),
            ]),
      ],
    }[kind];
    const clauses = [
      ...(timing ?? []),
      guards.length > 0 ? `when ${guards.join(' AND ')}` : '',
      read ? `read ${read}` : '',
      sometimes(0.1, 'inhibit 5 p2', isLone ? '' : `inhibit (2 + ${x}.k) r`),
      lone ? '' : sometimes(0.1, `restarts ${oneOf(...timed)}`),
      lone || places.includes(2) || target === 2 ? '' : sometimes(0.1, 'reset p2'),
    ];
    const inputs = [
      ...arcs,
      sometimes(0.3, 'r', isLone || (!lone && orders[first] === 'random') ? 'r' : `(${last}.k) r`),
    ]
      .filter(Boolean)
      .join(' + ');
    const bags = chance(0.2) ? `[${x}.k / 4] r | [1 - ${x}.k / 4] ${output}` : output;
    lines.push([`transition t${t}: ${inputs} -> ${bags}`, ...clauses].filter(Boolean).join('; '));
    if (kind === 'delay') timed.push(`t${t}`);
  }
  return [...lines, 'measure m = E{sum(t in p0: t.size) + #p1[k = 1] + count(t in p2: t.k < #r)}'].join('\n');
}
