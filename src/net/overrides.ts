import { namesLeadingTo, referencesOf } from './colours/references';
import { Declarations } from './declarations';
import { removeElements } from './edit/remove';
import { bareNames, declarationsIn } from './elements';
import { InputError, located, unlessInvalid } from './errors';
import { parseTable } from './expansion/parse';
import { checkIndex, type TableEntry } from './expansion/table';
import { constantOf } from './expression/formula';
import { parseExpression } from './expression/parse';
import { quoteName, tokenize } from './expression/tokens';
import { reference } from './expression/trees';
import { groupBy } from './groups';
import { innerNames, innerValue, ofModule, withInnerValue } from './modules/overrides';
import { countOf } from './numbers';
import type { Net, Parameter, Source } from './types';

const ENTRY = /^\s*(.+?)\s*\[(.*)\]\s*$/s;

/** The net with other values for some of its parameters. An entry of a table goes by a name such as `mttf[cpu]`, and an instance's by `web.mttf`. */
export function withParameters(written: Net, values: Record<string, Source | number>): Net {
  const given = new Map(Object.entries(values).map(([name, value]) => [name, String(value)]));
  let net = written;
  for (const [name, value] of given) {
    const inner = ofModule(net, name);
    if (inner && given.delete(name)) net = withInnerValue(net, inner, value);
  }
  const parameters = net.parameters.map((each) => {
    const value = given.get(each.name);
    if (value !== undefined && each.index !== undefined && !value.trimStart().startsWith('{'))
      throw wholeTable(net, each);
    return { ...each, value: value ?? each.value };
  });
  for (const { name } of parameters) given.delete(name);
  // Entries come second, since the other values may change their tables' indices.
  return given.size === 0 ? { ...net, parameters } : withEntries({ ...net, parameters }, given);
}

/** The name of each value that can be set or varied: the plain parameters, the entries of the tables, and those of instances. */
export function settableNames(net: Net): string[] {
  const expander = net.parameters.some(({ index }) => index !== undefined) ? new Declarations(net).expander : undefined;
  const own = net.parameters.flatMap(({ name, index }) =>
    index === undefined ? name : Array.from(expander?.tableNamed(name)?.entries.values() ?? [], (entry) => entry.name),
  );
  return [...own, ...innerNames(net)];
}

/** Gives the values of parameters and entries by their names, and throws an InputError for one that has none. */
export function parameterValues(net: Net): (name: string) => number {
  const declarations = new Declarations(net);
  return (name) => {
    const inner = ofModule(net, name);
    if (inner) return innerValue(declarations, inner);
    const { formula } = declarations.has(name)
      ? declarations.parameter(reference('name', name))
      : entryNamed(net, declarations, name).entry;
    return constantOf(formula) ?? NaN;
  };
}

/** The name as expressions that are written out have it: `d[1,cpu]` is `d[1, cpu]`. */
export function canonicalName(net: Net, name: string): string {
  return declaredName(net, name) === name ? name : entryNamed(net, new Declarations(net), name).entry.name;
}

/** The table that the name is an entry of, or else the name itself. */
export function declaredName({ parameters }: Net, name: string): string {
  if (parameters.some((each) => each.name === name)) return name;
  const table = ENTRY.exec(name)?.[1] ?? name;
  return (table.startsWith('"') && unlessInvalid(() => tokenize(table)[0].text)) || table;
}

function withEntries(net: Net, given: Map<string, Source>): Net {
  const declarations = new Declarations(net);
  const changes = [...given].map(([name, text]) => {
    const found = entryNamed(net, declarations, name);
    located(
      () => parseExpression(text),
      ({ message }) => new InputError({ where: `the value of ${name}`, message }),
    );
    return { ...found, text };
  });
  for (const [{ name }, twins] of groupBy(changes, ({ entry }) => entry))
    if (twins.length > 1) throw new InputError(`${name} is given twice`);
  // From the right, so that the spans of those still to come stay true.
  changes.sort((a, b) => b.entry.written.start - a.entry.written.start);
  const byTable = groupBy(changes, ({ table }) => table);
  const valueOf = (table: Parameter): Source =>
    (byTable.get(table) ?? []).reduce(
      (value, { entry: { written }, text }) => value.slice(0, written.start) + text + value.slice(written.end),
      table.value,
    );
  return { ...net, parameters: net.parameters.map((each) => ({ ...each, value: valueOf(each) })) };
}

function entryNamed(net: Net, { expander }: Declarations, name: string): { table: Parameter; entry: TableEntry } {
  const declared = declaredName(net, name);
  const table = net.parameters.find((each) => each.name === declared && each.index !== undefined);
  if (!table) {
    const names = net.parameters.map((each) => quoteName(each.name) + (each.index === undefined ? '' : '[…]'));
    const known = names.length > 0 ? `it has ${names.join(', ')}` : 'it has none';
    const inner = net.modules ? '; that of an instance or a module goes by a name such as web.mttf or Server.mttf' : '';
    throw new InputError(`the net has no parameter named ${quoteName(name)}; ${known}${inner}`);
  }
  const find = (): TableEntry => {
    // It throws the table's own mistake.
    const { domains, entries } = expander.tableNamed(table.name) ?? expander.readTable(table.value, table.index ?? '');
    const { cells } = parseTable(`{${ENTRY.exec(name)?.[2] ?? ''}}`);
    const keys = cells.flatMap(({ key, value }) => (key || value.kind === 'row' ? [] : value));
    if (keys.length !== domains.length || keys.length !== cells.length)
      throw new InputError(`the table has ${countOf(domains.length, 'index', 'indices')}`);
    const colours = keys.map((key, at) => expander.keyOf(key, domains[at]));
    const entry = entries.get(colours.join());
    if (entry) return entry;
    throw new InputError(colours.flatMap((colour, at) => checkIndex(domains[at], colour) ?? []).join('; '));
  };
  return { table, entry: located(find, ({ message }) => new InputError({ where: name, message })) };
}

function wholeTable(net: Net, { name }: Parameter): InputError {
  const example = settableNames(net).find((each) => declaredName(net, each) === name) ?? `${name}[…]`;
  return new InputError(
    `${quoteName(name)} is a table; name one entry, as in ${example}, or give all of them in braces`,
  );
}

/** The net with these measures in place of its own. Defines that only made sense with the old ones go with them. */
export function withMeasures(net: Net, measures: Record<string, Source>): Net {
  const list = Object.entries(measures).map(([name, expression], at) => ({ id: `asked-${at}`, name, expression }));
  const gone = net.defines ? net.measures.filter(({ name }) => !Object.hasOwn(measures, name)) : [];
  const declared = new Set(bareNames(declarationsIn(net)).map(({ name }) => name));
  const stranded = new Set(gone.flatMap(({ name }) => (declared.has(name) ? [] : [...namesLeadingTo(name, net)])));
  // One that a new measure uses stays, to show what it lacks.
  const isUsed = list.some(({ expression }) =>
    referencesOf('measure', expression).some(({ name }) => stranded.has(name)),
  );
  const dropped = isUsed ? [] : (net.defines ?? []).flatMap(({ id, name }) => (stranded.has(name) ? id : []));
  return { ...(dropped.length > 0 ? removeElements(net, dropped) : net), measures: list };
}
