import { useMemo, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { linksOf } from '../../net/links';
import { brokenBy } from '../../net/edit/usages';
import { bodiesOf, describeElement, findElement } from '../../net/elements';
import type { Arc, Id, Net } from '../../net/types';
import { currentNet, useEditor } from '../store/editor';
import { highlight, highlighting, reveal } from '../store/overlay';
import { useView } from '../store/view';
import { Button, LinkButton } from '../ui/Button';
import { Section } from '../ui/Section';
import { ConnectButtons } from './ConnectButtons';
import { describeArcAt } from './describe';
import { FIRST_FIELD, focusInspector, NO_PAGES, startAsking } from './state';

const LINKS_SHOWN = 30;

function Links({ links }: { links: [element: Id, text: string][] }): ReactNode {
  const follow = (element: Id): void => {
    highlight();
    // A fact has no field here, and is edited in the text.
    if (!bodiesOf(currentNet()).some((body) => findElement(body, element))) {
      useView.setState({ text: true, textAt: element });
      return;
    }
    reveal(element);
    focusInspector('properties', ...FIRST_FIELD);
  };
  return (
    <ul className="links">
      {links.slice(0, LINKS_SHOWN).map(([element, text]) => (
        <li key={element}>
          <LinkButton onClick={() => follow(element)} {...highlighting([element])}>
            {text}
          </LinkButton>
        </li>
      ))}
      {links.length > LINKS_SHOWN && <li className="hint">and {links.length - LINKS_SHOWN} more</li>}
    </ul>
  );
}

export function ArcLinks({ net, node, arcs }: { net: Net; node: Id; arcs: Arc[] }): ReactNode {
  return <Links links={arcs.map((arc) => [arc.id, describeArcAt(net, node, arc)])} />;
}

export function NodeArcs({ net, node }: { net: Net; node: Id }): ReactNode {
  const arcs = linksOf(net).filter(({ place, transition }) => place === node || transition === node);
  return (
    <Section title="Arcs">
      {arcs.length > 0 && <ArcLinks net={net} node={node} arcs={arcs} />}
      <ConnectButtons net={net} node={node} />
    </Section>
  );
}

/** The expressions that name the node, and a quick way to measure it. */
export function NodeUses({ node }: { node: { id: Id } }): ReactNode {
  // Expressions outside a module may name its nodes too.
  const net = useEditor(useShallow(({ net: whole }) => ({ ...whole, pages: NO_PAGES })));
  const users = useMemo(() => brokenBy(net, [node.id]), [net, node.id]);
  const ask = (
    <Button className="small" data-asks onClick={startAsking}>
      Add a measure
    </Button>
  );
  return (
    <Section title="Used by" actions={ask}>
      {users.length > 0 ? (
        <Links links={users.map((id) => [id, describeElement(net, id)])} />
      ) : (
        <p className="hint">No other expression names it.</p>
      )}
    </Section>
  );
}
