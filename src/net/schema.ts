import * as z from 'zod/mini';
import english from 'zod/v4/locales/en.js';
import { ASPECTS } from './aspects';
import { DISTRIBUTIONS } from './distributions';
import { describeElement, LIST_NAMES } from './elements';
import { InputError, type Problem } from './errors';
import { migrate, VERSION } from './migrations';
import type { DistributionName, Net } from './types';
import { unknownKey } from './unknown-keys';

// Ids are keys of plain objects, so none may be a name that every object has.
const id = z.string().check(z.refine((text) => /^[\w-]+$/.test(text) && !(text in {}), 'this is not a valid id'));
const text = z.string();
const coordinates = { x: z.number(), y: z.number() };
const point = z.strictObject(coordinates);
const remarks = z.strictObject({ above: z.optional(text), end: z.optional(text) });
const flag = z.optional(z.literal(true));
const comment = z.optional(remarks);
const wear = { speed: z.optional(text), aged: z.optional(text), preempts: z.optional(z.literal('yes')) };
const caveats = z.optional(
  z.array(
    z.strictObject({
      message: text,
      was: z.optional(text),
      affects: z.enum(ASPECTS),
      stamp: z.optional(text),
      accepted: z.optional(z.literal(true)),
    }),
  ),
);

// Strict, so that a misspelt key is a mistake and not a capacity or a guard silently dropped.
export const SHAPES = {
  parameter: { name: text, index: z.optional(text), value: text, local: flag, comment },
  define: { name: text, arguments: z.optional(text), expression: text, comment },
  colour: { kind: z.enum(['class', 'subclass', 'record', 'variable']), name: text, definition: text, comment },
  schedule: {
    name: text,
    steps: z.array(z.strictObject({ from: text, value: text })),
    every: z.optional(text),
    comment,
  },
  place: {
    name: text,
    port: flag,
    row: z.optional(text),
    domain: z.optional(text),
    tokens: text,
    capacity: z.optional(text),
    order: z.optional(text),
    caveats,
    comment,
  },
  transition: {
    name: text,
    timing: z.discriminatedUnion('kind', [
      z.strictObject({ kind: z.literal('exponential'), rate: text, servers: text, ...wear }),
      z.strictObject({ kind: z.literal('immediate'), weight: text, priority: text }),
      z.strictObject({
        kind: z.literal('general'),
        distribution: z.enum(Object.keys(DISTRIBUTIONS) as DistributionName[]),
        arguments: z.array(text),
        servers: text,
        memory: z.enum(['enabling', 'age', 'resample']),
        drops: z.optional(z.enum(['oldest', 'newest', 'random'])),
        ...wear,
      }),
      z.strictObject({
        kind: z.literal('calendar'),
        every: text,
        first: z.optional(text),
        waits: z.optional(z.literal('yes')),
        priority: text,
      }),
    ]),
    guard: z.optional(text),
    restarts: z.optional(text),
    shares: z.optional(z.array(text).check(z.minLength(1))),
    caveats,
    comment,
  },
  arc: {
    kind: z.enum(['input', 'output', 'inhibitor', 'read', 'reset']),
    weight: text,
    index: z.optional(text),
    bag: z.optional(z.int().check(z.nonnegative())),
  },
  instance: {
    name: text,
    row: z.optional(text),
    module: text,
    arguments: z.array(z.strictObject({ name: text, value: text })),
    comment,
  },
  measure: { name: text, expression: text, caveats, comment },
  experiment: {
    name: text,
    kind: z.enum(['sweep', 'least', 'greatest', 'sensitivity']),
    run: z.enum(['solve', 'simulate', 'bounds']),
    vary: z.array(z.strictObject({ name: text, values: text })),
    target: z.optional(text),
    options: z.array(z.strictObject({ name: text, value: text })),
    comment,
  },
  nodeStyle: { rotation: z.optional(z.number()), label: z.optional(point), comment },
  arcLayout: { bends: z.optional(z.array(point)), curved: z.optional(z.boolean()), label: z.optional(point), comment },
  note: { ...coordinates, text, comment },
  page: { name: text, comment },
  net: { caveats, comments: z.optional(z.record(text, remarks)) },
};

const page = z.strictObject({
  id,
  ...SHAPES.page,
  nodes: z.record(id, z.strictObject({ ...coordinates, ...SHAPES.nodeStyle })),
  arcs: z.record(id, z.strictObject(SHAPES.arcLayout)),
  notes: z.array(z.strictObject({ id, ...SHAPES.note })),
});

const body = {
  name: text,
  description: text,
  parameters: z.array(z.strictObject({ id, ...SHAPES.parameter })),
  colours: z.optional(z.array(z.strictObject({ id, ...SHAPES.colour }))),
  defines: z.optional(z.array(z.strictObject({ id, ...SHAPES.define }))),
  schedules: z.optional(z.array(z.strictObject({ id, ...SHAPES.schedule }))),
  instances: z.optional(z.array(z.strictObject({ id, ...SHAPES.instance }))),
  bindings: z.optional(z.array(z.strictObject({ id, instance: id, port: text, place: id, index: z.optional(text) }))),
  places: z.array(z.strictObject({ id, ...SHAPES.place })),
  transitions: z.array(z.strictObject({ id, ...SHAPES.transition })),
  arcs: z.array(z.strictObject({ id, place: id, transition: id, ...SHAPES.arc })),
  measures: z.array(z.strictObject({ id, ...SHAPES.measure })),
  pages: z.array(page).check(z.minLength(1)),
  experiments: z.optional(z.array(z.strictObject(SHAPES.experiment))),
  facts: z.optional(z.array(text)),
  ...SHAPES.net,
};

