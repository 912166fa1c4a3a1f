import type { Formula } from '../../net/expression/formula';
import { quoteName } from '../../net/expression/tokens';
import type { Model, RecordVariable } from './model';

/** The first thing that the formula reads of the tokens' data, such as `j.size`. `binds` are the variables that it may read. */
export function dataReadBy(
  formula: Formula,
  places: Model['places'],
  binds: RecordVariable[] = [],
  totals: number[] = [],
): string | undefined {
  if (formula.kind === 'field') {
    const { token, slot } = formula;
    const { name, queue } = places[token < 0 ? totals[-1 - token] : binds[token].place];
    const field = queue?.record.slots[slot].name ?? '';
    return token < 0 ? `${field} of the tokens in ${quoteName(name)}` : `${quoteName(binds[token].name)}.${field}`;
  }
  if (!('operands' in formula)) return undefined;
  const [first] = formula.operands;
  const around = formula.kind === 'total' && first.kind === 'variable' ? [...totals, first.index] : totals;
  for (const operand of formula.operands) {
    const found = dataReadBy(operand, places, binds, around);
    if (found !== undefined) return found;
  }
  return undefined;
}
