import { MessageSquare, X } from 'lucide-react';
import { lazy, useEffect, useRef, useState, type ReactNode, type RefObject } from 'react';
import { flushSync } from 'react-dom';
import { setGiven } from '../../net/edit/instances';
import { removeElements } from '../../net/edit/remove';
import { findElement, LISTS, type Element } from '../../net/elements';
import { countOf, formatNumber } from '../../net/numbers';
import type { ColourDeclaration, Net, Parameter, Source } from '../../net/types';
import { checkExpression, scopeOf } from '../expression/check';
import { ElementCaveats } from '../files/Caveats';
import { Boundary } from '../shell/Boundary';
import { currentNet, edit, openModule, useEditor } from '../store/editor';
import { IconButton } from '../ui/Button';
import { reportDeletion } from '../store/deletion';
import { Checkbox } from '../ui/Field';
import { ShowMore } from '../ui/ShowMore';
import { CommentField, NameField, NetField, PropertyField } from './fields';
import { MeasureReading } from './MeasureReading';
import { retypeColours } from './retype-colours';
import { focusInspector } from './state';

const TableFields = lazy(() => import('./TableFields'));
const RecordFields = lazy(() => import('./records/RecordFields'));
const ScheduleFields = lazy(() => import('./ScheduleFields'));

type Defined = Exclude<Element, { kind: 'place' | 'transition' | 'arc' | 'module' | 'instance' | 'binding' }>;

const COLOUR_FORMS = {
  class: { noun: 'colour class', caption: 'Colours', placeholder: '1..N' },
  subclass: { noun: 'subclass', caption: 'Colours', placeholder: '1..2 of C' },
  variable: { noun: 'variable', caption: 'Class', placeholder: 'A class or record' },
};

const ROWS_AT_A_TIME = 30;

interface DefinitionsProps {
  net: Net;
  kind: Defined['kind'];
  /** A part of the list. */
  only?: Defined['value'][];
}

/** The elements of one list, a row each. The selected one is shown wherever it stands in the list. */
export function Definitions({ net, kind, only }: DefinitionsProps): ReactNode {
  const [limit, setLimit] = useState(ROWS_AT_A_TIME);
  const selection = useEditor((state) => state.selection);
  const all: Defined['value'][] = only ?? net[LISTS[kind]] ?? [];
  // What a module sees of the net is edited there.
  const items = openModule() === undefined ? all : all.filter(({ id }) => !findElement(currentNet(), id));
  const shown = items.filter(({ id }, index) => index < limit || selection.has(id));
  return (
    <>
      {shown.map((value) => (
        <Definition
          key={value.id}
          net={net}
          element={{ kind, value } as Defined}
          isSelected={selection.has(value.id)}
        />
      ))}
      {items.length > shown.length && (
        <ShowMore hidden={items.length - shown.length} onClick={() => setLimit(2 * limit)} />
      )}
    </>
  );
}

/** A `flat` row has its first field beside the name, and a `tall` one under it. */
function formOf(net: Net, { kind, value }: Defined): { noun: string; look: 'flat' | 'tall'; fields: ReactNode } {
  const { id, name } = value;
  const ids = [id];
  switch (kind) {
    case 'parameter': {
      if (value.index !== undefined) return { noun: 'table', look: 'flat', fields: <TableFields table={value} /> };
      const isInModule = openModule() !== undefined;
      const texts = isInModule
        ? { placeholder: value.local ? undefined : 'No default' }
        : { hint: workedOut(net, value) };
      const give = (isGiven: boolean): void => edit('Change a parameter', (before) => setGiven(before, id, isGiven));
      const fields = (
        <>
          <PropertyField ids={ids} property="value" quantity={kind} label={`Value of ${name}`} {...texts} />
          {isInModule && (
            <div className="remark muted">
              <Checkbox label={`Instances may give ${name}`} checked={!value.local} onChange={give} />
            </div>
          )}
        </>
      );
      return { noun: kind, look: 'flat', fields };
    }
    case 'colour': {
      if (value.kind === 'record')
        return { noun: 'record', look: 'tall', fields: <RecordFields net={net} record={value} /> };
      const { noun, caption, placeholder } = COLOUR_FORMS[value.kind];
      const texts = { label: `${caption} of ${name}`, placeholder, hint: sizeOf(net, value) };
      const change = (before: Net, text: Source): Net => retypeColours(before, value, text);
      const fields = (
        <NetField
          ids={ids}
          field="definition"
          quantity={value.kind}
          value={value.definition}
          step="Change the definition"
          change={change}
          {...texts}
        />
      );
      return { noun, look: value.kind === 'variable' ? 'flat' : 'tall', fields };
    }
    case 'define': {
      const fields = (
        <>
          <PropertyField
            ids={ids}
            property="arguments"
            quantity="signature"
            label={`Arguments of ${name}`}
            placeholder="no args"
          />
          <PropertyField
            ids={ids}
            property="expression"
            quantity={kind}
            signature={value.arguments}
            label={`Expression of ${name}`}
            placeholder="#up >= 2"
          />
        </>
      );
      return { noun: kind, look: 'flat', fields };
    }
    case 'schedule':
      return { noun: kind, look: 'tall', fields: <ScheduleFields schedule={value} /> };
    case 'measure': {
      const fields = (
        <>
          <PropertyField
            ids={ids}
            property="expression"
            quantity={kind}
            label={`Expression of ${name}`}
            placeholder="E{#place}"
          />
          <MeasureReading expression={value.expression} />
        </>
      );
      return { noun: kind, look: 'tall', fields };
    }
  }
}

function Definition({ net, element, isSelected }: { net: Net; element: Defined; isSelected: boolean }): ReactNode {
  const { noun, look, fields } = formOf(net, element);
  const { id, name, comment } = element.value;
  const row = useRef<HTMLDivElement>(null);
  const [isCommenting, setCommenting] = useState(false);
  const remove = (): void => {
    const before = currentNet();
    edit(`Delete a ${noun}`, (level) => removeElements(level, [id]));
    reportDeletion(before, [id]);
    focusInspector('properties', `[aria-label^="Add a ${element.kind}"]`);
  };
  const startComment = (): void => {
    flushSync(() => setCommenting(true));
    row.current?.querySelector<HTMLElement>('.comment')?.focus();
  };
  return (
    <div ref={row} className={`definition ${look} ${isSelected ? 'selected' : ''}`}>
      <NameField id={id} name={name} label={`Name of the ${noun}`} />
      <Boundary>
        {fields}
        {isSelected && <InView row={row} />}
      </Boundary>
      <div className="actions">
        <IconButton icon={MessageSquare} label={`Add a comment to ${name}`} onClick={startComment} />
        <IconButton icon={X} label={`Delete ${noun} ${name}`} onClick={remove} />
      </div>
      {'caveats' in element.value && (
        <div className="remark">
          <ElementCaveats id={id} />
        </div>
      )}
      {(comment !== undefined || isCommenting) && (
        <div className="remark" onFocus={() => setCommenting(true)} onBlur={() => setCommenting(false)}>
          <CommentField id={id} comment={comment} label={`Comment on ${name}`} />
        </div>
      )}
    </div>
  );
}

/** It waits with the fields that load on demand, so the row has its full height by then. */
function InView({ row }: { row: RefObject<HTMLElement | null> }): ReactNode {
  useEffect(() => {
    row.current?.scrollIntoView({ block: 'nearest' });
  }, [row]);
  return null;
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
