import { measureNames, valueAt } from '../../experiments/point-values';
import { labelOf } from '../../experiments/settings';
import type { ExperimentResult, Point, Sensitivity } from '../../experiments/types';
import type { Cell as Datum } from '../../formats/csv';
import { formatNumber, formatValue } from '../../net/numbers';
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
  if (result.kind === 'sensitivity') {
    const rows = Object.entries(result.sensitivities).flatMap(([measure, ranked]) =>
      ranked.map((each) => [
        measure,
        each.parameter,
        each.elasticity,
        each.error,
        each.derivative,
        sensitivityNote(each),
      ]),
    );
    return [SENSITIVITY_HEADINGS, ...rows];
  }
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

/** The same for people. The column of notes is left out if it is empty. */
export function resultTable(result: ExperimentResult): Table {
  const rough = (value: number | undefined, digits: number): Cell =>
    value === undefined ? undefined : { text: formatNumber(value, digits), data: [value] };
  const known = (value: number | null, error: number): Cell =>
    value === null ? null : { text: formatValue(value, error), data: [value] };
  const { names, measures, efforts } = columnsOf(result);
  const headings =
    result.kind === 'sensitivity'
      ? SENSITIVITY_HEADINGS
      : [...names.map(labelOf), ...efforts.map((key) => EFFORTS[key]), ...measures, 'note'];
  const rows: [cells: Cell[], note: string][] =
    result.kind === 'sensitivity'
      ? Object.entries(result.sensitivities).flatMap(([measure, ranked]) =>
          ranked.map((each): [Cell[], string] => {
            const { parameter, elasticity, derivative, error = 0 } = each;
            const slopeError = Math.abs((error * (derivative ?? 0)) / (elasticity ?? NaN));
            const figures = [known(elasticity, error), rough(each.error, 1), known(derivative, slopeError)];
            return [[measure, parameter, ...figures], sensitivityNote(each)];
          }),
        )
      : result.points.map((point) => [
          [
            ...names.map((name) => ({ text: setValueText(point.set[name]), data: [point.set[name]] })),
            ...efforts.map((key) => rough(point[key], 3)),
            ...measures.map((name) => pointCell(valueAt(point, name))),
          ],
          noteOn(point),
        ]);
  const noted = rows.some(([, text]) => text !== '');
  return table(
    'Results of the experiment',
    noted ? headings : headings.slice(0, -1),
    rows.map(([cells, text]): Cell[] =>
      noted ? [...cells, { text: text.replaceAll('\n', '; '), tone: 'muted' }] : cells,
    ),
  );
}
