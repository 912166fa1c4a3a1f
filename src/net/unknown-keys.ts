import { distance } from 'fastest-levenshtein';
import { InputError, type Problem } from './errors';
import { listOf } from './words';

const KEYS_LISTED = 12;

/** Case, hyphens and underscores do not count, so that `max-states` leads to `maxStates`. */
function bare(key: string): string {
  return key.toLowerCase().replace(/[-_\s]/g, '');
}

/** The known word that was most likely meant. Undefined only when there are none. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  const typed = bare(word).slice(0, 100);
  const letters = (text: string): string => text.split('').sort().join('');
  const cost = (other: string): number => {
    if (other === typed) return 0;
    if (letters(other) === letters(typed)) return 0.5;
    const edits = distance(typed, other);
    return other.includes(typed) || typed.includes(other) ? Math.min(edits, 1.5 + edits / 100) : edits;
  };
  const costs = known.map((each) => cost(bare(each)));
  return known.at(costs.indexOf(costs.reduce((least, each) => Math.min(least, each), Infinity)));
}

export function unknownKey(key: string, known: readonly string[], where?: string): Problem {
  const near = nearest(key, known);
  const all = known.length > 1 && known.length <= KEYS_LISTED ? ` (the keys are ${listOf(known, KEYS_LISTED)})` : '';
  const hint = near === undefined ? 'none is taken here' : `the nearest is ${near}${all}`;
  return { code: 'unknown-key', where, message: `there is no key ${key}; ${hint}` };
}

/** So that a misspelt key is an error, and not a setting silently dropped. `where` names the object, as in `place p`. */
export function refuseUnknownKeys(given: unknown, known: readonly string[], where?: string): void {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw new InputError({ code: 'bad-option', where, message: `must be an object, with keys such as ${known[0]}` });
  }
  const unknown = Object.keys(given).filter((key) => !known.includes(key));
  if (unknown.length > 0) throw new InputError(unknown.map((key) => unknownKey(key, known, where)));
}
