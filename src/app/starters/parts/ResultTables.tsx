import type { ReactNode } from 'react';
import { cellText, type ResultTable } from '../../../reports/result-table';
import { Section } from '../../ui/Section';
import { Table } from '../../ui/Table';
import { DIGITS } from './Answers';

export function ResultTables({ tables }: { tables: ResultTable[] }): ReactNode {
  return tables.map(({ title, hint, headings, rows }, index) => (
    <Section key={index} title={title} hint={hint}>
      <Table<ResultTable['rows'][number]>
        label={title}
        rows={rows}
        columns={headings.map((heading, at) => ({
          heading,
          cell: (row) => cellText(row[at], DIGITS),
          value: (row) => row[at] ?? '',
          numeric: rows.some((row) => typeof row[at] === 'number'),
        }))}
      />
    </Section>
  ));
}
