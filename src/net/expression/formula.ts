import { FUNCTIONS, OPERATORS, type FunctionName, type Operator } from './operations';

/**
 * An expression with its names resolved and its constants folded. A variable indexes the vector that the formula is
 * read on: a marking or, at the top of a measure, the values of the terms.
 */
export type Formula =
  /** The first index of an `entry` has the `name` of its table. */
  | { kind: 'constant'; value: number; name?: string }
  | { kind: 'variable'; index: number }
  | TimeLeaf
  | DataNode
  | { kind: 'infix'; operands: Formula[]; operators: Operator[] }
  | { kind: 'call'; name: FunctionName; operands: Formula[] };

/**
 * A schedule of the net, by its index, or the time. It is neither a constant nor a place, and has no value until
 * `substituteTime` gives it one, so an analysis that knows nothing of time finds the formula undefined.
 */
export type TimeLeaf = { kind: 'schedule'; schedule: number } | { kind: 'now' };

export function isTimeLeaf(node: { kind: string }): node is TimeLeaf {
  return node.kind === 'schedule' || node.kind === 'now';
}

/** What only a run with the fields of its tokens can read. As a time leaf is, it is undefined for any other analysis. */
export type DataNode =
  /**
   * One number of a token: of the transition's record variable with this index or, if it is negative, of the token that
   * a total is at. In the order of a queue it is 0.
   */
  | { kind: 'field'; token: number; slot: number; whole?: true }
  /** One of the draws that were taken for a new token. */
  | { kind: 'draw'; draw: number }
  | { kind: 'serial' }
  /** The sum over a place's tokens. The operands are its variable and the body. `token` is -1, within a total -2, …. */
  | { kind: 'total'; token: number; operands: Formula[] };

export function isDataNode(node: { kind: string }): node is DataNode {
  return node.kind === 'field' || node.kind === 'draw' || node.kind === 'serial' || node.kind === 'total';
}

/** Whether the marking does not give its value. */
export function isOpaque(node: { kind: string }): node is TimeLeaf | DataNode {
  return isTimeLeaf(node) || isDataNode(node);
}

/** Whether it reads more of tokens than their number. */
export function readsData(formula: Formula): boolean {
  return isDataNode(formula) || ('operands' in formula && formula.operands.some(readsData));
}

export function constant(value: number): Formula {
  return { kind: 'constant', value };
}

export function variable(index: number): Formula {
  return { kind: 'variable', index };
}

export function infix(operands: Formula[], operators: Operator[]): Formula {
  return fold({ kind: 'infix', operands, operators }, operands);
}

export function binary(left: Formula, operator: Operator, right: Formula): Formula {
  return infix([left, right], [operator]);
}

export function call(name: FunctionName, operands: Formula[]): Formula {
  if (name === 'entry' && operands[0].kind === 'constant') return entryAt(operands[0].value, operands);
  return fold({ kind: 'call', name, operands }, operands);
}

/** The entry that the call `entry` with these operands has at an index. */
export function entryAt(index: number, operands: Formula[]): Formula {
  const position = FUNCTIONS.entry.apply(index, constantOf(operands[1]) ?? NaN, operands.length - 2);
  return Number.isNaN(position) ? constant(NaN) : operands[position + 2];
}

function fold(formula: Formula, operands: Formula[]): Formula {
  return operands.every((operand) => operand.kind === 'constant') ? constant(evaluate(formula, [])) : formula;
}

/** The value of a formula that reads no variable. */
export function constantOf(formula: Formula): number | undefined {
  return formula.kind === 'constant' ? formula.value : undefined;
}

/** Whether the formula's only values are 0, 1 and NaN. */
export function isCondition(formula: Formula): boolean {
  return formula.kind === 'infix' && !'+-*/^'.includes(formula.operators[formula.operators.length - 1]);
}

export function asCondition(formula: Formula): Formula {
  return isCondition(formula) ? formula : binary(formula, '!=', constant(0));
}

