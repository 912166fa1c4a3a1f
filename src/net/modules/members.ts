import { coloursOf } from '../colours/classes';
import { byId, byName } from '../elements';
import { hasCode, InputError, located, unlessInvalid } from '../errors';
import { noValue } from '../expansion/budget';
import type { Expander } from '../expansion/expander';
import type { InstanceRow, MemberNames } from '../expansion/names';
import { checkIndex, type Domain } from '../expansion/table';
import { constantOf } from '../expression/formula';
import { parseExpression } from '../expression/parse';
import type { Reference, Syntax } from '../expression/syntax';
import { mistake, quoteName } from '../expression/tokens';
import { remembered } from '../groups';
import { checkQuantity } from '../quantities';
import type { ParameterLeaf } from '../typed/expression';
import type { Id, Instance, Module, Net, Source } from '../types';
import type { Library, Values } from './library';
import { indexName, parseRow } from './parse-row';

const MAX_CHAIN = 50;
export const CIRCULAR = `its arguments or its row read themselves, or lead through more than ${MAX_CHAIN} other instances`;

/** The declarations of the net, or of an instance. */
export interface Level {
  expander: Expander;
  /** Of an expression that is written out, and is one of numbers and parameters. */
  valueOf: (syntax: Syntax) => ParameterLeaf;
}

/** The instances and the rows of places in a net or in an instance. Nothing is made for a member until it is asked for. */
export class Members<Own extends Level> implements MemberNames {
  /** The instances whose arguments or rows read themselves. */
  readonly circular = new Set<Id>();
  private readonly domains = new Map<Source, Domain>();
  private readonly rows = new Map<Instance, InstanceRow<Own>>();
  /** The members whose arguments are being read. */
  private readonly open = new Set<string>();
  private readonly rowNames: Set<string>;

  constructor(
    private readonly net: Net,
    private readonly level: Own,
    private readonly library: Library<Own>,
  ) {
    this.rowNames = new Set(net.places.flatMap(({ name, row }) => (row === undefined ? [] : name)));
  }

  isInstance(name: string): boolean {
    return byName(this.net.instances).has(name);
  }

  isRow(place: string): boolean {
    return this.rowNames.has(place);
  }

  instance(use: Reference): InstanceRow<Own> {
    const instance = byName(this.net.instances).get(use.name);
    if (instance) return following(() => this.rowOf(instance), 'instance', use);
    throw mistake(`there is no instance named ${quoteName(use.name)}`, use);
  }

  row(place: Reference): Domain {
    return following(() => this.domain(byName(this.net.places).get(place.name)?.row ?? ''), 'the row', place);
  }

  result(use: Reference): Reference {
    return this.library.result(use, (syntax) => constantOf(this.level.valueOf(syntax).formula) ?? NaN);
  }

  withId(instance: string): InstanceRow<Own> {
    return this.rowOf(byId(this.net.instances ?? []).get(instance) as Instance);
  }

  rowOf(instance: Instance): InstanceRow<Own> {
    const make = (): InstanceRow<Own> => {
      const module = this.library.named(instance.module);
      const levels = new Map<number | undefined, Own>();
      const varies = this.varies(instance);
      const isChained =
        varies && instance.arguments.some(({ value }) => value.includes(`${quoteName(instance.name)}[`));
      const level = (index?: number): Own =>
        remembered(levels, varies ? index : undefined, () =>
          this.library.level(
            module,
            this.once(instance.id, index, () => this.values(instance, module, index)),
          ),
        );
      return {
        instance,
        module,
        domain:
          instance.row === undefined ? undefined : this.once(instance.id, 'row', () => this.domain(instance.row ?? '')),
        at: (index) => {
          // Members that read those before them are made in order, so that a long row does not nest deeply.
          if (isChained && !levels.has(index) && this.open.size === 0)
            for (const earlier of this.indices(instance.row)) if (Number(earlier) < Number(index)) level(earlier);
          return level(index);
        },
      };
    };
    return this.library.isReady ? remembered(this.rows, instance, make) : make();
  }

  /** Whether the members of a row may have different arguments. */
  varies({ row, arguments: given }: Instance): boolean {
    const index = row === undefined ? undefined : indexName(row);
    return index !== undefined && given.some(({ value }) => value.includes(index) || value.includes('"'));
  }

  domain(row: Source): Domain {
    return remembered(this.domains, row, () => this.level.expander.readDomain(parseRow(row).domain));
  }

  /** The indices of a row, or the one absent index of what is no row. */
  indices(row: Source | undefined): Iterable<number | undefined> {
    return row === undefined ? [undefined] : coloursOf(this.domain(row));
  }

  /** Runs with the name of the row's index, if it has one, standing for this member. */
  atMember<Value>(row: Source | undefined, index: number | undefined, run: () => Value): Value {
    const name = row === undefined ? undefined : indexName(row);
    const isNamed = row !== undefined && name !== undefined && index !== undefined;
    return this.level.expander.atIndex(isNamed ? { name, index, domain: this.domain(row) } : undefined, run);
  }

  /** The member of a row that the text stands for, or undefined if that depends on variables or on the marking. */
  position(source: Source, row: Source): number | undefined {
    const domain = this.domain(row);
    const position = this.level.expander.keyIn(
      { syntax: parseExpression(source), start: 0, end: source.length },
      domain,
    );
    const fault = position === undefined ? undefined : checkIndex(domain, position);
    if (fault) throw noValue(`the row has no such place: ${fault}`, { start: 0, end: source.length });
    return position;
  }

  /** Throws if it is no finite number. */
  argument(source: Source): ParameterLeaf {
    const value = this.level.valueOf(this.level.expander.parse(source));
    const fault = checkQuantity('parameter', constantOf(value.formula) ?? NaN);
    if (fault) throw new InputError({ code: 'out-of-range', message: fault });
    return value;
  }

  private once<Value>(instance: Id, part: number | 'row' | undefined, read: () => Value): Value {
    const key = `${instance} ${part}`;
    if (this.open.has(key) || this.open.size > MAX_CHAIN) {
      this.circular.add(instance);
      throw new InputError(CIRCULAR);
    }
    this.open.add(key);
    try {
      return read();
    } finally {
      this.open.delete(key);
    }
  }

  /** An argument with a mistake is reported where it stands, and is no value here. */
  private values({ row, arguments: given }: Instance, { body }: Module, index?: number): Values {
    const known = given.filter(({ name }) => byName(body.parameters).get(name)?.index === undefined);
    return this.atMember(
      row,
      index,
      () => new Map(known.map(({ name, value }) => [name, unlessInvalid(() => this.argument(value))])),
    );
  }
}

/** A mistake in what a name stands for is told at the name. */
function following<Value>(run: () => Value, kind: string, { name, start, end }: Reference): Value {
  return located(run, (error) =>
    hasCode(error, 'deferred') ? error : mistake(`${kind} ${quoteName(name)} has a mistake`, { start, end }),
  );
}
