import { lazy, Suspense, useMemo, type ReactNode } from 'react';
import type { Holds, SolutionReport, Solved } from '../../../jobs/product-form/types';
import { algorithmsText, CLASSES, fromLogText, loadText, ratesText, statesText } from '../../../reports/product-form';
import { valueText } from '../../../reports/solve';
import { formatNumber } from '../../../net/numbers';
import type { Id, Net } from '../../../net/types';
import type { Folding } from '../../../net/unfolding/folding';
import { ResultWarnings } from '../../files/Caveats';
import { highlighting, useShown } from '../../store/overlay';
import { Notice } from '../../ui/Notice';
import { asSentence } from '../../../net/words';
import { Facts, Fold, Section } from '../../ui/Section';
import { Table, type Column } from '../../ui/Table';
import { DIGITS } from '../digits';
import { pointingAt } from '../folding';
import { MarkingProbability } from './MarkingProbability';
import { PlaceDistribution } from './PlaceDistribution';
import { Conditions, Working } from './Working';

const Formula = lazy(async () => ({ default: (await import('./Formula')).Formula }));

interface FormProps {
  form: Holds;
  /** Missing while the normalising constant is being found. */
  solved: Solved | undefined;
  net: Net;
  folding: Folding | undefined;
}

export function Form({ form, solved, net, folding }: FormProps): ReactNode {
  const solution = solved && 'solution' in solved ? solved.solution : undefined;
  const totals = useMemo(() => solution && totalsOf(solution, net, folding), [solution, net, folding]);
  useShown(
    'figures',
    useMemo(() => totals && new Map(totals.map(({ id, value }) => [id, formatNumber(value, 3)])), [totals]),
  );
  return (
    <>
      <Notice tone="good">
        <strong>The net has a product form</strong> {ratesText(form)}.
      </Notice>
      {solved && 'unsolved' in solved && (
        <Notice tone="warning">
          {solved.unsolved.split('\n').map((line) => (
            <p key={line}>{asSentence(line)}</p>
          ))}
        </Notice>
      )}
      <Suspense fallback={<div className="formula" />}>
        <Formula form={form} />
      </Suspense>
      <p className="hint">
        π(m) is the long-run probability of a reachable marking m. The normalising constant G makes these add up to 1.
      </p>
      {solved && <Facts facts={factsOf(form, solved, solution)} />}
      <Working working={form.working} />
      {solution && <Measures solution={solution} />}
      {folding && totals && <Totals totals={totals} />}
      <Places form={form} solution={solution} />
      <Conditions working={form.working} />
      {solution && <Details solution={solution} />}
    </>
  );
}

function factsOf({ neverFire }: Holds, solved: Solved, solution: SolutionReport | undefined): [string, ReactNode][] {
  const { name, meaning } = CLASSES[solved.class];
  const facts: [string, ReactNode][] = [['Class', `${name}: ${meaning}`]];
  if (solution) {
    facts.push(['Solved by', `${algorithmsText(solution)}, over ${statesText(solution)}`]);
    facts.push(['G', `${fromLogText(solution.logG)} (log G = ${formatNumber(solution.logG, DIGITS)})`]);
  }
  if (neverFire.length > 0) facts.push(['Never fire', neverFire.join(', ')]);
  return facts;
}

interface Total {
  id: Id;
  name: string;
  meaning: string;
  value: number;
}

/** Mean tokens and throughputs of what is drawn. Those of a coloured node wait for the folding. */
function totalsOf({ places, throughputs }: SolutionReport, net: Net, folding: Folding | undefined): Total[] {
  const totals = <Entry,>(
    kind: keyof Folding,
    meaning: string,
    entries: Record<string, Entry>,
    valueOf: (entry: Entry) => number,
  ): Total[] =>
    net[kind].flatMap(({ id, name }, at) => {
      const names = folding?.[kind][at].names ?? [name];
      if (!names.every((each) => Object.hasOwn(entries, each))) return [];
      return [{ id, name, meaning, value: names.reduce((sum, each) => sum + valueOf(entries[each]), 0) }];
    });
  return [
    ...totals('places', 'mean tokens', places, ({ mean }) => mean),
    ...totals('transitions', 'throughput', throughputs, (value) => value),
  ];
}

function Totals({ totals }: { totals: Total[] }): ReactNode {
  return (
    <Section title="All colours together">
      <Table
        label="All colours together"
        rows={totals}
        rowProps={({ id }) => highlighting([id])}
        columns={[
          { heading: 'Node', cell: ({ name }) => name },
          { heading: 'Figure', cell: ({ meaning }) => meaning },
          { heading: 'Value', numeric: true, cell: ({ value }) => formatNumber(value, DIGITS) },
        ]}
      />
    </Section>
  );
}

function Measures({ solution }: { solution: SolutionReport }): ReactNode {
  const rows = Object.entries(solution.measures);
  if (rows.length === 0) return null;
  return (
    <Section title="Results in the long run">
      <ResultWarnings warnings={solution.warnings} />
      <Table
        label="Measures"
        rows={rows}
        columns={[
          { heading: 'Measure', cell: ([name]) => name },
          { heading: 'Value', numeric: true, cell: ([, found]) => valueText(found, DIGITS) },
        ]}
      />
    </Section>
  );
}

function Places({ form, solution }: { form: Holds; solution: SolutionReport | undefined }): ReactNode {
  const loaded = Object.keys(form.loads).length > 0;
  const columns: Column<string>[] = [
    { heading: 'Place', cell: (name) => name },
    { heading: 'y', numeric: true, cell: (name) => fromLogText(form.logY[name]) },
  ];
  if (loaded) columns.push({ heading: 'φ(k)', cell: (name) => loadText(form, name) });
  if (solution) {
    columns.push({
      heading: 'Mean tokens',
      numeric: true,
      cell: (name) => formatNumber(solution.places[name].mean, DIGITS),
    });
    columns.push({
      heading: 'Utilisation',
      numeric: true,
      cell: (name) => formatNumber(solution.places[name].utilisation, DIGITS),
    });
  }
  const hint = [
    'Each token in a place multiplies the probability by its y.',
    loaded ? 'φ corrects for service that depends on the k tokens there.' : '',
    solution ? 'Utilisation is the probability of holding a token.' : '',
  ];
  return (
    <Section title="Places" hint={hint.join(' ')}>
      <Table
        label="Places"
        rows={Object.keys(form.logY)}
        rowProps={(name) => pointingAt({ places: [name] })}
        columns={columns}
      />
    </Section>
  );
}

function Details({ solution }: { solution: SolutionReport }): ReactNode {
  return (
    <>
      <Fold title="Throughputs">
        <Table
          label="Throughputs"
          rows={Object.entries(solution.throughputs)}
          columns={[
            { heading: 'Transition', cell: ([name]) => name },
            { heading: 'Throughput', numeric: true, cell: ([, value]) => formatNumber(value, DIGITS) },
          ]}
        />
      </Fold>
      <Fold title="Distribution of a place">
        <PlaceDistribution places={solution.places} />
      </Fold>
      <Fold title="Probability of a marking">
        <MarkingProbability />
      </Fold>
    </>
  );
}
