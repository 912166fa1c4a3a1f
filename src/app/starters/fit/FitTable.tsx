import type { ReactNode } from 'react';
import type { ChiSquare } from '../../../engine/fit/chi-square';
import type { Fit, FitResult } from '../../../generators/fit/types';
import { behindText, chiSquareText, delayText, kolmogorovText } from '../../../reports/fit';
import { formatNumber } from '../../../net/numbers';
import { Table, type Column } from '../../ui/Table';

interface FitTableProps {
  result: FitResult;
  /** The fits, and then the empirical distribution. */
  rows: Fit[];
  chosen: Fit;
  onChoose: (fit: Fit) => void;
}

export function FitTable({ result: { fits, sd, mean }, rows, chosen, onChoose }: FitTableProps): ReactNode {
  const digits = sd > mean / 100 ? 4 : undefined;
  const choice = (fit: Fit): ReactNode => (
    <label className="checkbox">
      <input
        type="radio"
        name="fit"
        checked={fit.distribution === chosen.distribution}
        onChange={() => onChoose(fit)}
      />
      {fit.distribution === 'empirical' ? 'empirical: the data as they are' : delayText(fit, digits)}
    </label>
  );
  const columns: Column<Fit>[] = [
    { heading: 'Fit, best first', cell: choice, value: (fit) => delayText(fit) },
    { heading: 'Mean', numeric: true, cell: (fit) => formatNumber(fit.mean, digits), value: (fit) => fit.mean },
    { heading: 'ΔBIC', numeric: true, cell: (fit) => behindText(fit, fits) },
    { heading: 'χ² p', numeric: true, cell: chiSquareText, value: (fit) => fit.chiSquare?.p },
    { heading: 'K-S p', numeric: true, cell: kolmogorovText, value: (fit) => fit.kolmogorovSmirnov?.p },
  ];
  return <Table label="Fits" columns={columns} rows={rows} />;
}

const CELL_COLUMNS = (['From', 'To', 'Observed', 'Expected'] as const).map(
  (heading): Column<ChiSquare['cells'][number]> => {
    const key = heading.toLowerCase() as Lowercase<typeof heading>;
    return { heading, numeric: true, cell: (cell) => formatNumber(cell[key], 5), value: (cell) => cell[key] };
  },
);

export function CellTable({ cells }: ChiSquare): ReactNode {
  return <Table label="Cells of the chi-square test" columns={CELL_COLUMNS} rows={cells} />;
}
