import { InputError, MethodError, unlessInvalid } from '../../../net/errors';
import {
  call,
  constant,
  evaluate,
  infix,
  readsTime,
  substituteTime,
  variable,
  type Formula,
} from '../../../net/expression/formula';
import { rangeOf } from '../../../net/expression/interval';
import { remembered } from '../../../net/groups';
import { checkQuantity } from '../../../net/quantities';
import type { FiringRule } from '../../model/firing-rule';
import type { Delay, Marking } from '../../model/model';
import { aged } from '../../stats/derived';
import { distributionOf, type Distribution } from '../../stats/distributions';

/** A general transition with the values that its delay's parameters and age had when a clock was drawn. */
export interface Law {
  id: number;
  transition: number;
  distribution: Distribution;
}

const NEW = constant(0);

/** What is read when a clock is drawn, its age first. The variable of a density is the delay itself. */
function readAtDraw({ distribution, arguments: all, aged: age = NEW }: Delay): Formula[] {
  return [age, ...(distribution === 'expoly' ? [] : all)];
}

export function isDrawnAlike(delay: Delay): boolean {
  return readAtDraw(delay).every(({ kind }) => kind === 'constant');
}

/** The laws of a net's clocks, each made once. */
export class Laws {
  readonly readsNow: boolean;
  private readonly known = new Map<string, Law>();

  constructor(private readonly rule: FiringRule) {
    this.readsNow = rule.model.transitions.some(
      ({ delay }) => delay && readAtDraw(delay).some((each) => readsTime(each)),
    );
  }

  /** The time may be read only to tell the start from all that follows, as in `aged if(now = 0, 20000, 0)`. */
  of(t: number, marking: Marking, atStart: boolean): Law {
    const { rule, known } = this;
    const delay = rule.model.transitions[t].delay as Delay;
    const refusal = (message: string): MethodError =>
      new MethodError({ ...rule.problem(t, marking, message), advice: [{ run: 'simulate' }] });
    const formulas = readAtDraw(delay).map((each) =>
      atStart ? substituteTime(each, () => NEW) : afterStart(each, marking),
    );
    if (formulas.some((each) => readsTime(each)))
      throw refusal('an exact solution cannot take a delay that changes with the time now');
    const [age, ...values] = formulas.map((each) => evaluate(each, marking));
    return remembered(known, [t, age, ...values].join(), () => {
      const mistake = ({ message }: { message: string }): never => {
        throw new InputError(rule.problem(t, marking, message));
      };
      const fault = checkQuantity('rate', age);
      if (fault) mistake({ message: `the age ${fault}` });
      const given = delay.distribution === 'expoly' ? delay : { ...delay, arguments: values.map(constant) };
      const distribution = aged(
        unlessInvalid(() => distributionOf(given), mistake),
        age,
      );
      if (!distribution) throw refusal('its delay is never, or hardly ever, longer than its age');
      if (this.readsNow && distribution.cdf(0) > 0)
        throw refusal('an exact solution cannot take a delay of 0 beside one that reads the time now');
      return { id: known.size, transition: t, distribution };
    });
  }
}

/** The formula with each part settled that is the same at all times above 0. */
function afterStart(formula: Formula, marking: Marking): Formula {
  if (!('operands' in formula) || formula.kind === 'total' || !readsTime(formula)) return formula;
  const later = substituteTime(formula, () => variable(marking.length));
  const [low, high] = rangeOf(later, [...marking, Number.MIN_VALUE], [...marking, Infinity]);
  if (low === high) return constant(low);
  const operands = formula.operands.map((each) => afterStart(each, marking));
  return formula.kind === 'infix' ? infix(operands, formula.operators) : call(formula.name, operands);
}
