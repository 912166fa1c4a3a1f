import type { CSSProperties, ReactNode } from 'react';
import type { CriterionState, MarkingEstimate } from '../../../engine/simulation/types';
import type { HeatMap } from '../../../formats/charts/types';
import { markingName } from '../../../reports/simulation';
import { formatNumber } from '../../../net/numbers';
import { Chart } from '../../charts/Chart';
import { SaveChart } from '../../charts/SaveChart';
import { Section } from '../../ui/Section';
import { firingsLabel, type Moment } from './history';

const STATISTICS: Record<CriterionState['name'], string> = {
  matrix: 'Largest |1 − Z|',
  'matrix-norm': 'Norm of the errors in the ratios',
  vector: 'Squared spread of 1/G',
  'vector-norm': 'Spread of 1/G',
};

/** Beyond this many markings the matrix needs the panel's whole width. */
const NARROW_MATRIX = 4;

interface CriterionViewProps {
  criterion: CriterionState;
  watched: MarkingEstimate[];
  history: Moment[];
}

export function CriterionView({ criterion, watched, history }: CriterionViewProps): ReactNode {
  const { name, statistic, tolerance, matrix } = criterion;
  const moments = history.filter((moment) => moment.statistic !== null && moment.statistic > 0);
  return (
    <Section
      title="Stopping criterion"
      hint="Z is the simulated ratio of two watched markings' probabilities over the exact ratio. Blue is below 1, orange above."
    >
      <div className={matrix.length > NARROW_MATRIX ? 'stack' : 'chart-grid'}>
        <div className="savable">
          <ZMatrix matrix={matrix} names={watched.map(markingName)} />
          <SaveChart figure={heatMapOf(matrix)} />
        </div>
        <div>
          <p className="chart-title">
            <b>{STATISTICS[name]}</b> <span>{statistic === null ? '' : formatNumber(statistic, 2)}</span>
          </p>
          <Chart
            label="The criterion's statistic against its tolerance"
            x={moments.map(({ firings }) => firings)}
            xLabel={firingsLabel(history)}
            logX
            logY
            series={[{ label: STATISTICS[name], values: moments.map((moment) => moment.statistic), colour: 1 }]}
            levels={[{ value: tolerance, label: `tolerance ${formatNumber(tolerance, 2)}` }]}
            height={130}
          />
        </div>
      </div>
    </Section>
  );
}

function ZMatrix({ matrix, names }: { matrix: CriterionState['matrix']; names: (string | undefined)[] }): ReactNode {
  const heading = (index: number, scope: string): ReactNode => (
    <th key={index} scope={scope} title={names[index]}>
      m{index + 1}
    </th>
  );
  return (
    <div className="z-matrix" tabIndex={0} role="group" aria-label="Heat map of Z">
      <table aria-label="Z-matrix">
        <thead>
          <tr>
            <th scope="col">Z</th>
            {matrix.map((_, column) => heading(column, 'col'))}
          </tr>
        </thead>
        <tbody>
          {matrix.map((row, index) => (
            <tr key={index}>
              {heading(index, 'row')}
              {row.map((z, column) => (
                <td key={column} style={heat(z)}>
                  {z === null || !Number.isFinite(z) ? '–' : z.toPrecision(z < 1 ? 4 : 5)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** For print. Three digits of Z itself would all be 1. */
function heatMapOf(matrix: CriterionState['matrix']): HeatMap {
  const names = matrix.map((_, index) => `m${index + 1}`);
  return {
    kind: 'heat',
    label: 'Z − 1 in percent',
    xLabel: 'watched marking j (each cell is Z − 1, in percent)',
    yLabel: 'watched marking i',
    columns: names,
    rows: names.toReversed(),
    cells: matrix.map((row) => row.map((z) => (z === null || !Number.isFinite(z) ? null : 100 * (z - 1)))).reverse(),
  };
}

/** Clear at an error of 0.0001 and full at 0.1, on a logarithmic scale, so that it visibly fades all through a run. */
function heat(z: number | null): CSSProperties {
  if (z === null) return {};
  const strength = Math.min(1, Math.max(0, (Math.log10(Math.abs(z - 1)) + 4) / 3));
  return {
    background: `color-mix(in srgb, var(--series-${z < 1 ? 0 : 1}) ${Math.round(50 * strength)}%, var(--sunken))`,
  };
}
