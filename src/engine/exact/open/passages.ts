import type { PassageAnswer } from '../../markov/solve-chain';
import { attempt } from '../../queries/answers';
import type { Solution } from '../types';
import type { Limits } from './region';

const MOST_ENLARGEMENTS = 4;
const GROWTH = 1.5;
const UNSETTLED = 'the net is unbounded, and the distribution still moves with the cut-off';

/** The far tail of a passage time feels the limits long after its mean has settled, so they grow on for it. */
export function settledPassages(
  solveWithin: (limits: Limits) => Solution['passages'],
  first: Limits,
  tolerance: number,
): Solution['passages'] {
  const isClose = (a: number, b: number): boolean => Object.is(a, b) || Math.abs(a / b - 1) <= tolerance;
  let [limits, found] = [first, solveWithin(first)];
  let earlier: typeof found;
  const isSettled = ([name, now]: [string, PassageAnswer]): boolean => {
    const before = earlier?.get(name);
    const others = before ? numbersOf(before) : [];
    return numbersOf(now).every((each, at) => isClose(each, others[at]));
  };
  for (let round = 0; round < MOST_ENLARGEMENTS && found && ![...found].every(isSettled); round++) {
    limits = new Map([...limits].map(([place, limit]) => [place, Math.ceil(GROWTH * limit)]));
    const next = attempt(() => solveWithin(limits)).found;
    if (!next) break;
    [earlier, found] = [found, next];
  }
  const unsettled = ([name, { probability }]: [string, PassageAnswer]): [string, PassageAnswer] => [
    name,
    {
      probability: isClose(probability, earlier?.get(name)?.probability ?? NaN) ? probability : NaN,
      reason: UNSETTLED,
    },
  ];
  return found && new Map([...found].map((each) => (isSettled(each) ? each : unsettled(each))));
}

function numbersOf(answer: PassageAnswer): number[] {
  const { probabilities = [], survival = [] } = answer.upToTime ?? {};
  const percentiles = 'percentiles' in answer ? answer.percentiles.map(({ time }) => time) : [];
  return [answer.probability, ...probabilities, ...survival, ...percentiles];
}
