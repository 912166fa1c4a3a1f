import { binary, infix, constant, constantOf, variable, type Formula } from '../../net/expression/formula';
import { remembered } from '../../net/groups';
import { stateQuery } from '../../net/query';
import type { Model } from '../model/model';

/**
 * Gives each `1 - P{c}` the query `P{NOT c}`. A rare-event run would otherwise not know what to steer towards.
 */
export function withComplements(model: Model): Model {
  const queries = [...model.queries];
  const complements = new Map<number, Formula>();
  const complementOf = (formula: Formula): Formula | undefined => {
    if (formula.kind !== 'variable') return undefined;
    const query = model.queries.at(formula.index);
    if (query?.observation !== 'state' || query.statistic !== 'probability') return undefined;
    const opposite = stateQuery(binary(query.value, '=', constant(0)));
    return remembered(complements, formula.index, () => variable(queries.push(opposite) - 1));
  };
  const rewrite = (formula: Formula): Formula => {
    if (!('operands' in formula)) return formula;
    const operands = formula.operands.map(rewrite);
    if (formula.kind !== 'infix') return { ...formula, operands };
    const { operators } = formula;
    const complement = constantOf(operands[0]) === 1 && operators[0] === '-' && complementOf(formula.operands[1]);
    if (!complement) return { ...formula, operands };
    return operands.length === 2 ? complement : infix([complement, ...operands.slice(2)], operators.slice(1));
  };
  const measures = model.measures.map((measure) => ({ ...measure, formula: rewrite(measure.formula) }));
  return { ...model, measures, queries };
}
