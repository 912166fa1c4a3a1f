import { checkArity, checkShares, DISTRIBUTIONS } from './distributions';
import { bareNames, bodiesOf, byId, describeElement, findElement, NAMED_LISTS } from './elements';
import { asDrawn, unlessInvalid, type Problem } from './errors';
import { isFunctionWord } from './expression/parse';
import { argumentQuantity, modelFieldsOf, type FieldContext } from './fields';
import { remembered } from './groups';
import { isCheckedApart, moduleMistakes } from './modules/check';
import { indexName } from './modules/parse-row';
import type { Quantity } from './quantities';
import { checkRecordVariables } from './records/check';
import { checkSteps } from './schedules';
import { Scope } from './scope';
import { checkCapacity, checkField } from './typed/field';
import type { Id, Net, Source, Transition } from './types';

type ElementProblem = Problem & { element: Id };
/** `value` is there when the expression is sound and the same in every marking. */
type Read = (quantity: Quantity, source: Source, context?: FieldContext) => { value?: number; problem?: Problem };

const UNNAMED_FIELDS = new Set(['value', 'definition', 'expression', 'name']);

/** The mistakes that keep the net from running. Those that only one binding has are left to unfolding. */
export function validate(net: Net, scope = new Scope(net), everyInstance = false): Problem[] {
  return mistakesOf(net, scope, everyInstance).filter((problem) => stopsNet(net, problem));
}

/** A measure or a define may have a mistake that only takes away its own value. A transition that uses it has one too. */
export function stopsNet(net: Net, { code, element = '' }: Problem): boolean {
  const isSpared = ({ measures, defines }: Net): boolean =>
    byId(measures).has(element) || (defines !== undefined && byId(defines).has(element));
  return code !== 'no-value' || !bodiesOf(net).some(isSpared);
}

/** Every mistake that can be found without running the net. Of a row it checks the ends, unless told to check every instance. */
export function mistakesOf(net: Net, scope = new Scope(net), everyInstance = false): Problem[] {
  const problems = scope.site ? moduleMistakes(scope, ownMistakes, everyInstance) : ownMistakes(scope);
  return problems
    .filter(({ code }) => code !== 'deferred')
    .map((each) => asDrawn({ ...each, where: describeElement(net, each.element) + describeField(each.field) }));
}

/** Those of the net or of one instance, without the instances in it. */
function ownMistakes(scope: Scope): ElementProblem[] {
  const { net } = scope;
  const read = readerOf(scope);
  const problems = [
    ...checkNames(net),
    ...checkColourNames(net, scope),
    ...checkDefineNames(net, scope),
    ...checkArcs(net),
  ];
  for (const field of modelFieldsOf(net)) {
    const { element, key, quantity, source, domain, arc, index, signature } = field;
    if (scope.site && isCheckedApart(field, scope)) continue;
    const context = (domain ?? index ?? signature) === undefined ? undefined : { domain, arc, index, signature };
    const { problem } = read(quantity, source, context);
    if (problem) problems.push({ ...problem, element, field: key });
  }
  for (const { id, row, domain, tokens, capacity } of net.places) {
    const isColoured = domain !== undefined && !scope.records.holds(domain);
    if (capacity === undefined || isColoured || (row !== undefined && indexName(row) !== undefined)) continue;
    const message = checkCapacity(
      read('tokens', tokens, domain === undefined ? undefined : { domain }).value,
      read('tokens', capacity).value,
    );
    if (message) problems.push({ element: id, field: 'tokens', message });
  }
  problems.push(...checkRecordVariables(scope));
  for (const schedule of net.schedules ?? []) {
    const { id: element, name } = schedule;
    const problem = checkSteps(schedule, (source) => read('parameter', source).value);
    if (problem) problems.push({ ...problem, element });
    if (
      bareNames(net).some((other) => other.name === name && findElement(net, other.id)?.kind !== 'schedule') ||
      scope.palette.isColourName(name)
    )
      problems.push({ element, field: 'name', message: 'something else has this name too' });
  }
  for (const transition of net.transitions)
    problems.push(...checkLists(transition, (source, quantity) => read(quantity, source).value));
  return problems;
}

