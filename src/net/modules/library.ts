import { byName } from '../elements';
import { InputError, located, type Span } from '../errors';
import { noValue } from '../expansion/budget';
import { literal } from '../expansion/literals';
import { constantOf } from '../expression/formula';
import { printSyntax } from '../expression/print';
import type { Reference, Syntax } from '../expression/syntax';
import { mistake, quoteName } from '../expression/tokens';
import { number, reference } from '../expression/trees';
import { remembered } from '../groups';
import { meaningHash } from '../meaning';
import type { ParameterLeaf } from '../typed/expression';
import type { Module, Net, Parameter } from '../types';
import { listOf } from '../words';
import { nestingOf, supportOf } from './needs';

const MAX_DEPTH = 50;

/** The arguments of an instance, by name. One that has no value yet, or has a mistake, is undefined. */
export type Values = Map<string, ParameterLeaf | undefined>;

/** A module to be solved alone: a net with one instance and one measure. */
interface Unsolved {
  net: Net;
  /** As in `Server(mttf = 500).availability`. */
  text: string;
}

/** The net reads results of modules that it does not have. Whoever can solve them tries again with them. */
export class UnsolvedError extends InputError {
  constructor(readonly unsolved: ReadonlyMap<string, Unsolved>) {
    const texts = Array.from(unsolved.values(), ({ text }) => text);
    super({ code: 'deferred', message: `${listOf(texts, 3)} must be solved first` });
  }
}

/** The modules of a net, with the declarations of their instances. Those with equal arguments share them. */
export class Library<Level> {
  /** Until then the net's own declarations are still being made, and nothing that builds on them may be kept. */
  isReady = false;
  /** The results that were read and that the net does not have, by their keys among its `solved`. */
  readonly unsolved = new Map<string, Unsolved>();
  private readonly levels = new Map<string, Level>();
  private readonly supports = new Map<string, Net>();
  private nesting?: ReturnType<typeof nestingOf>;

  constructor(
    readonly net: Net,
    private readonly declare: (module: Module, values: Values) => Level,
  ) {}

  /** Throws if there is none, or if it contains itself. */
  named(name: string): Module {
    const module = byName(this.net.modules).get(name);
    if (!module) throw new InputError(`there is no module named ${quoteName(name)}`);
    const circle = this.circleOf(name);
    if (!circle && (this.nesting?.depths.get(name) ?? 0) <= MAX_DEPTH) return module;
    if (!circle) throw new InputError(`modules may stand in each other at most ${MAX_DEPTH} deep`);
    const [first, ...others] = circle.includes(name) ? [name, ...circle.filter((each) => each !== name)] : circle;
    const through = others.length > 0 ? `, through ${listOf(others.map(quoteName))}` : '';
    throw new InputError(`module ${quoteName(first)} contains itself${through}`);
  }

  circleOf(name: string): string[] | undefined {
    return (this.nesting ??= nestingOf(this.net)).circles.get(name);
  }

  level(module: Module, values: Values): Level {
    if (!this.isReady) return this.declare(module, values);
    const key = JSON.stringify([
      module.id,
      ...Array.from(values, ([name, leaf]) => [name, leaf?.name, leaf && constantOf(leaf.formula)]),
    ]);
    return remembered(this.levels, key, () => this.declare(module, values));
  }

  /** The value of `Server(mttf = 500).availability`. Throws with the code `deferred` until a job has solved it. */
  result(use: Reference, valueOf: (syntax: Syntax) => number): Reference {
    const [head, ...steps] = use.path ?? [];
    const module = located(
      () => this.named(head.name),
      ({ message }) => mistake(message, head),
    );
    const given = (head.given ?? []).map(({ name, value }) => ({ name, value: number(finite(valueOf(value), name)) }));
    const names = given.map(({ name }) => name.name);
    const [[at, fault] = []] = argumentFaults(module, names);
    if (fault !== undefined) throw mistake(fault, at === undefined ? head : given[at].name);
    if (steps.length === 0 && !byName(module.body.measures).has(use.name))
      throw mistake(`module ${quoteName(module.name)} has no measure named ${quoteName(use.name)}`, use);
    const inner = steps.map((step) => ({ ...step, indices: step.indices?.map((index) => number(valueOf(index))) }));
    const spelt = (first: Reference): string =>
      printSyntax({ ...reference('name', use.name), path: [first, ...inner] });
    const values = given.map(({ name, value }) => ({ name: name.name, value: printSyntax(value) }));
    const instance = { id: 'alone', name: module.name, module: module.name, arguments: values };
    const net: Net = {
      ...remembered(this.supports, JSON.stringify([module.id, names]), () => supportOf(this.net, [instance])),
      instances: [instance],
      measures: [{ id: 'result', name: use.name, expression: spelt(reference('name', module.name)) }],
    };
    const [key, text] = [meaningHash(net), spelt({ ...head, given })];
    const value = this.net.solved?.[key];
    if (typeof value === 'string') throw noValue(`${text} cannot be solved exactly: ${value}`, use.whole ?? use);
    if (value !== undefined) return literal(text, value, use.whole ?? use);
    this.unsolved.set(key, { net, text });
    throw deferred(text, use.whole ?? use);
  }
}

export function deferred(what: string, { start, end }: Span): InputError {
  return new InputError({
    code: 'deferred',
    message: `${what} is not known until a module is solved`,
    span: { start, end },
  });
}

/** The parameters that an instance may give. */
export function givenParameters({ body }: Module): Parameter[] {
  return body.parameters.filter(({ local, index }) => !local && index === undefined);
}

/** What is wrong with giving these parameters, each with the position of the one at fault. */
export function* argumentFaults(of: Module, given: string[]): Generator<[at: number | undefined, string]> {
  const [{ name, body }, open] = [of, givenParameters(of)];
  for (const [at, each] of given.entries()) {
    const [parameter, module] = [quoteName(each), `module ${quoteName(name)}`];
    const known = open.length > 0 ? `it has ${listOf(open.map((other) => quoteName(other.name)))}` : 'it has none';
    if (given.indexOf(each) < at) yield [at, `${parameter} is given twice`];
    else if (!byName(body.parameters).has(each)) yield [at, `${module} has no parameter ${parameter}; ${known}`];
    else if (!open.some((other) => other.name === each))
      yield [at, `${parameter} is declared inside ${module}; only those in the brackets after its name can be given`];
  }
  for (const each of open)
    if (each.value === '' && !given.includes(each.name))
      yield [undefined, `${quoteName(each.name)} has no default, so it needs a value`];
}

function finite(value: number, at: Reference): number {
  if (Number.isFinite(value)) return value;
  throw mistake(`${quoteName(at.name)} must be a finite number`, at);
}
