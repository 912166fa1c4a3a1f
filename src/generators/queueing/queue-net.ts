import { quoteName } from '../../net/expression/tokens';
import type { Kendall } from './kendall';
import type { Times } from './times';

/** A queue in the net's notation, with the measures that the formulas give. */
export function queueText(queue: Kendall, arrival: Times, service: Times): string {
  const finite = queue.capacity < Infinity;
  const closed = queue.sources < Infinity;
  const waits = queue.servers < Infinity;
  const source = closed ? 'sources' : '';
  const arrive = (target: string): string =>
    `transition arrive: ${source} -> ${target}; ${arrival.clause}${closed ? '; servers inf' : ''}`;
  const queued = ['#jobs >= c', ...(finite ? ['#jobs < K'] : [])].join(' AND ');
  // A Poisson stream sees time averages, and may simply pause while the queue is full. Any other must keep its clock running.
  const seen = (condition: string): string =>
    closed ? `E{#sources * (${condition})} / E{#sources}` : `P{${condition}}`;
  const door = [
    'place arrived',
    arrive('arrived'),
    `transition start: arrived -> jobs; immediate${waits ? '; when #jobs < c' : finite ? '; when #jobs < K' : ''}`,
    waits && `transition join: arrived -> jobs; immediate; when ${queued}`,
    finite && `transition lose: arrived -> ${source}; immediate; when #jobs = K`,
  ];
  return [
    `title ${quoteName(`${queue.name} queue`)}`,
    ...arrival.parameters,
    ...service.parameters,
    waits && `param c = ${queue.servers}`,
    finite && `param K = ${queue.capacity}`,
    closed && `param N = ${queue.sources}`,
    closed && 'place sources = N',
    `place jobs${finite ? '; capacity K' : ''}`,
    ...(arrival.law ? door : [arrive('jobs')]),
    `transition serve: jobs -> ${source}; ${service.clause}; servers ${waits ? 'c' : 'inf'}`,
    `measure utilisation = ${waits ? 'busy / c' : 0}`,
    `measure busy = ${waits ? 'E{min(#jobs, c)}' : 'E{#jobs}'}`,
    'measure empty = P{#jobs = 0}',
    'measure jobs = E{#jobs}',
    `measure waiting = ${waits ? 'E{max(#jobs - c, 0)}' : 0}`,
    'measure response = jobs / throughput',
    'measure wait = waiting / throughput',
    `measure delayed = ${!waits ? 0 : arrival.law ? 'X{join} / X{arrive}' : seen(queued)}`,
    `measure loss = ${!finite ? 0 : arrival.law ? 'X{lose} / X{arrive}' : seen('#jobs = K')}`,
    'measure throughput = X{serve}',
  ]
    .filter(Boolean)
    .join('\n');
}
