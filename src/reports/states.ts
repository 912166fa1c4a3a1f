import { markingText, sequenceText } from '../engine/states/as-text';
import type { Behaviour } from '../engine/states/behaviour';
import type { Counts } from '../engine/states/counts';
import type { SizeEstimate } from '../engine/states/estimate';
import type { LivenessLevel } from '../engine/states/liveness';
import type { StatesProgress } from '../engine/states/search';
import type { Unbounded } from '../engine/states/unbounded-verdicts';
import type { Witness } from '../engine/states/witness';
import type { Cell as Datum } from '../formats/csv';
import type { ReachResult, StatesResult } from '../jobs/states/states';
import { quoteFlat } from '../net/modules/flat-names';
import { countOf, formatCount, formatSeconds } from '../net/numbers';
import { hasColours, type Family } from '../net/unfolding/folding';
import { listOf } from '../net/words';
import { countCell } from './cells';
import { partsAmong, unfoldedNames } from './origins';
import {
  facts,
  notice,
  present,
  section,
  table,
  type Block,
  type Cell,
  type Report,
  type Shown,
  type Table,
} from './report';
import { verdictList, wayTo } from './verdicts';

const METHODS: Record<ReachResult['method'], string> = {
  explicit: 'markings listed one by one',
  symbolic: 'decision diagram',
  coverability: 'coverability graph',
};

const LEVELS: Record<LivenessLevel, string> = {
  0: 'never fires',
  1: 'fires finitely often',
  3: 'can fire without end',
  4: 'live',
};

const STAGES = {
  diagram: 'Building the decision diagram…',
  behaviour: 'Finding the verdicts…',
  coverability: 'Building the coverability graph…',
};
const DIGITS_IN_FULL = 15;

export function describeProgress(progress: StatesProgress): string {
  return progress.stage === 'listing' ? `${countOf(progress.found, 'marking')} found` : STAGES[progress.stage];
}

export function statesReport(result: StatesResult): Report {
  const { origins, warnings } = result;
  const judged = result.bounded && result.witnesses ? result : undefined;
  // Who asked only for counts does not want a line for each place.
  const fold = result.bounded && !judged ? 'aside' : 'closed';
  return {
    title: 'State space',
    warnings,
    origins,
    blocks: present([
      ...(result.bounded ? [totals(result)] : growth(result)),
      unfoldedNames(origins),
      section('Behaviour', [verdictList(result)], {
        id: 'behaviour',
        sheet: { name: 'states', rows: () => statesRows(result) },
      }),
      section('Bounds and mutual exclusion of places', [placeTable(result, judged)], { fold }),
      judged && section('Liveness of transitions', [transitionTable(judged, origins?.transitions)], { fold }),
      result.deadlock === true &&
        section('Dead markings', [deadTable(result)], { fold, hint: 'Nothing can fire in these.' }),
    ]),
  };
}

function totals(counts: Counts & StatesResult): Block {
  const { states, tangible, deadMarkings, maxTokensPlace, maxTokensMarking, origins } = counts;
  const vanishing = BigInt(states) - BigInt(tangible);
  const inPlace = `${formatCount(maxTokensPlace)} ${hasColours(origins) ? 'of one colour ' : ''}in a place`;
  return facts([
    ['Markings', { ...countCell(states), tone: 'strong' }],
    ['Tangible', vanishing > 0 && `${formatCount(tangible)}, in which time passes`],
    ['Vanishing', vanishing > 0 && `${formatCount(vanishing)}, left at once by an immediate transition`],
    ['Dead', deadMarkings !== '0' && countCell(deadMarkings)],
    ['Edges', countCell(counts.edges)],
    ['Most tokens', `${inPlace}, ${formatCount(maxTokensMarking)} in a marking`],
    ['Method', `${METHODS[counts.method]}, ${formatSeconds(counts.seconds)}`],
  ]);
}

function growth({ pump: { prefix, loop }, unboundedPlaces, coverabilityNodes }: Unbounded): Block[] {
  const play = { firings: [...prefix, ...loop, ...loop, ...loop], to: 'three rounds of growth' };
  return [
    notice(
      'warning',
      `The net is unbounded: tokens can pile up without limit in ${unboundedPlaces.join(', ')}, as when it fires ` +
        `${sequenceText(loop)} again and again. Simulate it, or give those places capacities.`,
      { link: { text: `That can begin ${wayTo('', prefix)?.text}.`, play } },
    ),
    facts([['Method', `${METHODS.coverability} of ${countOf(coverabilityNodes, 'node')}`]]),
  ];
}

