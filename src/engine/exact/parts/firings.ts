import { MethodError } from '../../../net/errors';
import { constant, type Formula } from '../../../net/expression/formula';
import type { Impulse, QueryOf } from '../../../net/query';
import { FiringRule } from '../../model/firing-rule';
import type { Model } from '../../model/model';
import { sumBy } from '../../numerics/arithmetic';
import { askedSource, isPunctual, numberOf } from './asked';
import type { Moment, Reading } from './courses';
import { Product } from './product';
import type { Split } from './split';

/** Multiplications that the solution of a small part is taken to cost. */
const SMALL_WORK = 2e6;

/**
 * What the firings of transitions without a rate add up. A firing at a random instant finds its own part as that part's
 * firings do, and every other part as it is at that time.
 */
export function overFirings(
  split: Split,
  query: QueryOf<'impulse-rate' | 'impulse-total'>,
): (moment: Moment) => number {
  const isTotal = query.observation === 'impulse-total';
  const readings = query.impulses.map((impulse) => rateOf(split, impulse, isTotal));
  return (moment) =>
    sumBy(readings, (each) => (isTotal ? moment.courses.integralOf(each)(moment.time ?? NaN) : each.at(moment)));
}

function rateOf(split: Split, { transition, value }: Impulse, isTotal: boolean): Reading {
  const members = split.partsFor([value], [transition]);
  const firing = members.filter(({ transitions }) => transitions.includes(transition));
  const [own, others] = [firing.at(0), members.filter((each) => !firing.includes(each))];
  if (!own || own.copies > 1 || firing.length > 1 || split.gateValues.before(value) !== value)
    throw new MethodError('independent parts cannot give what these firings read');
  const { model, part } = own;
  if (
    (isPunctual(model) && (isTotal || others.some((each) => isPunctual(each.model)))) ||
    (isTotal && startsVanishing(model))
  )
    throw new MethodError('independent parts cannot give what is read at firings that may fall on a given instant');
  const t = own.transitions.indexOf(transition);
  const weightOf = (formula: Formula): ((moment: Moment) => number) =>
    numberOf(
      part.asked.ask({ observation: 'impulse-rate', statistic: 'mean', impulses: [{ transition: t, value: formula }] }),
    );
  const rate = weightOf(constant(1));
  const atFiring = askedSource(model, part.asked, (formula) => {
    const weight = weightOf(formula);
    return (moment) => weight(moment) / rate(moment);
  });
  const source = part.listing.found ? { ...atFiring, work: SMALL_WORK } : atFiring;
  const mean = new Product(split.model.initial, [{ copies: 1, changes: own.changes, source }, ...others]).meanOf(value);
  return { ...mean, parts: [...mean.parts, source], at: (moment) => rate(moment) && rate(moment) * mean.at(moment) };
}

export function startsVanishing(model: Model): boolean {
  if (model.transitions.every(({ priority }) => priority === 0)) return false;
  const rule = new FiringRule(model);
  return model.transitions.some(({ priority }, t) => priority > 0 && rule.intensity(t, model.initial) !== 0);
}
