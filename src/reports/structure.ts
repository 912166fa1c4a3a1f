import type { NetClass } from '../engine/structure/net-class';
import type { Cell } from '../formats/csv';
import { quoteName } from '../net/expression/tokens';
import { firingText } from './states';
import type { ColumnWeights, EnumerationName, Structure, Weights } from '../jobs/structure/types';

// Results in words and tables, for both the page and the command line.

export const CLASSES: Record<keyof NetClass, { name: string; meaning: string }> = {
  ordinary: { name: 'Ordinary', meaning: 'every arc has weight 1' },
  pure: { name: 'Pure', meaning: 'no transition takes from a place that it fills' },
  stateMachine: { name: 'State machine', meaning: 'each transition has one input and one output' },
  markedGraph: { name: 'Marked graph', meaning: 'each place has one input and one output' },
  freeChoice: { name: 'Free choice', meaning: 'rivals for a place have no other input' },
  extendedFreeChoice: { name: 'Extended free choice', meaning: 'rivals for a place have the same inputs' },
};

export const MATRICES = { incidence: 'Incidence', input: 'Input', output: 'Output' };
export type MatrixName = keyof typeof MATRICES;

export interface Line {
  text: string;
  places?: string[];
  transitions?: string[];
  /** A remark, or the other side of an equation. */
  aside?: string;
}

export interface Listing {
  title: string;
  meaning: string;
  lines: Line[];
  partial?: boolean;
  note?: string;
}

export function listingsOf(result: Structure): Listing[] {
  const { notes, placeInvariantTotals: totals, siphonHoldsMarkedTrap: guarded } = result;
  const enumerated = (name: EnumerationName, listing: Listing): Listing => ({
    ...listing,
    partial: result.partial.includes(name),
  });
  return [
    enumerated('placeInvariants', {
      title: 'Place invariants',
      meaning: 'Minimal P-semiflows: weighted sums of tokens that no firing changes.',
      lines: result.placeInvariants.map((weights, at) => placeSum(weights, ` = ${totals[at]}`)),
      note: notes.placeInvariants,
    }),
    enumerated('transitionInvariants', {
      title: 'Transition invariants',
      meaning: 'Minimal T-semiflows: firings that together lead back to the same marking.',
      lines: result.transitionInvariantsByBag.map(transitionSum),
      note: notes.transitionInvariants,
    }),
    {
      title: 'Structural bounds',
      meaning: 'Tokens that a place can never pass, by its capacity or a weighted sum that no firing raises.',
      lines: Object.entries(result.bounds).map(([name, bound]) => ({
        text: quoteName(name),
        places: [name],
        aside: bound === null ? 'none proved' : `at most ${bound}`,
      })),
      note: notes.bounds,
    },
    enumerated('siphons', {
      title: 'Siphons',
      meaning: 'Minimal sets of places that, once empty, stay empty. One that holds a marked trap never empties.',
      lines: result.siphons.map((places, at) => ({
        ...placeSet(places),
        aside: at >= guarded.length ? undefined : guarded[at] ? 'never empty' : 'no marked trap',
      })),
      note: notes.siphons,
    }),
    enumerated('traps', {
      title: 'Traps',
      meaning: 'Minimal sets of places that, once marked, stay marked.',
      lines: result.traps.map(placeSet),
    }),
    {
      title: 'Conflicts',
      meaning: 'Transitions of which one may disable another through a place.',
      lines: result.conflicts.map(({ place, transitions }) => ({
        ...transitionSet(transitions),
        places: [place],
        aside: `at ${quoteName(place)}`,
      })),
      note: notes.conflicts,
    },
    {
      title: 'Extended conflict sets',
      meaning: 'Immediate transitions of one priority that may compete, so that their weights must be set together.',
      lines: result.extendedConflictSets.map(transitionSet),
    },
    {
      title: 'Basis of place flows',
      meaning: 'Every constant sum of tokens, with negative weights too, is a combination of these.',
      lines: result.placeFlows.map((weights) => placeSum(weights)),
    },
    {
      title: 'Basis of transition flows',
      meaning: 'Every firing count that changes nothing, with negative counts too, is a combination of these.',
      lines: result.transitionFlows.map(transitionSum),
    },
  ];
}

export function confusionLine({ enabled, rival, trigger }: Structure['confusions'][number]): Line {
  const [a, b, c] = [enabled, rival, trigger].map(quoteName);
  return {
    text: `whether ${a} competes with ${b} may depend on whether ${c} fires first`,
    transitions: [enabled, rival, trigger],
  };
}

export const CONFUSION_ADVICE =
  'Results may then depend on the weights of transitions that seem unrelated. Different priorities settle the order.';

/** A row for each place, under a heading. An entry that depends on the marking is the word "varies". */
export function matrixRows({ places, matrices }: Structure, name: MatrixName): (string | number)[][] {
  const columns = matrices.map((column) => new Map(Object.entries(column[name])));
  const entry = (value: number | null = 0): string | number => value ?? 'varies';
  return [
    ['place', ...matrices.map(firingText)],
    ...places.map((place) => [place, ...columns.map((column) => entry(column.get(place)))]),
  ];
}

export function listingRows(listings: Listing[]): Cell[][] {
  return [
    ['list', 'item', 'remark', 'partial'],
    ...listings.flatMap(({ title, lines, partial = false }) =>
      lines.map(({ text, aside }) => [title, text, aside, partial]),
    ),
  ];
}

function placeSum(weights: Weights, ending = ''): Line {
  const terms = Object.entries(weights).map(([name, weight]) => ({ name: quoteName(name), weight }));
  return { text: sumText(terms) + ending, places: Object.keys(weights) };
}

function transitionSum(weights: ColumnWeights): Line {
  const terms = weights.map((each) => ({ name: firingText(each), weight: each.weight }));
  return { text: sumText(terms), transitions: weights.map(({ transition }) => transition) };
}

/** Positive terms come first, so that it starts with no sign. */
function sumText(terms: { name: string; weight: number | string }[]): string {
  const term = ({ name, weight }: (typeof terms)[number]): string => {
    const size = String(weight).replace('-', '');
    return size === '1' ? name : `${size} ${name}`;
  };
  const [added, taken] = [
    terms.filter(({ weight }) => Number(weight) > 0),
    terms.filter(({ weight }) => Number(weight) < 0),
  ];
  return [added.map(term).join(' + '), ...taken.map(term)].join(' − ');
}

function placeSet(places: string[]): Line {
  return { text: places.map(quoteName).join(', '), places };
}

function transitionSet(transitions: string[]): Line {
  return { text: transitions.map(quoteName).join(', '), transitions };
}
