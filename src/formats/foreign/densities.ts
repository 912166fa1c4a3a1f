import { emptyNet } from '../../net/elements';
import { InputError } from '../../net/errors';
import { printSyntax } from '../../net/expression/print';
import type { Syntax } from '../../net/expression/syntax';
import { contains, fill, number, operation } from '../../net/expression/trees';
import { Scope } from '../../net/scope';
import type { DistributionName, Source, Timing, Transition } from '../../net/types';
import type { NetBuilder } from '../builder';
import type { FindingKind } from '../report';
import { general, unknownDelay } from './timings';
import { parseForeign, type Language, type Macro } from './translate';

// GreatSPN and TimeNET write a delay as its density: a sum of terms in x, each times an impulse, a window or a distribution.

interface Delay {
  distribution: DistributionName;
  arguments: Source[];
}

/** `to` is absent in a piece without end. */
interface Piece {
  density: Syntax;
  from: Syntax;
  to?: Syntax;
  /** Of an impulse. */
  atom?: { mass: Syntax; at: Syntax };
}

/** An impulse, a window or a named distribution, as expressions in its arguments `a` and `b`. */
interface Primitive {
  arity: number;
  alone?: Delay;
  /** Density, from and to. An impulse has its mass for a density, and no `to`. */
  pieces: [string, string, string?][];
}

/** An impulse beside a density becomes a uniform piece around its time, this wide relative to it. The mean stays. */
const IMPULSE_WIDTH = 1e-6;
/** Impulses alone become an empirical delay, if their masses are multiples of 1 / n for an n up to this. */
const MAX_VALUES = 1000;

const IMPULSE: Primitive = { arity: 1, alone: { distribution: 'det', arguments: ['a'] }, pieces: [['1', 'a']] };
const UNIFORM: Delay = { distribution: 'uniform', arguments: ['a', 'b'] };
const PRIMITIVES: Record<string, Primitive> = {
  i: IMPULSE,
  deterministic: IMPULSE,
  r: { arity: 2, alone: UNIFORM, pieces: [['1', 'a', 'b']] },
  uniform: { arity: 2, alone: UNIFORM, pieces: [['1 / (b - a)', 'a', 'b']] },
  triangular: {
    arity: 2,
    alone: { distribution: 'triangular', arguments: ['a', '(a + b) / 2', 'b'] },
    pieces: [
      ['4 * (x - a) / (b - a) ^ 2', 'a', '(a + b) / 2'],
      ['4 * (b - x) / (b - a) ^ 2', '(a + b) / 2', 'b'],
    ],
  },
  erlang: { arity: 2, alone: { distribution: 'erlang', arguments: ['b', 'a'] }, pieces: [] },
  // Not conditioned: what the exponential delay would have beyond b falls on b.
  truncatedexp: {
    arity: 2,
    pieces: [
      ['a * exp(-a * x)', '0', 'b'],
      ['exp(-a * b)', 'b'],
    ],
  },
  pareto: { arity: 2, alone: { distribution: 'pareto', arguments: ['a', 'b'] }, pieces: [] },
};

/** With one server and enabling memory. */
export function readDensity(text: string, language: Language, builder: NetBuilder, owner: Transition): Timing {
  const delay = isExternal(text) ? undefined : delayOf(text, language, builder, owner);
  return delay ? general(delay.distribution, delay.arguments) : unknownDelay(text, builder, owner);
}

/** GreatSPN's name for a function in C, which is not in the file. */
export function isExternal(text: string): boolean {
  return text.trimStart().startsWith('FN:');
}

function delayOf(text: string, language: Language, builder: NetBuilder, owner: Transition): Delay | undefined {
  const { syntax, primitives } = parseDensity(text, language);
  const warn = (message: string, kind: FindingKind): void => builder.warn(message, owner, kind);
  const whole = primitives.get(syntax);
  if (whole?.primitive.alone) {
    if (whole.primitive === PRIMITIVES.r)
      warn('a window R[a, b] without a factor was read as the uniform delay', 'assumed');
    const { distribution, arguments: templates } = whole.primitive.alone;
    return { distribution, arguments: templates.map((each) => printSyntax(fill(each, whole.operands))) };
  }
  if (primitives.size === 0 && !contains(syntax, (node) => node.kind === 'name' && node.name === 'x')) {
    warn('a general delay that is a bare value was assumed to be deterministic', 'assumed');
    return { distribution: 'det', arguments: [printSyntax(syntax)] };
  }
  if ([...primitives.values()].some(({ primitive }) => primitive.pieces.length === 0)) return undefined;
  const pieces = piecesOf(syntax, primitives);
  const values = equallyLikely(pieces);
  if (values) return { distribution: 'empirical', arguments: values };
  if (pieces.some(({ atom }) => atom)) {
    warn('an impulse within a density was approximated by spreading it over a millionth of its time', 'approximated');
  }
  const limits = pieces.flatMap(({ density, from, to }) => [density, from, to]);
  return { distribution: 'expoly', arguments: limits.map((each) => (each ? printSyntax(each) : 'inf')) };
}

