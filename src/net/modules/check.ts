import type { Declarations } from '../declarations';
import { byId, byName } from '../elements';
import { InputError, unlessInvalid, type Problem } from '../errors';
import { checkCapacity, checkField, checkValue } from '../typed/field';
import { quoteName } from '../expression/tokens';
import type { Field } from '../fields';
import { remembered } from '../groups';
import { formatCount } from '../numbers';
import { Scope } from '../scope';
import type { Id, Instance, Module, Place } from '../types';
import { checkBinding } from './check-binding';
import { argumentFaults } from './library';
import { CIRCULAR } from './members';
import { callsOf } from './needs';
import { indexName } from './parse-row';
import { bindingsOf, Site } from './site';
import { ends, FlatSize, MAX_FLAT_ELEMENTS } from './size';

type Mistake = Problem & { element: Id };

/** Of each module, when only the ends of rows are checked: nested rows would double them at each level. */
const MOST_SAMPLES = 8;
/** More would say the same of other members. */
const MOST_MISTAKES = 1000;

/** Whether the field is one that `moduleMistakes` checks itself, for the members of a row or for an instance. */
export function isCheckedApart({ element, quantity, signature, index }: Field, { net, declarations }: Scope): boolean {
  if (quantity === 'member' || (signature !== undefined && quantity !== 'define')) return true;
  if (quantity !== 'parameter' || index !== undefined) return false;
  return (
    (!!declarations.outer && byId(net.parameters).has(element)) || (!!net.instances && byId(net.instances).has(element))
  );
}

/** The mistakes of a net with modules or rows, at the elements of the flat net. Each is told once, for its first instance. */
export function moduleMistakes(
  scope: Scope,
  ownMistakes: (scope: Scope) => Mistake[],
  everyInstance: boolean,
): Mistake[] {
  const { net, declarations } = scope;
  const excess = new FlatSize(everyInstance).excess(declarations);
  if (excess !== undefined) {
    const message = `written out, the net would have more than ${formatCount(MAX_FLAT_ELEMENTS)} places, transitions and arcs, with 20 for each instance`;
    return [{ element: excess, field: 'row', code: 'too-many-elements', message }];
  }
  const check = new Check(ownMistakes, everyInstance);
  check.visit(scope);
  const circular = (net.modules ?? []).filter(({ name }) => declarations.library.circleOf(name));
  for (const { name, body } of circular) {
    const circle = declarations.library.circleOf(name) ?? [];
    for (const { id, module } of callsOf(body).filter((each) => circle.includes(name) && circle.includes(each.module)))
      check.attempt(id, 'module', () => declarations.library.named(module));
  }
  const unused = (net.modules ?? []).filter((each) => !circular.includes(each) && !check.samples.has(each));
  if (unused.length > 0) check.unused(unused, new Scope(net).declarations);
  return [...check.found.values()];
}

class Check {
  readonly found = new Map<string, Mistake>();
  readonly samples = new Map<Module, Set<Declarations>>();
  private isUnused = false;

  constructor(
    private readonly ownMistakes: (scope: Scope) => Mistake[],
    private readonly everyInstance: boolean,
  ) {}

  visit(scope: Scope): void {
    const { net, declarations, site } = scope;
    if (!site) return;
    for (const each of this.ownMistakes(scope)) this.add(each, site);
    const given = declarations.within?.values;
    for (const each of net.parameters) {
      if (!given || given.has(each.name) || each.index !== undefined || (each.value === '' && !each.local)) continue;
      this.attempt(each.id, 'value', () => refuse(checkValue('parameter', declarations.defaultOf(each))), site);
    }
    for (const place of net.places) this.place(place, scope, site);
    for (const { id, place, index, kind } of net.arcs)
      if (byId(net.places).has(place))
        this.attempt(id, 'index', () => checkArcIndex(scope, site, place, index, kind === 'reset'), site);
    for (const instance of net.instances ?? []) this.instance(instance, scope, site);
    for (const element of declarations.members.circular) this.add({ element, message: CIRCULAR }, site);
  }

  /** With their defaults. A value that is out of range may be one that no instance will have. */
  unused(modules: Module[], { library }: Declarations): void {
    this.isUnused = true;
    for (const module of modules) {
      const declarations = library.level(module, new Map());
      if (this.isNew(module, declarations))
        this.visit(new Scope(module.body, new Site(module.body, () => declarations)));
    }
  }

  /** Whether it ran without a mistake. */
  attempt(element: Id, field: string, run: () => unknown, site?: Site, member?: string): boolean {
    const fault = ({ problems: [problem] }: InputError): boolean => {
      this.add(
        { ...problem, element, field, message: member ? `for ${member}, ${problem.message}` : problem.message },
        site,
      );
      return false;
    };
    return unlessInvalid(() => run() === undefined || true, fault);
  }

