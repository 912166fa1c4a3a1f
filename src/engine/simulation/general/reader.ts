import { evaluate, variablesOf, type Formula } from '../../../net/expression/formula';
import type { Marking } from '../../model/model';
import { formulaSource, instantiate } from '../../model/source';

export type Reader = (marking: Marking) => number;

/** Engines do not optimise the code of a formula that reads more variables. */
const LONG = 512;

/** What `evaluate` gives, several times as fast where code may be generated. */
export function readerOf(formula: Formula): Reader {
  if (formula.kind === 'constant') return () => formula.value;
  if (formula.kind === 'variable') return (marking) => marking[formula.index];
  const long = variablesOf(formula).size > LONG ? sumReader(formula) : undefined;
  if (long) return long;
  const generated = instantiate(`return (m) => ${formulaSource(formula, (place) => `m[${place}]`)};`);
  return (generated as Reader | undefined) ?? ((marking) => evaluate(formula, marking));
}

function sumReader(formula: Formula): Reader | undefined {
  if (formula.kind !== 'infix' || formula.operators.some((operator) => operator !== '+')) return undefined;
  const places = Int32Array.from(formula.operands, (each) => (each.kind === 'variable' ? each.index : -1));
  const others = formula.operands.map((each) => (each.kind === 'variable' ? undefined : sumReader(each)));
  return (marking) => {
    let sum = 0;
    for (let k = 0; k < places.length; k++)
      sum += places[k] >= 0 ? marking[places[k]] : (others[k]?.(marking) ?? evaluate(formula.operands[k], marking));
    return sum;
  };
}
