import { createContext, use, useMemo, useState, type ReactNode } from 'react';
import type { Named } from '../../net/elements';
import type { Id, Net } from '../../net/types';
import type { Folding } from '../../net/unfolding/folding';
import type { Elements } from '../../reports/report';
import { useShown } from '../store/overlay';
import { flatNodes } from '../store/scopes';

/** The net that a result is for. Results know its elements by name, and the canvas knows them by id. */
export interface Subject {
  net: Net;
  origins?: Folding;
}

export function idsOf({ net, origins }: Subject, elements: Elements): Id[] {
  const named = (['places', 'transitions'] as const).flatMap((kind) => {
    const wanted = new Set(elements[kind]);
    const instances = (at: number): string[] => origins?.[kind][at].names ?? [];
    const nodes: Named[] = wanted.size === 0 ? [] : (origins?.[kind] ?? flatNodes(net)?.[kind] ?? net[kind]);
    return nodes.filter(({ name }, at) => wanted.has(name) || instances(at).some((each) => wanted.has(each)));
  });
  return [...named.map(({ id }) => id), ...(elements.ids ?? [])];
}

export const SubjectContext = createContext<(Subject & { point: (elements?: Elements) => void }) | undefined>(
  undefined,
);

/** Picks out on the net the elements that are pointed at inside it, and otherwise those that are `marked`. */
export function About({
  net,
  origins,
  marked,
  children,
}: Partial<Subject> & { marked?: Elements; children: ReactNode }): ReactNode {
  const [pointed, point] = useState<Elements>();
  const subject = useMemo(() => net && { net, origins, point }, [net, origins]);
  const elements = pointed ?? marked;
  useShown(
    'highlight',
    useMemo(() => subject && elements && new Set(idsOf(subject, elements)), [subject, elements]),
  );
  return <SubjectContext value={subject}>{children}</SubjectContext>;
}

/** Gives the properties that make a row pick out its elements while it is hovered or has the focus. */
export function usePointing(): (elements: Elements) => object {
  const subject = use(SubjectContext);
  return (elements) => {
    if (!subject || !(elements.places ?? elements.transitions ?? elements.ids)) return {};
    const [on, off] = [(): void => subject.point(elements), (): void => subject.point()];
    // A click may take the row away, which would then never lose the pointer.
    return { tabIndex: 0, onClick: off, onPointerEnter: on, onPointerLeave: off, onFocus: on, onBlur: off };
  };
}
