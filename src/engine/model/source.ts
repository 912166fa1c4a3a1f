import { SHARE_TOLERANCE } from '../../net/distributions';
import { constantOf, isCondition, isOpaque, type Formula } from '../../net/expression/formula';
import { FUNCTIONS, OPERATORS, type Operator } from '../../net/expression/operations';
import { MAX_TOKENS } from '../../net/quantities';
import { load } from '../numerics/specialise';
import type { Model, ModelArc } from './model';
import { boundsOf, changesOf, hasFixedArcs } from './tables';

// The firing rule as JavaScript, from which the explorer and the simulator put their kernels together.
// It is written from indices and numbers alone: no name or text of the user's reaches it.

export interface Site {
  /** An expression for a place's tokens. `fireSource` also assigns to it. */
  tokens: (place: number) => string;
  /**
   * A statement that leaves the kernel, run when a value is out of range. The marking is still the one before the
   * firing, so the table-driven rule can be asked the same and will throw the explanation.
   */
  fault: string;
}

const COMPARISONS: Partial<Record<Operator, string>> = {
  '=': '===',
  '!=': '!==',
  '<': '<',
  '<=': '<=',
  '>': '>',
  '>=': '>=',
};
/** Longer chains become a sequence, since nested calls would overflow the JavaScript parser's stack. */
const NESTED_OPERANDS = 8;

/** Loads generated code that may call the operations of expressions. */
export function instantiate(body: string, bindings: Record<string, unknown> = {}): unknown {
  return load(body, { ...bindings, OPERATORS, FUNCTIONS });
}

function numberSource(value: number): string {
  if (Object.is(value, -0)) return '(-0)';
  return value < 0 ? `(${value})` : String(value);
}

/** An expression with the value that `evaluate` gives, to the bit. */
export function formulaSource(formula: Formula, tokens: Site['tokens']): string {
  if (formula.kind === 'constant') return numberSource(formula.value);
  if (formula.kind === 'variable') return tokens(formula.index);
  if (isOpaque(formula)) return 'NaN';
  const parts = formula.operands.map((operand) => formulaSource(operand, tokens));
  if (formula.kind === 'call') {
    if (formula.name === 'entry') return entrySource(parts);
    if (FUNCTIONS[formula.name].arity === 'many') return `Math.${formula.name}(${parts.join(', ')})`;
    return `FUNCTIONS.${formula.name}.apply(${parts.join(', ')})`;
  }
  const defined = formula.operands.every(neverNaN);
  const step = (left: string, at: number): string =>
    operationSource(left, formula.operators[at - 1], parts[at], defined);
  if (parts.length <= NESTED_OPERANDS) return parts.reduce((left, _, at) => step(left, at));
  return `((v) => (${parts
    .slice(1)
    .map((_, at) => `v = ${step('v', at + 1)}`)
    .join(', ')}))(${parts[0]})`;
}

/** A search by halves, which works out only the entry that it finds. */
function entrySource([index, first, ...entries]: string[]): string {
  const among = (from: number, to: number): string => {
    const middle = (from + to) >> 1;
    return to - from === 1 ? entries[from] : `($at < ${middle} ? ${among(from, middle)} : ${among(middle, to)})`;
  };
  const position = `FUNCTIONS.entry.apply(${index}, ${first}, ${entries.length})`;
  return `(($at) => ($at >= 0 ? ${among(0, entries.length)} : NaN))(${position})`;
}

function operationSource(left: string, operator: Operator, right: string, defined: boolean): string {
  if ('+-*/'.includes(operator)) return `(${left} ${operator} ${right})`;
  if (!defined || operator === '^') return `OPERATORS["${operator}"](${left}, ${right})`;
  const comparison = COMPARISONS[operator];
  if (comparison) return `(+(${left} ${comparison} ${right}))`;
  return `(+(${left} !== 0) ${operator === 'and' ? '&' : '|'} +(${right} !== 0))`;
}

/** True for sums and conditions of token counts and modest constants, which need no check for NaN. */
function neverNaN(formula: Formula): boolean {
  if (formula.kind === 'constant') return Math.abs(formula.value) <= MAX_TOKENS;
  if (formula.kind === 'variable') return true;
  if (isOpaque(formula)) return false;
  if (formula.kind === 'call') return FUNCTIONS[formula.name].arity === 'many' && formula.operands.every(neverNaN);
  const safe = isCondition(formula) || formula.operators.every((operator) => operator === '+' || operator === '-');
  return safe && formula.operands.every(neverNaN);
}

/** One comparison for each token bound of a transition. All must hold for concession. */
function boundTests(model: Model, t: number, tokens: Site['tokens']): string[] {
  return boundsOf(model, model.transitions[t]).flatMap(({ place, least, most }) => [
    ...(least > 0 ? [`${tokens(place)} >= ${least}`] : []),
    ...(most < Infinity ? [`${tokens(place)} <= ${most}`] : []),
  ]);
}

