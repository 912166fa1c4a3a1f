import { use, type ReactNode } from 'react';
import type { Behaviour } from '../../../engine/states/behaviour';
import type { Witness } from '../../../engine/states/witness';
import type { StatesResult } from '../../../jobs/states/types';
import { boundText, LEVELS, markingText } from '../../../reports/states';
import { formatCount } from '../../../net/numbers';
import type { Family } from '../../../net/unfolding/folding';
import { currentNet } from '../../store/editor';
import { OutOfDate } from '../../store/overlay';
import { Table, type Column } from '../../ui/Table';
import { instanceNames, pointingAt, usePerColour } from '../folding';
import { PlayLink } from './PlayLink';
import { useChosenMarking } from './store';

const PLACES_NAMED = 6;

/** A coloured node's own row is for all its colours or bindings together. Theirs are left out until asked for. */
function useRows<Value>(entries: Record<string, Value>, families: Family[] | undefined): [string, Value][] {
  const hidden = instanceNames(usePerColour() ? [] : families?.filter(({ name }) => Object.hasOwn(entries, name)));
  return Object.entries(entries).filter(([name]) => !hidden.has(name));
}

export function PlaceTable({ result, families }: { result: StatesResult; families?: Family[] }): ReactNode {
  const rows = useRows(result.bounds, families);
  const judged = result.bounded && result.witnesses ? result : undefined;
  const exclusive = new Map(Object.entries(judged?.mutualExclusion ?? {}));
  const witnesses = new Map(Object.entries(judged?.witnesses.bounds ?? {}));
  const apart = (name: string): string => {
    const others = exclusive.get(name) ?? [];
    const rest = others.length - PLACES_NAMED;
    return others.slice(0, PLACES_NAMED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
  };
  const details: Column<[string, number | null]>[] = [
    {
      heading: 'Reached',
      cell: ([name]) => <PlayLink firings={witnesses.get(name)?.firings} to={`the most tokens in ${name}`} />,
    },
    { heading: 'Never marked with', cell: ([name]) => apart(name) },
  ];
  return (
    <Table
      label="Places"
      rows={rows}
      rowProps={([name]) => pointingAt({ places: [name, ...(exclusive.get(name) ?? [])] })}
      columns={[
        { heading: 'Place', cell: ([name]) => name },
        { heading: 'Bound', cell: ([, bound]) => boundText(bound), numeric: true },
        ...(judged ? details : []),
      ]}
    />
  );
}

export function TransitionTable({ result, families }: { result: Behaviour; families?: Family[] }): ReactNode {
  const rows = useRows(result.liveness, families);
  const lost = new Map(Object.entries(result.witnesses.liveness));
  return (
    <Table
      label="Transitions"
      rows={rows}
      rowProps={([name]) => pointingAt({ transitions: [name] })}
      columns={[
        { heading: 'Transition', cell: ([name]) => name },
        { heading: 'Level', cell: ([, level]) => `L${level}: ${LEVELS[level]}` },
        {
          heading: 'Lost for good',
          cell: ([name]) => (
            <PlayLink firings={lost.get(name)?.firings} to={`a marking after which ${name} never fires`} />
          ),
        },
      ]}
    />
  );
}

export function DeadMarkings({ result }: { result: StatesResult }): ReactNode {
  const examples = result.bounded ? result.deadExamples.map((marking) => ({ marking })) : [];
  const rows: (Pick<Witness, 'marking'> & Partial<Witness>)[] = result.witnesses?.dead ?? examples;
  const more = result.bounded && String(rows.length) !== result.deadMarkings;
  return (
    <>
      <p className="hint">
        Nothing can fire in these.{more && ` There are ${formatCount(result.deadMarkings)} in all.`}
      </p>
      <Table
        label="Dead markings"
        rows={rows}
        columns={[
          { heading: 'Marking', cell: ({ marking }) => <MarkingLink marking={marking} caption="A dead marking" /> },
          {
            heading: 'Reached',
            cell: ({ firings, marking }) => <PlayLink firings={firings} to={markingText(marking)} />,
          },
        ]}
      />
    </>
  );
}

/** A click shows the marking on the net. */
export function MarkingLink({ marking, caption }: { marking: Witness['marking']; caption: string }): ReactNode {
  return (
    <button
      type="button"
      className="link"
      title="Show on the net"
      disabled={use(OutOfDate)}
      onClick={() => useChosenMarking.setState({ marking, caption, net: currentNet() })}
    >
      {markingText(marking)}
    </button>
  );
}
