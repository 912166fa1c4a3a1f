import { ORIGIN } from '../../drawing/geometry';
import { fitForeignDrawing } from '../../drawing/layout/foreign';
import { freshName } from '../../net/edit/fresh';
import { InputError } from '../../net/errors';
import { quoteName } from '../../net/expression/tokens';
import { parseNumber } from '../../net/numbers';
import { Scope } from '../../net/scope';
import type { Arc, Id, CaveatHolder, Net, Page, Point, Source } from '../../net/types';
import { NetBuilder, type Draft, type Origin } from '../builder';
import { attribute, type XmlElement } from '../xml/read';

/** Runs `read`, and says in its errors which line and which element they concern. */
export function within<Result>({ line }: Origin, where: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map((problem) => ({ line, where, ...problem })));
  }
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

/** A builder for formats that have one page, and whose arcs name their ends by a key. */
export class ForeignBuilder extends NetBuilder {
  readonly sheet: Page = this.page('Main');
  private readonly nodes = new Map<string, { kind: 'place' | 'transition'; id: Id } | 'repeated'>();
  private readonly wanted: { name: string; read: (marks: CaveatHolder) => Source }[] = [];

  /** Lets arcs refer to the node by `key`, and draws it. */
  node(kind: 'place' | 'transition', id: Id, key: string, at?: Point, degrees = 0): void {
    this.nodes.set(key, this.nodes.has(key) ? 'repeated' : { kind, id });
    const rotation = ((Math.round(degrees) % 180) + 180) % 180;
    if (at) this.sheet.nodes[id] = { ...at, ...(rotation > 0 && { rotation }) };
  }

  /** The place among the ends of an arc. */
  placeAmong(...keys: string[]): Id | undefined {
    return keys
      .map((key) => this.nodes.get(key))
      .flatMap((node) => (typeof node === 'object' && node.kind === 'place' ? node.id : []))
      .at(0);
  }

  /** An ordinary arc, whose direction follows from its ends, or an inhibitor. `bends` run from `from` to `to`. */
  connect(from: string, to: string, arc: { inhibits: boolean; weight: Source; bends: Point[] }, origin: Origin): Arc {
    const [tail, head] = [from, to].map((key) => {
      const node = this.nodes.get(key);
      if (typeof node === 'object') return node;
      const fault = node ? 'several nodes are' : 'no place or transition is';
      throw new InputError({ ...origin, message: `an arc ends at ${quoteName(key)}, but ${fault} called so` });
    });
    if (tail.kind === head.kind) throw new InputError({ ...origin, message: `an arc joins two ${tail.kind}s` });
    const [place, transition] = tail.kind === 'place' ? [tail.id, head.id] : [head.id, tail.id];
    const kind = arc.inhibits ? 'inhibitor' : tail.kind === 'place' ? 'input' : 'output';
    const added = this.arc({ kind, place, transition, weight: arc.weight }, origin);
    if (arc.bends.length > 0) this.sheet.arcs[added.id] = { bends: arc.bends };
    return added;
  }

  /** A measure that cannot be read is left out with a warning, since it changes no other result. `marks` takes its caveats. */
  measureIfSound(name: string, read: (marks: CaveatHolder) => Source): void {
    this.wanted.push({ name, read });
  }

  override finish(): Draft {
    this.makeNamesUnique();
    this.addMeasures();
    const draft = super.finish();
    return { ...draft, net: fitForeignDrawing(draft.net) };
  }

  private addMeasures(): void {
    const scope = new Scope({ ...this.net, parameters: this.net.parameters.map((each) => ({ ...each, value: '1' })) });
    const taken = new Set((this.net.colours ?? []).map(({ name }) => name));
    for (const { name, read } of this.wanted) {
      try {
        const marks: CaveatHolder = {};
        const expression = read(marks);
        scope.measure(expression);
        taken.add(this.measure({ name: freshName(name, taken), expression, ...marks }).name);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.warn(`measure ${quoteName(name)} was left out: ${error.message}`, undefined, 'dropped');
      }
    }
  }
}
