import type { Observations } from '../../engine/fit/sample';
import { cellError, isMissing, type Cell, type Table } from '../../formats/table';
import { InputError } from '../../net/errors';
import { countOf, formatCount } from '../../net/numbers';
import { binEnds, binsAround, binsBetween, countColumn, countsIn, signOfCounts, withRangesJoined } from './bins';
import { cellsIn, columnName, namedColumn, numericColumns, soleColumn } from './columns';
import { delayReader } from './delays';
import type { FitInput } from './types';

export interface Measurements {
  observations: Observations;
  column?: string;
  unit?: string;
  warnings: string[];
}

type Choices = Pick<FitInput, 'column' | 'counts' | 'unit'>;

const SUMMARY =
  /^(grand total|totale?|sum|summe|mean|average|avg|mittelwert|media|median|min|max|std\.? ?dev|sd|count):?$/i;
const MAX_VALUES = 5_000_000;
/** So many durations hardly come in order by chance. */
const FEWEST_RISING = 10;

/** Spreadsheets often end in rows such as "Total", which are no observations. */
function withoutSummary(table: Table, warnings: string[]): Table {
  const label = (row: Cell[]): Cell | undefined => row.find(({ text }) => text !== '');
  const end = table.rows.findLastIndex((row) => !SUMMARY.test(label(row)?.text ?? '')) + 1;
  if (end === 0) return table;
  for (const row of table.rows.slice(end))
    warnings.push(`line ${row[0].line}, “${label(row)?.text}”, was left out as a summary`);
  return { ...table, rows: table.rows.slice(0, end) };
}

function counted(
  table: Table,
  countsAt: number,
  { column, counts: chosen, unit: wanted }: Choices,
  warnings: string[],
): Measurements {
  const counts = countsIn(table, countsAt);
  const given = binEnds(table);
  const named = column === undefined ? countsAt : namedColumn(table, column);
  const at = given?.column ?? (named === countsAt ? soleColumn(table, countsAt) : named);
  const cells = given?.ends.flat() ?? cellsIn(table, at);
  const { unit, read } = delayReader(table, cells, table.header?.[at].unit, wanted);
  const source = { column: table.header?.[at].text, unit, warnings };
  if (given) return { ...source, observations: { bins: binsBetween(given.ends, counts, read, warnings) } };
  const values = cells.map(read);
  const repeated = new Set<number>();
  const again = values.findIndex((value) => repeated.size === repeated.add(value).size);
  if (again >= 0 && chosen === undefined)
    throw cellError(
      cells[again],
      `comes twice, so “${columnName(table, countsAt)}” may not count it; choose the column of counts, or none`,
    );
  const bins = values.length > 2 ? binsAround(table, at, values, counts, warnings) : undefined;
  if (bins) return { ...source, observations: { bins } };
  if (counts.reduce((a, b) => a + b) > MAX_VALUES)
    throw new InputError(`the counts add up to more than ${formatCount(MAX_VALUES)}; give both ends of each bin`);
  warnings.push(`each value was counted as often as “${columnName(table, countsAt)}” says`);
  return {
    ...source,
    observations: { values: values.flatMap((value, row) => Array<number>(counts[row]).fill(value)) },
  };
}

function listed(table: Table, { column, unit: wanted }: Choices, warnings: string[]): Measurements {
  const isRow = column === undefined && table.rows.length === 1 && !table.header;
  const all = isRow || (column === 'all' && !table.header?.some(({ text }) => text === column));
  const columns = all ? numericColumns(table) : [column === undefined ? soleColumn(table) : namedColumn(table, column)];
  const units = new Set(columns.map((at) => table.header?.[at].unit));
  if (units.size > 1) throw new InputError('the columns have different units; choose one column');
  // Only the first cell of a row of values may be a label.
  const cells = isRow ? table.rows[0].slice(columns[0] === 1 ? 1 : 0) : columns.flatMap((at) => cellsIn(table, at));
  const [present, missing] = [
    cells.filter(({ text }) => !isMissing(text)),
    cells.filter(({ text }) => isMissing(text)),
  ];
  if (missing.length > 0)
    warnings.push(`left out ${countOf(missing.length, 'cell')} without a value, from line ${missing[0].line} on`);
  const { unit, read } = delayReader(table, present, [...units][0], wanted);
  const values = present.map(read);
  if (
    values.length >= FEWEST_RISING &&
    values.every((value, at) => at === 0 || value >= values[at - 1]) &&
    values[0] < values[values.length - 1]
  ) {
    warnings.push('the values never fall; if they are instants, and not sorted durations, fit their differences');
  }
  const heading = all ? undefined : table.header?.[columns[0]].text;
  return { observations: { values }, column: heading, unit, warnings };
}

/** The delays or the bins of a table. */
export function readObservations(whole: Table, choices: Choices): Measurements {
  if (!whole.rows.some((row) => row.some(({ text }) => /\d/.test(text))))
    throw new InputError('the table holds no numbers');
  const warnings: string[] = [];
  const table = withRangesJoined(withoutSummary(whole, warnings));
  const { column, counts } = choices;
  const recognise = (): number | undefined => {
    const found = column === 'all' ? undefined : countColumn(table);
    if (found === undefined || column === undefined) return found;
    // A column that was asked for holds the delays, unless it is one of a table of bins.
    const [asked, first] = [namedColumn(table, column), binEnds(table)?.column];
    return (first === undefined ? asked !== found : [first, first + 1, found].includes(asked)) ? found : undefined;
  };
  const countsAt = counts === undefined ? recognise() : counts === 'none' ? undefined : namedColumn(table, counts);
  const sign = counts === undefined && countsAt === undefined ? signOfCounts(table) : undefined;
  if (sign !== undefined && column === undefined) {
    throw new InputError(`${sign}; write every bin like 80-90 and choose the column of counts, or choose none`);
  }
  if (sign !== undefined) warnings.push(`${sign}, but the values were read as single times`);
  const found = countsAt === undefined ? listed(table, choices, warnings) : counted(table, countsAt, choices, warnings);
  if ('values' in found.observations && found.observations.values.length === 0)
    throw new InputError('there are no values to fit');
  return found;
}
