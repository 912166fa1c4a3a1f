import type { ReachableShape } from '../engine/product-form/classify';
import type { Algorithm } from '../engine/product-form/solution/block';
import { markingText } from '../engine/states/as-text';
import type { DoesNotApply, Holds, ProductFormProgress, SolutionReport, Solved } from '../jobs/product-form/types';
import { countOf, formatFromLog, formatValue } from '../net/numbers';
import { hasColours, type Folding } from '../net/unfolding/folding';
import { asSentence } from '../net/words';
import { valueCell } from './cells';
import { tokenChart } from './distributions';
import { unfoldedNames } from './origins';
import { conditionSection, workingSection } from './product-form-working';
import {
  charts,
  facts,
  note,
  notice,
  present,
  section,
  table,
  tableSection,
  type Block,
  type Cell,
  type Optional,
  type Report,
  type Row,
  type Section,
} from './report';

const CLASSES: Record<ReachableShape, { name: string; meaning: string }> = {
  cartesian: { name: 'Cartesian', meaning: 'the tokens of each place vary freely of the others' },
  'p-invariant': { name: 'P-invariant reachable', meaning: 'every marking that keeps the P-invariants is reachable' },
  mixed: { name: 'mixed', meaning: 'some places are unbounded, and independent of a bounded rest' },
  general: { name: 'general', meaning: 'some markings that keep the P-invariants cannot be reached' },
  unknown: { name: 'unknown', meaning: 'the shape of the reachable set was not proved' },
};

const ALGORITHM_NAMES: Record<Algorithm, string> = {
  series: 'closed form',
  convolution: 'convolution',
  mva: 'mean value analysis',
  diagram: 'decision diagram',
};

const MOST_BARS = 100;

export function describeProgress({ nodes }: ProductFormProgress): string {
  return nodes === undefined ? 'Solving…' : `Decision diagram: ${countOf(nodes, 'node')}`;
}

/** The verdict comes before the solution. The terminal shows the `working` only on request. */
export function productFormReport(result: DoesNotApply | Holds | (Holds & Solved), working = false): Report {
  const { origins } = result;
  const common = { title: 'Product form', origins };
  const steps = result.working && workingSection(result.working, working ? 'closed' : 'aside');
  if (!result.productForm) {
    return {
      ...common,
      marked: { transitions: result.transitions },
      blocks: present([...failureBlocks(result), steps]),
    };
  }
  const solution = 'solution' in result ? result.solution : undefined;
  const totals = solution && totalsOf(solution, origins);
  const measures = Object.entries(solution?.measures ?? {}).map(([name, found]) => [name, valueCell(found)]);
  return {
    ...common,
    warnings: solution?.warnings,
    onNet: totals,
    blocks: present([
      ...formBlocks(result, solution),
      steps,
      measures.length > 0 && section('Results in the long run', [table('Measures', ['Measure', 'Value'], measures)]),
      hasColours(origins) && totals && totalSection(totals),
      placeSection(result, solution),
      conditionSection(result.working),
      ...(solution ? solutionBlocks(solution) : []),
    ]),
  };
}

function failureBlocks({ reason, transitions, working, nearestRates = {}, origins }: DoesNotApply): Optional<Block>[] {
  const nearest = Object.entries(nearestRates).map(([name, { from, to, factor }]) => ({
    transitions: [name],
    // A file needs every digit of the factor, or the theorem would still not apply.
    cells: [
      name,
      from,
      factor,
      { text: to.replace(/^[\d.e+-]+/, (number) => formatValue(Number(number))), data: [to] },
    ],
  }));
  return [
    notice('warning', `The product-form theorem does not apply. ${asSentence(reason)}`),
    transitions.length > 0 && { ...facts([['At fault', transitions.join(', ')]]), id: 'fault' },
    unfoldedNames(origins),
    note(
      'The theorem is only a sufficient test, so this does not show that the net has no product form. Solving and simulating do not need one.',
    ),
    working && conditionSection(working),
    nearest.length > 0 &&
      section('Nearest rates that fit', [table('Nearest rates', ['Transition', 'Rate', 'Times', 'Nearest'], nearest)], {
        id: 'nearest',
        hint: 'The smallest change, by ratio, at which the theorem applies.',
      }),
  ];
}

function formBlocks(form: Holds | (Holds & Solved), solution: SolutionReport | undefined): Optional<Block>[] {
  const rates = form.allRates
    ? 'at all rates (deficiency zero)'
    : 'at these rates, and at others only if they meet the same conditions';
  const algorithms = solution?.algorithms.map((each) => ALGORITHM_NAMES[each]).join(' and ') || ALGORITHM_NAMES.series;
  return [
    notice('unsolved' in form ? 'info' : 'good', `The net has a product form ${rates}.`),
    'unsolved' in form && notice('warning', form.unsolved.split('\n').map(asSentence).join(' ')),
    unfoldedNames(form.origins),
    { ...note('π(m) = (1 / G) ∏ φ_p(m_p) y_p^m_p'), id: 'formula' },
    note(
      'π(m) is the long-run probability of a reachable marking m. The normalising constant G makes these add up to 1.',
    ),
    'class' in form &&
      facts([
        ['Class', `${CLASSES[form.class].name}: ${CLASSES[form.class].meaning}`],
        ['Solved by', solution && `${algorithms}, over ${statesText(solution)}`],
        ['G', solution && fromLog(solution.logG)],
        ['log G', solution?.logG],
        ['Never fire', form.neverFire.length > 0 && form.neverFire.join(', ')],
      ]),
  ];
}