export function evaluate(formula: Formula, variables: ArrayLike<number>): number {
  if (formula.kind === 'constant') return formula.value;
  if (formula.kind === 'variable') return variables[formula.index];
  if (formula.kind !== 'infix' && formula.kind !== 'call') return NaN;
  const { operands } = formula;
  let value = evaluate(operands[0], variables);
  if (formula.kind === 'infix') {
    for (let i = 1; i < operands.length; i++) {
      value = OPERATORS[formula.operators[i - 1]](value, evaluate(operands[i], variables));
    }
    return value;
  }
  const { arity, apply } = FUNCTIONS[formula.name];
  if (typeof arity === 'number') {
    const second = arity > 1 ? evaluate(operands[1], variables) : 0;
    return apply(value, second, arity > 2 ? evaluate(operands[2], variables) : 0);
  }
  if (arity === 'table') return evaluate(entryAt(value, operands), variables);
  for (let i = 1; i < operands.length; i++) value = apply(value, evaluate(operands[i], variables));
  return value;
}

/** Adds the indices of the variables that the formula reads to `found`. */
export function variablesOf(formula: Formula, found = new Set<number>()): Set<number> {
  if (formula.kind === 'variable') found.add(formula.index);
  else if ('operands' in formula) for (const operand of formula.operands) variablesOf(operand, found);
  return found;
}

/** The formula with some of its variables replaced, and constants folded again. */
export function substitute(formula: Formula, replacement: (index: number) => Formula | undefined): Formula {
  return replaceLeaves(formula, (leaf) => (leaf.kind === 'variable' ? replacement(leaf.index) : undefined));
}

/** Likewise for schedules and the time. A formula that reads neither stays the same object. */
export function substituteTime(formula: Formula, replacement: (leaf: TimeLeaf) => Formula | undefined): Formula {
  if (!readsTime(formula)) return formula;
  return replaceLeaves(formula, (leaf) => (isTimeLeaf(leaf) ? replacement(leaf) : undefined));
}

/** A total is no leaf: its place and its body are gone through. */
export function replaceLeaves(formula: Formula, replacement: (leaf: Formula) => Formula | undefined): Formula {
  if (!('operands' in formula)) return replacement(formula) ?? formula;
  const operands = formula.operands.map((operand) => replaceLeaves(operand, replacement));
  if (formula.kind === 'total') return { ...formula, operands };
  return formula.kind === 'infix' ? infix(operands, formula.operators) : call(formula.name, operands);
}

export function timeLeavesOf(formula: Formula): TimeLeaf[] {
  if ('operands' in formula) return formula.operands.filter((each) => readsTime(each)).flatMap(timeLeavesOf);
  return isTimeLeaf(formula) ? [formula] : [];
}

/** Whether it reads a schedule or the time or, given `kind`, that one. */
export function readsTime(formula: Formula, kind?: TimeLeaf['kind']): boolean {
  if ('operands' in formula) return formula.operands.some((each) => readsTime(each, kind));
  return kind ? formula.kind === kind : isTimeLeaf(formula);
}

/** Whether the formula is a whole number whenever its variables are. */
export function isWhole(formula: Formula): boolean {
  if (formula.kind === 'constant') return Number.isSafeInteger(formula.value);
  if (formula.kind === 'variable' || isCondition(formula)) return true;
  if (formula.kind === 'field') return formula.whole === true;
  if (!('operands' in formula)) return formula.kind === 'serial';
  const { operands } = formula;
  if (formula.kind === 'total') return isWhole(operands[1]);
  if (formula.kind === 'infix')
    return formula.operators.every((each) => '+-*'.includes(each)) && operands.every(isWhole);
  if (formula.name === 'floor' || formula.name === 'ceil' || formula.name === 'round') return true;
  if (formula.name === 'if') return operands.slice(1).every(isWhole);
  if (formula.name === 'entry') return operands.slice(2).every(isWhole);
  return ['min', 'max', 'abs', 'mod'].includes(formula.name) && operands.every(isWhole);
}

/** The parts of a condition that must all hold. */
export function conjuncts(formula: Formula): Formula[] {
  return formula.kind === 'infix' && formula.operators[0] === 'and' ? formula.operands.flatMap(conjuncts) : [formula];
}
