import { netText } from './nets';

/** The nets of cases/tokens, each with the values of its measures and where those come from. */
export const TOKEN_CASES: Record<string, Record<string, number>> = {
  // The M/M/3 response time.
  'three-servers': { p99: 4.96572845545, late: 0.0681082602872 },
  // Cobham's formula, and M/G/1 under preemptive resume.
  priority: { fast: 1.47995780591, slow: 2.59985935302 },
  'preemptive-priority': { fast: 1.14398734177, slow: 2.86568213783 },
  // A job of size x stays x / (1 - load).
  'processor-sharing': { small: 2.5, golden: 0.7 },
  // Barrer's formula, and the density of the offered wait.
  patience: { lost: 0.28909057552 },
  'answered-or-not': { wait: 0.806854734863 },
  // Two M/M/1 queues side by side take (12 - load) / 8 times as long as one.
  'fork-join': { response: 3.5625 },
};

export const tokenCase = (name: string) => netText(`cases/tokens/${name}.spn`);

/** Poisson arrivals of rate 0.5, each served for the size that it comes with. */
export const sizedJobs = (size: string, measure = 'E{now - j.born AT serve}', clauses = '') => `
  record Job = {size: real, born: real}
  var j: Job
  place q: Job
  transition arrive: -> <Job(size: ${size}, born: now)> q; rate 0.5
  transition serve: <j> q -> ; delay det(j.size)${clauses}
  measure m = ${measure}`;

/** The mean response time there, by Pollaczek and Khinchine, from two moments of the size. */
export const sizedResponse = (mean: number, square: number) => mean + (0.5 * square) / (2 - mean);
