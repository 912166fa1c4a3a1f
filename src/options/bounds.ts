import type { Schema, ValuesOf } from './schema';
import { many, text, yesOrNo } from './values';

export const BOUNDS = {
  options: {
    facts: {
      type: many(text),
      label: 'Facts',
      help: 'what you know beyond the net, such as #queue <= 3 or X{serve} = X{arrive}',
      more: 'It is added to the [facts](bounds.md#facts) of the file.',
      alias: 'fact',
      argument: 'fact',
    },
    live: {
      type: yesOrNo,
      label: 'Assume that every transition keeps firing',
      help: 'take it on trust that every transition keeps firing, which adds more traps and siphons',
      alias: 'assumeLive',
    },
    unfold: {
      type: yesOrNo,
      label: 'Unfold a symmetric net',
      help: 'work on the unfolded net even if the coloured one is symmetric',
    },
    constraints: {
      type: yesOrNo,
      label: 'Constraints',
      help: 'also every constraint, and those that bind each bound',
      page: 'own',
      extra: true,
    },
  },
} as const satisfies Schema;

export type BoundsOptions = ValuesOf<typeof BOUNDS.options>;
