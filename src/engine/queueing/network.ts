import { InputError, MethodError } from '../../net/errors';
import { listNames } from '../../net/words';
import { closure } from '../graph/sets';
import { sparseMatrix } from '../numerics/matrix';
import { stationary } from '../numerics/stationary/stationary';

const MOST_KNOTS = 200_000;

/** What a job does that finds its next station full: it leaves the network, holds its server, or is served again. */
export type WhenFull = 'loss' | 'block' | 'repeat';

export interface Station {
  name: string;
  /** Infinite for a delay. */
  servers: number;
  /** Of one server. */
  rate: number;
  /** The rate of arrivals from outside. */
  arrivals: number;
  /** Jobs in service included. May be infinite. */
  capacity: number;
  whenFull: WhenFull;
}

export interface Network {
  stations: Station[];
  /** The probability of going from each station to each. */
  routing: number[][];
  /** The probability of leaving after each station. */
  leaving: number[];
  /** Absent for an open network. */
  population?: number;
}

export type StationMeasure = 'utilisation' | 'throughput' | 'jobs' | 'waiting' | 'response' | 'wait';
export type StationFigures = Record<StationMeasure, number>;

/** Times are for one visit. */
export function stationFigures({ servers, rate }: Station, throughput: number, waiting: number): StationFigures {
  const [busy, wait] = [throughput / rate, waiting / throughput];
  return { utilisation: busy / servers, throughput, jobs: busy + waiting, waiting, response: wait + 1 / rate, wait };
}

export function totalArrivals({ stations }: Network): number {
  return stations.reduce((sum, { arrivals }) => sum + arrivals, 0);
}

/** The stations that the seeds lead to, themselves included. */
export function stationsFrom(
  { stations }: Network,
  seeds: number[],
  leads: (from: number, to: number) => boolean,
): Set<number> {
  return closure(seeds, (from) => [...stations.keys()].filter((to) => leads(from, to)));
}

/** Some stations as an open network, which a job leaves when it goes to any other. */
export function subnetwork(
  { stations, routing, leaving }: Network,
  kept: number[],
  arrivalsAt: (at: number) => number,
): Network {
  const inside = new Set(kept);
  return {
    stations: kept.map((at) => ({ ...stations[at], arrivals: arrivalsAt(at) })),
    routing: kept.map((from) => kept.map((to) => routing[from][to])),
    leaving: kept.map((from) =>
      routing[from].reduce((sum, share, to) => sum + (inside.has(to) ? 0 : share), leaving[from]),
    ),
  };
}

/** Throws unless jobs can reach every station, and from each can leave or, in a closed network, return to the first. */
export function checkConnected(network: Network): void {
  const { stations, routing, leaving, population } = network;
  const all = [...stations.keys()];
  const missed = (starts: number[], leads: (from: number, to: number) => boolean): string[] => {
    const found = stationsFrom(network, starts, leads);
    return all.filter((at) => !found.has(at)).map((at) => stations[at].name);
  };
  const open = population === undefined;
  const first = listNames([stations[0].name]);
  const unreached = missed(open ? all.filter((at) => stations[at].arrivals > 0) : [0], (i, j) => routing[i][j] > 0);
  if (unreached.length > 0) {
    throw new InputError(`no route leads ${open ? 'from outside' : `from ${first}`} to ${listNames(unreached)}`);
  }
  const traps = missed(open ? all.filter((at) => leaving[at] > 0) : [0], (i, j) => routing[j][i] > 0);
  if (traps.length === 0) return;
  throw new InputError(
    open
      ? `no route leads out of the network from ${listNames(traps)}; in an open network some row must add up to less than 1`
      : `no route leads back to ${first} from ${listNames(traps)}`,
  );
}

/**
 * Visits to each station for each job that arrives or, in a closed network, for each visit to the first station.
 * The traffic equations are those of a Markov chain, with the outside as one more state.
 */
export function visitRatios(network: Network): number[] {
  const { stations, routing, leaving, population } = network;
  const rows = routing.map((row, at) => [...row, leaving[at]]);
  const total = totalArrivals(network);
  if (population === undefined) rows.push(stations.map(({ arrivals }) => arrivals / total));
  const flows = stationary(sparseMatrix(rows));
  return stations.map((_, at) => flows[at] / flows[population === undefined ? stations.length : 0]);
}

/**
 * The least flow through each station of an open network: that of the jobs that have met no station at which they
 * might be lost. Where no station is finite, it is the whole flow.
 */
