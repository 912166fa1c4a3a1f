import { meanValues, type MeanValues } from '../../engine/queueing/mean-values';
import {
  deadlockOf,
  stationFigures,
  totalArrivals,
  visitRatios,
  type Network,
  type Station,
} from '../../engine/queueing/network';
import { markovianQueue } from '../../engine/queueing/queue';
import { parseSpn } from '../../formats/spn/read';
import { MethodError } from '../../net/errors';
import type { Net } from '../../net/types';
import { listNames } from '../../net/words';
import { exactly, tooShortFor } from './answers';
import { checkNetwork } from './check-network';
import { measureName, networkText } from './network-net';
import { checkStable, type Load } from './stability';
import {
  STATION_MEASURES,
  type Answer,
  type Answers,
  type ByNet,
  type NetworkInput,
  type NetworkResult,
} from './types';

type Found = Answers & Pick<NetworkResult, 'curves'> & { byStation: Record<string, Answer>[] };

const MOST_POINTS = 500;
const TIE = 1e-9;

/** The net of a network, with its measures and no positions. */
export function networkNet(input: NetworkInput): Net {
  return parseSpn(networkText(checkNetwork(input).network));
}

/** The long-run measures of a network. Throws a MethodError if it is unstable or can deadlock. */
export async function network(input: NetworkInput, byNet: ByNet): Promise<NetworkResult> {
  const { network, warnings } = checkNetwork(input);
  const { stations, population, leaving } = network;
  const visits = visitRatios(network);
  const loads = stations.map(({ rate, servers }, at) => visits[at] / rate / servers);
  const plain = stations.every(({ capacity }) => capacity === Infinity);
  const saturation = plain && Math.max(...loads) > 0 ? 1 / Math.max(...loads) : undefined;
  checkLive(deadlockOf(network));
  const worked = population === undefined ? await checkStable(network, saturation, byNet) : [];
  const answers =
    !plain || (input.method ?? 'auto') !== 'auto'
      ? await throughNet(network, byNet)
      : population === undefined
        ? jackson(network, visits)
        : closed(network, visits, population);
  const { byStation, ...found } = answers;
  const used = plain ? loads : byStation.map(({ utilisation }) => utilisation.value ?? 0);
  const most = Math.max(...used);
  return {
    ...found,
    population,
    stations: stations.map(({ name, rate }, at) => ({
      name,
      visits: visits[at],
      demand: visits[at] / rate,
      leaving: leaving[at],
      measures: byStation[at],
    })),
    bottlenecks: stations.filter((_, at) => most > 0 && used[at] >= most * (1 - TIE)).map(({ name }) => name),
    saturation,
    limit: tooShort(network, worked, answers) ?? found.limit,
    warnings: [...warnings, ...found.warnings],
  };
}

function tooShort(
  { stations, population }: Network,
  worked: Load[],
  { firings, byStation }: Found,
): string | undefined {
  const loads = stations.flatMap((station, at): Load | [] => {
    if (population !== undefined || station.capacity < Infinity) return [];
    const outflow = station.rate * station.servers;
    const inflow = Math.min(byStation[at].throughput.value ?? 0, 0.9999 * outflow);
    return worked.find((load) => load.station === station) ?? (outflow < Infinity ? { station, inflow, outflow } : []);
  });
  const total = byStation.reduce((sum, { throughput }) => sum + (throughput.value ?? 0), 0);
  return loads
    .map(({ station, inflow, outflow }) =>
      tooShortFor(listNames([station.name]), inflow / outflow, total / inflow, firings),
    )
    .find((doubt) => doubt !== undefined);
}

function checkLive(stuck: Station[] = []): void {
  if (stuck.length === 0) return;
  throw new MethodError(
    `the network deadlocks: sooner or later the jobs at ${listNames(stuck.map(({ name }) => name))} wait for each ` +
      'other for ever; take away a capacity, or try repeat in place of block',
  );
}

function jackson(network: Network, visits: number[]): Found {
  const throughput = totalArrivals(network);
  const figures = network.stations.map((station, at) => {
    const arrival = visits[at] * throughput;
    const { measures } = markovianQueue({ ...station, arrival, service: station.rate, sources: Infinity });
    return stationFigures(station, arrival, measures.waiting);
  });
  const jobs = figures.reduce((sum, station) => sum + station.jobs, 0);
  return {
    method: 'jackson',
    how: "Exact, from Jackson's theorem.",
    measures: exactly({ throughput, jobs, response: jobs / throughput }),
    byStation: figures.map(exactly),
    warnings: [],
  };
}

function closed({ stations }: Network, visits: number[], population: number): Found {
  const count = Math.min(population, MOST_POINTS);
  const step = count > 1 ? (population - 1) / (count - 1) : 0;
  const populations = Array.from({ length: count }, (_, at) => Math.round(1 + at * step));
  const points = meanValues(stations, visits, populations);
  const responseAt = (point: MeanValues): number =>
    point.stations.reduce((sum, { jobs }, at) => sum + (stations[at].servers < Infinity ? jobs : 0), 0) /
    point.throughput;
  const last = points[count - 1];
  return {
    method: 'mva',
    how: 'Exact, from mean value analysis.',
    measures: exactly({ throughput: last.throughput, response: responseAt(last), cycle: population / last.throughput }),
    byStation: last.stations.map(exactly),
    curves: {
      population: populations,
      throughput: points.map(({ throughput }) => throughput),
      response: points.map(responseAt),
      stations: stations.map(({ name }, at) => ({
        name,
        utilisation: points.map((point) => point.stations[at].utilisation),
        jobs: points.map((point) => point.stations[at].jobs),
      })),
    },
    warnings: [],
  };
}

async function throughNet(network: Network, byNet: ByNet): Promise<Found> {
  const { stations, population } = network;
  const bounded = population !== undefined || stations.every(({ capacity }) => capacity < Infinity);
  const doubt = 'the network is stable, but was still filling when the simulation ended';
  const found = await byNet(() => parseSpn(networkText(network)), { bounded, doubt });
  if (found.method === 'solve') {
    checkLive(stations.filter((station) => found.measures[measureName(station, 'throughput')].value === 0));
  }
  const picked = (names: readonly string[], nameInNet: (name: string) => string): Record<string, Answer> =>
    Object.fromEntries(
      names.filter((name) => nameInNet(name) in found.measures).map((name) => [name, found.measures[nameInNet(name)]]),
    );
  return {
    ...found,
    measures: picked(['throughput', 'jobs', 'response', 'cycle', 'loss'], (name) => name),
    byStation: stations.map((station) => picked(STATION_MEASURES, (name) => measureName(station, name))),
  };
}
