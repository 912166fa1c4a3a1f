import { useState, type ReactNode } from 'react';
import { headingText, numericColumns } from '../../reports/cells';
import { tableCsv } from '../../reports/render/csv';
import type { Row, Table } from '../../reports/report';
import { ShowMore } from '../ui/ShowMore';
import { download } from '../ui/download';
import { SaveButtons } from '../ui/Save';
import { CellView } from './CellView';
import { usePerColour } from './per-colour';
import { usePointing } from './subject';

const ROWS_AT_FIRST = 200;
/** From this many columns on, a table is set in smaller type. */
const DENSE = 4;

/** What a panel adds to a table: its own view of the first column, and a last column. */
export interface TableExtras {
  first?: (row: Row, index: number) => ReactNode;
  last?: { heading: ReactNode; cell: (row: Row, index: number) => ReactNode };
}

export function TableView({ table, first, last }: { table: Table } & TableExtras): ReactNode {
  const [count, setCount] = useState(ROWS_AT_FIRST);
  const { label, headings, list } = table;
  const rows = usePerColour() ? table.rows : table.rows.filter(({ part }) => !part);
  const pointing = usePointing();
  const inView = rows.slice(0, count);
  const more = rows.length > count && <ShowMore hidden={rows.length - count} onClick={() => setCount(2 * count)} />;
  if (list)
    return (
      <ul className="lines" aria-label={label}>
        {inView.map((row, index) => (
          <li key={index} {...pointing(row)}>
            {row.cells.map((cell, at) => (
              <div key={at}>
                <CellView cell={cell} />
              </div>
            ))}
          </li>
        ))}
        {more && <li>{more}</li>}
      </ul>
    );

  const numeric = numericColumns(table);
  const classOf = (at: number): string | undefined => (numeric[at] ? 'numeric' : undefined);
  return (
    <div className="savable">
      {/* It scrolls, so the keyboard must be able to reach it. */}
      <div className="table-frame" tabIndex={0} role="group" aria-label={label}>
        <table className={headings.length + (last ? 1 : 0) < DENSE ? 'table' : 'table dense'} aria-label={label}>
          <thead>
            <tr>
              {headings.map((heading, at) => (
                <th key={at} scope="col" className={classOf(at)}>
                  {headingText(heading)}
                </th>
              ))}
              {last && <th scope="col">{last.heading}</th>}
            </tr>
          </thead>
          <tbody>
            {inView.map((row, index) => (
              <tr key={index} className={row.part ? 'part' : undefined} {...pointing(row)}>
                {row.cells.slice(0, headings.length).map((cell, at) => (
                  <td key={at} className={classOf(at)}>
                    {at === 0 && first ? first(row, index) : <CellView cell={cell} />}
                  </td>
                ))}
                {last && <td>{last.cell(row, index)}</td>}
              </tr>
            ))}
            {more && (
              <tr>
                <td colSpan={headings.length}>{more}</td>
              </tr>
            )}
          </tbody>
        </table>
      </div>
      <SaveButtons formats={{ CSV: () => download(` ${label}.csv`, tableCsv(table), 'text/csv') }} />
    </div>
  );
}
