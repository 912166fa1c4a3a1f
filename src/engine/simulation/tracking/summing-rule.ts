import { evaluate } from '../../../net/expression/formula';
import { FiringRule } from '../../model/firing-rule';
import { mapFormulas } from '../../model/formulas';
import { Subtotals } from './subtotals';

/** `rule.enabled`, to the bit, with each long total worked out once however many transitions read it. */
export function enabledBySubtotals(rule: FiringRule): FiringRule['enabled'] {
  const { model } = rule;
  const subtotals = new Subtotals(model, model.places.length);
  const transitions = model.transitions.map((each) =>
    mapFormulas(each, (formula) => subtotals.shortened(formula, 'exactly')),
  );
  const { first, parts } = subtotals;
  if (parts.length === 0) return rule.enabled.bind(rule);
  const [short, variables] = [new FiringRule({ ...model, transitions }), new Float64Array(first + parts.length)];
  return (marking, into, immediateOnly) => {
    variables.set(marking);
    for (let at = 0; at < parts.length; at++) variables[first + at] = evaluate(parts[at].formula, variables);
    return short.enabled(variables, into, immediateOnly);
  };
}
