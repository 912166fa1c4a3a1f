import { InputError, located } from '../../../net/errors';
import { evaluate, type Formula } from '../../../net/expression/formula';
import { quoteName } from '../../../net/expression/tokens';
import { exactKey, remembered } from '../../../net/groups';
import { checkQuantity } from '../../../net/quantities';
import type { FiringRule } from '../../model/firing-rule';
import type { Marking } from '../../model/model';
import type { Stream } from '../../stats/random';
import { residualOf, variateOf, type Residual, type Variate } from '../../stats/variates';
import { readerOf, type Reader } from './reader';

const TOO_LARGE = 'a value was drawn that is too large to hold';

interface Law {
  variate: Variate;
  aged?: { age: Formula; residual: Residual };
  speed?: Reader;
}

/** Reads what the general delays of a net take from the marking, and words their faults. */
export class Delays {
  /** The age with which the last clock began. */
  age = 0;
  private readonly laws: (Law | undefined)[];

  constructor(private readonly rule: FiringRule) {
    // Equal delays share a law, which keeps what a large net reads at each firing within the processor's caches.
    const known = new Map<string, Law>();
    this.laws = rule.model.transitions.map(({ id, name, delay }) =>
      located(
        () =>
          delay &&
          remembered(known, exactKey(delay), () => ({
            variate: variateOf(delay),
            aged: delay.aged && { age: delay.aged, residual: residualOf(delay) },
            speed: delay.speed && readerOf(delay.speed),
          })),
        ({ message }) => new InputError({ element: id, where: `transition ${quoteName(name)}, delay`, message }),
      ),
    );
  }

  /** The time that a new clock has left. */
  draw(t: number, marking: Marking, random: Stream): number {
    const law = this.laws[t];
    try {
      this.age = law?.aged ? checkedAge(law.aged.age, marking) : 0;
      const left = this.age > 0 ? law?.aged?.residual(random, marking, this.age) : law?.variate(random, marking);
      if (left !== undefined && left < Infinity) return left;
      throw new InputError(TOO_LARGE);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw this.drawFault(t, marking, error.message);
    }
  }

  drawFault(t: number, marking: Marking, cause = TOO_LARGE): InputError {
    return new InputError(this.rule.problem(t, marking, `its delay cannot be drawn: ${cause}`));
  }

  /** NaN if it is out of range. */
  speed(t: number, marking: Marking): number {
    const speed = this.laws[t]?.speed?.(marking) ?? 1;
    return speed >= 0 && speed < Infinity ? speed : NaN;
  }

  speedFault(t: number, marking: Marking): InputError {
    const fault = checkQuantity('rate', this.laws[t]?.speed?.(marking) ?? 1);
    return new InputError(this.rule.problem(t, marking, `the speed ${fault}`));
  }
}

function checkedAge(formula: Formula, marking: Marking): number {
  const age = evaluate(formula, marking);
  const fault = checkQuantity('rate', age);
  if (fault) throw new InputError(`its age ${fault}`);
  return age;
}
