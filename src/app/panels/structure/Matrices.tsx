import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { toCsv } from '../../../formats/csv';
import type { Structure } from '../../../jobs/structure/types';
import { MATRICES, matrixRows, type MatrixName } from '../../../reports/structure';
import { Button } from '../../ui/Button';
import { download } from '../../ui/download';
import { SelectField } from '../../ui/Field';
import { Table } from '../../ui/Table';
import { pointingAt } from '../folding';

const COLUMNS_SHOWN = 60;
const MEANINGS: Record<MatrixName, string> = {
  incidence: 'The change that each firing makes to each place: output less input.',
  input: 'The tokens that each firing takes from each place.',
  output: 'The tokens that each firing puts into each place.',
};

export function Matrices({ result }: { result: Structure }): ReactNode {
  const [name, setName] = useState<MatrixName>('incidence');
  const [headings, ...rows] = matrixRows({ ...result, matrices: result.matrices.slice(0, COLUMNS_SHOWN) }, name);
  const entry = (value: string | number): ReactNode => (value === 0 ? <span className="muted">·</span> : value);
  return (
    <>
      <SelectField label="Matrix" hint={MEANINGS[name]} options={MATRICES} value={name} onChange={setName} />
      <Table
        label={`${MATRICES[name]} matrix`}
        rows={rows}
        rowProps={([place, ...entries]) =>
          pointingAt({
            places: [String(place)],
            transitions: entries.flatMap((value, at) => (value === 0 ? [] : [result.matrices[at].transition])),
          })
        }
        columns={headings.map((heading, at) => ({
          heading: String(heading),
          numeric: at > 0,
          cell: (row: typeof headings) => entry(row[at]),
        }))}
      />
      <div className="row">
        <Button icon={Download} onClick={() => download(` ${name}.csv`, toCsv(matrixRows(result, name)), 'text/csv')}>
          Matrix as CSV
        </Button>
        {result.matrices.length > COLUMNS_SHOWN && (
          <span className="hint">The first {COLUMNS_SHOWN} columns are shown; the file has all.</span>
        )}
      </div>
    </>
  );
}
