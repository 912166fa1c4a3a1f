import type { ColourClass } from '../../../net/colours/classes';

/** The net is not symmetric in a way that is known here. The message says why, in a clause. */
export class Asymmetry extends Error {}

/** The permutations of a class's colours that leave the net as it is. */
export type PermutationGroup =
  /** Any exchange of colours within an interval. Each interval begins at one of `cuts`, which rise. */
  | { kind: 'exchange'; cuts: number[] }
  /** A turn of the whole class. Arcs reach at most `reach` steps from a variable. */
  | { kind: 'turn'; reach: number }
  /** Nothing, and only the places near the class's first colour are kept. */
  | { kind: 'window'; reach: number };

export interface Colour {
  of: ColourClass;
  value: number;
}

/** Places this many reaches from the first colour lie in a window. */
const WINDOW = 2;

/** A permutation group for each class. It deals in representatives, so that a class's size costs nothing. */
export class Symmetry {
  constructor(private readonly groups: Map<ColourClass, PermutationGroup>) {}

  /** The colours that can follow those already named, one for each orbit, with the number that it stands for. */
  choices(of: ColourClass, named: Colour[]): { value: number; copies: number }[] {
    const group = this.groupOf(of);
    const taken = new Set(named.flatMap((colour) => (colour.of === of ? [colour.value] : [])));
    if (group.kind === 'window') {
      // The outermost touch no place of the window, like all those beyond them.
      const far = Math.min((WINDOW + 1) * group.reach + 1, of.size);
      const near = Array.from({ length: 2 * far + 1 }, (_, step) => turned(of, of.first, step - far));
      return [...new Set(near)].map((value) => ({ value, copies: 1 }));
    }
    if (group.kind === 'turn') {
      if (taken.size === 0) return [{ value: of.first, copies: of.size }];
      throw new Asymmetry(`two independent colours of the ordered class ${of.name} meet`);
    }
    const fresh = group.cuts.flatMap((from, at) => {
      const end = group.cuts.at(at + 1) ?? of.first + of.size;
      let value = from;
      while (taken.has(value)) value++;
      const copies = end - from - [...taken].filter((each) => each >= from && each < end).length;
      return copies > 0 ? [{ value, copies }] : [];
    });
    return [...[...taken].map((value) => ({ value, copies: 1 })), ...fresh];
  }

  /** The representative of a tuple's orbit, and the orbit's size. Undefined outside a window. */
  orbitOf(tuple: Colour[]): { tuple: Colour[]; size: number } | undefined {
    const image: Colour[] = [];
    let size = 1;
    for (const { of, value } of tuple) {
      const group = this.groupOf(of);
      const twin = tuple.findIndex((other) => other.of === of && other.value === value);
      if (group.kind === 'window') {
        const steps = value - of.first;
        if (Math.min(steps, of.size - steps) > WINDOW * group.reach) return undefined;
        image.push({ of, value });
      } else if (group.kind === 'turn') {
        const lead = tuple.findIndex((other) => other.of === of);
        if (lead === image.length) size *= of.size;
        image.push({ of, value: turned(of, value, of.first - tuple[lead].value) });
      } else if (twin < image.length) {
        image.push(image[twin]);
      } else {
        const cell = group.cuts.findLastIndex((cut) => cut <= value);
        const [from, end] = [group.cuts[cell], group.cuts.at(cell + 1) ?? of.first + of.size];
        const used = new Set(image.filter((each) => each.of === of && each.value >= from && each.value < end)).size;
        size *= end - from - used;
        image.push({ of, value: from + used });
      }
    }
    return { tuple: image, size };
  }

  /** The part of the symmetry that leaves a representative tuple where it is. */
  fixing(tuple: Colour[]): Symmetry {
    const groups = new Map(this.groups);
    for (const { of, value } of tuple) {
      const group = groups.get(of) ?? this.groupOf(of);
      if (group.kind !== 'exchange') groups.set(of, { kind: 'window', reach: group.reach });
      else groups.set(of, exchange(of, [...group.cuts, value, value + 1]));
    }
    return new Symmetry(groups);
  }

  keepsAllPlaces(): boolean {
    return [...this.groups.values()].every(({ kind }) => kind !== 'window');
  }

  private groupOf(of: ColourClass): PermutationGroup {
    return this.groups.get(of) ?? exchange(of, []);
  }
}

export function exchange({ first, size }: ColourClass, cuts: Iterable<number>): PermutationGroup {
  const inside = [...cuts].filter((cut) => cut > first && cut < first + size);
  return { kind: 'exchange', cuts: [...new Set([first, ...inside])].sort((a, b) => a - b) };
}

function turned({ first, size }: ColourClass, colour: number, steps: number): number {
  return first + ((((colour - first + steps) % size) + size) % size);
}
