import { Plus } from 'lucide-react';
import { useEffect, useId, useMemo, useState, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import type { NodeKind } from '../../net/edit/add';
import { countOf } from '../../net/numbers';
import type { Id } from '../../net/types';
import { placeNodeNearby } from '../canvas/actions';
import { select, useEditor } from '../store/editor';
import { reveal } from '../store/overlay';
import { Button } from '../ui/Button';
import { TextField } from '../ui/Field';
import { rowAfterKey } from '../ui/list-keys';
import { ConnectButtons } from './ConnectButtons';
import { listRows, type ListRow } from './describe';
import { FIRST_FIELD, focusInspector, useUndrawnNet } from './state';

/** So many rows on each side of the current one are in the page. */
const REACH = 100;

/** The net in words, for screen readers and for working without a pointer. */
export function NetList(): ReactNode {
  const net = useUndrawnNet();
  const selection = useEditor((state) => state.selection);
  const [filter, setFilter] = useState('');
  const all = useMemo(() => listRows(net), [net]);
  const rows = all.filter(({ title }) => title.toLowerCase().includes(filter.trim().toLowerCase()));
  const node =
    selection.size === 1
      ? all.find(({ id, kind }) => (kind === 'place' || kind === 'transition') && selection.has(id))
      : undefined;
  const add = (kind: NodeKind): void => {
    setFilter('');
    placeNodeNearby(kind);
  };
  return (
    <div className="inspector-body element-list stack">
      <div className="row">
        <Button className="small" icon={Plus} aria-label="Add a place" onClick={() => add('place')}>
          Place
        </Button>
        <Button className="small" icon={Plus} aria-label="Add a transition" onClick={() => add('exponential')}>
          Transition
        </Button>
      </div>
      <TextField label="Filter by name" type="search" value={filter} onChange={setFilter} />
      <p className="hint" role="status">
        {countOf(net.places.length, 'place')}, {countOf(net.transitions.length, 'transition')},{' '}
        {countOf(net.arcs.length, 'arc')}
      </p>
      {rows.length > 0 && <Rows rows={rows} selection={selection} />}
      {node && <ConnectButtons net={net} node={node.id} />}
    </div>
  );
}

function Rows({ rows, selection }: { rows: ListRow[]; selection: ReadonlySet<Id> }): ReactNode {
  const prefix = useId();
  const latest = [...selection].at(-1);
  const current = rows.findIndex(({ id }) => id === latest);
  const first = Math.max(0, current - REACH);
  const shown = rows.slice(first, first + 2 * REACH);
  const activeId = current < 0 ? undefined : prefix + rows[current].id;
  useEffect(() => {
    if (activeId) document.getElementById(activeId)?.scrollIntoView({ block: 'nearest' });
  }, [activeId]);

  const choose = (id: Id, { shiftKey }: KeyboardEvent | MouseEvent): void => {
    if (shiftKey) select([...[...selection].filter((other) => other !== id), id]);
    else reveal(id);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const next = rowAfterKey(event.key, current, rows.length);
    if (next !== undefined) choose(rows[next].id, event);
    else if (event.key === 'Enter') editSelection();
    else return;
    event.preventDefault();
  };
  return (
    <>
      <ul
        role="listbox"
        tabIndex={0}
        aria-label="Places, transitions and arcs"
        aria-multiselectable
        aria-activedescendant={activeId}
        aria-describedby={prefix}
        onKeyDown={onKeyDown}
      >
        {shown.map(({ id, kind, title, detail }, index) => (
          <li
            key={id}
            id={prefix + id}
            role="option"
            aria-selected={selection.has(id)}
            aria-posinset={first + index + 1}
            aria-setsize={rows.length}
            onClick={(event) => choose(id, event)}
            onDoubleClick={editSelection}
          >
            <span className="muted">{kind}</span> <b>{title}</b> <span className="hint">{detail}</span>
          </li>
        ))}
      </ul>
      <p id={prefix} className="hint">
        Arrow keys select, with Shift several. Enter edits.
        {shown.length < rows.length && ` Showing ${shown.length} of ${countOf(rows.length, 'row')}.`}
      </p>
    </>
  );
}

function editSelection(): void {
  focusInspector('properties', ...FIRST_FIELD);
}
