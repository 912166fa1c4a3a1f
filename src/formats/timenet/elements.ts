import { InputError } from '../../net/errors';
import type { Point, Source } from '../../net/types';
import { pointOf, type ForeignBuilder } from '../foreign/reading';
import { attribute, child, children, type XmlElement } from '../xml/read';

// What TimeNET's classes of nets write alike.

export function nameOf(element: XmlElement): string {
  return (
    attribute(child(element, 'label'), 'text') ?? attribute(element, 'name') ?? attribute(element, 'id') ?? element.name
  );
}

export function bendsOf(arc: XmlElement): Point[] {
  return children(arc, 'handle').flatMap((handle) => pointOf(child(handle, 'graphics')) ?? []);
}

export function serversOf(transition: XmlElement): Source {
  return choice(transition, 'serverType', { ExclusiveServer: '1', InfiniteServer: 'inf' });
}

export function readComment(element: XmlElement, builder: ForeignBuilder): void {
  const [at, text] = [pointOf(child(element, 'graphics')) ?? { x: 0, y: 0 }, attribute(element, 'commentText')];
  if (text !== undefined) builder.note(builder.currentPage, { ...at, text });
}

/** The meaning of an attribute's value, in any letter case. The first is the default. */
export function choice<Meaning>(element: XmlElement, key: string, meanings: Record<string, Meaning>): Meaning {
  const known = Object.keys(meanings);
  const value = attribute(element, key) ?? known[0];
  const found = known.find((each) => each.toLowerCase() === value.toLowerCase());
  if (found === undefined) throw new InputError(`${key} ${value} is not supported; ${known.join(' and ')} are`);
  return meanings[found];
}
