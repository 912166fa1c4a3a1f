import type { SimulationOptions } from '../options/simulate';

/** A net whose plain replications agree on a wrong value, with the right value of its measure `m`. */
export interface Misleading {
  text: string;
  value: number;
  options?: SimulationOptions;
}

const lines = (...statements: string[]): string => statements.join('\n');

/** Two timers that always run. A transition with the clause `TIMED` keeps its net from every exact solver. */
const TIMERS = lines(
  'place tick = 2',
  'place tock',
  'transition there: tick -> tock; delay uniform(0.5, 9.5); servers 2',
  'transition back: tock -> tick; delay uniform(0.5, 9.5); servers 2',
);
const TIMED = '; when #tock < 3';

function net(
  unsolvable: boolean,
  value: number,
  statements: (guard: string) => string[],
  options?: SimulationOptions,
): Misleading {
  return { text: lines(...statements(unsolvable ? TIMED : ''), ...(unsolvable ? [TIMERS] : [])), value, options };
}

/** The mean length of an M/M/1/K queue. */
function queueMean(load: number, capacity: number): number {
  const weights = Array.from({ length: capacity + 1 }, (_, k) => load ** k);
  return weights.reduce((sum, weight, k) => sum + k * weight, 0) / weights.reduce((a, b) => a + b);
}

/** Alternating renewal: a failure is uncovered with this weight, and is then repaired in this time. */
export function rareChoice(weight: number, repair: number, unsolvable = false): Misleading {
  const share = weight / (1 + weight);
  return net(unsolvable, 1 / (1 + 0.1 * (1 - share) + share * repair), (guard) => [
    'place up = 1\nplace c\nplace short\nplace long',
    `transition fail: up -> c${guard}`,
    'transition covered: c -> short; immediate',
    `transition uncovered: c -> long; immediate; weight ${weight}`,
    'transition quick: short -> up; rate 10',
    `transition slow: long -> up; rate ${1 / repair}`,
    'measure m = P{#up = 1}',
  ]);
}

export function rareLongRepair(share: number, repair: number, unsolvable = false): Misleading {
  const down = 1 - share + share * repair;
  return net(unsolvable, down / (1 + down), (guard) => [
    'place up = 1\nplace down',
    `transition fail: up -> down${guard}`,
    `transition repair: down -> up; delay hyperexp(1 - ${share}, 1, ${share}, ${1 / repair})`,
    'measure m = P{#down = 1}',
  ]);
}

export function rareDetour(share: number, detour: number, unsolvable = false): Misleading {
  const last = unsolvable ? `delay uniform(0, ${2 * detour})` : `rate ${1 / detour}`;
  // Two tokens in `spare` are two clocks at once.
  const spare = 'place spare = 2\ntransition lapse: spare -> ; delay uniform(0, 1); servers 2';
  return net(false, 2 - share + share * detour, () => [
    `place a = 1\nplace b\nplace c\nplace done${unsolvable ? `\n${spare}` : ''}`,
    `transition t: a -> [1 - ${share}] b | [${share}] c${unsolvable ? '; when #spare < 3' : ''}`,
    'transition u: b -> done',
    `transition v: c -> done; ${last}`,
    'measure m = T{#done = 1}',
  ]);
}

/** A compound Poisson sum. */
export function rareClaim(share: number, size: number, time: number, unsolvable = false): Misleading {
  const statements = (guard: string): string[] => [
    'place paid',
    `transition claim: -> [1 - ${share}] paid | [${share}] ${size} paid${guard}`,
    'measure m = E{#paid}',
  ];
  return net(unsolvable, time * (1 - share + share * size), statements, { time });
}

/** Two queues, weighted by the time for which each holds. The change from one to the other adds about 10 / slow. */
export function slowDegradation(ok: number, slow: number, unsolvable = false): Misleading {
  return net(unsolvable, (ok * queueMean(0.5, 10) + slow * queueMean(2, 10)) / (ok + slow), (guard) => [
    'place ok = 1\nplace slow\nplace q; capacity 10',
    `transition degrade: ok -> slow; rate ${1 / ok}`,
    `transition fix: slow -> ok; rate ${1 / slow}`,
    `transition arrive: -> q${guard}`,
    'transition serve: q -> ; rate if(#ok = 1, 2, 0.5)',
    'measure m = E{#q}',
  ]);
}

/** Phases of fixed length, each with its rate of arrivals to an open queue, all of which are served. */
export function phases(...list: [length: number, rate: number][]): Misleading {
  const period = list.reduce((sum, [length]) => sum + length, 0);
  return net(false, list.reduce((sum, [length, rate]) => sum + length * rate, 0) / period, () => [
    ...list.map((_, k) => `place phase${k}${k === 0 ? ' = 1' : ''}`),
    'place q',
    ...list.map(
      ([length], k) => `transition end${k}: phase${k} -> phase${(k + 1) % list.length}; delay det(${length})`,
    ),
    `transition arrive: -> q; rate ${list.map(([, rate], k) => `${rate} * #phase${k}`).join(' + ')}`,
    'transition serve: q -> ; delay uniform(0, 2); servers 2',
    'measure m = X{serve}',
  ]);
}

/** The queue is full for ever once the stock is gone. */
export function stock(size: number, unsolvable = false): Misleading {
  return net(unsolvable, 5, (guard) => [
    `place q; capacity 5\nplace stock = ${size}`,
    `transition arrive: -> q${guard}`,
    'transition serve: q + stock -> ; rate 2',
    'measure m = E{#q}',
  ]);
}

/** A birth-death chain with two modes, of which the likelier is slow to be reached. */
export function collapse(users: number, rate: number, unsolvable = false): Misleading {
  const weights = [1];
  for (let k = 1; k <= users; k++)
    weights.push((weights[k - 1] * rate * (users - k + 1)) / (0.1 * k * Math.exp(-0.1 * k) + 0.001));
  return net(
    unsolvable,
    weights.reduce((sum, weight, k) => sum + k * weight, 0) / weights.reduce((a, b) => a + b),
    (guard) => [
      `place think = ${users}\nplace waiting`,
      `transition new: think -> waiting; rate ${rate}; servers inf${guard}`,
      'transition ok: waiting -> think; rate 0.1 * #waiting * exp(-0.1 * #waiting) + 0.001',
      'measure m = E{#waiting}',
    ],
  );
}
