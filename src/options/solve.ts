import { file, MAX_STATES, TIME } from './common';
import { given, is } from './conditions';
import type { Schema, ValuesOf } from './schema';
import { choice, onOrOff, whole, yesOrNo } from './values';

export const SOLVE = {
  options: {
    time: TIME,
    method: {
      type: choice({
        auto: { label: 'Automatic', help: 'takes the fastest exact method that applies, and says which' },
        ctmc: { label: 'Markov chain', help: 'lists the markings; for exponential and immediate transitions' },
        'product-form': {
          label: 'Product form',
          help: 'a closed formula for the long run, for nets of any size that have one',
        },
        regenerative: {
          label: 'Embedded Markov chain',
          help: 'for nets where at most one non-exponential delay runs at once',
        },
        parts: {
          label: 'Independent parts',
          help: 'solves parts that cannot influence each other one by one, as the blocks of a reliability diagram',
        },
        erlang: {
          label: 'Erlang approximation',
          help: 'puts a series of exponential phases in place of each other delay, which is not exact',
        },
      }),
      label: 'Method',
      help: 'how to solve',
      default: 'auto',
    },
    phases: {
      type: whole(1),
      label: 'Phases',
      help: 'the phases that stand for each delay; more come closer, and make the chain larger',
      argument: 'count',
      otherwise: 'automatic',
      needs: [is('method', 'erlang')],
      sample: '2,4,8,16',
    },
    reduce: {
      type: onOrOff,
      label: 'Reduce: count identical members, and solve independent parts apart',
      help: 'count identical members without naming them, and solve independent parts apart; both are exact',
      default: true,
    },
    maxStates: MAX_STATES,
    points: {
      type: whole(1, 10_000),
      label: 'Points',
      help: 'also the values at this many equal steps from 0',
      argument: 'count',
      needs: [given('time')],
      page: 'own',
      extra: true,
    },
    passage: {
      type: yesOrNo,
      label: 'Find the distribution of the time for each T{…} measure',
      help: 'also the distribution and percentiles of the time for each T{...} measure; with a time, the reliability then',
      extra: true,
    },
    histograms: {
      type: yesOrNo,
      label: 'Histograms',
      help: 'also the distribution of the tokens in each place',
      page: 'own',
      extra: true,
    },
    markings: {
      type: whole(1),
      label: 'Likeliest markings',
      help: 'also this many of the likeliest markings',
      argument: 'count',
      page: 'own',
      extra: true,
    },
    markingsCsv: {
      type: yesOrNo,
      label: 'All markings',
      help: 'also every tangible marking with its probability, as the pieces of a CSV file',
      libraryOnly: true,
      page: 'own',
      extra: true,
    },
  },
  terminal: {
    csv: file('write the measures and the figures of places and transitions'),
    curvesCsv: { ...file('write the measures over time'), needs: [given('time')] },
    passageCsv: file('write the distributions of the T{...} measures'),
    histogramsCsv: file('write the distributions of tokens'),
    markingsCsv: file('write every tangible marking with its probability'),
    generator: file("write the Markov chain's generator in Matrix Market format"),
  },
} as const satisfies Schema;

export type SolveOptions = ValuesOf<typeof SOLVE.options>;

/** The steps of a curve that is drawn or written without a number of points. */
export const CURVE_POINTS = 100;