function placeTable({ bounds, origins }: StatesResult, judged: Behaviour | undefined): Table {
  const parts = partsAmong(bounds, origins?.places);
  const exclusive = new Map(Object.entries(judged?.mutualExclusion ?? {}));
  const witnesses = new Map(Object.entries(judged?.witnesses.bounds ?? {}));
  const boundCell = (bound: number | null): Cell =>
    bound === null ? 'not known' : bound === Infinity ? 'unbounded' : countCell(bound);
  return table('Places', ['Place', 'Bound', ...(judged ? ['Never marked with', 'Reached'] : [])], () =>
    Object.entries(bounds).map(([name, bound]) => {
      const others = exclusive.get(name) ?? [];
      const details = [
        { text: listOf(others), data: [others.map(quoteFlat).join(' ')] },
        wayTo(`the most tokens in ${name}`, witnesses.get(name)?.firings),
      ];
      return {
        places: [name, ...others],
        part: parts.has(name),
        cells: [name, boundCell(bound), ...(judged ? details : [])],
      };
    }),
  );
}

function transitionTable({ liveness, witnesses }: Behaviour, families: Family[] | undefined): Table {
  const parts = partsAmong(liveness, families);
  const lost = new Map(Object.entries(witnesses.liveness));
  return table('Transitions', ['Transition', 'Level', 'Lost for good'], () =>
    Object.entries(liveness).map(([name, level]) => ({
      transitions: [name],
      part: parts.has(name),
      cells: [
        name,
        `L${level}: ${LEVELS[level]}`,
        wayTo(`a marking after which ${name} never fires`, lost.get(name)?.firings),
      ],
    })),
  );
}

function deadTable(result: StatesResult): Table {
  const examples = result.bounded ? result.deadExamples.map((marking) => ({ marking })) : [];
  const dead: (Pick<Witness, 'marking'> & Partial<Witness>)[] = result.witnesses?.dead ?? examples;
  const rows = dead.map(({ marking, firings }) => [
    markingCell(marking, 'A dead marking'),
    wayTo(markingText(marking), firings),
  ]);
  return table('Dead markings', ['Marking', 'Reached'], rows);
}

function markingCell(tokens: Record<string, number>, caption: string): Shown {
  return { text: markingText(tokens), marking: { tokens, caption } };
}

export function reachReport({ marking, firings, method, origins }: ReachResult): Report {
  return {
    title: 'Reachability',
    origins,
    blocks: [
      marking
        ? notice('good', 'Yes:', { link: markingCell(marking, 'A marking that satisfies the condition') })
        : notice('info', 'No: no reachable marking satisfies it.'),
      facts([
        ['Reached', marking && (wayTo('the condition', firings) ?? 'too deep to list the way there')],
        ['Method', METHODS[method]],
      ]),
    ],
  };
}

export function estimateText(estimate: SizeEstimate): string {
  if (estimate.method === 'unbounded') return 'infinitely many markings';
  if (estimate.method === 'exact') return `${shortCount(estimate.states)} marking${estimate.states === '1' ? '' : 's'}`;
  const limit = estimate.atMost === null ? 'no upper limit is known' : `at most ${shortCount(estimate.atMost)}`;
  return `roughly ${shortCount(estimate.about)} markings or more (${limit})`;
}

function shortCount(digits: string): string {
  return digits.length > DIGITS_IN_FULL
    ? `${digits[0]}.${digits.slice(1, 3)}e${digits.length - 1}`
    : formatCount(digits);
}

/** One row for each place, and for each transition whose liveness is known. */
function statesRows(result: StatesResult): Datum[][] {
  const { liveness = {}, mutualExclusion = {} } = result.bounded ? result : {};
  const exclusive = new Map(Object.entries(mutualExclusion));
  return [
    ['element', 'name', 'bound', 'never marked with', 'liveness level'],
    ...Object.entries(result.bounds).map(([name, bound]) => [
      'place',
      name,
      bound === Infinity ? 'unbounded' : bound,
      exclusive.get(name)?.map(quoteFlat).join(' '),
      null,
    ]),
    ...Object.entries(liveness).map(([name, level]) => ['transition', name, null, null, level]),
  ];
}
