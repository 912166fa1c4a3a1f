import type { ReactNode } from 'react';
import type { Answers as Result } from '../../../generators/queueing/types';
import { answerText } from '../../../reports/queueing';
import { Table } from '../../ui/Table';
import { DIGITS } from '../parts/Answers';

// What the forms of a queue and of a network have in common.

/** Short enough to follow typing. The Simulate tab takes the net further. */
export const QUICK = { maxStates: 200_000, simulation: { firings: 2_000_000 } };

export function remarksOn(result: Result | undefined): { summary: string | undefined; warnings: string[] | undefined } {
  return { summary: result?.how, warnings: result?.warnings.concat(result.limit ?? []) };
}

export function MeasureTable({ result, meanings }: { result: Result; meanings: Record<string, string> }): ReactNode {
  return (
    <Table
      label="Measures"
      rows={Object.entries(result.measures)}
      columns={[
        { heading: 'Measure', cell: ([name]) => name },
        {
          heading: 'Value',
          numeric: true,
          cell: ([, answer]) => answerText(answer, DIGITS).replaceAll(' ', '\u00a0'),
          value: ([, answer]) => answerText(answer, 15),
        },
        {
          heading: 'Meaning',
          cell: ([name]) => <span className="hint">{meanings[name]}</span>,
          value: ([name]) => meanings[name],
        },
      ]}
    />
  );
}
