import { ORIGIN } from '../../drawing/geometry';
import { fitForeignDrawing } from '../../drawing/layout/foreign';
import { isPlace } from '../../drawing/nodes';
import { freshName } from '../../net/edit/fresh';
import { InputError, located, unlessInvalid } from '../../net/errors';
import { quoteName } from '../../net/expression/tokens';
import { parseNumber } from '../../net/numbers';
import { Scope } from '../../net/scope';
import type { ArcKind, CaveatHolder, Net, Page, Place, Point, Source, Transition } from '../../net/types';
import { faultAt, NetBuilder, type Draft, type Origin } from '../builder';
import { attribute, type XmlElement } from '../xml/read';

/** Runs `read`, and says in its errors which line and which element they concern. */
export function within<Result>({ line }: Origin, where: string, read: () => Result): Result {
  return located(read, ({ problems }) => new InputError(problems.map((problem) => ({ line, where, ...problem }))));
}

/** A comma in a coordinate can only be a decimal one. */
export function pointOf(
  element: XmlElement | undefined,
  scale = 1,
  offset = ORIGIN,
  axes = ['x', 'y'],
): Point | undefined {
  const [x, y] = axes.map((axis) => drawingNumber(element, axis));
  return Number.isFinite(x + y) ? { x: (x + offset.x) * scale, y: (y + offset.y) * scale } : undefined;
}

export function drawingNumber(element: XmlElement | undefined, name: string): number {
  return parseNumber(attribute(element, name)?.replace(',', '.') ?? '');
}

/** Our immediate transitions begin at priority 1, and some tools' at 0. Only the order matters. */
export function raisePriorities({ transitions }: Net): void {
  const timings = transitions.flatMap(({ timing }) => (timing.kind === 'immediate' ? [timing] : []));
  const lowest = timings.reduce(
    (least, { priority }) => Math.min(least, parseNumber(priority) || Number(priority !== '0')),
    1,
  );
  if (lowest >= 1) return;
  for (const timing of timings) {
    const priority = parseNumber(timing.priority);
    timing.priority = Number.isNaN(priority) ? `${timing.priority} + ${1 - lowest}` : String(priority + 1 - lowest);
  }
}

/** An arc as another tool gives it. `bends` run from `from` to `to`. */
interface ForeignArc {
  from: string;
  to: string;
  inhibits: boolean;
  weight: Source;
  bends: Point[];
}

/** A builder for formats whose arcs name their ends by a key. */
export class ForeignBuilder extends NetBuilder {
  private readonly nodes = new Map<string, Place | Transition | 'repeated'>();
  private readonly wanted: { name: string; read: (marks: CaveatHolder) => Source }[] = [];

  get currentPage(): Page {
    return this.net.pages.at(-1) ?? this.page('Main');
  }

  /** Each page has keys of its own. */
  startPage(name: string): void {
    this.nodes.clear();
    this.page(name);
  }

  hasNode(key: string): boolean {
    return this.nodes.has(key);
  }

  /** Lets arcs refer to the node by `key`, and draws it. */
  node(node: Place | Transition, key: string, at?: Point, degrees = 0): void {
    this.nodes.set(key, this.nodes.has(key) ? 'repeated' : node);
    const rotation = ((Math.round(degrees) % 180) + 180) % 180;
    if (at) this.currentPage.nodes[node.id] = { ...at, ...(rotation > 0 && { rotation }) };
  }

  /** The place and the transition that an arc joins, and whether it runs from the place. */
  ends(from: string, to: string, origin: Origin): { place: Place; transition: Transition; inwards: boolean } {
    const [tail, head] = [from, to].map((key) => {
      const node = this.nodes.get(key);
      if (typeof node === 'object') return node;
      const fault = node ? 'several nodes are' : 'no place or transition is';
      throw faultAt(origin, `an arc ends at ${quoteName(key)}, but ${fault} called so`);
    });
    if (isPlace(tail) && !isPlace(head)) return { place: tail, transition: head, inwards: true };
    if (isPlace(head) && !isPlace(tail)) return { place: head, transition: tail, inwards: false };
    throw faultAt(origin, `an arc joins two ${isPlace(tail) ? 'places' : 'transitions'}`);
  }

  /** An ordinary arc, whose direction follows from its ends, or an inhibitor. */
  connect(
    { from, to, inhibits, weight, bends }: ForeignArc,
    origin: Origin,
  ): { kind: ArcKind; place: Place; transition: Transition } {
    const { place, transition, inwards } = this.ends(from, to, origin);
    const kind = inhibits ? 'inhibitor' : inwards ? 'input' : 'output';
    const { id } = this.arc({ kind, place: place.id, transition: transition.id, weight }, origin);
    if (bends.length > 0) this.currentPage.arcs[id] = { bends };
    return { kind, place, transition };
  }

  /** A measure that cannot be read is left out with a warning, since it changes no other result. `marks` takes its caveats. */
  measureIfSound(name: string, read: (marks: CaveatHolder) => Source): void {
    this.wanted.push({ name, read });
  }

  override finish(): Draft {
    raisePriorities(this.net);
    this.makeNamesUnique();
    this.addMeasures();
    const draft = super.finish();
    return { ...draft, net: fitForeignDrawing(draft.net) };
  }

  private addMeasures(): void {
    const scope = new Scope({ ...this.net, parameters: this.net.parameters.map((each) => ({ ...each, value: '1' })) });
    const taken = new Set((this.net.colours ?? []).map(({ name }) => name));
    for (const { name, read } of this.wanted) {
      const add = (): void => {
        const marks: CaveatHolder = {};
        const expression = read(marks);
        scope.measure(expression);
        taken.add(this.measure({ name: freshName(name, taken), expression, ...marks }).name);
      };
      unlessInvalid(add, ({ message }) =>
        this.warn(`measure ${quoteName(name)} was left out: ${message}`, undefined, 'dropped'),
      );
    }
  }
}
