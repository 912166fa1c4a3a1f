import { NetBuilder } from '../formats/builder';
import { InputError } from '../net/errors';
import { quoteName } from '../net/expression/tokens';
import { toSaved } from '../net/saved';
import { fromSaved } from '../net/schema';
import { clausesOf, timingOf, type ClauseValues } from '../net/timing-clauses';
import type { ArcKind, Id, Net, Timing } from '../net/types';
import { refuseUnknownKeys } from '../net/unknown-keys';
import { validate } from '../net/validate';
import type {
  BagDefinition,
  Entries,
  Expression,
  ModuleDefinition,
  NetDefinition,
  TransitionDefinition,
} from './definition';

const DECLARATIONS = { colours: 'class', subclasses: 'subclass', variables: 'variable' } as const;
const LISTS = [
  'parameters',
  'tables',
  'defines',
  ...Object.keys(DECLARATIONS),
  'records',
  'schedules',
  'places',
  'transitions',
  'measures',
  'instances',
  'facts',
];
const CLAUSES = ['rate', 'servers', 'every', 'first', 'waits', 'priority', 'speed', 'aged', 'preempts'] as const;
const TRANSITION_KEYS = [
  'from',
  'to',
  'inhibit',
  'read',
  'reset',
  'when',
  'restarts',
  'delay',
  'immediate',
  ...CLAUSES,
];

/** Builds a net in code. Throws an InputError that lists its mistakes. */
export function defineNet(definition: NetDefinition): Net {
  refuseUnknownKeys(definition, ['name', 'description', ...LISTS, 'modules', 'experiments'], 'the net');
  const { name = 'Untitled net', experiments } = definition;
  const builder = new NetBuilder();
  for (const [called, module] of entriesOf(definition.modules, 'modules')) {
    refuseUnknownKeys(module, ['description', ...LISTS, 'locals', 'ports'], `module ${quoteName(called)}`);
    build(builder.module(called).builder, module);
  }
  const net = fromSaved(toSaved({ ...build(builder, definition), name, ...(experiments?.length && { experiments }) }));
  const problems = validate(net);
  if (problems.length > 0) throw new InputError(problems);
  return net;
}

