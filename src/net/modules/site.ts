import { isColoured } from '../colours/references';
import type { Declarations } from '../declarations';
import { byId } from '../elements';
import { hasCode, InputError, located } from '../errors';
import { memberName } from '../expansion/table';
import { quoteName } from '../expression/tokens';
import { groupBy, remembered } from '../groups';
import { flatId, type PathStep } from '../instances';
import type { Id, Instance, Net, Place, PortBinding } from '../types';

/** A place of the flat net. */
interface FlatPlace {
  index: number;
  /** As it is drawn at `site`. */
  place: Place;
  site: Site;
}

/** Whether the net needs flattening. */
export function isModular({ modules, instances, places, arcs }: Net): boolean {
  return (
    !!(modules ?? instances) ||
    places.some(({ row }) => row !== undefined) ||
    arcs.some(({ index }) => index !== undefined)
  );
}

/** Whether the net stands for another, plain one. */
export function needsUnfolding(net: Net): boolean {
  return isColoured(net) || isModular(net);
}

const NONE: never[] = [];
const bindingLists = new WeakMap<object, Map<Id, PortBinding[]>>();

export function bindingsOf({ bindings = NONE }: Net, instance: Id): PortBinding[] {
  return remembered(bindingLists, bindings, () => groupBy(bindings, (each) => each.instance)).get(instance) ?? NONE;
}

/**
 * The net, or one instance in it. It knows which nodes of the flat net its own stand for. They are numbered as they are
 * first asked for, so that checking an expression needs no other instance than those that it reads.
 */
export class Site {
  readonly path: PathStep[];
  /** As in `rack[1].host[2].`, to go before a name. */
  readonly label: string;
  private readonly counts: { places: number; transitions: number };
  private readonly numbers = new Map<string, number>();
  private children?: Map<string, Site>;

  /** `declare` is called when the declarations are needed. */
  constructor(
    readonly net: Net,
    private readonly declare: () => Declarations,
    private readonly within?: { site: Site; instance: Instance; step: PathStep; name: string },
  ) {
    this.path = within ? [...within.site.path, within.step] : NONE;
    this.label = within ? `${within.site.label}${within.name}.` : '';
    this.counts = within?.site.counts ?? { places: 0, transitions: 0 };
  }

  get declarations(): Declarations {
    return this.declare();
  }

  at(path: PathStep[]): Site {
    return path.reduce<Site>((site, step) => site.child(step), this);
  }

  /** In the flat net. */
  idOf(element: Id, index?: number): Id {
    return flatId({ path: this.path, element, index });
  }

  /** In the flat net. A node of the net itself keeps its name as it is. */
  nameOf({ name, row }: { name: string; row?: string }, index?: number): string {
    if (!this.within && row === undefined) return name;
    return this.label + memberName(name, row === undefined ? undefined : this.declarations.members.domain(row), index);
  }

  /** What binds this port, if it is one and is bound. */
  bindingOf({ name, port }: Place): PortBinding | undefined {
    const { site, instance } = this.within ?? {};
    return port && site && instance ? bindingsOf(site.net, instance.id).find((each) => each.port === name) : undefined;
  }

  place(id: Id, index?: number): FlatPlace {
    const place = byId(this.net.places).get(id) as Place;
    const binding = this.bindingOf(place);
    if (!binding || !this.within) return { index: this.number('places', `${id} ${index}`), place, site: this };
    const { site, instance, step } = this.within;
    const outside = located(
      () => site.boundIndex(binding, instance, step.index),
      (error) =>
        hasCode(error, 'deferred')
          ? error
          : new InputError({ code: 'deferred', message: `port ${quoteName(place.name)} has a mistake` }),
    );
    return site.place(binding.place, outside ?? index);
  }

  transition(id: Id): number {
    return this.number('transitions', id);
  }

  /** The place of a row that one member of an instance binds. Undefined if the binding has no index. */
  boundIndex({ place, index }: PortBinding, { row }: Instance, member?: number): number | undefined {
    if (index === undefined) return undefined;
    const { members } = this.declarations;
    const position = members.atMember(row, member, () => members.position(index, this.rowOf(place)));
    if (position !== undefined) return position;
    members.atMember(row, member, () => members.argument(index));
    throw new InputError('the index must be fixed');
  }

  /** Throws if the place is no row. */
  rowOf(place: Id): string {
    const { name = '', row } = byId(this.net.places).get(place) ?? {};
    if (row === undefined) throw new InputError(`${quoteName(name)} is no row, so it takes no index`);
    return row;
  }

  private child(step: PathStep): Site {
    return remembered((this.children ??= new Map<string, Site>()), `${step.instance} ${step.index}`, () => {
      const { instance, module, domain, at } = this.declarations.members.withId(step.instance);
      const name = memberName(instance.name, domain, step.index);
      return new Site(module.body, () => at(step.index), { site: this, instance, step, name });
    });
  }

  private number(kind: 'places' | 'transitions', key: string): number {
    return remembered(this.numbers, key, () => this.counts[kind]++);
  }
}
