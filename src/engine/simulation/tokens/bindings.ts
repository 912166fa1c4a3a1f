import { allocate, giveBack, type Arena, type ArenaPlan, type Block } from './arena';
import { LINKS } from './store';

// A binding that a server holds, or held before it was interrupted. It begins with its node among those that are held,
// whose weight is its own factor of the rate or the speed.
/** Its node among those that are held, by age, or else among those that are paused. */
export const BY_AGE = 16;
/** Of that factor: the weight has none. */
export const SIGN = 19;
export const TRANSITION = 20;
export const CLOCK = 21;
// Doubles, counted from `binding >> 1`: of its delay while it has no clock, what is left, NaN if none is drawn; the whole.
export const LEFT = 11;
export const DRAWN = 12;
const FIRST_LINK = 26;

// A link, one for each variable, is in the list of its token.
const EARLIER = 0;
const LATER = 1;
const TOKEN = 2;
export const BINDING = 3;
const LINK_WORDS = 4;

/** The blocks of one transition's bindings. */
export class Bindings {
  /** The double from which on a binding keeps what it demands of plain places. */
  readonly demands: number;
  private readonly block: Block;
  private readonly cursors: Int32Array;

  constructor(
    plan: ArenaPlan,
    private readonly t: number,
    private readonly variables: number,
    demands: number,
  ) {
    this.demands = (FIRST_LINK + LINK_WORDS * variables) >> 1;
    this.block = plan.block(2 * (this.demands + demands));
    this.cursors = new Int32Array(variables);
  }

  make(arena: Arena, tokens: Int32Array): number {
    const binding = allocate(arena, this.block);
    const { ints } = arena;
    ints[binding + TRANSITION] = this.t;
    for (let v = 0, link = binding + FIRST_LINK; v < this.variables; v++, link += LINK_WORDS) {
      const later = ints[tokens[v] + LINKS];
      ints[link + TOKEN] = tokens[v];
      ints[link + BINDING] = binding;
      ints[link + LATER] = later;
      if (later !== 0) ints[later + EARLIER] = link;
      ints[tokens[v] + LINKS] = link;
    }
    return binding;
  }

  free(arena: Arena, binding: number): void {
    const { ints } = arena;
    for (let v = 0, link = binding + FIRST_LINK; v < this.variables; v++, link += LINK_WORDS) {
      const earlier = ints[link + EARLIER];
      const later = ints[link + LATER];
      ints[earlier === 0 ? ints[link + TOKEN] + LINKS : earlier + LATER] = later;
      if (later !== 0) ints[later + EARLIER] = earlier;
    }
    giveBack(arena, this.block, binding);
  }

  /** The binding of these tokens, or 0. Their lists are gone through abreast, so the shortest sets the cost. */
  find({ ints }: Arena, tokens: Int32Array): number {
    const { cursors, variables } = this;
    for (let v = 0; v < variables; v++) cursors[v] = ints[tokens[v] + LINKS];
    for (let v = 0; cursors[v] !== 0; v = (v + 1) % variables) {
      const binding = ints[cursors[v] + BINDING];
      let same = ints[binding + TRANSITION] === this.t ? 0 : -1;
      while (same >= 0 && same < variables && tokenOf(ints, binding, same) === tokens[same]) same++;
      if (same === variables) return binding;
      cursors[v] = ints[cursors[v] + LATER];
    }
    return 0;
  }
}

export function tokenOf(ints: Int32Array, binding: number, variable: number): number {
  return ints[binding + FIRST_LINK + LINK_WORDS * variable + TOKEN];
}

/** All that a token is in, of any transition, held or paused. */
export function bindingsWith({ ints }: Arena, token: number): number[] {
  const found: number[] = [];
  for (let link = ints[token + LINKS]; link !== 0; link = ints[link + LATER]) found.push(ints[link + BINDING]);
  return found;
}
