import { useVirtualizer } from '@tanstack/react-virtual';
import { useId, useMemo, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import type { MarkingTable } from '../../../jobs/solve/types';
import { markingCells } from '../../../reports/solve';
import { formatCount, formatValue } from '../../../net/numbers';
import type { Net } from '../../../net/types';
import { useShown } from '../../store/overlay';
import { rowAfterKey } from '../../ui/list-keys';
import { shownMarking } from '../shown-marking';

const ROW_HEIGHT = 26;

/** Only the rows in view exist. The chosen one is shown on the net. */
export function Markings({ net, table }: { net: Net; table: MarkingTable }): ReactNode {
  const count = table.probabilities.length;
  const id = useId();
  const frame = useRef<HTMLDivElement>(null);
  const [chosen, choose] = useState<number>();
  // eslint-disable-next-line react-hooks/incompatible-library -- its functions are called only while rendering here
  const rows = useVirtualizer({ count, getScrollElement: () => frame.current, estimateSize: () => ROW_HEIGHT });
  useChosenMarking(net, table, chosen);

  const onKeyDown = (event: KeyboardEvent): void => {
    const next = rowAfterKey(event.key, chosen ?? -1, count);
    if (next === undefined && event.key !== 'Escape') return;
    event.preventDefault();
    event.stopPropagation();

    choose(next);
    if (next !== undefined) rows.scrollToIndex(next);
  };
  const inView = rows.getVirtualItems();
  return (
    <>
      <p className="hint">Choose one to see it on the net.</p>
      <div
        ref={frame}
        className="table-frame solve-markings"
        role="listbox"
        aria-label="Markings by probability"
        aria-activedescendant={inView.some(({ index }) => index === chosen) ? `${id}-${chosen ?? ''}` : undefined}
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        <div style={{ height: rows.getTotalSize() }}>
          {inView.map(({ index, start }) => {
            const [probability, text] = markingCells(table, index);
            return (
              <div
                key={index}
                id={`${id}-${index}`}
                role="option"
                aria-selected={index === chosen}
                aria-posinset={index + 1}
                aria-setsize={count}
                style={{ top: start, height: ROW_HEIGHT }}
                onClick={() => choose(index === chosen ? undefined : index)}
              >
                <span className="muted">{formatCount(index + 1)}</span>
                <span>{formatValue(probability)}</span>
                <span title={text}>{text}</span>
              </div>
            );
          })}
        </div>
      </div>
    </>
  );
}

function useChosenMarking(net: Net, table: MarkingTable, row: number | undefined): void {
  const marking = useMemo(
    () => (row === undefined ? undefined : shownMarking(net, table.tokens.subarray(row * table.places.length))),
    [net, table, row],
  );
  useShown('marking', marking);
  useShown(
    'caption',
    row === undefined ? undefined : `Marking of probability ${formatValue(table.probabilities[row])}`,
  );
}
