import type { ReactNode } from 'react';
import type { Preview, Taken } from '../../../generators/fit/types';
import { countOf } from '../../../net/numbers';

/** The ends of the table, with the cells that were taken picked out. Nothing is, while a question is open. */
export function DataPreview({
  preview: { headings, rows, hidden },
  taken,
}: {
  preview: Preview;
  taken?: Taken;
}): ReactNode {
  const isTaken = (at: number): boolean => taken?.columns.includes(at + 1) === true || taken?.counts === at + 1;
  const isLeftOut = (line: number): boolean => taken !== undefined && line > taken.lines[1];
  const lines = rows.map(({ line, cells }) => (
    <tr key={line}>
      <td className="hint">
        {line}
        {isLeftOut(line) && ', left out'}
      </td>
      {cells.map((text, at) => (
        <td key={at} className={isLeftOut(line) ? 'left-out' : isTaken(at) ? 'taken' : undefined}>
          {text}
        </td>
      ))}
    </tr>
  ));
  const gap = hidden.count > 0 && (
    <tr key="gap">
      <td className="hint" colSpan={headings.length + 1}>
        … {countOf(hidden.count, 'more row')}
      </td>
    </tr>
  );
  return (
    <div className="table-frame fit-preview" tabIndex={0} role="group" aria-label="The rows as they were read">
      <table className="table dense" aria-label="The rows as they were read">
        <thead>
          <tr>
            <th scope="col">Line</th>
            {headings.map((heading, at) => (
              <th key={at} scope="col" className={isTaken(at) ? 'taken' : undefined}>
                {heading}
                {isTaken(at) && (taken?.counts === at + 1 ? ' (counts)' : ' (delays)')}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{[...lines.slice(0, hidden.after), gap, ...lines.slice(hidden.after)]}</tbody>
      </table>
    </div>
  );
}
