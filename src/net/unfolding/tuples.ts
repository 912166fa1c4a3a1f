import { checkColour, coloursOf, isIn, spellColour, type Choice, type ColourClass } from '../colours/classes';
import { InputError } from '../errors';
import { badIndexIn } from '../expansion/entries';
import { evaluate } from '../expression/formula';
import { asCount } from '../expression/rounding';
import type { Binding } from './bindings';

// A place's instances are numbered from 0, with the last class of its domain running fastest.

export function domainSize(domain: ColourClass[]): number {
  return domain.reduce((product, { size }) => product * size, 1);
}

export function coloursAt(domain: ColourClass[], instance: number): number[] {
  const colours: number[] = [];
  for (let at = domain.length - 1, rest = instance; at >= 0; at--) {
    const { first, size } = domain[at];
    colours[at] = first + (rest % size);
    rest = Math.floor(rest / size);
  }
  return colours;
}

/** The most instances that the tuple can stand for. */
export function tupleWidth(tuple: Choice[]): number {
  const width = (choice: Choice): number =>
    choice.reduce((sum, part) => sum + (part.sign < 0 ? 0 : 'set' in part ? part.set.size : 1), 0);
  return tuple.reduce((product, choice) => product * width(choice), 1);
}

/** The instances that a tuple stands for under a binding, each with how often it does. */
export function expandTuple(tuple: Choice[], domain: ColourClass[], binding: Binding): [number, number][] {
  let found: [number, number][] = [[0, 1]];
  tuple.forEach((choice, at) => {
    const { first, size } = domain[at];
    const colours = expandChoice(choice, domain[at], binding);
    const longer: typeof found = [];
    for (const [instance, times] of found) {
      for (const [colour, count] of colours) longer.push([instance * size + colour - first, times * count]);
    }
    found = longer;
  });
  return found;
}

/** The same among some instances, at a cost that does not grow with the classes. */
export function expandAmong(
  instances: Map<number, unknown>,
  tuple: Choice[],
  domain: ColourClass[],
  binding: Binding,
): [number, number][] {
  if (
    tupleWidth(tuple) <= Math.max(1, instances.size) &&
    tuple.flat().every((part) => part.sign > 0 || !('set' in part))
  )
    return expandTuple(tuple, domain, binding).filter(([instance]) => instances.has(instance));
  const singles = tuple.map((choice, at) =>
    choice.map((part) => ('set' in part ? NaN : expandChoice([{ ...part, sign: 1 }], domain[at], binding)[0][0])),
  );
  return [...instances.keys()].flatMap((instance): [number, number][] => {
    const counts = coloursAt(domain, instance).map((colour, at) =>
      tuple[at].reduce(
        (sum, part, k) => sum + part.sign * Number('set' in part ? isIn(part.set, colour) : singles[at][k] === colour),
        0,
      ),
    );
    if (counts.some((count) => count < 0)) throw takenTooOften(domain, instance);
    const times = counts.reduce((product, count) => product * count, 1);
    return times > 0 ? [[instance, times]] : [];
  });
}

function expandChoice(choice: Choice, of: ColourClass, binding: Binding): [number, number][] {
  const counts = new Map<number, number>();
  for (const part of choice) {
    for (const colour of 'set' in part ? coloursOf(part.set) : [evaluate(asCount(part.colour), binding)]) {
      const fault =
        ('colour' in part && Number.isNaN(colour) && badIndexIn(part.colour, binding)) || checkColour(of, colour);
      if (fault) throw new InputError(`${fault}; rule this binding out with a guard`);
      counts.set(colour, (counts.get(colour) ?? 0) + part.sign);
    }
  }
  for (const [colour, count] of counts) if (count < 0) throw takenTooOften([of], colour - of.first);
  return [...counts].filter(([, count]) => count > 0);
}

export function takenTooOften(domain: ColourClass[], instance: number): InputError {
  const colours = coloursAt(domain, instance).map((colour, at) => spellColour(domain[at], colour));
  return new InputError(`the difference takes away more of <${colours.join(', ')}> than there is`);
}