/** A statement that assigns what `FiringRule.intensity` returns to `target`. Its own variables begin with `$`. */
export function intensitySource(
  model: Model,
  t: number,
  target: string,
  site: Site,
  tests = boundTests(model, t, site.tokens),
): string {
  const transition = model.transitions[t];
  const { guard, rate, servers, inputs } = transition;
  const { tokens, fault } = site;
  const read = (formula: Formula): string => formulaSource(formula, tokens);
  const [fixed, single] = [hasFixedArcs(transition), constantOf(servers) === 1];
  if (fixed && single && !guard && rate.kind === 'constant') {
    // Without a branch, since which transitions are enabled is what a processor cannot predict.
    return `${target} = ${read(rate)} * (${tests.map((test) => `+(${test})`).join(' & ') || '1'});`;
  }
  const lines = tests.length > 0 ? [`if (!(${tests.join(' && ')})) break $done;`] : [];
  if (guard)
    lines.push(
      `const $guard = ${read(guard)};`,
      `if ($guard !== $guard) { ${fault} }`,
      'if ($guard === 0) break $done;',
    );
  if (!fixed) lines.push(...arcTests(model, t, site));
  lines.push(`const $servers = ${read(servers)};`);
  if (servers.kind !== 'constant') {
    lines.push(
      `if ($servers !== Infinity && !${isCount('$servers')}) { ${fault} }`,
      'if ($servers === 0) break $done;',
    );
  }
  const busy = single ? '' : ` * Math.min($servers, ${degreeSource(inputs, tokens)})`;
  lines.push(`const $rate = ${read(rate)}${busy};`, `if (!($rate >= 0 && $rate < Infinity)) { ${fault} }`);
  return `$done: { ${target} = 0; ${lines.join(' ')} ${target} = $rate; }`;
}

function isCount(name: string): string {
  return `(Number.isInteger(${name}) && ${name} >= 0 && ${name} <= ${MAX_TOKENS})`;
}

function weightSource(name: string, { weight }: ModelArc, { tokens, fault }: Site): string {
  const check = weight.kind === 'constant' || weight.kind === 'variable' ? '' : ` if (!${isCount(name)}) { ${fault} }`;
  return `const ${name} = ${formulaSource(weight, tokens)};${check}`;
}

function arcTests(model: Model, t: number, site: Site): string[] {
  const { inputs, inhibitors, bags } = model.transitions[t];
  const test = (name: string, arc: ModelArc, blocked: string): string =>
    `${weightSource(name, arc, site)} if (${blocked}) break $done;`;
  const limited = bags.flatMap(({ outputs }) => outputs.filter(({ place }) => model.places[place].capacity < Infinity));
  return [
    ...inputs.map((arc, k) => test(`$in${k}`, arc, `${site.tokens(arc.place)} < $in${k}`)),
    ...inhibitors.map((arc, k) => test(`$no${k}`, arc, `$no${k} > 0 && ${site.tokens(arc.place)} >= $no${k}`)),
    ...limited.map((arc, k) => {
      const input = inputs.findIndex(({ place }) => place === arc.place);
      const left = `(${site.tokens(arc.place)} - ${input < 0 ? 0 : `$in${input}`})`;
      return test(`$out${k}`, arc, `$out${k} > ${model.places[arc.place].capacity} - ${left}`);
    }),
  ];
}

function degreeSource(inputs: ModelArc[], tokens: Site['tokens']): string {
  if (inputs.length === 0) return '1';
  const quotients = inputs.map(({ place, weight }, k) => {
    const [m, w] = [tokens(place), weight.kind === 'constant' ? String(weight.value) : `$in${k}`];
    const quotient = w === '1' ? m : `(${m} - ${m} % ${w}) / ${w}`;
    return weight.kind === 'constant' ? quotient : `(${w} > 0 ? ${quotient} : Infinity)`;
  });
  const least = `Math.min(${quotients.join(', ')})`;
  return inputs.some(({ weight }) => weight.kind === 'constant') ? least : `(${least} === Infinity ? 1 : ${least})`;
}

/** Statements that declare the shares of a transition's bags as `$share0`, `$share1` and so on. */
export function sharesSource(model: Model, t: number, { tokens, fault }: Site): string {
  const { bags } = model.transitions[t];
  const names = bags.map((_, bag) => `$share${bag}`);
  const declared = bags.map(({ share }, bag) => `const ${names[bag]} = ${formulaSource(share, tokens)};`).join(' ');
  if (bags.every(({ share }) => share.kind === 'constant')) return declared;
  const sound = [...names.map((name) => `${name} >= 0`), `Math.abs(${names.join(' + ')} - 1) <= ${SHARE_TOLERANCE}`];
  return `${declared} if (!(${sound.join(' && ')})) { ${fault} }`;
}

/**
 * A block that does what `FiringRule.fire` does. A caller that has ruled out more than 2^53 tokens in a place may
 * leave that check out.
 */
export function fireSource(model: Model, t: number, bag: number, site: Site, checkOverflow = true): string {
  const transition = model.transitions[t];
  const { outputs } = transition.bags[bag];
  const lines: string[] = [];
  const deltas = new Map<number, string>();
  if (hasFixedArcs(transition)) {
    for (const { place, delta } of changesOf(transition, transition.bags[bag])) deltas.set(place, String(delta));
  } else {
    for (const [k, arc] of [...transition.inputs, ...outputs].entries()) {
      lines.push(weightSource(`$w${k}`, arc, site));
      deltas.set(arc.place, `${deltas.get(arc.place) ?? 0} ${k < transition.inputs.length ? '-' : '+'} $w${k}`);
    }
  }
  for (const [place, delta] of deltas) {
    if (checkOverflow && !delta.startsWith('-') && model.places[place].capacity === Infinity) {
      lines.push(`if (${delta} > ${MAX_TOKENS} - ${site.tokens(place)}) { ${site.fault} }`);
    }
  }
  for (const [place, delta] of deltas) lines.push(`${site.tokens(place)} += ${delta};`);
  return `{ ${lines.join(' ')} }`;
}
