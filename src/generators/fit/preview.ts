import type { Table } from '../../formats/table';
import { columnName } from './columns';
import type { Preview } from './types';

const [FIRST_ROWS, LAST_ROWS, COLUMNS, CHARACTERS] = [3, 5, 30, 40];

/** The ends of a table, as it was parted into cells. */
export function previewOf(table: Table): Preview {
  const { rows } = table;
  const shown = rows.length > FIRST_ROWS + LAST_ROWS ? [...rows.slice(0, FIRST_ROWS), ...rows.slice(-LAST_ROWS)] : rows;
  return {
    headings: rows[0].slice(0, COLUMNS).map((_, at) => columnName(table, at)),
    rows: shown.map((row) => ({
      line: row[0].line,
      cells: row.slice(0, COLUMNS).map(({ text }) => text.slice(0, CHARACTERS)),
    })),
    hidden: { after: FIRST_ROWS, count: rows.length - shown.length },
  };
}
