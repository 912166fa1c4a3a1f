import { ChevronRight } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { coloursOf, isIn, spellColour } from '../../net/colours/classes';
import { bodyOf } from '../../net/edit/body';
import { byId } from '../../net/elements';
import { unlessInvalid } from '../../net/errors';
import type { Domain } from '../../net/expansion/table';
import { formatCount } from '../../net/numbers';
import { showLevel, useEditor } from '../store/editor';
import { closeModule } from '../store/levels';
import { scopeInside } from '../store/scopes';
import { Button } from '../ui/Button';
import { focusCanvas } from './focus';

/** In a longer row the member is typed. */
const MEMBERS_LISTED = 500;

/** The way from the net to the module that is open. */
export default function Breadcrumb(): ReactNode {
  const { net, inside } = useEditor();
  const back = (depth: number) => (): void => {
    if (depth < inside.length) closeModule(depth);
    focusCanvas();
  };
  return (
    <nav className="canvas-bar canvas-path floating" aria-label="Open modules">
      <Button look="quiet" title="Back to the whole net" onClick={back(0)}>
        Net
      </Button>
      {inside.map(({ module, instance: id = '' }, depth) => {
        const instance = byId(bodyOf(net, inside[depth - 1]?.module).instances ?? []).get(id);
        const moduleName = byId(net.modules ?? []).get(module)?.name;
        const members = scopeInside(net, inside.slice(0, depth))?.declarations.members;
        const row = instance && unlessInvalid(() => members?.rowOf(instance).domain);
        return (
          <span key={depth}>
            <ChevronRight size={14} aria-hidden />
            <Button look="quiet" aria-current={depth === inside.length - 1} onClick={back(depth + 1)}>
              {instance ? (
                <>
                  {instance.name}
                  <span className="muted">: {moduleName}</span>
                </>
              ) : (
                moduleName
              )}
            </Button>
            {row && <Member name={instance.name} row={row} depth={depth} />}
          </span>
        );
      })}
    </nav>
  );
}

function choose(depth: number, index: number | undefined): void {
  const { inside } = useEditor.getState();
  showLevel(inside.with(depth, { ...inside[depth], index }));
}

/** Whose tokens and results are shown. */
function Member({ name, row, depth }: { name: string; row: Domain; depth: number }): ReactNode {
  const index = useEditor(({ inside }) => inside.at(depth)?.index);
  const [typed, setTyped] = useState<string>();
  const isGone = index !== undefined && !isIn(row, index);
  useEffect(() => {
    if (isGone) choose(depth, undefined);
  }, [isGone, depth]);
  const [label, all] = [`Member of ${name}`, `Totals of all ${formatCount(row.size)}`];
  const take = (text: string): void => choose(depth, text !== '' && isIn(row, Number(text)) ? Number(text) : undefined);
  if (row.size > MEMBERS_LISTED) {
    return (
      <input
        type="number"
        aria-label={label}
        aria-invalid={Boolean(typed) && index === undefined}
        placeholder={all}
        value={typed ?? index ?? ''}
        onBlur={() => setTyped(undefined)}
        onChange={({ target }) => {
          setTyped(target.value);
          take(target.value);
        }}
      />
    );
  }
  return (
    <select aria-label={label} value={index ?? ''} onChange={({ target }) => take(target.value)}>
      <option value="">{all}</option>
      {Array.from(coloursOf(row), (member) => (
        <option key={member} value={member}>
          {name}[{spellColour(row.of, member)}]
        </option>
      ))}
    </select>
  );
}
