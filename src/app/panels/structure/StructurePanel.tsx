import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { toCsv } from '../../../formats/csv';
import type { Structure } from '../../../jobs/structure/types';
import {
  CLASSES,
  CONFUSION_ADVICE,
  confusionLine,
  listingRows,
  listingsOf,
  type Listing,
} from '../../../reports/structure';
import { formatCount } from '../../../net/numbers';
import { currentNet } from '../../store/editor';
import { createJobStore, isBusy } from '../../store/job-store';
import { Button } from '../../ui/Button';
import { download } from '../../ui/download';
import { Notice } from '../../ui/Notice';
import { Fold, Section } from '../../ui/Section';
import { Table } from '../../ui/Table';
import { UnfoldedNames, useFolding } from '../folding';
import { JobFrame } from '../JobFrame';
import { Lines } from './Lines';
import { Matrices } from './Matrices';
import './structure.css';

const useStructure = createJobStore('structure');

/** The first lists are open from the start. */
const LISTS_OPEN = 2;
const FIRST_LIMIT = 10_000;

export function StructurePanel(): ReactNode {
  const job = useStructure();
  const folding = useFolding(job.input?.net);
  const found = job.result ?? job.progress;
  const limit = job.input?.limit ?? FIRST_LIMIT;
  return (
    <JobFrame
      job={job}
      action="Analyse"
      onStart={() => job.start({ net: currentNet(), limit: FIRST_LIMIT })}
      doing={found && 'Listing…'}
      invitation="Finds what the arcs alone decide, at any size: invariants, bounds, siphons, traps, conflicts and the net's class."
    >
      {found && (
        <>
          {!isBusy(job.status) && found.partial.length > 0 && (
            <Notice tone="warning">
              Some lists are partial: what they hold is right, but there may be more.{' '}
              <button
                type="button"
                className="link"
                onClick={() => job.start({ net: currentNet(), limit: 10 * limit })}
              >
                Search ten times as far
              </button>
            </Notice>
          )}
          <UnfoldedNames folding={folding} />
          <Findings result={found} />
        </>
      )}
    </JobFrame>
  );
}

function Findings({ result }: { result: Structure }): ReactNode {
  const listings = listingsOf(result);
  const save = (): void => download(' structure.csv', toCsv(listingRows(listings)), 'text/csv');
  const classes = Object.entries(CLASSES).map(([key, each]) => ({
    ...each,
    holds: result.netClass[key as keyof typeof CLASSES],
  }));
  const held = classes.filter(({ holds }) => holds).map(({ name }) => name.toLowerCase());
  return (
    <>
      {result.confusions.length > 0 && (
        <Notice tone="warning">
          <p>Possible confusion among immediate transitions. {CONFUSION_ADVICE}</p>
          <Lines label="Confusion" lines={result.confusions.map(confusionLine)} />
        </Notice>
      )}
      <Section
        title="Findings"
        hint="Point at a line to see it on the net."
        actions={
          <Button look="quiet" icon={Download} onClick={save}>
            CSV
          </Button>
        }
      />
      {listings.map((listing, at) => (
        <ListingFold key={listing.title} listing={listing} startOpen={at < LISTS_OPEN} />
      ))}
      <Fold title={`Net class: ${held.join(', ') || 'general'}`}>
        <Table
          label="Net class"
          rows={classes}
          columns={[
            { heading: 'Class', cell: ({ name }) => name },
            { heading: 'Meaning', cell: ({ meaning }) => <span className="hint">{meaning}</span> },
            { heading: 'Holds', cell: ({ holds }) => (holds ? 'yes' : 'no') },
          ]}
        />
        {result.notes.netClass && <p className="hint">{result.notes.netClass}</p>}
      </Fold>
      <Fold title="Matrices">
        <Matrices result={result} />
      </Fold>
    </>
  );
}

function ListingFold({ listing, startOpen }: { listing: Listing; startOpen: boolean }): ReactNode {
  const { title, meaning, lines, partial, note } = listing;
  return (
    <Fold title={`${title} (${formatCount(lines.length)}${partial ? ', partial' : ''})`} startOpen={startOpen}>
      <p className="hint">{meaning}</p>
      {lines.length > 0 && <Lines label={title} lines={lines} />}
      {note && <p className="hint">{note}</p>}
    </Fold>
  );
}
