import type { CSSProperties, ReactNode } from 'react';
import type { CriterionState, MarkingEstimate } from '../../../engine/simulation/types';
import { markingText } from '../../../engine/states/as-text';
import type { HeatMap } from '../../../formats/charts/types';
import { ratioCell } from '../../../reports/simulation-charts';
import { SaveChart } from '../../charts/SaveChart';
import { CellView } from '../../report/CellView';

/** The report's table as a heat map: blue is below 1, and orange above. */
export function ZMatrix({
  matrix,
  watched,
}: {
  matrix: CriterionState['matrix'];
  watched: MarkingEstimate[];
}): ReactNode {
  const heading = (index: number, scope: string): ReactNode => (
    <th key={index} scope={scope} title={watched.at(index) && markingText(watched[index].marking)}>
      m{index + 1}
    </th>
  );
  return (
    <div className="savable">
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
                    <CellView cell={ratioCell(z)} />
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p className="hint">Blue is below 1, orange above.</p>
      <SaveChart figure={heatMapOf(matrix)} />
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
