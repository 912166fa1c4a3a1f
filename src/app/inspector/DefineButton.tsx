import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { referencesOf } from '../../net/colours/references';
import { addColour } from '../../net/edit/colours';
import { addParameter } from '../../net/edit/definitions';
import { freshId } from '../../net/edit/fresh';
import { recordNamed } from '../../net/edit/record-arcs';
import { unknownName } from '../../net/edit/usages';
import { quoteName } from '../../net/expression/tokens';
import { readsOf, type Quantity } from '../../net/quantities';
import type { Net, Source } from '../../net/types';
import { classesOf, openBrackets } from '../expression/colour-completion';
import { edit, useEditor } from '../store/editor';
import { LinkButton } from '../ui/Button';
import { focusInspector } from './state';

interface DefineButtonProps {
  source: Source;
  quantity: Quantity;
  domain?: Source;
  signature?: Source;
}

const NO_PARAMETERS: Quantity[] = ['variable', 'density', 'signature', 'restarts', 'domain', 'record', 'order'];

/** Offers to declare a name that the expression uses and the net lacks: a variable in a tuple, else a parameter. */
export function DefineButton(props: DefineButtonProps): ReactNode {
  const [name, range] = useEditor(useShallow(({ level: net }) => missingIn(net, props)));
  if (name === undefined) return null;
  const define = (): void => {
    const id = freshId();
    if (range !== undefined) edit('Add a variable', (net) => addColour(net, id, 'variable', name, range));
    else edit('Add a parameter', (net) => addParameter(net, id, name, '1'), { select: [id] });
    focusInspector('properties', '.selected :is(textarea, [contenteditable])', 'textarea, [contenteditable]');
  };
  return (
    <LinkButton className="define" onClick={define}>
      {range === undefined ? `Add a parameter ${name}` : `Add a variable ${name}: ${range}`}
    </LinkButton>
  );
}

/** The name, and its class if it stands where a variable may. */
function missingIn(net: Net, { source, quantity, domain, signature }: DefineButtonProps): [string?, Source?] {
  const name = NO_PARAMETERS.includes(quantity) ? undefined : unknownName(net, source);
  const use = referencesOf(quantity, source).find((each) => each.kind === 'name' && each.name === name);
  // It is an argument of the define, or is used as a define or a table is.
  if (signature?.split(/[\s,:]+/).includes(quoteName(name ?? '')) || use?.arguments || use?.indices) return [];
  if (name === undefined || domain === undefined || readsOf(quantity) !== 'marking') return [name];
  const lead = source.slice(0, use?.start);
  if (recordNamed(net, domain)) return lead.trimEnd().endsWith('<') ? [name, domain] : [name];
  const tuple = openBrackets(lead, true).at(0);
  const of = tuple?.sign === '<' ? classesOf(net, domain).at(tuple.commas) : undefined;
  return [name, of && quoteName(of.name)];
}
