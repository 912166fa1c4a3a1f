import { InputError } from '../../net/errors';
import type { Point } from '../../net/types';
import { pointOf, within } from '../foreign/reading';
import { attribute, child, children, type XmlElement } from '../xml/read';

/** The text of a label such as `name`. Undefined when it is absent or blank. */
export function labelText(owner: XmlElement, name: string): string | undefined {
  const label = child(owner, name);
  return (child(label, 'text') ?? child(label, 'value') ?? label)?.text.trim() || undefined;
}

/** A marking or a weight, in digits, so that nothing is rounded. */
export function countLabel(owner: XmlElement, name: string): string | undefined {
  const text = labelText(owner, name);
  if (text !== undefined) return withinElement(owner, () => wholeNumber(text, name));
  const other = child(owner, name)?.children.find((each) => !LABEL_PARTS.has(each.name));
  if (other) throw faultIn(owner, `its ${name} holds <${other.name}> where a <text> with a number belongs`);
  return undefined;
}

export function wholeNumber(text: string, what: string): string {
  // Three zeros after a point could be thousands.
  const digits = /^\+?0*(\d+)(?:\.00?)?$/.exec(text)?.[1];
  if (digits !== undefined) return digits;
  throw new InputError(`its ${what} must be a whole number, 0 or more, in plain digits, but is "${text.slice(0, 40)}"`);
}

export function required(element: XmlElement, name: string): string {
  const value = attribute(element, name);
  if (value === undefined) throw faultIn(element, `it has no ${name}`);
  return value;
}

export function toolData(owner: XmlElement, tool: string): XmlElement | undefined {
  return children(owner, 'toolspecific').find((each) => attribute(each, 'tool') === tool);
}

export function netName(net: XmlElement, index: number): string {
  return labelText(net, 'name') ?? attribute(net, 'id') ?? `net ${index + 1}`;
}

const LABEL_PARTS = new Set(['text', 'value', 'graphics', 'toolspecific']);

/** A node's position, or an arc's bends. */
export function positions(owner: XmlElement): Point[] {
  return children(child(owner, 'graphics'), 'position').flatMap((position) => pointOf(position) ?? []);
}

function whereIs(element: XmlElement): string {
  return `${element.name} ${attribute(element, 'id') ?? ''}`.trim();
}

export function faultIn(element: XmlElement, message: string): InputError {
  return new InputError({ line: element.line, where: whereIs(element), message });
}

export function withinElement<Result>(element: XmlElement, read: () => Result): Result {
  return within(element, whereIs(element), read);
}
