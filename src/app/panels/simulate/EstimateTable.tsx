import { Check, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Estimate } from '../../../engine/simulation/types';
import { estimateCells, remarkOn } from '../../../reports/simulation';
import { formatNumber, formatPercent } from '../../../net/numbers';
import { asSentence, listOf } from '../../../net/words';
import { Table, type Column } from '../../ui/Table';

export interface EstimateRow {
  name: string;
  estimate: Estimate;
  exact?: number;
}

/** The exact value is itself good to about this much. */
const EXACT_TO = 1e-9;

export function holdsExact({ estimate, exact }: EstimateRow): boolean | undefined {
  if (estimate.value === null || exact === undefined) return undefined;
  const slack = Number.isFinite(exact) ? EXACT_TO * Math.abs(exact) : 0;
  return estimate.low - slack <= exact && exact <= estimate.high + slack;
}

export function Verdict({ row }: { row: EstimateRow }): ReactNode {
  const holds = holdsExact(row);
  if (holds === undefined) return null;
  const Icon = holds ? Check : X;
  return (
    <span className={holds ? 'inside holds' : 'inside'}>
      <Icon size={13} aria-hidden />
      {holds ? 'yes' : 'no'}
    </span>
  );
}

export function estimateColumns(intervalHeading: string): Column<EstimateRow>[] {
  return [
    { heading: 'Estimate', numeric: true, cell: ({ estimate }) => estimateCells(estimate).value },
    {
      heading: intervalHeading,
      numeric: true,
      cell: ({ estimate }) => (
        <span className="interval">{estimateCells(estimate).interval.replace(' to ', '\nto ')}</span>
      ),
    },
    { heading: 'Relative width', numeric: true, cell: ({ estimate }) => estimateCells(estimate).width },
  ];
}

interface EstimateTableProps {
  label: string;
  /** The heading of the first column. */
  subject: string;
  rows: EstimateRow[];
  confidence: number;
}

export function EstimateTable({ label, subject, rows, confidence }: EstimateTableProps): ReactNode {
  const columns: Column<EstimateRow>[] = [
    { heading: subject, cell: ({ name }) => name },
    ...estimateColumns(`${formatPercent(confidence, 6)} interval`),
  ];
  if (rows.some(({ exact }) => exact !== undefined)) {
    columns.push(
      { heading: 'Exact', numeric: true, cell: ({ exact }) => exact !== undefined && formatNumber(exact) },
      { heading: 'Inside', cell: (row) => <Verdict row={row} /> },
    );
  }
  return (
    <div className="stack estimates">
      <Table label={label} columns={columns} rows={rows} />
      <Remarks rows={rows} />
    </div>
  );
}

/** Each remark once, with the rows that it is about. */
export function Remarks({ rows }: { rows: EstimateRow[] }): ReactNode {
  const remarks = new Map<string, string[]>();
  for (const { name, estimate } of rows) {
    const remark = remarkOn(estimate);
    if (remark !== undefined && !remarks.get(remark)?.push(name)) remarks.set(remark, [name]);
  }
  return [...remarks].slice(0, 20).map(([remark, names]) => (
    <p key={remark} className="hint">
      <b>{listOf(names)}:</b> {asSentence(remark)}
    </p>
  ));
}