/** The net, or the body of a module. */
function build(builder: NetBuilder, definition: ModuleDefinition): Net {
  const placeIds = new Map<string, Id>();
  for (const [name, value] of entriesOf(definition.parameters, 'parameters'))
    builder.parameter({ name, value: value === null ? '' : sourceOf(value) });
  for (const [name, value] of entriesOf(definition.locals, 'locals'))
    builder.parameter({ name, value: sourceOf(value), local: true });
  for (const [name, table] of entriesOf(definition.tables, 'tables')) {
    refuseUnknownKeys(table, ['index', 'entries'], `table ${quoteName(name)}`);
    builder.parameter({ name, index: sourceOf(table.index), value: tableText(table.entries) });
  }
  for (const [name, given] of entriesOf(definition.defines, 'defines')) {
    const define = typeof given === 'object' ? given : { expression: given };
    refuseUnknownKeys(define, ['arguments', 'expression'], `define ${quoteName(name)}`);
    builder.define({
      name,
      ...(define.arguments && { arguments: define.arguments }),
      expression: sourceOf(define.expression),
    });
  }
  const declare = (key: keyof typeof DECLARATIONS): void => {
    for (const [name, text] of entriesOf(definition[key], key))
      builder.colour({ kind: DECLARATIONS[key], name, definition: text });
  };
  declare('colours');
  declare('subclasses');
  for (const [name, types] of entriesOf(definition.records, 'records')) {
    const fields = entriesOf(types, `record ${quoteName(name)}`).map(([field, type]) => `${quoteName(field)}: ${type}`);
    builder.colour({ kind: 'record', name, definition: `{${fields.join(', ')}}` });
  }
  declare('variables');
  for (const [name, schedule] of entriesOf(definition.schedules, 'schedules')) {
    const where = `schedule ${quoteName(name)}`;
    refuseUnknownKeys(schedule, ['steps', 'every'], where);
    const { steps, every } = schedule;
    if (!Array.isArray(steps) || !steps.every((step: unknown) => Array.isArray(step) && step.length === 2))
      throw new InputError({ where, message: 'steps must be a list of pairs of a time and a value' });
    builder.schedule({
      name,
      steps: steps.map(([from, value]) => ({ from: sourceOf(from), value: sourceOf(value) })),
      ...(every !== undefined && { every: sourceOf(every) }),
    });
  }
  const ports = entriesOf(definition.ports, 'ports');
  for (const [at, [name, given]] of [...ports, ...entriesOf(definition.places, 'places')].entries()) {
    const place = typeof given === 'object' ? given : { tokens: given };
    refuseUnknownKeys(place, ['tokens', 'capacity', 'domain', 'order', 'row'], `place ${quoteName(name)}`);
    const { tokens = 0, capacity = Infinity, domain, order, row } = place;
    const limit = capacity !== Infinity && { capacity: sourceOf(capacity) };
    placeIds.set(
      name,
      builder.place({
        name,
        ...(at < ports.length && { port: true }),
        ...(row !== undefined && { row }),
        ...(domain !== undefined && { domain }),
        tokens: sourceOf(tokens),
        ...limit,
        ...(order !== undefined && { order }),
      }).id,
    );
  }
  for (const [name, each] of entriesOf(definition.transitions, 'transitions'))
    addTransition(builder, placeIds, name, each);
  for (const [name, expression] of entriesOf(definition.measures, 'measures')) builder.measure({ name, expression });
  for (const [name, instance] of entriesOf(definition.instances, 'instances')) {
    const where = `instance ${quoteName(name)}`;
    refuseUnknownKeys(instance, ['module', 'row', 'arguments', 'ports'], where);
    const { module, row } = instance;
    const given = entriesOf(instance.arguments, `${where}, arguments`).map(([key, value]) => ({
      name: key,
      value: sourceOf(value),
    }));
    const { id } = builder.instance({ name, ...(row !== undefined && { row }), module, arguments: given });
    for (const [port, place] of entriesOf(instance.ports, `${where}, ports`))
      builder.binding({ instance: id, port, ...placeNamed(placeIds, sourceOf(place), where) });
  }
  const { description = '', facts } = definition;
  return Object.assign(builder.finish().net, { description }, facts?.length ? { facts } : {});
}

/** A place by its name, or one of a row, as in `buffer[0]`. */
function placeNamed(placeIds: Map<string, Id>, text: string, where: string): { place: Id; index?: string } {
  const ofRow = placeIds.has(text) ? null : /^(.+?)\[(.*)\]$/s.exec(text);
  const place = placeIds.get(ofRow?.[1] ?? text);
  if (place === undefined) throw new InputError({ where, message: `there is no place named ${quoteName(text)}` });
  return { place, ...(ofRow && { index: ofRow[2] }) };
}

function addTransition(
  builder: NetBuilder,
  placeIds: Map<string, Id>,
  name: string,
  definition: TransitionDefinition,
): void {
  const where = `transition ${quoteName(name)}`;
  refuseUnknownKeys(definition, TRANSITION_KEYS, where);
  const { from, to, inhibit, read, reset = [], when, restarts = '' } = definition;
  if (!Array.isArray(reset)) throw new InputError({ where, message: 'reset must be a list of places' });
  if (Array.isArray(to)) for (const each of to) refuseUnknownKeys(each, ['share', 'bag'], `${where}, to`);
  const shares = Array.isArray(to) ? to.map(({ share }) => sourceOf(share)) : [];
  const { id: transition } = builder.transition({
    name,
    timing: timingIn(definition, where),
    ...(when !== undefined && { guard: when }),
    ...(shares.length > 0 && shares.join() !== '1' && { shares }),
    ...(restarts.length > 0 && { restarts: Array.isArray(restarts) ? restarts.map(quoteName).join(' + ') : restarts }),
  });
  const addArcs = (kind: ArcKind, weights?: BagDefinition, bag?: number): void => {
    for (const [placeName, weight] of entriesOf(weights, `${where}, ${kind} arcs`)) {
      builder.arc({ kind, ...placeNamed(placeIds, placeName, where), transition, weight: sourceOf(weight), bag });
    }
  };
  addArcs('input', from);
  addArcs('inhibitor', inhibit);
  addArcs('read', read);
  addArcs('reset', Object.fromEntries(reset.map((place) => [place, 1])));
  for (const [index, bag] of (Array.isArray(to) ? to.map((each) => each.bag) : [to]).entries())
    addArcs('output', bag, index);
}

