import { file, printed, SEED } from './common';
import type { Option, Schema, ValuesOf } from './schema';
import { choice, many, text, whole, yesOrNo } from './values';

export const MAX_MEGABYTES = {
  type: whole(1),
  label: 'Most memory (MB)',
  help: 'the most memory for a decision diagram',
  alias: 'maxMemory',
  argument: 'MB',
  default: 1024,
} as const satisfies Option;

export const PRODUCT_FORM = {
  options: {
    working: printed('also print the merged transitions, routing chain, traffic solution and rank test'),
    markings: {
      type: many(text),
      label: 'Marking',
      help: 'also the probability of a marking, such as 2 idle + busy',
      alias: 'marking',
      argument: 'marking',
    },
    distributions: {
      type: yesOrNo,
      label: 'Distributions',
      help: "also the distribution of the tokens in each place; an unbounded place's stops where less than 1e-12 is left",
    },
    algorithm: {
      type: choice({
        auto: 'Automatic',
        convolution: 'Convolution',
        mva: 'Mean value analysis',
        diagram: 'Decision diagram',
      }),
      label: 'Algorithm',
      help: 'how to find the normalising constant of a group of places; under mva, distributions still come from convolution',
      default: 'auto',
    },
    maxMegabytes: MAX_MEGABYTES,
  },
} as const satisfies Schema;

export const SAMPLE = {
  options: {
    count: {
      type: whole(1, 1_000_000),
      label: 'Markings',
      help: 'how many markings to draw',
      argument: 'count',
      default: 10,
    },
    seed: SEED,
    method: {
      type: choice({ auto: 'Automatic', 'product-form': 'Product form', coupling: 'Coupling from the past' }),
      label: 'Method',
      help: 'how to draw',
      default: 'auto',
    },
    maxMegabytes: MAX_MEGABYTES,
  },
  terminal: { csv: file('write the markings, one a row') },
} as const satisfies Schema;

export type ProductFormOptions = ValuesOf<typeof PRODUCT_FORM.options>;
export type SampleOptions = ValuesOf<typeof SAMPLE.options>;
