import { COMPARISONS } from './operations';
import type { Reference, Syntax } from './syntax';
import { isSymbol, type Token } from './tokens';

// What the parser must know of brackets before it reads what is in them, and of the conditions there.

const LOGIC = ['and', 'or', 'not', 'in'];

/** The token after the brackets that open here or, if none do, the token here. */
export function afterBrackets(tokens: Token[], from: number): Token {
  let [at, depth] = [from, 0];
  for (; tokens[at].kind !== 'end'; at++) {
    const { kind, text } = tokens[at];
    if (kind === 'symbol' && '(['.includes(text)) depth++;
    else if (depth === 0) break;
    else if (kind === 'symbol' && ')]'.includes(text) && --depth === 0) return tokens[at + 1];
  }
  return tokens[at];
}

/** Whether a colon comes before the closing bracket. Without one, `sum(…)` is a define of that name. */
export function seesColon(tokens: Token[], from: number): boolean {
  for (let at = from, depth = 0; depth >= 0 && tokens[at].kind !== 'end'; at++) {
    const { kind, text } = tokens[at];
    if (kind !== 'symbol') continue;
    if (text === ':' && depth === 0) return true;
    depth += Number('([{'.includes(text)) - Number(')]}'.includes(text));
  }
  return false;
}

/** Whether square brackets open here that hold conditions, and not colours. */
export function seesCondition(tokens: Token[], from: number): boolean {
  if (!isSymbol(tokens[from], '[')) return false;
  for (let at = from + 1, depth = 0; depth >= 0 && tokens[at].kind !== 'end'; at++) {
    const { kind, text } = tokens[at];
    // A colour may have the name of one of these words.
    const isOperator = kind === 'word' && LOGIC.includes(text.toLowerCase()) && !/^[,\]+-]$/.test(tokens[at + 1].text);
    if (depth === 0 && (isOperator || (kind === 'symbol' && /^[=<>!]/.test(text)))) return true;
    if (kind === 'symbol') depth += Number('([{'.includes(text)) - Number(')]}'.includes(text));
  }
  return false;
}

/** Whether the token here is the `>` that ends a tuple, and no comparison. */
export function endsTuple(tokens: Token[], at: number): boolean {
  return isSymbol(tokens[at], '>') && (tokens[at + 1].kind === 'end' || isSymbol(tokens[at + 1], '+'));
}

/** The sides of a comparison that has one name on both. */
function twice(condition: Syntax): Reference[] | undefined {
  if (condition.kind !== 'infix' || !COMPARISONS.includes(condition.operators[0])) return undefined;
  const [left, right] = condition.operands;
  const isTwice = left.kind === 'name' && right.kind === 'name' && left.name === right.name;
  return isTwice && !left.path && !right.path ? [left, right] : undefined;
}

export function withFreeVariable(condition: Syntax): Syntax {
  const sides = twice(condition);
  return sides && 'operands' in condition
    ? { ...condition, operands: [{ ...sides[0], isFree: true }, sides[1]] }
    : condition;
}

export function withOuterNames(condition: Syntax): Syntax {
  if ('operand' in condition) return { ...condition, operand: withOuterNames(condition.operand) };
  if (!('operands' in condition)) return condition;
  const sides = twice(condition);
  const operands: Syntax[] = sides
    ? [sides[0], { ...sides[1], isOuter: true }]
    : condition.operands.map(withOuterNames);
  return { ...condition, operands };
}
