import { file, MAX_STATES } from './common';
import { is, without } from './conditions';
import type { Options, Schema, ValuesOf } from './schema';
import { choice, expression, spelt, yesOrNo } from './values';

const SEARCHING = [without('estimate')];
const COUNTING = [without('reach'), ...SEARCHING];

const SEARCH = {
  method: {
    type: choice({ auto: 'Automatic', explicit: 'List the markings', symbolic: 'Decision diagram' }),
    label: 'Method',
    help: 'list the markings, or build a decision diagram, which counts far more but gives no liveness',
    default: 'auto',
    matters: SEARCHING,
  },
  maxStates: {
    ...MAX_STATES,
    help: 'the most markings to list one by one; giving it asks for a listing',
    matters: [is('method', 'auto', 'explicit'), ...SEARCHING],
  },
} as const satisfies Options;

/** `small` gives the verdicts where they cost little. */
const WHEN = spelt<boolean | 'small', boolean | 'small'>('switch', 'true or false', [
  [true, true],
  [false, false],
  ['small', 'small'],
]);

const CONDITION = {
  type: expression,
  label: 'Condition',
  help: 'only ask whether a marking with this condition can be reached',
  argument: 'condition',
  page: 'own',
} as const;

export const STATES = {
  options: {
    ...SEARCH,
    behaviour: {
      type: WHEN,
      label: 'Behaviour',
      help: 'also liveness, reversibility, home markings and mutual exclusion, with witnesses',
      more: 'The page gives them unasked up to 300,000 markings.',
      needs: COUNTING,
      page: 'own',
    },
    reach: { ...CONDITION, needs: SEARCHING },
    estimate: { type: yesOrNo, label: 'Estimate', help: 'only estimate the number of markings', page: 'own' },
  },
  terminal: {
    csv: { ...file('write the bounds, mutual exclusions and liveness levels as CSV'), needs: COUNTING },
    dot: file('write the reachability or coverability graph for Graphviz: at most the 100,000 nearest markings'),
  },
  clash: ({ method, behaviour }: { method: string; behaviour?: unknown }) =>
    method === 'symbolic' && behaviour === true
      ? {
          message: 'the verdicts on behaviour need the markings listed one by one',
          advice: [{ change: 'give', option: 'method', value: 'explicit' }],
        }
      : undefined,
} as const satisfies Schema;

export const REACH = { options: { ...SEARCH, condition: { ...CONDITION, required: true } } } as const satisfies Schema;

export type SearchOptions = ValuesOf<typeof SEARCH>;
export type StatesOptions = ValuesOf<typeof STATES.options>;

/** Only a listing has a limit on markings, so one that is given asks for it. */
export function searchMethod({
  method = SEARCH.method.default,
  maxStates,
}: SearchOptions): NonNullable<SearchOptions['method']> {
  return method === 'auto' && maxStates !== undefined ? 'explicit' : method;
}
