import { roundedCell } from '../cells';
import { section, table, type Block, type Cell } from '../report';
import { meaningHash } from '../../net/meaning';
import type { Net } from '../../net/types';
import { listOf } from '../../net/words';
import { answerAt, rangeOf } from '../../experiments/point-values';
import type { ExperimentResult, PointValue } from '../../experiments/types';
import { keyOf } from '../../experiments/values';
import { pointCell, setText } from './wording';
import { POINT_SCHEMAS } from '../../options/experiments';
import { describeOptions } from '../../options/text';

/** An exact value may lie on a bound, or be a simulated constant. */
const ROUNDING = 1e-8;
/** A smaller difference is that of the arithmetic. */
const LAST_DIGITS = 1e-13;

/** A result with the net on which it ran. */
export interface NetResult {
  net: Net;
  result: ExperimentResult;
}

interface Entry {
  where: string;
  what: string;
  found: PointValue;
}

function entriesOf(result: ExperimentResult): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  const add = (key: string, entry: Entry): unknown => entries.set(JSON.stringify([key, entry.what]), entry);
  if (result.kind === 'goal') {
    add('', { where: 'the goal', what: result.parameter, found: { value: result.doubtful ? null : result.value } });
  } else if (result.kind === 'sweep') {
    for (const point of result.points) {
      for (const what of Object.keys(point.measures)) {
        add(keyOf(point.set), { where: setText(point.set), what, found: answerAt(point, what) });
      }
    }
  } else {
    for (const [measure, ranked] of Object.entries(result.sensitivities)) {
      for (const { parameter, elasticity } of ranked) {
        add(parameter, { where: parameter, what: `elasticity of ${measure}`, found: { value: elasticity } });
      }
    }
  }
  return entries;
}

/** Whether the two intervals have a value in common, when either was simulated or bounded. */
function overlap(a: PointValue, b: PointValue): string {
  const [ours, theirs] = [rangeOf(a), rangeOf(b)];
  if (!ours || !theirs || (a.low === undefined && b.low === undefined)) return '';
  const reaches = (high: number, low: number): boolean => high >= low || low - high <= ROUNDING * Math.abs(high);
  return reaches(ours[1], theirs[0]) && reaches(theirs[1], ours[0]) ? 'yes' : 'no';
}

/** How the other run's net differs from this one's. */
function describeChanges(net: Net, other: Net): string {
  if (meaningHash(net) === meaningHash(other)) return 'Both runs had the same net.';
  const own = new Map(net.parameters.map(({ name, value }) => [name, value]));
  const changed = other.parameters.filter(({ name, value }) => (own.get(name) ?? value) !== value);
  const parameters = other.parameters.map((each) => ({ ...each, value: own.get(each.name) ?? each.value }));
  const values = changed.map(({ name, value }) => `${name} = ${value} (here ${own.get(name) ?? ''})`);
  const rest = meaningHash({ ...other, parameters }) === meaningHash(net) ? [] : ['other elements or measures'];
  return `The other run had ${listOf([...values, ...rest])}.`;
}

/** How the other run's method and options differ from this one's, if they do. */
function describeSettings(result: ExperimentResult, other: ExperimentResult): string | undefined {
  const [ours, theirs] = [result, other].map((each) =>
    [
      each.run,
      ...describeOptions(POINT_SCHEMAS[each.run].options, each.options),
      ...(each.kind === 'goal' ? [`for ${each.target}`] : []),
    ].join(', '),
  );
  return ours === theirs ? undefined : `The other ran "${theirs}", and this one "${ours}".`;
}

/** A row for each figure that both runs have. */
export function comparisonSection({ net, result }: NetResult, other: NetResult): Block {
  const others = entriesOf(other.result);
  const rows = [...entriesOf(result)].flatMap(([key, { where, what, found }]): Cell[][] => {
    const theirs = others.get(key)?.found;
    if (!theirs || (result.kind === 'sweep' && found.value === null && theirs.value === null)) return [];
    const [ours, base] = [found.value ?? NaN, theirs.value ?? NaN];
    const difference = Math.abs(ours / base - 1) < LAST_DIGITS ? 0 : ours - base;
    const [absolute, relative] = [difference, (100 * difference) / Math.abs(base)].map((each) =>
      Number.isFinite(each) ? roundedCell(each, 3) : undefined,
    );
    return [[where, what, relative, pointCell(found), pointCell(theirs), absolute, overlap(found, theirs)]];
  });
  if (rows.length === 0) return section('Comparison', [], { hint: 'The two runs have no point in common.' });
  const headings = ['at', 'figure', 'change (%)', 'this run', 'other run', 'difference', 'intervals overlap'];
  const filled = headings.map((_, at) => rows.some((row) => (row[at] ?? '') !== ''));
  const kept = <Item>(row: Item[]): Item[] => row.filter((_, at) => filled[at]);
  const hint = [describeChanges(net, other.net), describeSettings(result, other.result)].join(' ').trim();
  return section('Comparison', [table('Comparison', kept(headings), rows.map(kept))], { hint });
}
