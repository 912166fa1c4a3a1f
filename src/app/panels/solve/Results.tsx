import { useMemo, type ReactNode } from 'react';
import type { SolveInput, SolveResult } from '../../../jobs/solve/types';
import { METHOD_NAMES, placeRows, solverText, statesText, transitionRows, valueText } from '../../../reports/solve';
import { isColoured } from '../../../net/colours/references';
import { formatNumber, formatSeconds } from '../../../net/numbers';
import type { Id, Net } from '../../../net/types';
import { highlighting, useShown } from '../../store/overlay';
import { ResultWarnings } from '../../files/Caveats';
import { Facts, Fold, Section } from '../../ui/Section';
import { Table } from '../../ui/Table';
import { DIGITS } from '../digits';
import { PerColourChoice, usePerColour } from '../folding';
import { Curves, Histograms, Passages } from './Charts';
import { CsvButton, GeneratorButton, MarkingsButton } from './Exports';
import { Markings } from './Markings';

export function Results({ input, result }: { input: SolveInput; result: SolveResult }): ReactNode {
  const { net } = input;
  const figures = useMemo(() => figuresOf(net, result), [net, result]);
  useShown('figures', figures);
  const when = result.time === undefined ? 'in the long run' : `at time ${formatNumber(result.time)}`;
  const elements = <Elements net={net} result={result} />;
  return (
    <>
      <ResultWarnings warnings={result.warnings} />
      <Section title={`Results ${when}`} actions={<CsvButton table="results" result={result} />}>
        {net.measures.length > 0 ? <Measures result={result} /> : elements}
      </Section>
      <Curves result={result} />
      <Passages result={result} />
      <Method result={result} />
      {net.measures.length > 0 && <Fold title="Places and transitions">{elements}</Fold>}
      {result.histograms && net.places.length > 0 && (
        <Fold title="Tokens in each place">
          <Histograms result={result} />
        </Fold>
      )}
      {!result.markings && result.method === 'product-form' && result.states !== undefined && (
        <p className="hint">A product form needs no list of markings. For one, choose the method Markov chain.</p>
      )}
      {result.markings && (
        <Fold title="Markings by probability">
          <Markings net={net} table={result.markings} />
          <div className="row">
            <MarkingsButton input={input} />
            {net.transitions.every(({ timing }) => timing.kind !== 'general') && <GeneratorButton input={input} />}
          </div>
        </Fold>
      )}
    </>
  );
}

function figuresOf(net: Net, { places, transitions }: SolveResult): Map<Id, string> {
  return new Map([
    ...net.places.map(({ id, name }) => [id, formatNumber(places[name].mean, 3)] as const),
    ...net.transitions.map(({ id, name }) => [id, formatNumber(transitions[name].throughput, 3)] as const),
  ]);
}

function Method({ result }: { result: SolveResult }): ReactNode {
  const states = statesText(result);
  const facts: [string, ReactNode][] = [
    ['Method', `${METHOD_NAMES[result.method]}, in ${formatSeconds(result.seconds)}`],
  ];
  if (states !== undefined) facts.push(['Markings', states]);
  if (result.solvers.length > 0)
    facts.push(['Solver', result.solvers.map((solver) => <div key={solver.name}>{solverText(solver)}</div>)]);
  return (
    <>
      <Facts facts={facts} />
      {result.solvers.some(({ residual }) => residual !== undefined) && (
        <p className="hint">The residual is the largest relative gap between the flows into and out of a marking.</p>
      )}
    </>
  );
}

function Measures({ result }: { result: SolveResult }): ReactNode {
  return (
    <Table
      label="Measures"
      rows={Object.entries(result.measures)}
      columns={[
        { heading: 'Measure', cell: ([name]) => name },
        {
          heading: 'Value',
          numeric: true,
          cell: ([, found]) => (
            <span className={found.value === null ? 'solve-reason' : ''}>{valueText(found, DIGITS)}</span>
          ),
        },
      ]}
    />
  );
}

interface ElementRow<Figures> {
  id: Id;
  name: string;
  figures: Figures;
  className?: 'part';
}

function Elements({ net, result: { places, transitions } }: { net: Net; result: SolveResult }): ReactNode {
  const perColour = usePerColour();
  function rowsOf<Figures>(id: Id, totalAndParts: [string, Figures][]): ElementRow<Figures>[] {
    const shown = perColour ? totalAndParts : totalAndParts.slice(0, 1);
    return shown.map(([name, figures], at) => ({ id, name, figures, className: at > 0 ? 'part' : undefined }));
  }
  return (
    <>
      {isColoured(net) && <PerColourChoice />}
      <Table
        label="Places"
        rows={net.places.flatMap(({ id, name }) => rowsOf(id, placeRows({ [name]: places[name] })))}
        rowProps={({ id, className }) => ({ className, ...highlighting([id]) })}
        columns={[
          { heading: 'Place', cell: ({ name }) => name },
          { heading: 'Mean tokens', numeric: true, cell: ({ figures }) => formatNumber(figures.mean, DIGITS) },
          { heading: 'Utilisation', numeric: true, cell: ({ figures }) => formatNumber(figures.utilisation, DIGITS) },
        ]}
      />
      <Table
        label="Transitions"
        rows={net.transitions.flatMap(({ id, name }) => rowsOf(id, transitionRows({ [name]: transitions[name] })))}
        rowProps={({ id, className }) => ({ className, ...highlighting([id]) })}
        columns={[
          { heading: 'Transition', cell: ({ name }) => name },
          { heading: 'Throughput', numeric: true, cell: ({ figures }) => formatNumber(figures.throughput, DIGITS) },
        ]}
      />
      <p className="hint">
        Utilisation is the probability that a place holds a token, and throughput is firings per unit of time. The net
        shows mean tokens and throughputs.
      </p>
    </>
  );
}