function timingIn(definition: TransitionDefinition, where: string): Timing {
  const { rate, delay, immediate, every, waits, preempts } = definition;
  if ([rate, delay, immediate, every].filter((timing) => timing !== undefined).length > 1)
    throw new InputError({ where, message: 'give only one of rate, delay, immediate and every' });
  const kind = immediate
    ? 'immediate'
    : every !== undefined
      ? 'calendar'
      : delay === undefined
        ? 'exponential'
        : 'general';
  const stray = CLAUSES.find(
    (key) => definition[key] !== undefined && !clausesOf(kind).includes(key) && !(immediate && key === 'servers'),
  );
  if (stray) throw new InputError({ where, message: `${stray} does not go with this kind of timing` });
  const common = {
    ...Object.fromEntries(CLAUSES.map((key) => [key, definition[key]])),
    waits: waits ? 'yes' : undefined,
    preempts: preempts ? 'yes' : undefined,
  };
  const clauses = (given: object): ClauseValues =>
    Object.fromEntries(
      Object.entries({ ...common, ...given }).flatMap(([key, value]) =>
        value === undefined ? [] : [[key, sourceOf(value)]],
      ),
    );
  if (immediate) {
    if (immediate !== true) refuseUnknownKeys(immediate, clausesOf('immediate'), `${where}, immediate`);
    return timingOf({ kind: 'immediate' }, clauses(immediate === true ? {} : immediate));
  }
  if (delay === undefined) return timingOf({ kind: every === undefined ? 'exponential' : 'calendar' }, clauses({}));
  const own = clausesOf('general').filter((key) => key !== 'servers' && key !== 'preempts');
  refuseUnknownKeys(delay, ['distribution', 'arguments', ...own], `${where}, delay`);
  const { distribution, arguments: values, ...rest } = delay;
  if (!Array.isArray(values)) throw new InputError({ where, message: 'a delay needs a list of arguments' });
  if (distribution === 'exponential') {
    if (values.length !== 1) throw new InputError({ where, message: 'exponential takes only its rate' });
    return timingOf({ kind: 'exponential' }, clauses({ ...rest, rate: values[0] }));
  }
  return timingOf({ kind: 'general', distribution, arguments: values.map(sourceOf) }, clauses(rest));
}

/** A list or a text would be read by its indices. */
function entriesOf<Value>(record: Record<string, Value> | undefined, where: string): [string, Value][] {
  if (record === undefined) return [];
  if (Object.prototype.toString.call(record) === '[object Object]') return Object.entries(record);
  throw new InputError({ where, message: 'must be an object whose keys are names' });
}

function tableText(entries: Expression | Entries): string {
  if (typeof entries !== 'object' || (entries as unknown) === null) return sourceOf(entries as Expression);
  const keyOf = (key: string): string => (/^-?\d+$/.test(key) ? key : quoteName(key));
  const cells = Array.isArray(entries)
    ? entries.map(tableText)
    : Object.entries(entries).map(([key, value]) => `${keyOf(key)}: ${tableText(value)}`);
  return `{${cells.join(', ')}}`;
}

function sourceOf(expression: Expression): string {
  return expression === Infinity ? 'inf' : String(expression);
}
