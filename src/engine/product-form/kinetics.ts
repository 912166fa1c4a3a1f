import ln from '@stdlib/math-base-special-ln';
import { binary, constant, evaluate, substitute } from '../../net/expression/formula';
import { TOKENS } from '../states/symbolic/factors';
import { logLoad, type Load } from './load';
import { factorAt, type LocalMove, type Range } from './range';
import { ROUNDING } from './rank';
import { tailOf } from './tail';

// A class balances if, whatever stays behind in a place, its moves there have rates χ ψ(rest) / φ(tokens) with one ψ
// for the class and one φ for the place. ψ may be 0, which stops the whole class.

type Dependent = Load & { kind: 'dependent' };

/** How one class fits at one place. */
export interface ClassFit {
  /** By move: what this place adds to log χ. Undefined when the class can never fire. */
  logScales?: number[];
  blocked: boolean;
}

/** The first class that does not fit, and two of its moves that disagree. */
export interface Misfit {
  kind: 'blocking' | 'dependence' | 'invalid';
  class: number;
  moves: number[];
}

/** Finds a φ that suits all the classes that meet at a place. `most` is a bound that the invariants give. */
export function fitPlace(
  classes: LocalMove[][],
  range: Range,
  most: number,
): { load: Load; fits: ClassFit[] } | Misfit {
  let furthest: Misfit | undefined;
  for (const load of candidates(classes, range)) {
    const fits: ClassFit[] = [];
    for (const [index, moves] of classes.entries()) {
      const fit = fitClass(moves, load, range, most);
      if ('kind' in fit) {
        if (fit.kind !== 'dependence') return { ...fit, class: index };
        if (!furthest || index >= furthest.class) furthest = { ...fit, class: index };
        break;
      }
      fits.push(fit);
    }
    if (fits.length === classes.length) return { load, fits };
  }
  return furthest ?? { kind: 'dependence', class: 0, moves: [] };
}

function fitClass(
  moves: LocalMove[],
  load: Load,
  { held, open }: Range,
  most: number,
): ClassFit | Omit<Misfit, 'class'> {
  const widest = moves.reduce((wide, { takes }) => Math.max(wide, takes), 0);
  const fit: ClassFit = { blocked: false };
  // A rest that would put one bag beyond the invariants' bound occurs with none of them.
  const last = Math.min(most - widest, held.length - 1 - (open ? widest : 0));
  for (let rest = 0; rest <= last; rest++) {
    const present = [...moves.keys()].filter((at) => held[rest + moves[at].takes] === 1);
    const values = present.map((at) => factorAt(moves[at], rest + moves[at].takes));
    const invalid = values.findIndex((value) => !(value >= 0 && value < Infinity));
    if (invalid >= 0) return { kind: 'invalid', moves: [present[invalid]] };
    const [stopped, running] = [values.indexOf(0), values.findIndex((value) => value > 0)];
    if (stopped >= 0 && running >= 0) return { kind: 'blocking', moves: [present[stopped], present[running]] };
    fit.blocked ||= stopped >= 0;
    if (stopped >= 0 || present.length < moves.length) continue;

    const base = logLoad(load, rest);
    const logs = values.map((value, at) => ln(value) + (logLoad(load, rest + moves[at].takes) - base));
    const scales = (fit.logScales ??= logs);
    const tolerance = ROUNDING * (1 + Math.abs(logs[0])) + 8 * Number.EPSILON * Math.abs(base);
    const odd = logs.findIndex((log, at) => Math.abs(log - scales[at] - (logs[0] - scales[0])) > tolerance);
    if (odd >= 0) return { kind: 'dependence', moves: [0, odd] };
  }
  return fit;
}

/** The load that each class would need on its own, and the two usual ones. A step of 1 tells most about φ. */
function candidates(classes: LocalMove[][], range: Range): Load[] {
  const own = classes.flatMap((moves) => {
    const [low, ...others] = [...moves].sort((a, b) => a.takes - b.takes);
    const high = others.find(({ takes }) => takes > low.takes);
    return high ? [loadBetween(low, high)] : [];
  });
  // Beyond the horizon such a speed may do anything, so no other load can be shown to equal it.
  if (range.open && own.some(({ speed }) => !tailOf(speed))) return own;
  const distinct = [...new Map(own.map((load) => [JSON.stringify(load), load])).values()];
  return [
    ...distinct.filter(({ step }) => step === 1).map((load) => named(load, range)),
    { kind: 'single' },
    { kind: 'infinite' },
    ...distinct.filter(({ step }) => step > 1).sort((a, b) => a.step - b.step),
  ];
}

function loadBetween(low: LocalMove, high: LocalMove): Dependent {
  const step = high.takes - low.takes;
  const shifted = substitute(low.factor ?? constant(1), () => binary(TOKENS, '-', constant(step)));
  const ratio = binary(high.factor ?? constant(1), '/', shifted);
  const first = evaluate(ratio, [step]);
  return {
    kind: 'dependent',
    step,
    speed: first > 0 && first < Infinity ? binary(ratio, '/', constant(first)) : ratio,
  };
}

/** Recognises one, several or infinitely many servers. */
function named(load: Dependent, { held }: Range): Load {
  const speeds = Array.from(held, (_, tokens) => ({ tokens, speed: evaluate(load.speed, [tokens]) })).filter(
    ({ tokens, speed }) => tokens > 0 && speed > 0 && speed < Infinity,
  );
  const { tokens: most, speed: top } = speeds.at(-1) ?? { tokens: 1, speed: 1 };
  const servers = Math.round(top);
  if (!speeds.every(({ tokens, speed }) => Math.abs(speed / Math.min(tokens, servers) - 1) < ROUNDING)) return load;
  return servers === 1 ? { kind: 'single' } : servers === most ? { kind: 'infinite' } : { ...load, servers };
}
