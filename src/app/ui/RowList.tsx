import { useId, useLayoutEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { rowAfterKey } from './list-keys';

const ROW_HEIGHT = 24;

interface RowListProps {
  label: string;
  count: number;
  rowsInView: number;
  /** As in CSS's `grid-template-columns`. */
  columns: string;
  chosen: number | undefined;
  onChoose: (row: number) => void;
  /** With this, Escape or a second click takes the choice back. */
  onClear?: () => void;
  /** An element that holds the cells, for each row from `first` up to but not including `end`. */
  rows: (first: number, end: number) => ReactNode[];
}

/** A list box of any length. Only the rows near the view exist, and the view follows the chosen one. */
export function RowList({
  label,
  count,
  rowsInView,
  columns,
  chosen,
  onChoose,
  onClear,
  rows,
}: RowListProps): ReactNode {
  const id = useId();
  const frame = useRef<HTMLDivElement>(null);
  const [scrolled, setScrolled] = useState(0);
  useLayoutEffect(() => {
    const list = frame.current;
    if (!list || chosen === undefined) return;
    list.scrollTop = Math.min(chosen * ROW_HEIGHT, Math.max(list.scrollTop, (chosen + 1 - rowsInView) * ROW_HEIGHT));
    setScrolled(list.scrollTop);
  }, [chosen, rowsInView]);

  const first = Math.max(0, Math.min(count - 1, Math.floor(scrolled / ROW_HEIGHT)) - rowsInView);
  const end = Math.min(count, first + 3 * rowsInView);
  const onKeyDown = (event: KeyboardEvent): void => {
    const next = rowAfterKey(event.key, chosen ?? -1, count);
    if (next !== undefined) onChoose(next);
    else if (event.key === 'Escape' && onClear) onClear();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  return (
    <div
      ref={frame}
      className="table-frame row-list"
      style={{ height: rowsInView * ROW_HEIGHT + 2 }}
      role="listbox"
      aria-label={label}
      aria-activedescendant={chosen !== undefined && chosen >= first && chosen < end ? `${id}-${chosen}` : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onScroll={({ currentTarget }) => setScrolled(currentTarget.scrollTop)}
    >
      <div style={{ height: count * ROW_HEIGHT }}>
        {rows(first, end).map((cells, at) => {
          const row = first + at;
          return (
            <div
              key={row}
              id={`${id}-${row}`}
              role="option"
              aria-selected={row === chosen}
              aria-posinset={row + 1}
              aria-setsize={count}
              style={{ top: row * ROW_HEIGHT, height: ROW_HEIGHT, gridTemplateColumns: columns }}
              onClick={row === chosen && onClear ? onClear : () => onChoose(row)}
            >
              {cells}
            </div>
          );
        })}
      </div>
    </div>
  );
}
