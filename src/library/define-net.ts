import { NetBuilder } from '../formats/builder';
import { InputError } from '../net/errors';
import { quoteName } from '../net/expression/tokens';
import { toSaved } from '../net/saved';
import { fromSaved } from '../net/schema';
import { clausesOf, timingOf, type ClauseValues } from '../net/timing-clauses';
import type { ArcKind, DistributionName, Experiment, Id, Net, Timing } from '../net/types';
import { refuseUnknownKeys } from '../net/unknown-keys';
import { validate } from '../net/validate';

/** A number, or an expression in the `.spn` notation. */
type Expression = number | string;

/** Arc weights by the name of the place. Those of a coloured place are multisets, such as `<x>`. */
type BagDefinition = Record<string, Expression>;

export interface TransitionDefinition {
  from?: BagDefinition;
  /** One output bag, or several of which one is drawn by its share. */
  to?: BagDefinition | { share: Expression; bag: BagDefinition }[];
  inhibit?: BagDefinition;
  read?: BagDefinition;
  /** Places that a firing empties. */
  reset?: string[];
  when?: string;
  /** An exponential delay. It is the default, with rate 1. */
  rate?: Expression;
  /** With the other clauses of a delay, such as `memory`. */
  delay?: { distribution: DistributionName | 'exponential'; arguments: Expression[] } & Partial<
    Omit<GeneralTiming, Elsewhere>
  >;
  /** A calendar, in place of a rate or a delay. */
  every?: Expression;
  first?: Expression;
  waits?: boolean;
  /** Among turns that fall together. */
  priority?: Expression;
  speed?: Expression;
  aged?: Expression;
  /** A better token takes the server from a worse one. */
  preempts?: boolean;
  /** The transitions whose clocks a firing discards, as in `wear + other`, or a list of their names. */
  restarts?: string | string[];
  immediate?: true | { weight?: Expression; priority?: Expression };
  /** `Infinity` for as many as there is work for. */
  servers?: Expression;
}

type GeneralTiming = Extract<Timing, { kind: 'general' }>;
type Elsewhere = 'kind' | 'distribution' | 'arguments' | 'servers' | 'speed' | 'aged' | 'preempts';

/** A list in the order of the index, or an object with its colours or numbers as keys. They nest for several indices. */
type Entries = (Expression | Entries)[] | { [key: string]: Expression | Entries };

interface TableDefinition {
  /** A class, a subclass or a range for each index, as in `Part` or `Host, 0..2`. */
  index: string;
  entries: Entries;
}

export interface NetDefinition {
  name?: string;
  description?: string;
  parameters?: Record<string, Expression>;
  tables?: Record<string, TableDefinition>;
  /** Named expressions. `arguments` is as in `h: Host, k`. */
  defines?: Record<string, Expression | { arguments?: string; expression: Expression }>;
  /** Definitions as the notation has them: `1..N` for a class, `1..2 of C` for a subclass, `C` for a variable. */
  colours?: Record<string, string>;
  subclasses?: Record<string, string>;
  /** The type of each field: `real`, `int`, `bool`, a class or a record. */
  records?: Record<string, Record<string, string>>;
  variables?: Record<string, string>;
  /** Each step is a time, and the value from then on. */
  schedules?: Record<string, { steps: [from: Expression, value: Expression][]; every?: Expression }>;
  /** Initial tokens, with or without a capacity and a domain of colours, or a record and an `order`. */
  places: Record<string, Expression | { tokens?: Expression; capacity?: Expression; domain?: string; order?: string }>;
  transitions: Record<string, TransitionDefinition>;
  measures?: Record<string, string>;
  facts?: string[];
  experiments?: Experiment[];
}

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
  'facts',
  'experiments',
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
  refuseUnknownKeys(definition, ['name', 'description', ...LISTS], 'the net');
  const { name = 'Untitled net', description = '', facts, experiments } = definition;
  const builder = new NetBuilder();
  const placeIds = new Map<string, Id>();
  for (const [name, value] of entriesOf(definition.parameters, 'parameters'))
    builder.parameter({ name, value: sourceOf(value) });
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
  for (const [name, given] of entriesOf(definition.places, 'places')) {
    const place = typeof given === 'object' ? given : { tokens: given };
    refuseUnknownKeys(place, ['tokens', 'capacity', 'domain', 'order'], `place ${quoteName(name)}`);
    const { tokens = 0, capacity = Infinity, domain, order } = place;
    const limit = capacity !== Infinity && { capacity: sourceOf(capacity) };
    placeIds.set(
      name,
      builder.place({
        name,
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
  const lists = { ...(facts?.length && { facts }), ...(experiments?.length && { experiments }) };
  const net = fromSaved(toSaved({ ...builder.finish().net, name, description, ...lists }));
  const problems = validate(net);
  if (problems.length > 0) throw new InputError(problems);
  return net;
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
      const place = placeIds.get(placeName);
      if (place === undefined)
        throw new InputError({ where, message: `there is no place named ${quoteName(placeName)}` });
      builder.arc({ kind, place, transition, weight: sourceOf(weight), bag });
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
