import type { ConstraintFamily } from '../engine/bounds/program';
import type { Interval } from '../engine/simulation/types';
import type { BoundsProgress, BoundsResult, ConstraintLine, MeasureBounds } from '../jobs/bounds/types';
import { countOf, formatBounds, formatCount, formatEstimate, formatSeconds } from '../net/numbers';
import { listNames } from '../net/words';
import {
  facts,
  note,
  notice,
  present,
  remarks,
  section,
  table,
  type Cell,
  type Report,
  type Row,
  type Section,
} from './report';

/** In the order in which they are listed. */
const FAMILIES: Record<ConstraintFamily, { title: string; meaning: string }> = {
  fact: { title: 'Facts', meaning: 'What you stated.' },
  utilisation: { title: 'Utilisation law', meaning: 'Throughput is the busy servers divided by the mean delay.' },
  range: { title: 'Place bounds', meaning: 'No mean passes the largest value that a marking can give.' },
  state: { title: 'State equation', meaning: 'Mean tokens are the initial tokens plus σ firings of each transition.' },
  flow: { title: 'Flow balance', meaning: 'Tokens leave a place as fast as they come, unless they pile up.' },
  routing: {
    title: 'Routing ratios',
    meaning: 'A free choice, or a draw of output bags, divides firings in fixed shares.',
  },
  upper: { title: 'Upper enabling inequalities', meaning: 'No more servers are busy than each input allows.' },
  lower: {
    title: 'Lower enabling inequalities',
    meaning: 'Well-filled inputs keep servers busy, and never wait for an immediate transition.',
  },
  preselection: {
    title: 'Preselection',
    meaning: 'Transitions that are never enabled together divide the tokens of a place.',
  },
  trap: { title: 'Traps', meaning: 'A trap that has a token keeps one.' },
  siphon: {
    title: 'Siphons',
    meaning: 'An empty siphon stays empty, so one that feeds a live transition has a token.',
  },
  expression: { title: 'Expressions', meaning: 'These tie the means of guards, rates and measures to mean tokens.' },
};

const METHODS: Record<BoundsResult['method'], string> = {
  plain: 'Linear program',
  symmetric: 'Linear program on the coloured net, by symmetry',
  unfolded: 'Linear program on the unfolded net',
};

export const SIDES = { high: 'Upper bound', low: 'Lower bound' };
export type Side = keyof typeof SIDES;

/** For the error of a solver's value. */
const TOLERANCE = 1e-6;

/** Values to show beside the bounds. An exact one is an interval of no width. */
export interface Beside {
  kind: 'Exact' | 'Simulated';
  values: Map<string, Interval>;
}

interface BoundsView {
  beside?: Beside;
  /** The bounds whose binding constraints are listed. Without any, a table names each measure's bottleneck. */
  explained?: [measure: string, side: Side][];
}

export function describeProgress({ done, total }: BoundsProgress): string {
  return `Measure ${formatCount(done + 1)} of ${formatCount(total)}`;
}

