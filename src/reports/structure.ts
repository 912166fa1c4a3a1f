import type { NetClass } from '../engine/structure/net-class';
import { firingText } from '../engine/states/as-text';
import type { Cell as Datum } from '../formats/csv';
import type { ColumnWeights, EnumerationName, Structure, Weights } from '../jobs/structure/types';
import { quoteFlat } from '../net/modules/flat-names';
import { formatCount } from '../net/numbers';
import { listOf } from '../net/words';
import { unfoldedNames } from './origins';
import {
  note,
  notice,
  present,
  section,
  table,
  type Cell,
  type Elements,
  type Report,
  type Section,
  type Table,
} from './report';

const CLASSES: Record<keyof NetClass, { name: string; meaning: string }> = {
  ordinary: { name: 'Ordinary', meaning: 'every arc has weight 1' },
  pure: { name: 'Pure', meaning: 'no transition takes from a place that it fills' },
  stateMachine: { name: 'State machine', meaning: 'each transition has one input and one output' },
  markedGraph: { name: 'Marked graph', meaning: 'each place has one input and one output' },
  freeChoice: { name: 'Free choice', meaning: 'rivals for a place have no other input' },
  extendedFreeChoice: { name: 'Extended free choice', meaning: 'rivals for a place have the same inputs' },
};

/** The first lists are open from the start. */
const LISTS_OPEN = 2;

interface Item extends Elements {
  text: string;
  /** A remark, or the other side of an equation. */
  aside?: string;
}

interface Listing {
  title: string;
  meaning: string;
  items: Item[];
  partial?: boolean;
  note?: string;
}

/** While the job is `listing`, a list that is partial may yet be finished. */
export function structureReport(result: Structure, listing = false): Report {
  const { origins, confusions } = result;
  const listings = listingsOf(result);
  const partial = listings.filter((each) => each.partial).map(({ title }) => title.toLowerCase());
  return {
    title: 'Structure',
    origins,
    blocks: present([
      !listing &&
        partial.length > 0 &&
        notice(
          'warning',
          `Some lists are partial (${listOf(partial)}): what they hold is right, but there may be more.`,
          { id: 'partial' },
        ),
      unfoldedNames(origins),
      ...(confusions.length === 0
        ? []
        : [
            notice(
              'warning',
              'Possible confusion among immediate transitions. Results may then depend on the weights of transitions ' +
                'that seem unrelated. Different priorities settle the order.',
            ),
            itemList('Confusion', confusions.map(confusionItem)),
          ]),
      section('Findings', [...listings.map(listingSection), classSection(result)], {
        id: 'findings',
        sheet: { name: 'structure', rows: () => listingRows(listings) },
      }),
    ]),
  };
}

function listingSection({ title, meaning, items, partial, note: remark }: Listing, at: number): Section {
  return section(
    `${title} (${formatCount(items.length)}${partial ? ', partial' : ''})`,
    [items.length > 0 && itemList(title, items), remark !== undefined && note(remark)],
    { hint: meaning, fold: at < LISTS_OPEN ? 'open' : 'closed' },
  );
}

function itemList(label: string, items: Item[]): Table {
  const cellsOf = ({ text, aside }: Item): Cell[] => [
    text,
    aside === undefined ? undefined : { text: aside, tone: 'muted' },
  ];
  return table(label, ['Item', 'Remark'], () => items.map((item) => ({ ...item, cells: cellsOf(item) })), {
    list: true,
  });
}

function classSection({ netClass, notes }: Structure): Section {
  const classes = Object.entries(CLASSES).map(([key, each]) => ({ ...each, holds: netClass[key as keyof NetClass] }));
  const held = classes.filter(({ holds }) => holds).map(({ name }) => name.toLowerCase());
  const rows = classes.map(({ name, meaning, holds }): Cell[] => [
    name,
    { text: meaning, tone: 'muted' },
    holds ? 'yes' : 'no',
  ]);
  return section(
    `Net class: ${held.join(', ') || 'general'}`,
    [table('Net class', ['Class', 'Meaning', 'Holds'], rows), notes.netClass !== undefined && note(notes.netClass)],
    { fold: 'closed' },
  );
}

