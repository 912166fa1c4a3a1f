import type { ReactNode } from 'react';
import type { Witness } from '../../../engine/states/witness';
import type { StatesResult } from '../../../jobs/states/types';
import { verdictText } from '../../../reports/states';
import { formatCount } from '../../../net/numbers';
import { pointingAt, type Names } from '../folding';
import { PlayLink } from './PlayLink';

interface Verdict extends Names {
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

export function Verdicts({ result }: { result: StatesResult }): ReactNode {
  return (
    <ul className="verdicts" aria-label="Verdicts">
      {verdictsOf(result)
        .filter(({ holds }) => holds !== undefined)
        .map(({ name, meaning, holds, answer, witness, shows = '', ...names }) => (
          <li key={name} {...pointingAt(names)}>
            <div>
              {name}
              <p className="hint">{meaning}</p>
            </div>
            <div className="verdict">
              <strong data-holds={holds}>{(holds && answer) || verdictText(holds)}</strong>
              <PlayLink firings={witness?.firings} to={shows} />
            </div>
          </li>
        ))}
    </ul>
  );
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
