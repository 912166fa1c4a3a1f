import { useId, useState, type ClipboardEvent, type KeyboardEvent, type ReactNode } from 'react';
import type { Position, TableOptions } from '../../formats/table';
import { describeProblem, unlessInvalid, type Problem } from '../../net/errors';
import type { Net, Source } from '../../net/types';
import { asSentence } from '../../net/words';
import { currentLevel, edit, endGesture, revise, useEditor } from '../store/editor';
import { notify } from '../store/toasts';
import { Button } from '../ui/Button';
import { ShowMore } from '../ui/ShowMore';
import './cell-grid.css';

interface CellGridProps {
  label: string;
  /** Names the undo step. */
  step: string;
  rows?: string[];
  columns?: string[];
  cells: Source[][];
  labelOf: (at: Position) => string;
  faultOf: (at: Position) => string | undefined;
  /** These two throw an InputError for what the net cannot hold. */
  type: (net: Net, at: Position, text: Source) => Net;
  paste: (net: Net, at: Position, text: string, options?: TableOptions) => Net;
  after?: (row: number) => ReactNode;
  /** To the right of the table, or under it when that needs the whole width. */
  beside?: ReactNode;
}

const AT_A_TIME = 25;
const STEPS: Partial<Record<string, number>> = { Enter: 1, ArrowDown: 1, ArrowUp: -1 };

/** Several cells, or a list of numbers, and not one expression. */
const isTable = (text: string): boolean => /[\t\n\r;]/.test(text) || /^[\s\d.,]+\d,\s[\s\d.,]+$/.test(` ${text}`);

/** Expressions in rows and columns. Each keystroke goes into the net, and so do cells pasted from a spreadsheet. */
export function CellGrid(props: CellGridProps): ReactNode {
  const { label, step, rows, columns, cells, labelOf, faultOf, type, paste, after, beside } = props;
  const id = useId();
  const [limit, setLimit] = useState(AT_A_TIME);
  const [typed, setTyped] = useState<Position & { text: string; fault?: string; net: Net }>();
  const [refused, setRefused] = useState<{ at: Position; text: string; problem: Problem; net: Net }>();
  // Undo, or any other edit, outdates both.
  const net = useEditor((editor) => editor.level);
  const [own, refusal] = [typed?.net === net ? typed : undefined, refused?.net === net ? refused : undefined];

  const onType = (at: Position, text: string): void => {
    let fault: string | undefined;
    revise(step, `${id} ${at.row} ${at.column}`, (before) =>
      unlessInvalid(
        () => type(before, at, text),
        ({ problems }) => ((fault = problems[0].message), before),
      ),
    );
    setTyped({ ...at, text, fault, net: currentLevel() });
  };
  const onLeave = (): void => {
    if (own?.fault) notify({ message: `${labelOf(own)} was not changed: ${own.fault}.` });
    setTyped(undefined);
    endGesture();
  };
  const take = (at: Position, text: string, options?: TableOptions): void => {
    setTyped(undefined);
    setRefused(undefined);
    unlessInvalid(
      () => edit('Paste cells', (before) => paste(before, at, text, options)),
      ({ problems: [problem] }) => setRefused({ at, text, problem, net }),
    );
  };
  const onPaste = (at: Position, event: ClipboardEvent): void => {
    const text = event.clipboardData.getData('text/plain');
    if (!isTable(text)) return;
    event.preventDefault();
    take(at, text);
  };
  const onKeyDown = ({ row, column }: Position, event: KeyboardEvent): void => {
    const by = STEPS[event.key];
    if (by === undefined || event.nativeEvent.isComposing) return;
    event.preventDefault();
    const next = document.getElementById(`${id}-${row + by}-${column}`);
    if (next instanceof HTMLInputElement) next.select();
    next?.focus();
  };

  const shown = cells.slice(0, limit).map((line, row) =>
    line.slice(0, limit).map((cell, column) => {
      const at = { row, column };
      const typing = own?.row === row && own.column === column ? own : undefined;
      return { at, text: typing?.text ?? cell, fault: typing?.fault ?? faultOf(at) };
    }),
  );
  const faulty = shown.flat().find(({ fault }) => fault !== undefined);
  const hidden = cells.flat().length - shown.flat().length;
  return (
    <div className="cell-grid stack">
      <div>
        <table aria-label={label}>
          {columns && (
            <thead>
              <tr>
                {rows && <td />}
                {columns.slice(0, limit).map((column) => (
                  <th key={column} scope="col">
                    {column}
                  </th>
                ))}
              </tr>
            </thead>
          )}
          <tbody>
            {shown.map((line, row) => (
              <tr key={row}>
                {rows && <th scope="row">{rows[row]}</th>}
                {line.map(({ at, text, fault }) => (
                  <td key={at.column}>
                    <input
                      id={`${id}-${row}-${at.column}`}
                      aria-label={labelOf(at)}
                      aria-invalid={fault !== undefined}
                      aria-describedby={at === faulty?.at ? id : undefined}
                      spellCheck={false}
                      autoComplete="off"
                      value={text}
                      onChange={({ target }) => onType(at, target.value)}
                      onBlur={onLeave}
                      onPaste={(event) => onPaste(at, event)}
                      onKeyDown={(event) => onKeyDown(at, event)}
                    />
                  </td>
                ))}
                {after && <td className="after">{after(row)}</td>}
              </tr>
            ))}
          </tbody>
        </table>
        {beside}
      </div>
      {hidden > 0 && <ShowMore hidden={hidden} onClick={() => setLimit(2 * limit)} />}
      {faulty && (
        <p id={id} className="field-error">
          {labelOf(faulty.at)}: {faulty.fault}
        </p>
      )}
      {refusal && (
        <p className="field-error" role="alert">
          {asSentence(`Nothing was pasted: ${describeProblem({ ...refusal.problem, advice: [] })}`)}
        </p>
      )}
      {refusal?.problem.advice && (
        <div className="row">
          <Button className="small" onClick={() => take(refusal.at, refusal.text, { decimal: ',' })}>
            Decimal comma
          </Button>
          <Button className="small" onClick={() => take(refusal.at, refusal.text, { decimal: '.' })}>
            Decimal point
          </Button>
        </div>
      )}
    </div>
  );
}
