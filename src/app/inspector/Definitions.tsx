import { MessageSquare, X } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { removeElements } from '../../net/edit/remove';
import { countOf, formatNumber } from '../../net/numbers';
import type { ColourDeclaration, Measure, Net, Parameter } from '../../net/types';
import { checkExpression, scopeOf } from '../expression/check';
import { ElementCaveats } from '../files/Caveats';
import { currentNet, edit, useEditor } from '../store/editor';
import { IconButton } from '../ui/Button';
import { reportDeletion } from '../store/deletion';
import { ShowMore } from '../ui/ShowMore';
import { CommentField, NameField, PropertyField } from './fields';
import { focusInspector } from './state';

type Item = Parameter | Measure | ColourDeclaration;

const FORMS = {
  parameter: { noun: 'parameter', property: 'value', caption: 'Value', placeholder: undefined },
  measure: { noun: 'measure', property: 'expression', caption: 'Expression', placeholder: 'E{#place}' },
  class: { noun: 'colour class', property: 'definition', caption: 'Colours', placeholder: '1..N' },
  subclass: { noun: 'subclass', property: 'definition', caption: 'Colours', placeholder: '1..2 of C' },
  variable: { noun: 'variable', property: 'definition', caption: 'Class', placeholder: 'A class' },
} as const;

const ROWS_AT_A_TIME = 30;

/** Parameters, measures or colour declarations, a row each. The selected one is shown wherever it stands in the list. */
export function Definitions({ items }: { items: Item[] }): ReactNode {
  const [limit, setLimit] = useState(ROWS_AT_A_TIME);
  const selection = useEditor((state) => state.selection);
  const shown = items.filter(({ id }, index) => index < limit || selection.has(id));
  return (
    <>
      {shown.map((item) => (
        <Definition key={item.id} item={item} isSelected={selection.has(item.id)} />
      ))}
      {items.length > shown.length && (
        <ShowMore hidden={items.length - shown.length} onClick={() => setLimit(2 * limit)} />
      )}
    </>
  );
}

function Definition({ item, isSelected }: { item: Item; isSelected: boolean }): ReactNode {
  const kind = 'kind' in item ? item.kind : 'value' in item ? 'parameter' : 'measure';
  const { noun, property, caption, placeholder } = FORMS[kind];
  const { id, name } = item;
  const row = useRef<HTMLDivElement>(null);
  const [isCommenting, setCommenting] = useState(false);
  const worked = useEditor(({ net }) =>
    'value' in item ? workedOut(net, item) : 'kind' in item ? sizeOf(net, item) : undefined,
  );
  useEffect(() => {
    if (isSelected) row.current?.scrollIntoView({ block: 'nearest' });
  }, [isSelected]);
  const remove = (): void => {
    const before = currentNet();
    edit(`Delete a ${noun}`, (net) => removeElements(net, [id]));
    reportDeletion(before, [id]);
    focusInspector('properties', `[aria-label^="Add a ${'kind' in item ? 'colour' : kind}"]`);
  };
  const comment = (): void => {
    flushSync(() => setCommenting(true));
    row.current?.querySelector<HTMLElement>('.comment')?.focus();
  };
  return (
    <div
      ref={row}
      className={`definition ${kind === 'parameter' || kind === 'variable' ? 'flat' : 'tall'} ${isSelected ? 'selected' : ''}`}
    >
      <NameField id={id} name={name} label={`Name of the ${noun}`} />
      <PropertyField
        ids={[id]}
        property={property}
        quantity={kind}
        label={`${caption} of ${name}`}
        placeholder={placeholder}
        hint={worked}
      />
      <div className="actions">
        <IconButton icon={MessageSquare} label={`Add a comment to ${name}`} onClick={comment} />
        <IconButton icon={X} label={`Delete ${noun} ${name}`} onClick={remove} />
      </div>
      {'caveats' in item && (
        <div className="remark">
          <ElementCaveats id={id} />
        </div>
      )}
      {(item.comment !== undefined || isCommenting) && (
        <div className="remark" onFocus={() => setCommenting(true)} onBlur={() => setCommenting(false)}>
          <CommentField id={id} comment={item.comment} label={`Comment on ${name}`} />
        </div>
      )}
    </div>
  );
}

/** The rows of declarations look alike, so each says what it is. */
function sizeOf(net: Net, { kind, name }: ColourDeclaration): string {
  const size = scopeOf(net).palette.setNamed(name)?.size;
  return size === undefined ? kind : `${kind}, ${countOf(size, 'colour')}`;
}

/** The value of a parameter that is not written as a plain number. */
function workedOut(net: Net, { value }: Parameter): string | undefined {
  const scope = scopeOf(net);
  if (Number.isFinite(Number(value)) || checkExpression(scope, 'parameter', value)) return undefined;
  return `= ${formatNumber(scope.constant(value))}`;
}