function equallyLikely(pieces: Piece[]): Source[] | undefined {
  const atoms = pieces.flatMap(({ atom }) => (atom && !contains(atom.mass, isSymbol) ? atom : []));
  if (atoms.length < pieces.length) return undefined;
  const scope = new Scope(emptyNet());
  const masses = atoms.map(({ mass }) => scope.constant(printSyntax(mass)));
  for (let n = 1; n <= Math.max(MAX_VALUES, atoms.length); n++) {
    const counts = masses.map((mass) => Math.round(mass * n));
    if (counts.some((count, at) => count < 1 || Math.abs(count - masses[at] * n) > 1e-12 * n)) continue;
    if (counts.reduce((a, b) => a + b) !== n) return undefined;
    return atoms.flatMap(({ at }, index) => Array<Source>(counts[index]).fill(printSyntax(at)));
  }
  return undefined;
}

function isSymbol({ kind }: Syntax): boolean {
  return kind === 'name' || kind === 'place';
}

type Primitives = Map<Syntax, { primitive: Primitive; operands: Record<string, Syntax> }>;

/** Each primitive stands in the tree as a leaf, which is its key in `primitives`. */
function parseDensity(text: string, language: Language): { syntax: Syntax; primitives: Primitives } {
  const primitives: Primitives = new Map();
  const macros = Object.entries(PRIMITIVES).map(([name, primitive]): [string, Macro] => [
    name,
    (...operands) => {
      if (operands.length !== primitive.arity) {
        throw new InputError(
          `${name.toUpperCase()} takes ${primitive.arity} values, not ${operands.length}; a decimal has a point`,
        );
      }
      const leaf = number(1);
      primitives.set(leaf, { primitive, operands: { a: operands[0], b: operands[1] } });
      return leaf;
    },
  ]);
  const functions = { ...language.functions, ...Object.fromEntries(macros) };
  return { syntax: parseForeign(text, { ...language, functions }), primitives };
}

function piecesOf(syntax: Syntax, primitives: Primitives): Piece[] {
  const hasPrimitive = (part: Syntax): boolean => contains(part, (node) => primitives.has(node));
  const changed = (part: Syntax, change: (density: Syntax) => Syntax): Piece[] =>
    piecesOf(part, primitives).map((piece) => ({
      ...piece,
      density: change(piece.density),
      atom: piece.atom && { ...piece.atom, mass: change(piece.atom.mass) },
    }));
  const negated = (operand: Syntax): Syntax => ({ kind: 'negate', operand });
  if (!hasPrimitive(syntax)) return [{ density: syntax, from: number(0) }];
  const leaf = primitives.get(syntax);
  if (leaf) return leaf.primitive.pieces.map((piece) => filledPiece(piece, leaf.operands));
  if (syntax.kind === 'negate') return changed(syntax.operand, negated);
  if (syntax.kind === 'infix') {
    const { operands, operators } = syntax;
    if ('+-'.includes(operators[0])) {
      return operands.flatMap((part, at) => changed(part, operators[at - 1] === '-' ? negated : (same) => same));
    }
    const at = operands.findIndex(hasPrimitive);
    if ('*/'.includes(operators[0]) && operators[at - 1] !== '/' && operands.filter(hasPrimitive).length === 1) {
      return changed(operands[at], (density) => ({ ...syntax, operands: operands.with(at, density) }));
    }
  }
  throw new InputError(
    'a density must be a sum of terms, each with at most one impulse, window or distribution as a factor',
  );
}

function filledPiece([density, from, to]: Primitive['pieces'][number], operands: Record<string, Syntax>): Piece {
  const start = fill(from, operands);
  if (to !== undefined) return { density: fill(density, operands), from: start, to: fill(to, operands) };
  const mass = fill(density, operands);
  const times = (factor: number): Syntax => operation(start, '*', number(factor));
  return {
    density: operation(mass, '/', times(IMPULSE_WIDTH)),
    from: times(1 - IMPULSE_WIDTH / 2),
    to: times(1 + IMPULSE_WIDTH / 2),
    atom: { mass, at: start },
  };
}
