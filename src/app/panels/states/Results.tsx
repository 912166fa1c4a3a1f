import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { toCsv } from '../../../formats/csv';
import type { Counts, StatesResult, Unbounded } from '../../../jobs/states/types';
import { sequenceText, statesRows } from '../../../reports/states';
import { formatCount, formatSeconds } from '../../../net/numbers';
import type { Folding } from '../../../net/unfolding/folding';
import { Button } from '../../ui/Button';
import { download } from '../../ui/download';
import { ResultWarnings } from '../../files/Caveats';
import { Notice } from '../../ui/Notice';
import { Facts, Fold, Section } from '../../ui/Section';
import { PerColourChoice, UnfoldedNames } from '../folding';
import { Graph } from './Graph';
import { PlayLink } from './PlayLink';
import { startStates } from './store';
import { DeadMarkings, PlaceTable, TransitionTable } from './Tables';
import { Verdicts } from './Verdicts';

const METHODS = { explicit: 'markings listed one by one', symbolic: 'decision diagram' };
/** The default limit of a listing. */
const LISTABLE = 20_000_000;

export function Results({ result, folding }: { result: StatesResult; folding: Folding | undefined }): ReactNode {
  const judged = result.bounded && result.witnesses ? result : undefined;
  return (
    <>
      {result.bounded ? (
        <Totals counts={result} seconds={result.seconds} coloured={folding !== undefined} />
      ) : (
        <Growth result={result} />
      )}
      <UnfoldedNames folding={folding} />
      <ResultWarnings warnings={result.warnings} />
      <Section
        title="Behaviour"
        actions={
          <Button
            look="quiet"
            icon={Download}
            onClick={() => download(' states.csv', toCsv(statesRows(result)), 'text/csv')}
          >
            CSV
          </Button>
        }
      >
        <Verdicts result={result} />
        {result.bounded && !judged && Number(result.states) <= LISTABLE && (
          <div className="row">
            <Button onClick={() => startStates(true)}>Find liveness and witnesses</Button>
            <span className="hint">This lists every marking and edge.</span>
          </div>
        )}
      </Section>
      <Fold title="Bounds and mutual exclusion of places">
        {folding && <PerColourChoice />}
        <PlaceTable result={result} families={folding?.places} />
      </Fold>
      {judged && (
        <Fold title="Liveness of transitions">
          {folding && <PerColourChoice />}
          <TransitionTable result={judged} families={folding?.transitions} />
        </Fold>
      )}
      {result.deadlock && (
        <Fold title="Dead markings">
          <DeadMarkings result={result} />
        </Fold>
      )}
      <Graph />
    </>
  );
}

function Totals({ counts, seconds, coloured }: { counts: Counts; seconds: number; coloured: boolean }): ReactNode {
  const vanishing = BigInt(counts.states) - BigInt(counts.tangible);
  const kinds: [string, string][] = [
    ['Tangible', `${formatCount(counts.tangible)}, in which time passes`],
    ['Vanishing', `${formatCount(vanishing)}, left at once by an immediate transition`],
  ];
  return (
    <Facts
      facts={[
        ['Markings', <strong key="states">{formatCount(counts.states)}</strong>],
        ...(vanishing > 0 ? kinds : []),
        ['Edges', formatCount(counts.edges)],
        [
          'Most tokens',
          `${formatCount(counts.maxTokensPlace)} ${coloured ? 'of one colour ' : ''}in a place, ${formatCount(counts.maxTokensMarking)} in a marking`,
        ],
        ['Method', `${METHODS[counts.method]}, ${formatSeconds(seconds)}`],
      ]}
    />
  );
}

function Growth({ result: { pump, unboundedPlaces } }: { result: Unbounded }): ReactNode {
  return (
    <Notice tone="warning">
      <p>
        The net is unbounded: tokens can pile up without limit in <strong>{unboundedPlaces.join(', ')}</strong>, as when
        it fires {sequenceText(pump.loop)} again and again.{' '}
        <PlayLink firings={[...pump.prefix, ...pump.loop, ...pump.loop, ...pump.loop]} to="three rounds of growth" />
      </p>
      <p>Simulate it, or give those places capacities.</p>
    </Notice>
  );
}
