import { MethodError } from '../../../net/errors';
import {
  asCondition,
  binary,
  constant,
  constantOf,
  substitute,
  variable,
  variablesOf,
  type Formula,
} from '../../../net/expression/formula';
import type { Model } from '../../model/model';
import { attempt, type Attempt } from '../../queries/answers';
import type { Factor } from './atoms';
import type { Gate } from './gates';
import type { Listing, Markings } from './listing';
import type { Member } from './part';
import { Product } from './product';
import { tableOf, type Source } from './source';

/** What the gates have changed, as formulas on the marking that the parts would have without them. */
export class GateValues {
  /** By transition of a gate: that its change stands. */
  readonly standing = new Map<number, Attempt<Formula>>();
  private readonly tokens = new Map<number, Attempt<Formula>>();

  constructor(model: Model, gates: Gate[], members: Member[]) {
    // A gate sees vanishing markings too, and those in which an earlier gate has yet to fire.
    const listed = members.flatMap((each) => (each.part.listing.found ? seenAs(each, each.part.listing.found) : []));
    const product = new Product(model.initial, listed);
    const unlisted = new Set(
      members.flatMap(({ part, changes }) => (part.listing.found ? [] : changes.map(([place]) => place))),
    );
    for (const gate of gates) {
      const { transitions, change, condition, undoing } = gate;
      const stands = attempt(() => {
        const read = [condition, undoing ?? condition].flatMap((each) => [...variablesOf(each)]);
        if (undoing) this.before(undoing);
        const holds = asCondition(this.before(condition));
        if (read.some((place) => unlisted.has(place)) || !isMemoryless(gate, product)) {
          const { id, name } = model.transitions[transitions[0]];
          const message = `${name} ties independent parts together: their present markings do not tell whether it has fired`;
          throw new MethodError({ element: id, message });
        }
        return holds;
      });
      for (const t of transitions) this.standing.set(t, stands);
      for (const [place, delta] of change) {
        const earlier = this.tokens.get(place) ?? { found: variable(place) };
        const sum =
          earlier.found && stands.found && binary(earlier.found, '+', binary(constant(delta), '*', stands.found));
        this.tokens.set(place, sum ? { found: sum } : earlier.error ? earlier : stands);
      }
      if (listed.length > 0) product.add(switchOf(model, gate, listed[0].source));
    }
  }

  /** Throws a MethodError if it reads what a gate with a memory changes. */
  before(formula: Formula): Formula {
    if (this.tokens.size === 0) return formula;
    return substitute(formula, (place) => {
      const { found, error } = this.tokens.get(place) ?? {};
      if (error) throw error;
      return found;
    });
  }
}

/**
 * Whether its change stands just while its condition holds: it cannot be made twice, and the condition stays true or the
 * change is undone as soon as it is false.
 */
function isMemoryless({ change, condition, undoing }: Gate, product: Product): boolean {
  const never = (formula: Formula): boolean =>
    product.diagramOf(formula).leaves.every((each) => constantOf(each) === 0);
  const changed = (formula: Formula): Formula =>
    substitute(formula, (place) =>
      change.has(place) ? binary(variable(place), '+', constant(change.get(place) ?? 0)) : undefined,
    );
  const follows = undoing
    ? never(undoing) && never(binary(changed(undoing), '=', condition))
    : product.diagramOf(condition).staysTrue();
  return follows && never(changed(condition));
}

/** These have markings and moves, and are never asked for probabilities. */
function withMarkings(like: Source, markings: Markings): Source {
  return { ...like, table: (formulas) => tableOf(markings, formulas, () => new Float64Array()) };
}

function seenAs({ source, copies, changes }: Factor, { all }: Listing): Factor {
  return { copies, changes, source: withMarkings(source, all) };
}

/** A gate as a part that may or may not have made its change. */
function switchOf(model: Model, { change, undoing }: Gate, like: Source): Factor {
  const deltas = Float64Array.from(change.values());
  const space: Markings['space'] = {
    model: { ...model, initial: deltas },
    marking: (made, into = deltas.slice()) => (into.set(deltas.map((delta) => made * delta)), into),
  };
  const moves = (): [number, number][] => [[0, 1], ...(undoing ? [[1, 0] as [number, number]] : [])];
  return {
    copies: 1,
    changes: [...change.keys()].map((place, own) => [place, own, 0]),
    source: withMarkings(like, { space, markings: Int32Array.of(0, 1), moves }),
  };
}
