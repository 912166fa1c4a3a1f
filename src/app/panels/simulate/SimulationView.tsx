import { Download } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { isOfOneColour } from '../../../engine/model/folded-measures';
import type { RareResult } from '../../../engine/simulation/rare/types';
import type { MarkingEstimate, SimulationResult, Snapshot } from '../../../engine/simulation/types';
import { toCsv } from '../../../formats/csv';
import { markingName, runFacts } from '../../../reports/simulation';
import { quoteName } from '../../../net/expression/tokens';
import { formatNumber } from '../../../net/numbers';
import type { Id, Net } from '../../../net/types';
import { useShown } from '../../store/overlay';
import { Button } from '../../ui/Button';
import { download } from '../../ui/download';
import { asSentence } from '../../../net/words';
import { Facts, Fold, Section } from '../../ui/Section';
import { PerColourChoice, usePerColour } from '../../report/per-colour';
import { CriterionView } from './CriterionView';
import { Ending } from './Ending';
import { EstimateTable, type EstimateRow } from './EstimateTable';
import { probabilityMeasure, useExact } from './exact';
import { ConvergenceCharts, TimeCharts } from './MeasureCharts';
import { startStudy, useHistory } from './runs';
import { WelchView } from './WelchView';

interface SimulationViewProps {
  /** The result, or the last report before it. */
  latest: Snapshot;
  result: SimulationResult | RareResult | undefined;
  confidence: number;
  net: Net;
}

export default function SimulationView({ latest, result, confidence, net }: SimulationViewProps): ReactNode {
  const history = useHistory(({ moments }) => moments);
  const exact = useExact();
  useShown(
    'figures',
    useMemo(() => result && figuresOf(net, result), [net, result]),
  );

  const { criterion, curves, watched = [], welch } = latest;
  const all = Object.entries(latest.measures).map(([name, estimate]) => ({
    name,
    estimate,
    exact: exact.measure(name),
  }));
  const totals = net.measures.length === 0 ? all.filter(({ name }) => !isOfOneColour(name)) : all;
  const rows = usePerColour() ? all : totals;
  const markingRow = (estimate: MarkingEstimate, prefix = ''): EstimateRow => ({
    name: prefix + markingName(estimate),
    estimate,
    exact: exact.marking(probabilityMeasure(estimate)),
  });
  const watchedRows = watched.map((estimate, at) => markingRow(estimate, `m${at + 1}: `));
  const askedRows = result?.probabilities?.map((estimate) => markingRow(estimate)) ?? [];
  const save = result && (
    <Button icon={Download} onClick={() => saveCsv([...all, ...watchedRows, ...askedRows])}>
      CSV
    </Button>
  );

  return (
    <>
      {result && <Ending result={result} />}
      {curves && <TimeCharts rows={rows} curves={curves} />}
      {criterion && <CriterionView criterion={criterion} watched={watched} history={history} />}
      <ConvergenceCharts rows={rows} history={history} />
      {rows.length > 0 && (
        <Section title={result ? 'Estimates' : 'Estimates so far'} actions={save}>
          {totals.length < all.length && <PerColourChoice />}
          <EstimateTable label="Estimates" subject="Measure" rows={rows} confidence={confidence} />
        </Section>
      )}
      {watchedRows.length > 0 && (
        <Section title="Watched markings" hint="The share of time spent in each.">
          <EstimateTable label="Watched markings" subject="Marking" rows={watchedRows} confidence={confidence} />
        </Section>
      )}
      {askedRows.length > 0 && (
        <Section title="Probability of markings" hint="Each marking's product-form weight, over the estimate of G.">
          <EstimateTable label="Probability of markings" subject="Marking" rows={askedRows} confidence={confidence} />
        </Section>
      )}
      {result && (
        <Section title="How it was run">
          {'rare' in result && result.rare.map(({ summary }) => <p key={summary}>{asSentence(summary)}</p>)}
          <Facts facts={runFacts(result)} />
        </Section>
      )}
      {welch && Object.keys(welch.measures).length > 0 && (
        <Fold title="Warm-up">
          <WelchView welch={welch} onRerun={startStudy} />
        </Fold>
      )}
    </>
  );
}

/** The default measures belong to the nodes, so they are shown on the net too. */
function figuresOf({ places, transitions }: Net, { measures }: SimulationResult): Map<Id, string> {
  const wanted = [
    ...places.map(({ id, name }) => ({ id, measure: `E{#${quoteName(name)}}` })),
    ...transitions.map(({ id, name }) => ({ id, measure: `X{${quoteName(name)}}` })),
  ];
  const figures = new Map<Id, string>();
  for (const { id, measure } of wanted.filter((each) => Object.hasOwn(measures, each.measure))) {
    const { value } = measures[measure];
    if (value !== null) figures.set(id, `≈ ${formatNumber(value, 3)}`);
  }
  return figures;
}

function saveCsv(rows: EstimateRow[]): void {
  const lines = rows.map(({ name, estimate: { value, low, high }, exact }) => [name, value, low, high, exact]);
  download(' estimates.csv', toCsv([['measure', 'estimate', 'low', 'high', 'exact'], ...lines]), 'text/csv');
}