function statesText({ states }: SolutionReport): string {
  if (states === undefined) return 'infinitely many markings';
  return states.length > 24
    ? `about ${states[0]}.${states.slice(1, 4)}e+${states.length - 1} markings`
    : countOf(states, 'marking');
}

function loadText({ loads }: Holds, place: string): string {
  if (!Object.hasOwn(loads, place)) return '1';
  const { servers, step, speed } = loads[place];
  if (servers === Infinity) return '1 / k!';
  return `φ(k − ${step}) / ${servers === undefined ? `(${speed})` : speed}`;
}

function fromLog(log: number): Cell {
  const value = Math.exp(log);
  return Math.abs(log) < 700 ? value : { text: formatFromLog(log), data: [formatFromLog(log, 12)] };
}

type Totals = Record<'places' | 'transitions', [name: string, value: number][]>;

/** Mean tokens and throughputs of what is drawn. */
function totalsOf({ places, throughputs }: SolutionReport, origins: Folding | undefined): Totals {
  const means = Object.entries(places).map(([name, { mean }]): [string, number] => [name, mean]);
  const fold = (kind: 'places' | 'transitions', unfolded: [string, number][]): [string, number][] => {
    const values = new Map(unfolded);
    const sum = (names: string[]): number => names.reduce((total, name) => total + (values.get(name) ?? 0), 0);
    return origins?.[kind].map(({ name, names }) => [name, sum(names)]) ?? unfolded;
  };
  return { places: fold('places', means), transitions: fold('transitions', Object.entries(throughputs)) };
}

function totalSection({ places, transitions }: Totals): Section {
  const rows = [
    ...places.map(([name, value]) => ({ places: [name], cells: [name, 'mean tokens', value] })),
    ...transitions.map(([name, value]) => ({ transitions: [name], cells: [name, 'throughput', value] })),
  ];
  return tableSection('All colours together', ['Node', 'Figure', 'Value'], rows);
}

function placeSection(form: Holds, solution: SolutionReport | undefined): Section {
  const loaded = Object.keys(form.loads).length > 0;
  const headings = ['Place', 'y', ...(loaded ? ['φ(k)'] : []), ...(solution ? ['Mean tokens', 'Utilisation'] : [])];
  const rows = Object.entries(form.logY).map(([name, log]): Row => {
    const figures = solution ? [solution.places[name].mean, solution.places[name].utilisation] : [];
    return { places: [name], cells: [name, fromLog(log), ...(loaded ? [loadText(form, name)] : []), ...figures] };
  });
  const hint = present([
    'Each token in a place multiplies the probability by its y.',
    loaded && 'φ corrects for service that depends on the k tokens there.',
    solution && 'Utilisation is the probability of holding a token.',
  ]);
  return tableSection('Places', headings, rows, { hint: hint.join(' ') });
}

function solutionBlocks(solution: SolutionReport): Optional<Block>[] {
  const throughputs = Object.entries(solution.throughputs).map(([name, value]) => ({
    transitions: [name],
    cells: [name, value],
  }));
  const chances = solution.markings.map((each) => [markingText(each.marking), markingProbability(each)]);
  return [
    tableSection('Throughputs', ['Transition', 'Throughput'], throughputs, { fold: 'closed' }),
    chances.length > 0 && table('Probability of markings', ['Marking', 'Probability'], chances),
    distributionSection(solution),
  ];
}

export function markingProbability({ reachable, logProbability }: SolutionReport['markings'][number]): Cell {
  return reachable ? fromLog(logProbability) : { text: '0: it cannot be reached', data: [0] };
}

function distributionSection({ places }: SolutionReport): Section | undefined {
  const all = Object.entries(places).flatMap(([name, { distribution }]) =>
    distribution ? { name, ...distribution } : [],
  );
  if (all.length === 0) return undefined;
  const drawn = all.map(({ name, tokens: x, probabilities }) =>
    tokenChart(name, probabilities, { x, xLabel: 'tokens', kind: x.length > MOST_BARS ? 'line' : 'bars' }),
  );
  const headings = ['place', 'tokens', 'probability'];
  const rows = (): (string | number)[][] =>
    all.flatMap(({ name, tokens, probabilities }) => tokens.map((count, at) => [name, count, probabilities[at]]));
  const block = charts(drawn, { choice: 'Place', table: table('Distributions', headings, rows) });
  const sheet = { name: 'distributions', rows: () => [headings, ...rows()] };
  return section('Distribution of a place', [block], { fold: 'closed', sheet });
}
