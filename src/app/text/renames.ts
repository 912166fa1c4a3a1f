import { isFunctionName } from '../../net/expression/operations';
import { quoteName, tokenize } from '../../net/expression/tokens';
import { TIMING_CLAUSES } from '../../net/timing-clauses';
import { openTerm, wantsTransition } from '../expression/terms';
import { headOf, NAME, type Block, type ScopedStatement } from './blocks';

// A rename must also reach lines that are half typed, so what a name stands for is told from its neighbours.

const TOKEN = new RegExp(String.raw`//.*|[\d.]+(?:[eE][-+]?\d+)?|${NAME}|->|\S`, 'gsu');
const IS_NAME = new RegExp(`^(?:${NAME})$`, 'u');
const BAGS = ['transition', 'inhibit', 'read', 'reset'];
const WITHOUT_NAMES = [
  'caveat',
  ...Object.entries(TIMING_CLAUSES).flatMap(([key, form]) => ('words' in form ? key : [])),
];

/** Places and transitions have names of their own, and all else shares the bare ones. */
function familyOf(keyword: string): string {
  return keyword === 'place' || keyword === 'transition' ? keyword : 'bare';
}

/**
 * The new names, as the net or a module sees them, by family and old name. A name that the user had begun to give the same element in the text counts
 * as an old one.
 */
export function renamesBetween(
  before: Map<string, ScopedStatement>,
  after: Map<string, ScopedStatement>,
  shown: Block[],
  module: string | undefined,
): Map<string, string> {
  const typed = new Map(shown.map(({ id, line }) => [id, line]));
  const [begun, done] = [new Map<string, string>(), new Map<string, string>()];
  const all = [...before.values()];
  const own = all.filter((each) => each.module === module);
  const taken = new Set(own.map(({ text }) => keyOf(text)));
  const inherited = all.filter(
    (each) => each.module === undefined && keyOf(each.text).startsWith('bare ') && !taken.has(keyOf(each.text)),
  );
  for (const { id, text } of [...own, ...inherited]) {
    const name = headOf(after.get(id)?.text ?? '')?.name;
    if (name === undefined || name === headOf(text)?.name) continue;
    done.set(keyOf(text), name);
    const key = keyOf(typed.get(id) ?? text);
    if (!taken.has(key)) begun.set(key, name);
  }
  return new Map([...begun, ...done]);
}

function keyOf(line: string): string {
  const head = headOf(line);
  return head ? `${familyOf(head.keyword)} ${head.name}` : '';
}

export function withRenames(line: string, renames: Map<string, string>): string {
  const statement = headOf(line)?.keyword;
  if (renames.size === 0 || statement === undefined) return line;
  let [clause, depth]: [string[], number] = [[], 0];
  return line.replace(TOKEN, (token: string, offset: number) => {
    const before = clause.join(' ');
    const keyword = clause.at(0)?.toLowerCase() ?? '';
    const isBag = BAGS.includes(keyword);
    // In a bag, angle brackets hold a tuple.
    if ('([{'.includes(token) || (token === '<' && isBag && depth === 0)) depth++;
    else if (')]}'.includes(token) || (token === '>' && isBag && isInTuple(clause))) depth--;
    if (token === ';') [clause, depth] = [[], 0];
    else clause.push(token);
    if (clause.length < 2 || !IS_NAME.test(token) || clause.at(-2) === '.' || WITHOUT_NAMES.includes(keyword))
      return token;
    const isDeclared = clause.length === 2 && statement !== 'fact' && !line.slice(0, offset).includes(';');
    // A define is called as a function is, and keeps out of the way of one.
    const after = /^\s*([({])/.exec(line.slice(offset + token.length))?.[1];
    const isCall =
      after === '{' || (after === '(' && !isDeclared && (isFunctionName(token) || /^delay$/i.test(before)));
    const family = isDeclared ? familyOf(statement) : familyAfter(before, keyword, depth);
    const name = isCall ? undefined : renames.get(`${family} ${tokenize(token)[0].text}`);
    return name === undefined ? token : quoteName(name);
  });
}

function familyAfter(before: string, keyword: string, depth: number): string {
  if ((BAGS.includes(keyword) && depth === 0) || before.endsWith('#')) return 'place';
  const term = openTerm(`${before} `);
  return (keyword === 'restarts' && depth === 0) || (term && wantsTransition(term)) ? 'transition' : 'bare';
}

/** Whether the last bracket that is open is a tuple's. */
function isInTuple(tokens: string[]): boolean {
  const count = (brackets: string): number => tokens.filter((token) => brackets.includes(token)).length;
  return count('([{') === count(')]}') && tokens.lastIndexOf('<') > tokens.lastIndexOf('>');
}
