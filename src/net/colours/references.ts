import { unlessInvalid } from '../errors';
import { expressionsIn, parseIndex, parseSignature, parseTable } from '../expansion/parse';
import { parseExpression } from '../expression/parse';
import {
  freeReferences,
  mayBeBound,
  referencesIn,
  referencesInDomain,
  referencesInMultiset,
  type Reference,
} from '../expression/syntax';
import { modelFieldsOf } from '../fields';
import { append, remembered } from '../groups';
import { parseRow } from '../modules/parse-row';
import type { Quantity } from '../quantities';
import { hasRecords, recordIn, withoutFields } from '../records/declared';
import { parseOrder, parseRecord } from '../records/parse';
import { parseRestarts } from '../restarts';
import type { Id, Net, Source } from '../types';
import { parseClass, parseDomain, parseMultiset, parseSubclass, type Stretch } from './parse';

/** Whether the net needs unfolding. */
export function isColoured(net: Net): boolean {
  const { colours = [], places } = net;
  // Classes that only fields have need none.
  if (!hasRecords(net)) return colours.length > 0 || places.some(({ domain }) => domain !== undefined);
  const domains = [
    ...places.map(({ domain }) => domain),
    ...colours.map((each) => (each.kind === 'variable' ? each.definition : undefined)),
  ];
  return domains.some((domain) => domain !== undefined && recordIn(net, domain) === undefined);
}

/** From left to right. Text that does not parse has none: what its words stand for is not known. */
export function referencesOf(quantity: Quantity, source: Source, signature?: Source): Reference[] {
  const references = unlessInvalid(() => read(quantity, source, signature)) ?? [];
  if (signature === undefined || quantity === 'define') return references;
  const index = parseSignature(signature)[0].name.name;
  return references.flatMap((each) =>
    !mayBeBound(each) ? each : each.name === index ? [] : { ...each, bound: [...(each.bound ?? []), index] },
  );
}

function read(quantity: Quantity, source: Source, signature = ''): Reference[] {
  if (quantity === 'restarts') return parseRestarts(source).flatMap(referencesIn);
  if (quantity === 'index') return parseIndex(source).flatMap((domain) => referencesInDomain(domain));
  if (quantity === 'row') return referencesInDomain(parseRow(source).domain);
  if (quantity === 'table') return expressionsIn(parseTable(source)).flatMap(referencesIn);
  if (quantity === 'signature') return parseSignature(source).flatMap(({ of }) => of ?? []);
  if (quantity === 'define') {
    const bound = parseSignature(signature).map(({ name }) => name.name);
    return freeReferences(parseExpression(source), bound);
  }
  if (quantity === 'domain' || quantity === 'variable') return parseDomain(source);
  if (quantity === 'record') return parseRecord(source).map(({ type }) => type);
  if (quantity === 'order') {
    const order = parseOrder(source);
    return order.kind === 'by' ? referencesIn(order.key) : [];
  }
  if (quantity === 'class') {
    const syntax = parseClass(source);
    return 'range' in syntax ? inStretch(syntax.range) : [];
  }
  if (quantity === 'subclass') {
    const { stretches, parent } = parseSubclass(source);
    return [...stretches.flatMap(inStretch), parent];
  }
  // No expression ends as a multiset does.
  if (source.trimEnd().endsWith('>')) return referencesInMultiset(parseMultiset(source));
  return referencesIn(parseExpression(source));
}

function inStretch({ from, to }: Stretch): Reference[] {
  return (to ? [from, to] : [from]).flatMap(referencesIn);
}

/** For each transition, the names of the variables that it and its arcs use, also through defines, in the order of their declarations. */
export function transitionVariables(net: Net): Map<Id, string[]> {
  const declared = (net.colours ?? []).filter(({ kind }) => kind === 'variable').map(({ name }) => name);
  const used = new Map(net.transitions.map(({ id }) => [id, new Set<string>()]));
  const owners = new Map(net.arcs.map(({ id, transition }) => [id, transition]));
  for (const { element, quantity, source } of modelFieldsOf(net)) {
    const names = used.get(owners.get(element) ?? element);
    if (!names || quantity === 'density' || quantity === 'restarts') continue;
    for (const { kind, name } of withoutFields(net, referencesOf(quantity, source)))
      if (kind === 'name') names.add(name);
  }
  const carriers = declared.map((name) => namesLeadingTo(name, net));
  const isUsed = (names: Set<string>, at: number): boolean =>
    names.has(declared[at]) || (carriers[at].size > 1 && [...names].some((name) => carriers[at].has(name)));
  return new Map([...used].map(([id, names]) => [id, declared.filter((_, at) => isUsed(names, at))]));
}

const definesUsing = new WeakMap<object, Map<string, string[]>>();

/** The name, and the defines that use it, directly or through others. */
export function namesLeadingTo(name: string, net: Net): Set<string> {
  const { defines } = net;
  const found = new Set([name]);
  if (!defines) return found;
  const users = remembered(definesUsing, defines, () => {
    const byName = new Map<string, string[]>();
    for (const define of defines) {
      for (const used of withoutFields(net, referencesOf('define', define.expression, define.arguments)))
        if (used.kind === 'name') append(byName, used.name, define.name);
    }
    return byName;
  });
  // The loop also visits what it adds.
  for (const each of found) for (const user of users.get(each) ?? []) found.add(user);
  return found;
}
