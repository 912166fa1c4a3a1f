import { formatEstimate, formatNumber } from '../net/numbers';
import { listNames } from '../net/words';
import type { Answer, NetworkResult } from '../generators/queueing/types';
import type { QueueingProgress } from '../jobs/generators/by-net';
import { describeProgress as describeSimulation } from './simulation';
import { describeProgress as describeSolution } from './solve';

// Queues and networks in words, the same in the page and on the command line.

export const QUEUE_MEASURES: Record<string, string> = {
  utilisation: 'share of time that a server is busy',
  busy: 'mean number of busy servers',
  empty: 'probability of no job at all',
  jobs: 'mean number of jobs in all',
  waiting: 'mean length of the queue',
  response: 'mean time from arrival to departure',
  wait: 'mean time before service',
  delayed: 'share of arrivals that must wait',
  loss: 'share of arrivals turned away',
  throughput: 'jobs served in a unit of time',
  erlangB: 'Erlang B: loss, with no room to wait',
  erlangC: 'Erlang C: share delayed, with endless room',
};

export function describeProgress(progress: QueueingProgress): string {
  return 'solve' in progress ? describeSolution(progress.solve) : describeSimulation(progress.simulate);
}

export const NO_DISTRIBUTION = 'The distribution is too wide to list.';

export const STATION_MEASURES: Record<string, string> = {
  utilisation: 'share of time that a server works',
  throughput: 'visits in a unit of time',
  jobs: 'mean number there',
  waiting: 'mean number waiting',
  response: 'mean time of a visit',
  wait: 'mean time before service',
  blocked: 'mean number served and unable to move on',
  loss: 'share of its arrivals that are lost',
};

export function networkMeanings({ population, stations }: NetworkResult): Record<string, string> {
  if (population === undefined) {
    return {
      throughput: 'jobs that finish in a unit of time',
      jobs: 'mean number in the network',
      response: 'mean time in the network, of a job that enters',
      loss: 'share of arrivals that are lost somewhere',
    };
  }
  const first = listNames([stations[0].name]);
  return {
    throughput: `visits to ${first} in a unit of time`,
    response: 'the cycle, less the time at delay stations',
    cycle: `mean time from one visit to ${first} to the job's next`,
  };
}

/** The measures that some station has. */
export function stationColumns({ stations }: NetworkResult): string[] {
  return Object.keys(STATION_MEASURES).filter((name) => stations.some(({ measures }) => name in measures));
}

export function answerText(answer: Answer | undefined, digits: number): string {
  if (!answer) return '–';
  if (answer.value === null) return `no value: ${answer.reason}`;
  const { value, low, high } = answer;
  if (low === undefined || high === undefined) return formatNumber(value, digits);
  const shown = formatEstimate({ value, low, high });
  return `${shown.value} (${shown.low} to ${shown.high})`;
}

export function bottleneckText({ bottlenecks, saturation, population }: NetworkResult): string {
  if (bottlenecks.length === 0) return 'There is no bottleneck: every station is a delay.';
  const named = `The ${bottlenecks.length > 1 ? 'bottlenecks are' : 'bottleneck is'} ${listNames(bottlenecks)}`;
  if (saturation === undefined) return `${named}, by utilisation.`;
  return population === undefined
    ? `${named}. The network is stable while arrivals total less than ${formatNumber(saturation)}.`
    : `${named}. No population takes the throughput above ${formatNumber(saturation)}.`;
}
