import type { Aspect } from '../../net/aspects';
import { parseNumber } from '../../net/numbers';
import type { ArcKind, CaveatHolder } from '../../net/types';
import type { NetBuilder } from '../builder';
import { numberIn } from '../foreign/timings';
import type { FiringWindow } from '../foreign/windows';
import { attribute, child, children, type XmlElement } from '../xml/read';
import { faultIn, labelText } from './labels';
import { TOOL } from './own-data';
import { STOCHASTIC_TOOLS } from './stochastic';

// Other tools add to PNML. What would be misread is refused by name, and what is left out is reported.

const ARC_TYPES = new Map<string, ArcKind | undefined>([
  ['normal', undefined],
  ['inhibitor', 'inhibitor'],
  ['inhibition', 'inhibitor'],
  ['test', 'read'],
  ['read', 'read'],
  ['biflow', 'read'],
  ['reset', 'reset'],
]);
const UNDERSTOOD = new Set([
  ...['name', 'graphics', 'initialMarking', 'inscription', 'arctype', 'page'],
  // These say nothing of how the net behaves. A data net's variables act through its guards.
  ...['label', 'description', 'finalmarkings', 'variables', 'readVariable', 'writeVariable'],
]);
const UNDERSTOOD_ATTRIBUTES = /^(id|ref|source|target|type|invisible|xmlns.*|xsi:.*)$/;
/** Tools whose data says nothing of how the net behaves. */
const HARMLESS_TOOLS = new Set([TOOL, 'nupn', 'ProM', 'org.pnml.tool']);

/** A label of a symmetric net. Other dialects have a `type` too, which is only text. */
export function termLabel(owner: XmlElement, name: string): XmlElement | undefined {
  return owner.children.find((label) => label.name === name && isTermLabel(label));
}

function isTermLabel(label: XmlElement): boolean {
  if (label.name === 'hlinitialMarking' || label.name === 'hlinscription') return true;
  return ['type', 'condition', 'declaration'].includes(label.name) && child(label, 'structure') !== undefined;
}

/** The kind that a tool has marked on an arc, if it is not an ordinary one. */
export function markedKind(arc: XmlElement): ArcKind | undefined {
  const type =
    attribute(arc, 'type') ??
    attribute(child(arc, 'type'), 'value') ??
    labelText(arc, 'type') ??
    labelText(arc, 'arctype');
  const key = type?.toLowerCase() ?? 'normal';
  if (!ARC_TYPES.has(key)) throw faultIn(arc, `Sojourn has no arcs of the type "${key}"`);
  return ARC_TYPES.get(key);
}

/** Whether the object has anything that the standard reading passes over. */
export function hasExtras(object: XmlElement): boolean {
  return extraLabels(object).length > 0 || extraAttributes(object).length > 0;
}

function extraLabels({ name: owner, children: labels }: XmlElement): XmlElement[] {
  return labels.filter((label) => {
    if (label.name === 'toolspecific') return !HARMLESS_TOOLS.has(attribute(label, 'tool') ?? '');
    return !UNDERSTOOD.has(label.name) && !isTermLabel(label) && !(owner === 'arc' && label.name === 'type');
  });
}

function extraAttributes({ attributes }: XmlElement): string[] {
  return Object.keys(attributes).filter((name) => !UNDERSTOOD_ATTRIBUTES.test(name));
}

export const LEFT_OUT = 'something that Sojourn does not read was left out';
/** Labels and attributes with such names are about time. Any other may change what can fire. */
const ABOUT_TIME = /time|delay|rate|duration|distribution|probab|cost/i;

/** `owner` is the node itself, an arc's transition, or the net. */
export function reportExtras(object: XmlElement, owner: CaveatHolder, builder: NetBuilder): void {
  const mark = (affects: Aspect, message: string, was?: string): void => builder.caveat(owner, affects, message, was);
  const unknown = (name: string, was: string): void =>
    mark(ABOUT_TIME.test(name) ? 'delays' : 'structure', LEFT_OUT, was);
  for (const label of extraLabels(object)) {
    const tool = label.name === 'toolspecific' ? (attribute(label, 'tool') ?? 'another tool') : undefined;
    if (tool === 'WoPeD') {
      reportWoped(label, mark);
      if (child(label, 'trigger') ?? child(label, 'transitionResource'))
        builder.warn('triggers and resources were left out', labelText(object, 'name'), 'dropped');
    } else if (tool === 'Yasper') reportYasper(label, mark);
    // The standard lets a reader pass over tool data, so the place/transition net stands. The data may be times.
    else if (tool !== undefined && !STOCHASTIC_TOOLS.includes(tool)) mark('delays', LEFT_OUT, `the data of ${tool}`);
    else if (tool === undefined && !(object.name === 'transition' && isWindow(label)))
      unknown(label.name, `<${label.name}>`);
  }
  for (const name of extraAttributes(object)) {
    const value = attribute(object, name) ?? 'true';
    if (name !== 'guard') unknown(name, `the attribute ${name}`);
    else if (value !== 'true') mark('structure', 'a guard on data was left out', value);
  }
}

/** A page may hold another tool's arcs, such as `<inhibitorArc>`. Its tool data is about the drawing. */
export function reportStrays(container: XmlElement, builder: NetBuilder): void {
  for (const inner of container.children.filter(({ name }) => name === 'page' || name === 'net')) {
    for (const { name } of extraLabels(inner).filter(({ name }) => name !== 'toolspecific' && name !== 'net'))
      builder.caveat(builder.net, 'structure', LEFT_OUT, `<${name}> in page ${attribute(inner, 'id') ?? ''}`);
    reportStrays(inner, builder);
  }
}

/** Tina's firing window on a transition. */
export function windowOf(transition: XmlElement): FiringWindow | undefined {
  const interval = child(transition.children.find(isWindow), 'interval');
  const [from = 0, to = Infinity] = children(interval, 'cn').map(({ text }) => numberIn(text, 'an end of its window'));
  return interval && { from, to };
}

function isWindow(label: XmlElement): boolean {
  return label.name === 'delay' && child(label, 'interval') !== undefined;
}

type Marker = (affects: Aspect, message: string, was?: string) => void;

function differs(text: string | undefined, usual: number): boolean {
  return text !== undefined && parseNumber(text.replace(',', '.')) !== usual;
}

const TIMES = 'a processing time was replaced by the rate 1';

function reportWoped(data: XmlElement, mark: Marker): void {
  const [time, probability] = [labelText(data, 'time'), labelText(data, 'probability')];
  if (differs(time, 0)) mark('delays', TIMES, time);
  if (differs(probability, 1)) mark('delays', 'the probability of a branch was left out', probability);
}

function reportYasper(data: XmlElement, mark: Marker): void {
  const time = child(data, 'processingTime');
  const mean = time && labelText(time, 'mean');
  if (differs(mean, 0)) mark('delays', TIMES, mean);
  if (labelText(data, 'tokenCaseSensitive') === 'true')
    mark('markings', 'tokens no longer belong to a case, so those of different cases may join');
  for (const { name, children: parts } of data.children) {
    if (parts.length > 0 && !['processingTime', 'tokenCaseSensitive', 'emitor', 'collector'].includes(name))
      mark('delays', LEFT_OUT, `Yasper's <${name}>`);
  }
}
