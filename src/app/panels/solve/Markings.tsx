import { useMemo, useState, type ReactNode } from 'react';
import type { MarkingTable } from '../../../jobs/solve/types';
import { markingCells } from '../../../reports/solve';
import { formatCount, formatValue } from '../../../net/numbers';
import type { Net } from '../../../net/types';
import { useShown } from '../../store/overlay';
import { RowList } from '../../ui/RowList';
import { shownMarking } from '../shown-marking';

const ROWS_IN_VIEW = 10;

/** The chosen one is shown on the net. */
export function Markings({ net, table }: { net: Net; table: MarkingTable }): ReactNode {
  const count = table.probabilities.length;
  const [chosen, choose] = useState<number>();
  useChosenMarking(net, table, chosen);
  const cellsOf = (row: number): ReactNode => {
    const [probability, text] = markingCells(table, row);
    return (
      <div>
        <span className="muted">{formatCount(row + 1)}</span>
        <span>{formatValue(probability)}</span>
        <span title={text}>{text}</span>
      </div>
    );
  };
  return (
    <>
      <p className="hint">Choose one to see it on the net.</p>
      <RowList
        label="Markings by probability"
        count={count}
        rowsInView={Math.min(count, ROWS_IN_VIEW)}
        columns="7ch 14ch minmax(0, 1fr)"
        chosen={chosen}
        onChoose={choose}
        onClear={() => choose(undefined)}
        rows={(first, end) => Array.from({ length: end - first }, (_, at) => cellsOf(first + at))}
      />
    </>
  );
}

function useChosenMarking(net: Net, table: MarkingTable, row: number | undefined): void {
  const marking = useMemo(
    () =>
      row === undefined ? undefined : shownMarking(net, table.tokens.subarray(row * table.places.length), table.kept),
    [net, table, row],
  );
  useShown('marking', marking);
  useShown(
    'caption',
    row === undefined ? undefined : `Marking of probability ${formatValue(table.probabilities[row])}`,
  );
}