export function assuredFlows(network: Network): number[] {
  const { stations, routing } = network;
  const loses = stations.map(({ capacity, whenFull }) => capacity < Infinity && whenFull === 'loss');
  const arrivals = stations.map(({ capacity, arrivals }) => (capacity < Infinity ? 0 : arrivals));
  const sources = [...stations.keys()].filter((at) => arrivals[at] > 0);
  const kept = [...stationsFrom(network, sources, (from, to) => routing[from][to] > 0 && !loses[to])];
  const flows = stations.map(() => 0);
  if (kept.length === 0) return flows;
  const part = subnetwork(network, kept, (at) => arrivals[at]);
  const total = totalArrivals(part);
  for (const [at, visits] of visitRatios(part).entries()) flows[kept[at]] = visits * total;
  return flows;
}

/**
 * Finite stations from which, once all are full, no job can ever move: each is blocked by another of them, or has no
 * other way out.
 */
export function deadlockOf(network: Network): Station[] | undefined {
  const { stations, routing, leaving, population = Infinity } = network;
  const knot = new Set(
    [...stations.keys()].filter((at) => stations[at].capacity < Infinity && stations[at].whenFull !== 'loss'),
  );
  const isStuck = (at: number): boolean =>
    routing[at].some((share, to) => share > 0 && to !== at && knot.has(to) && stations[to].whenFull === 'block') ||
    (leaving[at] === 0 && routing[at].every((share, to) => share === 0 || knot.has(to)));
  for (let size = Infinity; knot.size < size;) {
    size = knot.size;
    for (const at of knot) if (!isStuck(at)) knot.delete(at);
  }
  if (knot.size === 0) return undefined;
  const all = [...knot].map((at) => stations[at]);
  const fills = all.reduce((sum, { capacity }) => sum + capacity, 0) <= population;
  return blockingRing(network) ?? (fills ? all : smallKnot(network, knot));
}

/** A part of the knot that the jobs of a closed network can fill, found by trying each way for a station to be stuck. */
function smallKnot({ stations, routing, population = Infinity }: Network, knot: Set<number>): Station[] | undefined {
  const seen = new Set<string>();
  const grow = (members: number[], stuck: number): number[] | undefined => {
    const key = `${stuck} ${members.join()}`;
    if (members.reduce((sum, at) => sum + stations[at].capacity, 0) > population || seen.has(key)) return undefined;
    if (stuck === members.length) return members;
    if (seen.add(key).size > MOST_KNOTS) {
      throw new MethodError(
        'the network may deadlock, and has too many finite stations to tell; take away some capacities',
      );
    }
    const from = members[stuck];
    const targets = [...stations.keys()].filter((to) => routing[from][to] > 0 && to !== from);
    const blockers = targets.filter((to) => knot.has(to) && stations[to].whenFull === 'block');
    const ways = blockers.length > 0 ? blockers.map((to) => [to]) : [targets];
    for (const way of ways) {
      const found = grow([...new Set([...members, ...way])], stuck + 1);
      if (found) return found;
    }
    return undefined;
  };
  // A knot in which every station blocks holds a ring.
  for (const start of [...knot].filter((at) => stations[at].whenFull === 'repeat')) {
    const found = grow([start], 0);
    if (found) return found.sort((a, b) => a - b).map((at) => stations[at]);
  }
  return undefined;
}

/** A ring of blocking stations that the jobs can fill. */
function blockingRing({ stations, routing, population = Infinity }: Network): Station[] | undefined {
  const blocking = [...stations.keys()].filter(
    (at) => stations[at].capacity < Infinity && stations[at].whenFull === 'block',
  );
  for (const start of blocking) {
    // Dijkstra's search, where a path costs the jobs that fill its stations.
    const paths = new Map([[start, { jobs: stations[start].capacity, path: [start] }]]);
    const settled = new Set<number>();
    while (paths.size > 0) {
      const [last, { jobs, path }] = [...paths].reduce((a, b) => (b[1].jobs < a[1].jobs ? b : a));
      if (jobs > population) break;
      if (last !== start && routing[last][start] > 0) return path.map((at) => stations[at]);
      paths.delete(last);
      settled.add(last);
      for (const next of blocking) {
        if (routing[last][next] === 0 || settled.has(next) || paths.has(next)) continue;
        paths.set(next, { jobs: jobs + stations[next].capacity, path: [...path, next] });
      }
    }
  }
  return undefined;
}
