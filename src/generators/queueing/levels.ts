import { MAX_LEVEL, type BirthDeath } from '../../engine/queueing/birth-death';
import { InputError } from '../../net/errors';
import { evaluate } from '../../net/expression/formula';
import { countOf, formatCount, formatNumber } from '../../net/numbers';
import { isGiven, limitAt, mistakeAt, nonNegativeAt, numberIn, type Spot } from './given';
import { compileClause } from './times';
import type { QueueInput } from './types';

const MAX_LISTED = 10_000;

interface Rates {
  at: (level: number) => number;
  /** As an expression in `#jobs`. */
  source: string;
  /** How many, if they are a list. */
  count?: number;
}

/** A birth-death process, and the same in the net's notation. */
export function readLevels(input: QueueInput): { process: BirthDeath; text: string } {
  const births = ratesOf('births', input.births);
  const deaths = ratesOf('deaths', input.deaths);
  const given = limitAt({ where: 'capacity', field: 'capacity' }, input.capacity, MAX_LEVEL);
  const capacity = given < Infinity ? given : (births.count ?? deaths.count ?? Infinity);
  for (const [field, { count = capacity }] of Object.entries({ births, deaths })) {
    if (count === capacity) continue;
    const levels = field === 'births' ? `0 to ${capacity - 1}` : `1 to ${capacity}`;
    const message = `there are ${formatCount(count)}, but levels ${levels} need ${countOf(capacity, 'rate')}`;
    throw new InputError({ where: field, field, message });
  }
  const text = [
    'title "Birth-death process"',
    `place jobs${capacity < Infinity ? `; capacity ${capacity}` : ''}`,
    `transition birth: -> jobs; rate ${births.source}`,
    `transition death: jobs -> ; rate ${deaths.source}`,
    'measure empty = P{#jobs = 0}',
    'measure utilisation = P{#jobs > 0}',
    'measure jobs = E{#jobs}',
    'measure throughput = X{death}',
    'measure response = jobs / throughput',
  ].join('\n');
  return { process: { birth: births.at, death: deaths.at, capacity }, text };
}

/** A list of births starts at level 0, and one of deaths at level 1. */
function ratesOf(field: 'births' | 'deaths', text: string | undefined): Rates {
  const spot = { where: field, field };
  if (!isGiven(text)) {
    throw mistakeAt(spot, 'they are missing; give a list of rates, or an expression in the level n');
  }
  const first = field === 'births' ? 0 : 1;
  const list = listIn(spot, text.trim());
  const source = list
    ? list.map((rate, at) => `${rate} * (#jobs = ${at + first})`).join(' + ')
    : text.trim().replace(/(?<!#)\bn\b/g, '#jobs');
  const formula = list ? undefined : compileClause(spot, `rate ${source}`).rate;
  const at = (level: number): number => {
    const rate = formula ? evaluate(formula, [level]) : (list?.[level - first] ?? 0);
    if (rate > 0 || (rate === 0 && field === 'births')) return rate;
    const demand = field === 'births' ? '0 or more' : 'above 0';
    throw mistakeAt(spot, `the rate at level ${level} is ${formatNumber(rate)}, and must be ${demand}`);
  };
  if (at(first) === Infinity) throw mistakeAt(spot, `the rate at level ${first} is infinite`);
  return { at, source, count: list?.length };
}

/** Undefined for an expression, which a single number is too. Between semicolons, a comma is a decimal mark. */
function listIn(spot: Spot, text: string): number[] | undefined {
  const semicolons = text.includes(';');
  const items = (semicolons ? text.replaceAll(',', '.') : text).split(/[\s,;]+/).filter(Boolean);
  const isList = semicolons || (items.length > 1 && items.every((item) => !Number.isNaN(numberIn(item))));
  if (!isList) return undefined;
  if (items.length > MAX_LISTED) {
    throw mistakeAt(spot, `a list holds ${formatCount(MAX_LISTED)} rates at most; use an expression`);
  }
  if (!semicolons && /\d,\d/.test(text) && (/\s/.test(text) || (items.length === 2 && !text.includes('.')))) {
    throw mistakeAt(spot, 'a comma between digits is in doubt here; write 0.5 1.5, or 0,5; 1,5');
  }
  return items.map((item) => nonNegativeAt(spot, item));
}
