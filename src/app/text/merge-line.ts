import { QUOTED, splitComment } from './blocks';

const CLAUSE = new RegExp(`(?:${QUOTED}|[^;])+`, 'g');
const COMMENT = '//';

/**
 * A line that the user is changing, with a change that was made elsewhere: from the first of the `bases` to `theirs`.
 * The other base is the same statement as the user had spelt it. Undefined if both changed one clause.
 */
export function mergeLine(ours: string, bases: string[], theirs: string): string | undefined {
  const [merged, wanted, base, spelt] = [ours, theirs, ...bases].map(clausesIn);
  let hasChanged = false;
  for (const key of new Set([...base.keys(), ...wanted.keys()])) {
    const agree = (one: Map<string, string>, other: Map<string, string>): boolean =>
      one.get(key)?.replace(/\s+/g, ' ').trim() === other.get(key)?.replace(/\s+/g, ' ').trim();
    if (agree(base, wanted) || agree(merged, wanted)) continue;
    if (!agree(merged, base) && !agree(merged, spelt)) return undefined;
    merged.set(key, wanted.get(key) ?? '');
    hasChanged = true;
  }
  if (!hasChanged) return ours;
  const clauses = [...merged].flatMap(([key, text]) => (key === COMMENT || text === '' ? [] : [text]));
  return clauses.join(';') + (merged.get(COMMENT) ?? '');
}

/** By their keywords. The part before the first clause has none. */
function clausesIn(line: string): Map<string, string> {
  const [code, comment] = splitComment(line);
  const clauses = new Map<string, string>();
  for (const [index, clause] of (code.match(CLAUSE) ?? []).entries()) {
    const key = index === 0 ? '' : (/\w+/.exec(clause)?.[0].toLowerCase() ?? clause);
    clauses.set(key, clauses.has(key) ? `${clauses.get(key)};${clause}` : clause);
  }
  return comment === '' ? clauses : clauses.set(COMMENT, comment);
}
