import { entryAt, evaluate, type Formula } from '../expression/formula';
import { FUNCTIONS } from '../expression/operations';
import { isBranch, type Tree } from '../expression/syntax';

// The call `entry(index, first, …entries)`, which a table leaves behind when its index is not known beforehand.

export function outsideTable(index: number, first: number, size: number, table = 'its table'): string {
  const last = first + size - 1;
  const isGap = !Number.isNaN(FUNCTIONS.entry.apply(index, first, size));
  return `the index ${index} is outside ${table}, which ${isGap ? 'has no entry for it' : `runs from ${first} to ${last}`}`;
}

/** Of a formula whose value is undefined: the use of a table that is to blame, in words, if one is. */
export function badIndexIn(formula: Formula, variables: ArrayLike<number>): string | undefined {
  if (!('operands' in formula) || !Number.isNaN(evaluate(formula, variables))) return undefined;
  const { operands } = formula;
  const [head, first] = operands.slice(0, 2).map((operand) => evaluate(operand, variables));
  if (formula.kind !== 'call' || Number.isNaN(head) || (formula.name !== 'entry' && formula.name !== 'if'))
    return operands.reduce<string | undefined>((found, each) => found ?? badIndexIn(each, variables), undefined);
  if (formula.name === 'if') return badIndexIn(operands[head === 0 ? 2 : 1], variables);
  return (
    badIndexIn(entryAt(head, operands), variables) ?? outsideTable(head, first, operands.length - 2, tableOf(formula))
  );
}

/** What may leave formulas undefined, where the marking that does is not known. */
export function likelyCauses(formulas: Formula[]): string {
  const tables = new Set<string>();
  const visit = (formula: Formula): void => {
    if (formula.kind === 'constant' && formula.name) tables.add(formula.name);
    if ('operands' in formula) formula.operands.forEach(visit);
  };
  formulas.forEach(visit);
  return tables.size > 0 ? `an index outside ${[...tables].join(' or ')}, or by 0 / 0` : '0 / 0';
}

function tableOf({ operands: [, first] }: { operands: Formula[] }): string | undefined {
  return first.kind === 'constant' ? first.name : undefined;
}

/** A table over a subclass has no entry for the colours between its stretches. */
export function isGap<Leaf extends { kind: string }>(entry: Tree<Leaf>): boolean {
  return isBranch(entry) && entry.kind === 'number' && Number.isNaN(entry.value);
}
