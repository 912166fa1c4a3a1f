import { evaluate, type Formula } from '../../net/expression/formula';
import { MAX_TOKENS } from '../../net/quantities';
import { narrow } from '../../net/expression/narrow';
import { gcd } from '../numerics/arithmetic';
import { tokensIn, type Move, type TokenBag } from './form';
import { tailOf } from './tail';

/** What one move means to one place. */
export interface LocalMove {
  takes: number;
  gives: number;
  factor?: Formula;
}

/** The token counts that a place may hold, as far as its own moves show. It never leaves out a reachable count. */
export interface Range {
  /** 1 for each count up to a horizon. */
  held: Uint8Array;
  /** Whether counts go on beyond the horizon. What holds of the factors up to it then holds for ever. */
  open: boolean;
}

const MAX_HORIZON = 1_000_000;

export function localMove(bags: TokenBag[], { from, to, factors }: Move, place: number): LocalMove {
  return { takes: tokensIn(bags[from], place), gives: tokensIn(bags[to], place), factor: factors.get(place) };
}

export function factorAt({ factor }: LocalMove, tokens: number): number {
  return factor ? evaluate(factor, [tokens]) : 1;
}

/** Undefined if the place may hold more tokens than can be checked, and its factors end in no known way. */
export function countsHeld(moves: LocalMove[], initial: number, most: number): Range | undefined {
  const widest = moves.reduce((wide, { takes, gives }) => Math.max(wide, takes, gives), 1);
  const settled = settledFrom(moves, widest);
  const horizon = Math.min(most, settled, MAX_HORIZON);
  const held = new Uint8Array(horizon + 1);
  const period = moves.reduce((divisor, { takes, gives }) => gcd(divisor, gives - takes), 0) || 1;
  const pending = [initial];
  let open = false;
  for (let tokens = pending.pop(); tokens !== undefined; tokens = pending.pop()) {
    if (tokens > most || held[tokens] === 1) continue;
    if (tokens > horizon) {
      if (settled > MAX_HORIZON) return undefined;
      // From beyond the horizon the place may come back at any count of its period.
      for (let back = horizon; !open && back > horizon - widest; back--) {
        if ((initial - back) % period === 0) pending.push(back);
      }
      open = true;
      continue;
    }
    held[tokens] = 1;
    for (const move of moves) {
      if (tokens >= move.takes && factorAt(move, tokens) !== 0) pending.push(tokens - move.takes + move.gives);
    }
  }
  return { held: open ? held : held.subarray(0, held.lastIndexOf(1) + 1), open };
}

/** A count by which products of the factors, if they agree so far, have agreed at more points than their degree. */
function settledFrom(moves: LocalMove[], widest: number): number {
  if (isStation(moves)) return 4;
  let [from, degree] = [0, 1];
  for (const { factor } of moves) {
    if (!factor) continue;
    const tail = tailOf(factor);
    if (!tail) return Infinity;
    from = Math.max(from, tail.from);
    degree = Math.max(degree, tail.above.length + tail.below.length);
  }
  return from + 4 * widest * (widest + 2) * degree;
}

/** Whether tokens come freely and leave one at a time, all at one positive speed. Any such speed fits the theorem. */
function isStation(moves: LocalMove[]): boolean {
  const speed = moves.find(({ takes }) => takes === 1)?.factor;
  if (!speed || tailOf(speed) || !((narrow(speed, () => [1, MAX_TOKENS]).range?.[0] ?? 0) > 0)) return false;
  const key = JSON.stringify(speed);
  return moves.every(({ takes, factor }) => (takes === 0 ? !factor : takes === 1 && JSON.stringify(factor) === key));
}