function listingsOf(result: Structure): Listing[] {
  const { notes, placeInvariantTotals: totals, siphonHoldsMarkedTrap: guarded } = result;
  const enumerated = (name: EnumerationName, listing: Listing): Listing => ({
    ...listing,
    partial: result.partial.includes(name),
  });
  return [
    enumerated('placeInvariants', {
      title: 'Place invariants',
      meaning: 'Minimal P-semiflows: weighted sums of tokens that no firing changes.',
      items: result.placeInvariants.map((weights, at) => placeSum(weights, ` = ${totals[at]}`)),
      note: notes.placeInvariants,
    }),
    enumerated('transitionInvariants', {
      title: 'Transition invariants',
      meaning: 'Minimal T-semiflows: firings that together lead back to the same marking.',
      items: result.transitionInvariantsByBag.map(transitionSum),
      note: notes.transitionInvariants,
    }),
    {
      title: 'Structural bounds',
      meaning: 'Tokens that a place can never pass, by its capacity or a weighted sum that no firing raises.',
      items: Object.entries(result.bounds).map(([name, bound]) => ({
        text: quoteFlat(name),
        places: [name],
        aside: bound === null ? 'none proved' : `at most ${bound}`,
      })),
      note: notes.bounds,
    },
    enumerated('siphons', {
      title: 'Siphons',
      meaning: 'Minimal sets of places that, once empty, stay empty. One that holds a marked trap never empties.',
      items: result.siphons.map((places, at) => ({
        ...placeSet(places),
        aside: at >= guarded.length ? undefined : guarded[at] ? 'never empty' : 'no marked trap',
      })),
      note: notes.siphons,
    }),
    enumerated('traps', {
      title: 'Traps',
      meaning: 'Minimal sets of places that, once marked, stay marked.',
      items: result.traps.map(placeSet),
    }),
    {
      title: 'Conflicts',
      meaning: 'Transitions of which one may disable another through a place.',
      items: result.conflicts.map(({ place, transitions }) => ({
        ...transitionSet(transitions),
        places: [place],
        aside: `at ${quoteFlat(place)}`,
      })),
      note: notes.conflicts,
    },
    {
      title: 'Extended conflict sets',
      meaning: 'Immediate transitions of one priority that may compete, so that their weights must be set together.',
      items: result.extendedConflictSets.map(transitionSet),
    },
    {
      title: 'Basis of place flows',
      meaning: 'Every constant sum of tokens, with negative weights too, is a combination of these.',
      items: result.placeFlows.map((weights) => placeSum(weights)),
    },
    {
      title: 'Basis of transition flows',
      meaning: 'Every firing count that changes nothing, with negative counts too, is a combination of these.',
      items: result.transitionFlows.map(transitionSum),
    },
  ];
}

function confusionItem({ enabled, rival, trigger }: Structure['confusions'][number]): Item {
  const [a, b, c] = [enabled, rival, trigger].map(quoteFlat);
  return {
    text: `whether ${a} competes with ${b} may depend on whether ${c} fires first`,
    transitions: [enabled, rival, trigger],
  };
}

function listingRows(listings: Listing[]): Datum[][] {
  return [
    ['list', 'item', 'remark', 'partial'],
    ...listings.flatMap(({ title, items, partial = false }) =>
      items.map(({ text, aside }) => [title, text, aside, partial]),
    ),
  ];
}

function placeSum(weights: Weights, ending = ''): Item {
  const terms = Object.entries(weights).map(([name, weight]) => ({ name: quoteFlat(name), weight }));
  return { text: sumText(terms) + ending, places: Object.keys(weights) };
}

function transitionSum(weights: ColumnWeights): Item {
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

function placeSet(places: string[]): Item {
  return { text: places.map(quoteFlat).join(', '), places };
}

function transitionSet(transitions: string[]): Item {
  return { text: transitions.map(quoteFlat).join(', '), transitions };
}
