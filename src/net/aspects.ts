/**
 * What an answer can depend on: arcs and guards, the markings that are reached, times and probabilities, and the
 * text of the measures. An answer that depends on one depends on those before it too.
 */
export const ASPECTS = ['structure', 'markings', 'delays', 'measures'] as const;

export type Aspect = (typeof ASPECTS)[number];

/** The beginnings of the caveats that version 1 wrote, as plain text, about anything less than the structure. */
const WORDINGS: [Aspect, RegExp][] = [
  ['measures', /^in a measure without/],
  [
    'delays',
    /^(a delay|delays that|normal delays|shifted delays|rates that|tokens divided|weights (and priorities )?no longer|a firing no longer|processing times|the probabilities of|timed transitions in|transitions without timing)/,
  ],
  ['markings', /^(firing windows|urgent transitions|weight 0|limits on the age|arcs take tokens|preemptive|stopwatch)/],
];

/** For a caveat that does not say what it affects. */
export function aspectOf(message: string): Aspect {
  return WORDINGS.find(([, wording]) => wording.test(message))?.[0] ?? 'structure';
}
