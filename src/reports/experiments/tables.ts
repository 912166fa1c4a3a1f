import { measureNames, valueAt } from '../../experiments/point-values';
import { labelOf } from '../../experiments/settings';
import type { ExperimentResult, Point, Sensitivity, SensitivityResult } from '../../experiments/types';
import type { Cell as Datum } from '../../formats/csv';
import { roundedCell, shown, valueCell } from '../cells';
import { table, type Cell, type Table } from '../report';
import { EFFORTS, pointCell, setValueText, variesSettings } from './wording';

/** The columns of a measure in a spreadsheet. */
const PARTS = { solve: ['value'], simulate: ['value', 'low', 'high'], bounds: ['low', 'high'] } as const;
const SENSITIVITY_HEADINGS = ['measure', 'parameter', 'elasticity', 'error', 'derivative', 'note'];

function noteOn({ error, measures }: Point): string {
  const reasons = Object.entries(measures).flatMap(([name, { reason }]) => (reason ? `${name}: ${reason}` : []));
  return error ?? reasons.join('; ');
}

function sensitivityNote({ elasticity, error = 0, whole, reason }: Sensitivity): string {
  return (
    reason ?? [whole && 'for one more', Math.abs(elasticity ?? 0) <= error && 'may be 0'].filter(Boolean).join('; ')
  );
}

function sensitivityRows<Figure>(
  { sensitivities }: SensitivityResult,
  figuresOf: (each: Sensitivity) => Figure[],
): (Figure | string)[][] {
  return Object.entries(sensitivities).flatMap(([measure, ranked]) =>
    ranked.map((each) => [measure, each.parameter, ...figuresOf(each), sensitivityNote(each)]),
  );
}

function sensitivityCells({ elasticity, derivative, error }: Sensitivity): Cell[] {
  const slopeError = Math.abs(((error ?? 0) * (derivative ?? 0)) / (elasticity ?? NaN));
  return [
    valueCell({ value: elasticity, error }),
    roundedCell(error, 1),
    valueCell({ value: derivative, error: slopeError }),
  ];
}

function columnsOf(
  result: ExperimentResult,
): Record<'names' | 'measures', string[]> & { efforts: (keyof typeof EFFORTS)[] } {
  const { points } = result;
  const efforts = (Object.keys(EFFORTS) as (keyof typeof EFFORTS)[]).filter(
    (key) => variesSettings(result) && points.some((point) => point[key] !== undefined),
  );
  return { names: Object.keys(points.at(0)?.set ?? {}), measures: measureNames(result), efforts };
}

/** The documented CSV layout, in which every number is a cell of its own. */
export function resultRows(result: ExperimentResult): Datum[][] {
  if (result.kind === 'sensitivity')
    return [SENSITIVITY_HEADINGS, ...sensitivityRows(result, (each) => [each.elasticity, each.error, each.derivative])];
  const [{ names, measures, efforts }, parts] = [columnsOf(result), PARTS[result.run]];
  const partNames = measures.flatMap((name) => parts.map((part) => (part === 'value' ? name : `${name} ${part}`)));
  return [
    [...names, ...efforts.map((key) => EFFORTS[key]), ...partNames, 'note'],
    ...result.points.map((point) => [
      ...names.map((name) => point.set[name]),
      ...efforts.map((key) => point[key]),
      ...measures.flatMap((name) => parts.map((part) => valueAt(point, name)[part])),
      noteOn(point),
    ]),
  ];
}

/** The same for people. */
export function resultTable(result: ExperimentResult): Table {
  if (result.kind === 'sensitivity') return notedTable(SENSITIVITY_HEADINGS, sensitivityRows(result, sensitivityCells));
  const { names, measures, efforts } = columnsOf(result);
  const rows = result.points.map((point) => [
    ...names.map((name) => ({ text: setValueText(point.set[name]), data: [point.set[name]] })),
    ...efforts.map((key) => roundedCell(point[key], 3)),
    ...measures.map((name) => pointCell(valueAt(point, name))),
    noteOn(point),
  ]);
  return notedTable([...names.map(labelOf), ...efforts.map((key) => EFFORTS[key]), ...measures, 'note'], rows);
}

/** The last column holds notes, and is left out if it is empty. */
function notedTable(headings: string[], rows: Cell[][]): Table {
  const end = rows.some((row) => row.at(-1) !== '') ? undefined : -1;
  const muted = (cell: Cell): Cell => ({ text: shown(cell).text.replaceAll('\n', '; '), tone: 'muted' });
  const worded = rows.map((row) => row.with(-1, muted(row.at(-1))).slice(0, end));
  return table('Results of the experiment', headings.slice(0, end), worded);
}