export function boundsReport(result: BoundsResult, { beside, explained = [] }: BoundsView = {}): Report {
  const { method, program, seconds, assumptions, constraints, warnings } = result;
  const measures = Object.entries(result.measures);
  const rows = measures.map(([name, each]): Cell[] => {
    const { low, high } = formatBounds(each);
    const between = beside ? [besideCell(beside.values.get(name))] : [];
    return [name, { text: low, data: [each.low] }, ...between, { text: high, data: [each.high] }];
  });
  const outside = measures.filter(([name, each]) => isOutside(each, beside?.values.get(name))).map(([name]) => name);
  const size = `${countOf(program.variables, 'variable')}, ${countOf(program.constraints, 'constraint')}`;
  const setBy = measures.map(([name, each]) => [name, listNames(limiting(each, 'high'), 4)]);
  const assumed = assumptions.map((line) => [line]);
  return {
    title: 'Bounds',
    warnings,
    marked: explained.length === 1 ? result.measures[explained[0][0]].bottleneck?.[explained[0][1]] : undefined,
    blocks: present([
      beside &&
        outside.length > 0 &&
        notice(
          'warning',
          `The ${beside.kind.toLowerCase()} value of ${listNames(outside)} lies outside its bounds. ` +
            `Check what you took on trust${beside.kind === 'Simulated' ? ', or simulate for longer' : ''}.`,
        ),
      section('Bounds in the long run', [
        table('Bounds', present(['Measure', 'Lower', beside?.kind, 'Upper']), rows, { id: 'bounds' }),
        ...remarks(measures.map(([name, { reason }]) => [name, reason])),
        { ...note(`${METHODS[method]}: ${size}, ${formatSeconds(seconds)}.`), id: 'program' },
      ]),
      explained.length === 0 && table('Bottlenecks', ['Measure', 'Upper bound set by'], setBy),
      ...explained.map(([name, side]) => bottleneckSection(name, result.measures[name], side, constraints ?? [])),
      constraints && constraintSection(constraints),
      section(`Assumptions (${assumptions.length})`, [table('Assumptions', ['Assumption'], assumed, { list: true })], {
        fold: 'closed',
      }),
    ]),
  };
}

function besideCell(found: Interval | undefined): Cell {
  if (!found || found.low === found.high) return found?.value;
  const { value, low, high } = formatEstimate(found);
  return { text: value, detail: `${low} to ${high}`, data: [found.value] };
}

/** A simulated value gets twice its interval, since a bound is often met exactly. */
function isOutside({ low, high }: MeasureBounds, found: Interval | undefined): boolean {
  if (!found) return false;
  const slack = found.high - found.low + TOLERANCE * Math.abs(found.value) + 1e-12;
  return found.value + slack < (low ?? -Infinity) || found.value - slack > (high ?? Infinity);
}

function limiting({ bottleneck }: MeasureBounds, side: Side): string[] {
  return bottleneck ? [...bottleneck[side].transitions, ...bottleneck[side].places] : [];
}

function bottleneckSection(name: string, bounds: MeasureBounds, side: Side, constraints: ConstraintLine[]): Section {
  const binding = bounds.binding?.[side].map((at) => constraints[at]) ?? [];
  const firings = binding.some(({ family }) => family === 'state')
    ? ' σ{t} stands for some number of firings of t.'
    : '';
  const rows = binding.map(({ text, family, elements }): Row => ({
    ids: elements,
    cells: [text, { text: FAMILIES[family].title, tone: 'muted' }],
  }));
  return section(
    `Bottleneck of ${name}`,
    [
      facts([[SIDES[side], cause(bounds, side)]]),
      rows.length > 0 && note(`These constraints bind: together they give the bound.${firings}`),
      rows.length > 0 && table('Binding constraints', ['Constraint', 'Family'], rows, { list: true }),
    ],
    { id: 'bottleneck' },
  );
}

function cause(bounds: MeasureBounds, side: Side): string {
  if (bounds[side] === null) return 'There is no such bound.';
  if (!bounds.bottleneck)
    return 'Only the first 500 measures are explained. Give the net a measure of its own for this one.';
  const names = limiting(bounds, side);
  return names.length > 0 ? `It is set by ${listNames(names)}.` : 'It follows from the ranges of its parts alone.';
}

function constraintSection(constraints: ConstraintLine[]): Section {
  const families = Object.entries(FAMILIES).map(([family, { title, meaning }]) => {
    const rows = constraints
      .filter((line) => line.family === family)
      .map(({ text, elements }) => ({ ids: elements, cells: [text] }));
    return rows.length > 0 && section(title, [table(title, ['Constraint'], rows, { list: true })], { hint: meaning });
  });
  return section(`All constraints (${formatCount(constraints.length)})`, families, { fold: 'closed' });
}
