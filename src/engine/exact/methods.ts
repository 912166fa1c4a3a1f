import { CLOCKS, DATES, DROPS, MARKOVIAN, WEAR, type MethodSupport } from '../../net/features';
import { chainOf } from '../markov/chain';
import { dependsOnTime, solveDated } from '../markov/dated/solve';
import { erlangModel, isErlangNet } from '../markov/regenerative/erlang';
import { solveRegenerative } from '../markov/renewal/solve-renewal';
import { zeroTestWithDelays } from '../markov/regenerative/zero-test';
import { solveChain } from '../markov/solve-chain';
import { featuresOf, isMarkovian } from '../model/features';
import type { Model } from '../model/model';
import { PRODUCT_FORM } from '../product-form/solve';
import type { StateSpace } from '../states/explicit/state-space';
import { byProductForm } from './by-product-form';
import { withTimersAsCalendars } from './timers';
import type { MethodName, Question, Solution, Solver } from './types';

export interface Method {
  name: MethodName;
  support: MethodSupport;
  /** Whether the automatic choice tries it on a net that it supports. */
  applies: (model: Model, question: Question) => boolean;
  solve: Solver;
  /** For a method that lists markings: the most of them, by default, when it truncates an unbounded net. */
  truncatedStates?: number;
  /** For a method that solves a Markov chain: the net whose chain that is, and what it leaves out. */
  markovian?: (model: Model, question: Question) => { model: Model; note?: string };
}

const LONG_RUN = {
  observations: ['state', 'throughput', 'until', 'impulse-rate', 'impulses-until'],
  statistics: ['mean', 'probability'],
} as const;
const ANY_TIME = {
  ...LONG_RUN,
  observations: [...LONG_RUN.observations, 'accumulated', 'firings', 'impulse-total'],
} as const;

const WITH_CLOCKS = [...MARKOVIAN, ...CLOCKS, ...DROPS];

const wears = (model: Model): boolean => WEAR.some((feature) => featuresOf(model).has(feature));
/** Rows of phases then give the exact values, and at a time more quickly. */
const isPhased = (model: Model): boolean => isErlangNet(model) && !wears(model);

/** For a net taken whole, in the order in which they are tried. */
export const METHODS: Method[] = [
  {
    name: 'product-form',
    support: PRODUCT_FORM,
    applies: (_, { time, passagesOnly }) => time === undefined && !passagesOnly,
    solve: byProductForm,
  },
  {
    name: 'ctmc',
    support: {
      ...ANY_TIME,
      name: 'a Markov chain',
      features: [...MARKOVIAN, ...DATES, 'now'],
      reads: ['schedule', 'now'],
    },
    applies: () => true,
    solve: byChain,
    markovian: (model) => ({ model }),
    truncatedStates: 2_000_000,
  },
  {
    // Timers that go round on their own are calendars. With one alone, the embedded chain gives the long run.
    name: 'ctmc',
    support: { ...ANY_TIME, name: 'a Markov chain', features: [...WITH_CLOCKS, 'calendar', 'waits'], reads: ['now'] },
    applies: (model, { time }) =>
      (time !== undefined || model.transitions.filter(({ delay, calendar }) => delay ?? calendar).length > 1) &&
      withTimersAsCalendars(model) !== undefined,
    solve: byTimers,
  },
  {
    name: 'regenerative',
    support: { ...ANY_TIME, name: 'an embedded Markov chain', features: [...WITH_CLOCKS, ...WEAR], reads: ['now'] },
    applies: (model, question) => !isMarkovian(model) && (question.time === undefined || !isPhased(model)),
    solve: byEmbeddedChain,
    truncatedStates: 100_000,
  },
  {
    name: 'erlang',
    support: {
      ...ANY_TIME,
      name: 'an Erlang approximation',
      features: [...WITH_CLOCKS, ...DATES],
      reads: ['schedule', 'now'],
    },
    // Erlang delays are rows of phases already, so nothing is approximated.
    applies: (model) => featuresOf(model).has('general') && isErlangNet(model),
    solve: byPhases,
    markovian: (model, { phases }) => erlangModel(model, phases),
    truncatedStates: 2_000_000,
  },
];

function byChain(model: Model, question: Question): Solution {
  if (dependsOnTime(model)) {
    const solution = solveDated(model, question);
    return { method: 'ctmc', ...sizeOf(solution.distribution.space as StateSpace), ...solution };
  }
  const chain = (question.chainOf ?? chainOf)(model, question);
  return { method: 'ctmc', ...sizeOf(chain.space), ...solveChain(chain, question) };
}

function byTimers(model: Model, question: Question): Solution {
  return byChain(withTimersAsCalendars(model) ?? model, question);
}

function byEmbeddedChain(model: Model, question: Question): Solution {
  const { space, ...solution } = solveRegenerative(model, question);
  const isPlain = question.time === undefined && !wears(model);
  return {
    method: 'regenerative',
    ...solution,
    ...sizeOf(space),
    isZero: isPlain ? zeroTestWithDelays(model) : undefined,
  };
}

function byPhases(original: Model, question: Question): Solution {
  const { model, note } = erlangModel(original, question.phases);
  return { ...byChain(model, question), method: question.method === 'erlang' ? 'erlang' : 'ctmc', note };
}

function sizeOf({ count, tangible }: StateSpace): Pick<Solution, 'states' | 'tangible'> {
  return { states: String(count), tangible: String(tangible) };
}