/** The editor checks the net at each keystroke, and a large net repeats a few expressions, so each is read once. */
function readerOf(scope: Scope): Read {
  const known: Partial<Record<Quantity, Map<Source, ReturnType<Read>>>> = {};
  const resolve: Read = (quantity, source, context) =>
    unlessInvalid(
      () => ({ value: checkField(scope, quantity, source, context) }),
      ({ problems }) => ({ problem: problems[0] }),
    );
  return (quantity, source, context) => {
    if (context) return resolve(quantity, source, context);
    return remembered((known[quantity] ??= new Map<Source, ReturnType<Read>>()), source, () =>
      resolve(quantity, source),
    );
  };
}

/** What follows the element in a message, such as `, share 2`. */
export function describeField(key: string | undefined): string {
  if (key === undefined || UNNAMED_FIELDS.has(key)) return '';
  return `, ${key.replace(/\.(\d+)$/, (_, index: string) => ` ${Number(index) + 1}`)}`;
}

/** Each kind has names of its own, since an expression always shows which kind it means. */
function* checkNames(net: Net): Generator<ElementProblem> {
  for (const list of NAMED_LISTS) {
    const taken = new Set<string>();
    for (const { id, name } of net[list] ?? []) {
      if (name.trim() === '') yield { element: id, field: 'name', message: 'the name is empty' };
      else if (taken.has(name)) yield { element: id, field: 'name', message: 'this name is used twice' };
      taken.add(name);
    }
  }
}

/** Parameters, measures, declarations and named colours are all written as bare names. */
function* checkColourNames({ colours = [], parameters, measures }: Net, { palette }: Scope): Generator<ElementProblem> {
  if (colours.length === 0) return;
  const others = new Set([...parameters, ...measures].map(({ name }) => name));
  for (const { id, name } of colours) {
    if (others.has(name)) yield { element: id, field: 'name', message: 'a parameter or a measure has this name too' };
    if (name.toLowerCase() === 'all') yield { element: id, field: 'name', message: '"all" stands for every colour' };
  }
  for (const { id, name } of [...parameters, ...measures, ...colours]) {
    if (palette.isColourName(name)) yield { element: id, field: 'name', message: 'a colour has this name too' };
  }
}

/** A measure may have the name of a define, as it may that of a parameter, and is then hidden by it. */
function* checkDefineNames(
  { defines = [], parameters, colours = [] }: Net,
  { palette }: Scope,
): Generator<ElementProblem> {
  const others = new Set(defines.length > 0 ? [...parameters, ...colours].map(({ name }) => name) : []);
  for (const { id: element, name, arguments: signature } of defines) {
    if (others.has(name) || palette.isColourName(name))
      yield { element, field: 'name', message: 'a parameter, a colour or a declaration has this name too' };
    else if (signature !== undefined && isFunctionWord(name))
      yield { element, field: 'name', message: 'a function has this name' };
  }
}

function* checkArcs(net: Net): Generator<ElementProblem> {
  const [places, transitions] = [byId(net.places), byId(net.transitions)];
  for (const { id, place, transition, bag = 0 } of net.arcs) {
    const owner = transitions.get(transition);
    if (!owner || !places.has(place)) yield { element: id, message: 'an arc must join a place and a transition' };
    else if (bag >= (owner.shares?.length ?? 1)) yield { element: id, field: 'bag', message: 'there is no such bag' };
  }
}

/** Shares and a distribution's arguments must also fit together, where all of them are fixed. */
export function* checkLists<Text>(
  { id, timing, shares }: Transition<Text>,
  valueOf: (text: Text, quantity: Quantity) => number | undefined,
): Generator<ElementProblem> {
  const isFixed = (value: number | undefined): value is number => value !== undefined;
  const parts = shares?.map((share) => valueOf(share, 'share'));
  const badShares = parts?.every(isFixed) && checkShares(parts);
  if (badShares) yield { element: id, field: 'shares', message: badShares };
  if (!('distribution' in timing)) return;
  const values = timing.arguments.map((each, at) => {
    const quantity = argumentQuantity(timing.distribution, at);
    return quantity === 'density' ? 0 : valueOf(each, quantity);
  });
  const { check } = DISTRIBUTIONS[timing.distribution];
  const badDelay = checkArity(timing.distribution, values.length) ?? (values.every(isFixed) && check(values));
  if (badDelay) yield { element: id, field: 'delay', message: badDelay };
}