  private add(mistake: Mistake, site?: Site): void {
    const { element, field, code } = mistake;
    if (code === 'deferred' || (this.isUnused && code !== undefined) || this.found.size >= MOST_MISTAKES) return;
    remembered(this.found, `${element} ${field}`, () => ({ ...mistake, element: site?.idOf(element) ?? element }));
  }

  private indices({ members }: Declarations, row: string | undefined): Iterable<number | undefined> {
    return this.everyInstance ? members.indices(row) : ends(row === undefined ? undefined : members.domain(row));
  }

  private place(place: Place, { declarations, net }: Scope, site: Site): void {
    const { id, row, domain, tokens, capacity } = place;
    const { members } = declarations;
    if (row === undefined || indexName(row) === undefined || !unlessInvalid(() => members.domain(row))) return;
    for (const index of this.indices(declarations, row)) {
      const [scope, name] = [new Scope(net, site), site.nameOf(place, index)];
      members.atMember(row, index, () => {
        let [start, most]: (number | undefined)[] = [];
        this.attempt(id, 'tokens', () => (start = checkField(scope, 'tokens', tokens, { domain })), site, name);
        if (capacity !== undefined)
          this.attempt(id, 'capacity', () => (most = checkField(scope, 'tokens', capacity)), site, name);
        this.attempt(id, 'tokens', () => refuse(checkCapacity(start, most)), site, name);
      });
    }
  }

  private instance(instance: Instance, scope: Scope, site: Site): void {
    const { id, row, arguments: given } = instance;
    const { declarations, net } = scope;
    const { members, library } = declarations;
    if (!this.attempt(id, 'module', () => library.named(instance.module), site)) return;
    const module = library.named(instance.module);
    for (const [at, message] of argumentFaults(
      module,
      given.map(({ name }) => name),
    ))
      this.add({ element: id, field: at === undefined ? 'module' : `argument.${at}`, message }, site);
    const bindings = bindingsOf(net, id).filter((each) =>
      this.attempt(each.id, 'port', () => checkBinding(each, module, net, !!declarations.outer), site),
    );
    // The row's own field tells its mistake.
    if (!unlessInvalid(() => members.rowOf(instance))) return;
    const isEven = row === undefined || indexName(row) === undefined;
    for (const index of this.indices(declarations, row)) {
      const step = { instance: id, ...(index !== undefined && { index }) };
      const name = isEven ? undefined : site.nameOf(instance, index);
      members.atMember(row, index, () => {
        for (const [at, { value }] of given.entries())
          this.attempt(id, `argument.${at}`, () => members.argument(value), site, name);
      });
      const inner = members.rowOf(instance).at(index);
      for (const binding of bindings) {
        const port = byName(module.body.places).get(binding.port) as Place;
        const place = byId(net.places).get(binding.place) as Place;
        const fits = (): void => {
          site.boundIndex(binding, instance, index);
          if (port.row !== undefined) checkSameRows(port, inner, place, declarations);
        };
        this.attempt(binding.id, 'index', fits, site, name);
      }
      if (this.isNew(module, inner)) this.visit(scope.at([step]));
      if (isEven) break;
    }
  }

  private isNew(module: Module, declarations: Declarations): boolean {
    const seen = remembered(this.samples, module, () => new Set<Declarations>());
    return !seen.has(declarations) && (this.everyInstance || seen.size < MOST_SAMPLES) && !!seen.add(declarations);
  }
}

function checkArcIndex(scope: Scope, site: Site, id: Id, index: string | undefined, isReset: boolean): void {
  const { name, row } = byId(scope.net.places).get(id) as Place;
  const { members } = scope.declarations;
  if (index === undefined && row !== undefined)
    refuse(`${quoteName(name)} is a row; say which of its places, as in ${quoteName(name)}[…]`);
  if (index === undefined) return;
  const source = site.rowOf(id);
  if (!unlessInvalid(() => members.domain(source)) || members.position(index, source) !== undefined) return;
  scope.bound(index);
  if (isReset) refuse('the index of a reset arc must be fixed');
}

function checkSameRows(port: Place, inner: Declarations, place: Place, outer: Declarations): void {
  const [own, other] = [
    unlessInvalid(() => inner.members.domain(port.row ?? '')),
    unlessInvalid(() => outer.members.domain(place.row ?? '')),
  ];
  if (own && other && String(own.intervals) !== String(other.intervals))
    refuse(`the port is a row over ${own.name}, and ${quoteName(place.name)} is one over ${other.name}`);
}

function refuse(message: string | undefined): void {
  if (message) throw new InputError(message);
}
