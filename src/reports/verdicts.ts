import { sequenceText } from '../engine/states/as-text';
import type { NamedFiring, Witness } from '../engine/states/witness';
import type { StatesResult } from '../jobs/states/states';
import { formatCount } from '../net/numbers';
import { table, type Elements, type Row, type Shown, type Table } from './report';

interface Verdict extends Elements {
  name: string;
  meaning: string;
  /** Undefined when it was not looked for, and null when it could not be decided. */
  holds: boolean | null | undefined;
  /** In place of "yes". */
  answer?: string;
  witness?: Witness;
  /** What the witness leads to. */
  shows?: string;
}

/** The firings that lead somewhere. */
export function wayTo(to: string, firings: NamedFiring[] | undefined): Shown | undefined {
  return (
    firings && { text: firings.length > 0 ? `after ${sequenceText(firings)}` : 'at the start', play: { firings, to } }
  );
}

export function verdictList(result: StatesResult): Table {
  const rows = verdictsOf(result).flatMap(
    ({ name, meaning, holds, answer = 'yes', witness, shows = '', ...elements }): Row[] => {
      if (holds === undefined) return [];
      const verdict: Shown = holds
        ? { text: answer, tone: 'good' }
        : holds === null
          ? { text: 'not known', tone: 'strong' }
          : { text: 'no', tone: 'warning' };
      return [{ ...elements, cells: [{ text: name, detail: meaning }, verdict, wayTo(shows, witness?.firings)] }];
    },
  );
  return table('Verdicts', ['Property', 'Holds', 'Witness'], rows, { list: true });
}

function verdictsOf(result: StatesResult): Verdict[] {
  const judged = result.bounded && result.witnesses ? result : undefined;
  const bounds = Object.entries(result.bounds);
  const crowded = bounds.filter(([, bound]) => (bound ?? 0) > 1).map(([name]) => name);
  const atLevels = (...levels: number[]): string[] =>
    Object.entries(judged?.liveness ?? {}).flatMap(([name, level]) => (levels.includes(level) ? [name] : []));
  const lost = Object.entries(judged?.witnesses.liveness ?? {}).at(0);
  return [
    {
      name: 'Bounded',
      meaning: 'No place grows without limit.',
      holds: result.bounded,
      places: result.bounded ? [] : result.unboundedPlaces,
    },
    {
      name: 'Safe',
      meaning: 'No place ever holds more than one token.',
      holds: result.safe,
      places: crowded,
      witness: new Map(Object.entries(judged?.witnesses.bounds ?? {})).get(crowded[0]),
      shows: `the most tokens in ${crowded[0]}`,
    },
    {
      name: 'Free of deadlock',
      meaning: 'Some transition can always fire.',
      holds: result.deadlock === null ? null : !result.deadlock,
      witness: result.witnesses?.dead.at(0),
      shows: 'a dead marking',
    },
    {
      name: 'Quasi-live',
      meaning: 'Every transition can fire at least once.',
      holds: result.quasiLive,
      transitions: atLevels(0),
    },
    {
      name: 'Live',
      meaning: 'Every transition can always fire again.',
      holds: result.live,
      transitions: atLevels(0, 1, 3),
      witness: lost?.[1],
      shows: `a marking after which ${lost?.[0] ?? ''} never fires`,
    },
    {
      name: 'Reversible',
      meaning: 'The initial marking can always be reached again.',
      holds: judged?.reversible,
      witness: judged?.witnesses.irreversible,
      shows: 'a marking with no way back',
    },
    {
      name: 'Home markings',
      meaning: 'Markings that can be reached from every other.',
      holds: judged && judged.homeMarkings !== '0',
      answer: judged && formatCount(judged.homeMarkings),
      witness: judged?.reversible ? undefined : judged?.witnesses.home,
      shows: 'a home marking',
    },
  ];
}
