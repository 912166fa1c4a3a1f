import type { Model } from '../../engine/model/model';
import type { Move, NoProductForm, ProductForm, RateCondition, Working } from '../../engine/product-form/form';
import type { Load } from '../../engine/product-form/load';
import { nearestFactors } from '../../engine/product-form/nearest';
import { transitionsOf } from '../../engine/product-form/routing';
import { describeBag } from '../../engine/product-form/words';
import { constantOf, type Formula } from '../../net/expression/formula';
import { quoteName } from '../../net/expression/tokens';
import { groupBy } from '../../net/groups';
import { formatNumber, parseNumber } from '../../net/numbers';
import { withMeasures } from '../../net/overrides';
import type { Net, Source } from '../../net/types';
import { standalone } from '../../net/unfolding/standalone';
import type { DoesNotApply, Holds, MergedTransition, WorkingReport } from './types';

export function reportForm(model: Model, { logY, loads, dead, working }: ProductForm): Holds {
  const names = model.places.map(({ name }) => name);
  return {
    productForm: true,
    origins: model.folding,
    allRates: working.conditions.length === 0,
    y: Object.fromEntries(names.map((name, place) => [name, Math.exp(logY[place])])),
    logY: Object.fromEntries(names.map((name, place) => [name, logY[place]])),
    loads: Object.fromEntries(
      loads.flatMap((load, place) => (load.kind === 'single' ? [] : [[names[place], reportLoad(load)]])),
    ),
    neverFire: dead.map((t) => model.transitions[t].name),
    working: reportWorking(model, working),
  };
}

export function reportFailure(
  net: Net,
  model: Model,
  { condition, reason, transitions, working }: NoProductForm,
): DoesNotApply {
  return {
    productForm: false,
    origins: model.folding,
    condition,
    reason,
    transitions: transitions.map((t) => model.transitions[t].name),
    working: working && reportWorking(model, working),
    nearestRates: working && nearestRates(net, model, working),
  };
}

function reportLoad(load: Load): Holds['loads'][string] {
  if (load.kind !== 'dependent') return { servers: Infinity, step: 1, speed: 'k' };
  const { servers, step, speed } = load;
  return { servers, step, speed: servers === undefined ? formulaText(speed) : `min(k, ${servers})` };
}

/** A function of one place's tokens, k. */
function formulaText(formula: Formula): string {
  if (formula.kind === 'constant') return formatNumber(formula.value);
  if (formula.kind !== 'call' && formula.kind !== 'infix') return 'k';
  if (formula.kind === 'call' && formula.name === 'entry') {
    const [index, first, ...entries] = formula.operands;
    const keyed = entries.map((entry, at) => `${(constantOf(first) ?? 0) + at}: ${formulaText(entry)}`);
    return `{${keyed.join(', ')}}[${formulaText(index)}]`;
  }
  if (formula.kind === 'call') return `${formula.name}(${formula.operands.map(formulaText).join(', ')})`;
  const parts = formula.operands.flatMap((operand, at) => {
    const operator = at === 0 ? '' : formula.operators[at - 1];
    if ((operator === '*' || operator === '/') && constantOf(operand) === 1) return [];
    const text = formulaText(operand);
    return [`${operator.toUpperCase()} ${operand.kind === 'infix' && text.includes(' ') ? `(${text})` : text}`.trim()];
  });
  return parts.join(' ');
}

function reportWorking(model: Model, working: Working): WorkingReport {
  return {
    classes: working.classes.map((_, index) => mergedTransitions(model, working, index)),
    rank: working.rank,
    deficiency: working.conditions.length,
    conditions: working.conditions.map((each) => ({
      condition: conditionText(model, working, each),
      ratio: Math.exp(each.logProduct),
      holds: each.holds,
    })),
  };
}

function mergedTransitions(model: Model, { bags, classes, logTraffic }: Working, index: number): MergedTransition[] {
  const { bags: members, moves, logRates } = classes[index];
  const rates = new Map(moves.map((move, at) => [move, Math.exp(logRates[at])]));
  const rateOf = (some: Move[]): number => some.reduce((sum, move) => sum + (rates.get(move) ?? 0), 0);
  const leaving = groupBy(moves, ({ from }) => from);
  return members.map((bag, at) => {
    const own = leaving.get(bag) ?? [];
    return {
      bag: describeBag(model, bags[bag]),
      transitions: [...new Set(transitionsOf(own))].map((t) => model.transitions[t].name),
      chi: rateOf(own),
      f: Math.exp(logTraffic[index][at]),
      outputs: [...groupBy(own, ({ to }) => to)].map(([to, some]) => ({
        bag: describeBag(model, bags[to]),
        probability: rateOf(some) / rateOf(own),
      })),
    };
  });
}

/** In a class that is one cycle f is 1 / χ, so the condition can be put in rates. Elsewhere it keeps f. */
function conditionText(model: Model, { bags, classes }: Working, { factors }: RateCondition): string {
  const terms = factors.map(({ class: index, at, power }) => {
    const { bags: members, moves, logRates } = classes[index];
    const isCycle = new Set(moves.map(({ from, to }) => `${from} ${to}`)).size === members.length;
    if (!isCycle) return { text: `f(${describeBag(model, bags[members[at]])})`, power };
    const rates = moves.flatMap(({ from, transition: t }, move) => {
      if (from !== members[at]) return [];
      const { name, rate } = model.transitions[t];
      const isPlain = Math.abs(Math.log(constantOf(rate) ?? NaN) - logRates[move]) < 1e-12;
      return [`${isPlain ? 'rate' : 'χ'}(${quoteName(name)})`];
    });
    const distinct = [...new Set(rates)];
    return { text: distinct.length === 1 ? distinct[0] : `(${distinct.join(' + ')})`, power: -power };
  });
  const side = (sign: number): string =>
    terms
      .filter(({ power }) => sign * power > 0)
      .map(({ text, power }) => (Math.abs(power) === 1 ? text : `${text}^${Math.abs(power)}`))
      .sort()
      .join(' · ');
  return `${side(1)} = ${side(-1)}`;
}

function nearestRates(net: Net, model: Model, working: Working): DoesNotApply['nearestRates'] {
  const factors = nearestFactors(working);
  if (!factors) return undefined;
  const { transitions } = model.folding ? standalone(withMeasures(net, {})) : net;
  const changes = [...factors].map(([t, factor]) => {
    const { name } = model.transitions[t];
    const { timing } = transitions[t];
    const from = timing.kind === 'exponential' ? timing.rate : '';
    return [name, { from, to: scaled(from, factor), factor }] as const;
  });
  return Object.fromEntries(changes);
}

/** Only a plain number is worked out. Anything else stays, so that the rate still follows its parameters. */
function scaled(rate: Source, factor: number): Source {
  const number = parseNumber(rate);
  if (!Number.isNaN(number)) return String(factor * number);
  return `${factor} * ${/^\w+$/.test(rate) ? rate : `(${rate})`}`;
}
