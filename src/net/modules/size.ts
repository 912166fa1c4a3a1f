import type { Declarations } from '../declarations';
import { byName } from '../elements';
import { unlessInvalid } from '../errors';
import { remembered } from '../groups';
import type { Id, Net } from '../types';

/** Places, transitions, arcs and instances of the flat net together. */
export const MAX_FLAT_ELEMENTS = 2_000_000;
/** What an instance counts as, for the memory that its names take. */
const INSTANCE = 20;

/** Counts the elements of the flat net without making them, and stops at the limit. What has a mistake counts as nothing. */
export class FlatSize {
  private readonly sizes = new Map<Declarations, number>();
  private readonly leastSizes = new Map<Net, number>();
  private readonly hasRows = new Map<Net, boolean>();

  /** Unless `isExact`, a row of unlike instances that hold rows counts as its first and its last, and one for each other. */
  constructor(private readonly isExact: boolean) {}

  /** The row or the instance at which the count passes the limit. */
  excess(declarations: Declarations, limit = MAX_FLAT_ELEMENTS): Id | undefined {
    let sum = 0;
    for (const [id, size] of this.parts(declarations)) if ((sum += size) > limit) return id;
    return undefined;
  }

  private of(declarations: Declarations): number {
    const { net, library } = declarations;
    const least = this.withoutRows(net, library.net);
    if (least > MAX_FLAT_ELEMENTS || !this.holdsRows(net, library.net)) return least;
    return remembered(this.sizes, declarations, () => {
      let sum = INSTANCE;
      for (const [, size] of this.parts(declarations)) if ((sum += size) > MAX_FLAT_ELEMENTS) break;
      return sum;
    });
  }

  private *parts({ net, members, library }: Declarations): Generator<[Id, number]> {
    yield ['', net.transitions.length + net.arcs.length];
    for (const { id, row } of net.places)
      yield [id, row === undefined ? 1 : (unlessInvalid(() => members.domain(row).size) ?? 0)];
    for (const instance of net.instances ?? []) {
      const row = unlessInvalid(() => members.rowOf(instance));
      const count = row ? (row.domain?.size ?? 1) : 0;
      if (!row || count === 0) continue;
      const isEven = !members.varies(instance) || !this.holdsRows(row.module.body, library.net);
      if (!isEven && !this.isExact) yield [instance.id, Math.max(0, count - 2)];
      const indices = isEven
        ? ends(row.domain).slice(0, 1)
        : this.isExact && count <= MAX_FLAT_ELEMENTS
          ? members.indices(instance.row)
          : ends(row.domain);
      for (const index of indices)
        yield [instance.id, (isEven || count > MAX_FLAT_ELEMENTS ? count : 1) * this.of(row.at(index))];
    }
  }

  /** This much every instance of the module has, whatever its arguments. */
  private withoutRows(body: Net, net: Net): number {
    return remembered(this.leastSizes, body, () => {
      const { places, transitions, arcs, instances = [] } = body;
      const inner = instances.flatMap(
        ({ row, module }) => (row === undefined && byName(net.modules).get(module)?.body) || [],
      );
      const own = INSTANCE + places.filter(({ row }) => row === undefined).length + transitions.length + arcs.length;
      return inner.reduce((sum, each) => sum + this.withoutRows(each, net), own);
    });
  }

  private holdsRows(body: Net, net: Net): boolean {
    return remembered(this.hasRows, body, () => {
      const { places, instances = [] } = body;
      const inner = instances.flatMap(({ module }) => byName(net.modules).get(module)?.body ?? []);
      return (
        [...places, ...instances].some(({ row }) => row !== undefined) ||
        inner.some((each) => this.holdsRows(each, net))
      );
    });
  }
}

/** The first and the last index of a row, or the one absent index of what is no row. */
export function ends(domain: { intervals: [number, number][] } | undefined): (number | undefined)[] {
  if (!domain) return [undefined];
  const all = domain.intervals.flat();
  return [...new Set([...all.slice(0, 1), ...all.slice(-1)])];
}
