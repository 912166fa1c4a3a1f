import { useState, type ReactNode } from 'react';
import type { Fit, FitResult } from '../../../generators/fit/types';
import { skippedLines, summaryFacts } from '../../../reports/fit';
import { formatNumber } from '../../../net/numbers';
import { Facts, Fold } from '../../ui/Section';
import { Answers } from '../parts/Answers';
import { useLive } from '../parts/live';
import { StarterLayout } from '../parts/StarterLayout';
import { DataFields } from './DataFields';
import './fit.css';
import { FitActions } from './FitActions';
import { Histogram, QuantilePlot } from './FitCharts';
import { CellTable, FitTable } from './FitTable';
import { useFitInput, useFitJob } from './store';

function offered({ fits, empirical, mean, histogram }: FitResult): Fit[] {
  return histogram ? [...fits, { ...empirical, mean }] : fits;
}

export default function FitForm(): ReactNode {
  const input = useFitInput();
  const tested = useLive(useFitJob, input.table.trim() ? input : undefined);
  // The fits can be looked at and used while their tests are simulated.
  const untested = !tested.current && tested.job.input === input ? tested.job.progress?.untested : undefined;
  const live = untested ? { ...tested, result: untested, error: undefined, current: true } : tested;
  const { result, error, current } = live;
  const [choice, setChoice] = useState<{ table: string; distribution: string }>();
  const rows = result ? offered(result) : [];
  const fit =
    rows.find(({ distribution }) => choice?.table === input.table && distribution === choice.distribution) ??
    rows.at(0);
  return (
    <StarterLayout
      input={
        <>
          <DataFields error={error} />
          {result && (
            <div className="stack starter-answers" aria-busy={!current}>
              <Facts facts={summaryFacts(result)} />
              <Histogram result={result} fit={fit} />
            </div>
          )}
        </>
      }
      actions={<FitActions fit={current ? fit : undefined} />}
    >
      <Answers
        live={live}
        invitation="Paste or open measured times, to see which distribution fits them best."
        describe={(progress) => (progress.untested ? 'Simulating the Kolmogorov-Smirnov test…' : 'Fitting…')}
        summary={
          result && (result.histogram ? 'Fitted by maximum likelihood, and ranked by BIC.' : 'All values are alike.')
        }
        warnings={result?.warnings}
      >
        {result && fit && (
          <>
            <FitTable
              result={result}
              rows={rows}
              chosen={fit}
              onChoose={({ distribution }) => setChoice({ table: input.table, distribution })}
            />
            <p className="hint">A ΔBIC under 2 is as good as the best. A p under 0.05 speaks against a fit.</p>
            <QuantilePlot fit={fit} unit={result.unit} />
            <TestDetails fit={fit} />
            {skippedLines(result).map((line) => (
              <p key={line} className="hint">
                {line}
              </p>
            ))}
          </>
        )}
      </Answers>
    </StarterLayout>
  );
}

function TestDetails({ fit: { distribution, chiSquare, kolmogorovSmirnov, logLikelihood } }: { fit: Fit }): ReactNode {
  if (logLikelihood === undefined) return null;
  const numbers: [string, number | undefined][] = [
    ['Log-likelihood', logLikelihood],
    ['Kolmogorov-Smirnov distance', kolmogorovSmirnov?.statistic],
    ["Pearson's sum", chiSquare?.pearson],
    ['Chi-square, allowing for the fit', chiSquare?.statistic],
    ['Degrees of freedom', chiSquare?.freedom],
  ];
  return (
    <Fold title={`The tests of ${distribution}`}>
      <Facts facts={numbers.map(([name, value]) => [name, value === undefined ? '–' : formatNumber(value)])} />
      {chiSquare && <CellTable {...chiSquare} />}
    </Fold>
  );
}
