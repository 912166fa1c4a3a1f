import { MAX_LEVEL } from '../../engine/queueing/birth-death';
import type { QueueSize } from '../../engine/queueing/queue';
import { InputError } from '../../net/errors';
import { limitAt, mistakeAt } from './given';

/** The law of the times between arrivals, or of service. */
export type KendallLetter = { letter: 'M' | 'D' | 'G' | 'H' } | { letter: 'E'; stages: number };

export interface Kendall extends QueueSize {
  arrivals: KendallLetter;
  service: KendallLetter;
  /** As it is usually written. */
  name: string;
}

const SPOT = { where: 'queue', field: 'kind' };
const COUNTS = ['servers', 'capacity', 'sources'];
const IN_ORDER = /^(FCFS|FIFO)$/;
const OTHER_ORDER = /^(LCFS|LIFO|SIRO|RS|PS|PR|PRI|GD)$/;

const refuse = (message: string): InputError => mistakeAt(SPOT, message);

/** A/S/c, A/S/c/K or A/S/c/K/N, with `inf` or nothing for no limit. */
export function readKendall(text: string): Kendall {
  const parts = text.split(/[/|]/).map((part) => part.trim());
  const order = parts.find((part) => OTHER_ORDER.test(part.toUpperCase()));
  if (order !== undefined) throw refuse(`jobs are served in order of arrival only, so leave out ${order}`);
  const [arrivals, service, ...rest] = parts.filter((part, at) => at < 3 || !IN_ORDER.test(part.toUpperCase()));
  if (rest.length === 0 || rest.length > 3 || rest[0] === '') {
    throw refuse('write it as arrivals/service/servers/capacity/sources, such as M/M/3, M/D/1/10 or M/M/2/inf/20');
  }
  const [servers, capacity, sources] = COUNTS.map((count, at) => {
    const part = rest.at(at);
    if (/^[a-z]$/i.test(part ?? '')) throw refuse(`write the ${count} as a number in place of ${part}`);
    return limitAt({ ...SPOT, where: `queue, ${count}` }, part, MAX_LEVEL);
  });
  if (capacity < servers && servers < Infinity) {
    throw refuse(`the capacity counts the jobs in service too, so it must be ${servers} or more`);
  }
  const laws = { arrivals: lawOf(arrivals), service: lawOf(service) };
  const counts = [servers, capacity, sources].slice(0, sources < Infinity ? 3 : capacity < Infinity ? 2 : 1);
  const name = [...Object.values(laws).map(nameOf), ...counts.map((count) => (count < Infinity ? count : 'inf'))];
  return { ...laws, servers, capacity, sources, name: name.join('/') };
}

function lawOf(text: string): KendallLetter {
  const letter = text.toUpperCase().replace('_', '');
  if (letter === 'M' || letter === 'D' || letter === 'G') return { letter };
  if (letter === 'GI') return { letter: 'G' };
  if (letter === 'H' || letter === 'H2') return { letter: 'H' };
  if (letter === 'E1') return { letter: 'M' };
  if (/^E[1-9]\d{0,5}$/.test(letter)) return { letter: 'E', stages: Number(letter.slice(1)) };
  throw refuse(`"${text.slice(0, 40)}" is none of M, D, G, H2, or E with its number of stages, as in E3`);
}

function nameOf(law: KendallLetter): string {
  return law.letter === 'E' ? `E${law.stages}` : law.letter === 'H' ? 'H2' : law.letter;
}