const netSchema = z.strictObject({
  ...body,
  modules: z.optional(z.array(z.strictObject({ id, name: text, body: z.strictObject(body), comment }))),
});

/** With its optional keys made required, so that the schema does not compile if it lacks a key or a kind of the net's. */
type Full<Value> = { [Key in keyof Value]-?: Full<Value[Key]> };
type Parsed = Full<z.output<typeof netSchema>>;
type Saved = Full<Omit<Net, 'solved'>>;
true satisfies [Parsed, Saved] extends [Saved, Parsed] ? true : false;

const envelope = z.object({ format: z.literal('sojourn'), version: z.int().check(z.positive()), net: z.unknown() });

/** The net of saved data of any version up to ours. Its structure is checked, and its expressions are not. */
export function fromSaved(data: unknown): Net {
  const saved = envelope.safeParse(data).data;
  if (!saved) throw new InputError('this JSON is not a Sojourn net, which has "format": "sojourn" and a "version"');
  checkVersion(saved.version);
  const current = migrate(saved.net, saved.version);
  const net = checked(netSchema, current, { where: 'net' });
  const taken = new Set<string>();
  const problems = [
    ...checkIds(net, 'net', taken),
    ...(net.modules ?? []).flatMap((each, at) => [...checkIds(each.body, `net.modules[${at}].body`, taken)]),
  ];
  if (problems.length > 0) throw new InputError(problems);
  return net;
}

export function checkVersion(version: number): void {
  if (version <= VERSION) return;
  throw new InputError(
    `a newer Sojourn saved this net (version ${version}; this one reads ${VERSION}); update to open it`,
  );
}

/** The data itself and not zod's copy, whose other order of keys would change the net's hash. */
export function checked<Value>(schema: z.ZodMiniType<Value>, data: unknown, at: Omit<Problem, 'message'>): Value {
  const { error } = schema.safeParse(data, { error: (issue) => unknownKeyIn(issue) ?? english().localeError(issue) });
  if (!error) return data as Value;
  throw new InputError(
    error.issues.map(({ path, message }) => ({
      ...at,
      where: `${at.where ?? ''}${path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('')}`,
      message: message.charAt(0).toLowerCase() + message.slice(1),
    })),
  );
}

function unknownKeyIn(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code !== 'unrecognized_keys') return undefined;
  const known = Object.keys((issue.inst as z.ZodMiniObject).shape);
  return issue.keys.map((key) => unknownKey(key, known).message).join('; ');
}

function* checkIds(net: Net, where: string, taken: Set<string>): Generator<Problem> {
  const { places, transitions, arcs, pages, instances = [], bindings = [] } = net;
  const notes = pages.map((each, at): [string, { id: string }[]] => [`pages[${at}].notes`, each.notes]);
  const lists = [...[...LIST_NAMES, 'pages' as const].map((key) => [key, net[key] ?? []] as const), ...notes];
  for (const [key, list] of lists) {
    for (const [at, each] of list.entries()) {
      if (taken.has(each.id)) yield { where: `${where}.${key}[${at}]`, message: `the id ${each.id} is used twice` };
      taken.add(each.id);
    }
  }
  const [placeIds, transitionIds, instanceIds, arcIds] = [places, transitions, instances, [...arcs, ...bindings]].map(
    (list) => new Set(list.map(({ id }) => id)),
  );
  for (const arc of arcs) {
    const fault = (message: string): Problem => ({ where: `${describeElement(net, arc.id)} (id ${arc.id})`, message });
    if (!placeIds.has(arc.place)) yield fault(`no place has the id ${arc.place}`);
    if (!transitionIds.has(arc.transition)) yield fault(`no transition has the id ${arc.transition}`);
    if (arc.bag && arc.kind !== 'output') yield fault('only an output arc has a bag');
  }
  for (const { id: binding, instance, place } of bindings) {
    if (!instanceIds.has(instance) || !placeIds.has(place))
      yield { where: `${where}.bindings (id ${binding})`, message: 'a binding must join an instance and a place' };
  }
  const standsOnce = (node: string): boolean => transitionIds.has(node) || instanceIds.has(node);
  const drawn = new Set<string>();
  for (const each of pages) {
    const nodes = Object.keys(each.nodes).filter((key) => !placeIds.has(key) && !standsOnce(key));
    const strays = [...nodes, ...Object.keys(each.arcs).filter((key) => !arcIds.has(key))];
    if (strays.length > 0)
      yield { where: `page ${each.name}`, message: `nothing has the id ${strays[0]} that it draws` };
    for (const key of Object.keys(each.nodes).filter(standsOnce)) {
      if (drawn.has(key))
        yield { where: describeElement(net, key), message: 'it is drawn twice; only places are shared between pages' };
      drawn.add(key);
    }
  }
}
