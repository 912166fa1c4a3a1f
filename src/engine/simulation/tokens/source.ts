import { constant, constantOf, variablesOf, type Formula } from '../../../net/expression/formula';
import { remembered } from '../../../net/groups';
import { FiringRule } from '../../model/firing-rule';
import type { Model } from '../../model/model';
import { formulaSource, intensitySource } from '../../model/source';
import { arcsOf, markingArguments } from '../../model/tables';
import { TIE } from '../general/agenda';
import { NO_CLOCK } from '../general/clock-state';
import type { Dialect } from '../general/source';
import { nowSlot } from '../slots';
import { allocate, SERIALS } from './arena';
import { CLOCK, tokenOf } from './bindings';
import { FIRST } from './lines';
import { LoneClocks, loneClocksOf } from './lone-clocks';
import { makeSource, onlyRelinks, relinkSource, variable, type Bind } from './move-source';
import { Servers } from './servers';
import { FIELDS } from './store';
import type { Tokens } from './tokens';

// What a generated kernel does about tokens with data, draw for draw as `TableKernel` does. It writes out the common
// cases, and calls on `Tokens` for the rest. H, L, D, W and T are the arrays of the lone clocks, A is the arena, B3 is the
// binder of transition 3 and P3 its picks, and k0, k1, … are the tokens of the binding that fires.

const MOST_VARIABLES = 8;

/** Undefined unless all general delays are lone clocks, each for one token at most. */
export function tokenDialect(tokens: Tokens): Dialect | undefined {
  const { model, store, binders } = tokens;
  const clocked = loneClocksOf(model);
  const isWritten = model.transitions.every(({ delay, binds = [], clears, late, guard }, t) => {
    // A token that a clock is for is not tested again.
    const isRetested = binders[t]?.mayLapse || (binders[t]?.gate && guard && store.reads.bound(guard).length > 0);
    return !clears && !late && binds.length <= (delay ? 1 : MOST_VARIABLES) && !(delay && isRetested);
  });
  const isTimely = store.reads.totals.every(({ upkeep }) => upkeep !== 'asked');
  return clocked && isWritten && isTimely ? new TokenSource(tokens, new LoneClocks(tokens.clocks, clocked)) : undefined;
}

class TokenSource implements Dialect {
  readonly locals = 'now, A';
  readonly beforeLoop = 'const A = tokens.store.arena;';
  readonly bindings: Record<string, unknown>;
  private readonly model: Model;
  /** By transition: the counts alone say whether it can fire, and its token is the first of a line. */
  private readonly plain: boolean[];
  /** Of the lone clocks' last word. */
  private readonly due: string;
  private readonly names = new Map<unknown, string>();

  constructor(
    private readonly tokens: Tokens,
    private readonly lone: LoneClocks,
  ) {
    const { model, store, binders, clocks } = tokens;
    this.model = model;
    this.plain = model.transitions.map((transition, t) => {
      const { binds = [], kind, guard = constant(1), rate, servers } = transition;
      const formulas = [guard, rate, ...arcsOf(transition).map(({ weight }) => weight)];
      if (!binders[t] || binds.length !== 1 || formulas.some((each) => store.reads.bound(each).length > 0))
        return false;
      // Without a clock to remember it by, a server's token must be the first for as long as it stays.
      const { order } = store.shelves[binds[0].place].queue;
      return kind === 'exponential' ? order.kind === 'fifo' && constantOf(servers) === 1 : order.kind !== 'random';
    });
    this.due = `T[${lone.transitions.length}]`;
    const { high: H, low: L, delay: D, drawn: W, holds: T } = lone;
    const { delays } = clocks;
    this.bindings = {
      H,
      L,
      D,
      W,
      T,
      lone,
      allocate,
      tokens,
      delays,
      clocks,
      counting: new FiringRule(model),
      OWNERS: Int32Array.from(lone.transitions),
    };
    for (const [t, binder] of binders.entries())
      if (binder) Object.assign(this.bindings, { [`B${t}`]: binder, [`P${t}`]: binder.search.picks });
  }

  takeOver(marking: Float64Array, random: Int32Array): void {
    const { store, binders, clocks } = this.tokens;
    store.marking = marking;
    store.random = random;
    const { ints } = store.arena;
    const release = (t: number, clock: number): number => {
      const servers = binders[t];
      const binding = servers instanceof Servers ? ints[servers.held + FIRST] : 0;
      const token = binding === 0 ? 1 : tokenOf(ints, binding, 0);
      if (binding !== 0) (servers as Servers).lose(binding);
      else if (clock !== NO_CLOCK) clocks.remove(clock);
      return token;
    };
    this.lone.takeOver(release);
    for (let t = 0; t < binders.length; t++) if (this.plain[t]) release(t, NO_CLOCK);
  }

  handBack(): void {
    const { store, binders, clocks } = this.tokens;
    for (let t = 0; t < binders.length; t++) {
      const binder = binders[t];
      if (binder?.transition.delay) binder.intensity = 0;
      else if (this.plain[t]) binder?.match();
    }
    this.lone.handBack((t, token) => {
      const servers = binders[t];
      if (!(servers instanceof Servers)) return clocks.begin(t, 0, 0, store.marking);
      const binding = servers.restore(token);
      return store.arena.ints[binding + CLOCK];
    });
  }

  /** The first clock is found without a branch, which a processor would often guess wrong. */
  get timeToNext(): string {
    const clocks = [...this.lone.transitions.keys()];
    if (clocks.length === 0) return 'const due = Infinity;';
    const lines: string[] = [];
    const firstOf = (some: number[]): string => {
      if (some.length === 1) return String(some[0]);
      const [a, b] = [firstOf(some.slice(0, some.length >> 1)), firstOf(some.slice(some.length >> 1))];
      return `e${lines.push(`const e${lines.length} = ${a} ^ ((${a} ^ ${b}) & -(H[${b}] < H[${a}] | 0));`) - 1}`;
    };
    const first = firstOf(clocks);
    // Twice the reach of a tie, and a few roundings, since the low parts are left out.
    return `${lines.join(' ')}
      let first = ${first}, due = Infinity;
      const reach = H[first] * (1 + 1e-15) + ${2 * TIE} * D[first];
      let alone = false;
      if (${this.due} !== 0) due = 0;
      else if (reach < Infinity) {
        alone = ${clocks.map((at) => `(H[${at}] <= reach | 0)`).join(' + ')} === 1;
        if (!alone) first = lone.earliest();
        due = H[first] - now[0] + (L[first] - now[1]);
        if (due < 0) due = 0;
      }`;
  }

  get expire(): string {
    if (this.lone.transitions.length === 0) return '{}';
    return `if (alone && due > 0) {
        now[0] = H[first]; now[1] = L[first]; H[first] = Infinity; agenda.streak = 1; t = OWNERS[first];
      } else t = lone.expire(agenda, R);`;
  }

  choose(t: number): string {
    const { places, transitions } = this.model;
    const { binds = [], delay } = transitions[t];
    const [now, serial] = [nowSlot(this.model), places.findIndex(({ holds }) => holds?.kind === 'serial')];
    const clock = this.lone.transitions.indexOf(t);
    if (binds.length > 0 && !delay && !this.plain[t]) return `tokens.choose(${t}, ${NO_CLOCK});`;
    const token = delay ? `T[${clock}]` : binds.length > 0 && this.firstToken(t);
    return [
      binds.length > 0 ? `{ const k = P${t}[0] = ${token}; ${this.load(t, 'k')} }` : '',
      delay ? `T[${clock}] = 0;` : '',
      now < 0 ? '' : `${variable(now)} = now[0];`,
      serial < 0 ? '' : `${variable(serial)} = ++A.reals[${SERIALS}];`,
    ].join(' ');
  }

  /** `counts` is the code that changes the marking. */
  fire(t: number, bag: number, counts: string): string {
    const { tokens, model, bind } = this;
    const { binds = [], bags } = model.transitions[t];
    const { made = [] } = bags[bag];
    const { renew, touched } = tokens.outcomeOf(t, bag);
    const isLinked = (place: number): boolean =>
      model.transitions.some((each, u) => this.hasBindings(u) && each.binds?.some((bound) => bound.place === place));
    const from = made.length === 1 && onlyRelinks(tokens, t, made[0]) ? made[0].from : undefined;
    const relinked = from === undefined || isLinked(binds[from].place) ? -1 : from;
    const { make, put } = relinked < 0 ? makeSource(tokens, t, bag, bind) : { make: '', put: '' };
    const taken = binds.map(({ place, stays }, v) => {
      if (stays) return '';
      const lost = this.lone.transitions.flatMap((u, at) =>
        u !== t && model.transitions[u].binds?.[0].place === place
          ? `if (T[${at}] === k${v}) { ${this.stop(at)} }`
          : [],
      );
      return (
        lost.join(' ') + (v === relinked ? relinkSource(tokens, `k${v}`, place, made[0].place) : `tokens.take(k${v});`)
      );
    });
    return `{
      ${binds.map((_, v) => `const k${v} = P${t}[${v}];`).join(' ')}
      ${make} ${counts} ${this.hasBindings(t) ? `tokens.letGo(${t});` : ''} ${taken.join(' ')} ${put}
      ${renew ? `${bind(renew)}();` : ''}
      ${touched.flatMap((binder) => (this.plain[binder.t] ? [] : `B${binder.t}.match();`)).join(' ')} }`;
  }

  intensity(t: number): string | undefined {
    return this.tokens.binders[t] && !this.plain[t] ? `B${t}.intensity` : undefined;
  }

  match(t: number): string {
    const { model, plain } = this;
    const { binds, delay } = model.transitions[t];
    const at = this.lone.transitions.indexOf(t);
    const site = { tokens: variable, fault: `counting.intensity(${t}, M);` };
    const busy = binds && !plain[t] ? `busy = B${t}.limit();` : intensitySource(model, t, 'busy', site);
    const token = !binds ? '1' : plain[t] ? this.firstToken(t) : `B${t}.best()`;
    const drawn = binds ? `B${t}.drawFor(k)` : `delays.draw(${t}, M, R)`;
    const fixed = delay?.distribution === 'det' && !delay.aged && formulaSource(delay.arguments[0], variable);
    const now = nowSlot(model);
    return `{ let busy; ${busy}
      if (busy === 0) { if (T[${at}] !== 0) { ${this.stop(at)} } }
      else if (T[${at}] === 0) {
        const k = T[${at}] = ${token};
        if (k !== 0) {
          ${binds ? this.load(t, 'k', [...markingArguments(delay), delay?.aged ?? constant(0)]) : ''}
          ${now < 0 ? '' : `${variable(now)} = now[0];`}
          const delay = ${fixed || drawn};
          ${fixed ? `if (!(delay >= 0 && delay < Infinity)) ${drawn};` : ''}
          const start = now[0], sum = start + delay, part = sum - start;
          const error = now[1] + (start - (sum - part) + (delay - part)), high = sum + error;
          H[${at}] = high; L[${at}] = error - (high - sum); D[${at}] = delay; W[${at}] = delay${delay?.aged ? ' + delays.age' : ''};
        }
      } }`;
  }

  /** Whether its servers go on keeping their bindings in the arena. */
  private hasBindings(t: number): boolean {
    return this.tokens.binders[t] instanceof Servers && !this.model.transitions[t].delay && !this.plain[t];
  }

  private readonly bind: Bind = (value) => {
    const name = remembered(this.names, value, () => `$${this.names.size}`);
    this.bindings[name] = value;
    return name;
  };

  private stop(at: number): string {
    return `T[${at}] = 0; H[${at}] = Infinity; ${this.due} &= ${~(1 << at)};`;
  }

  private firstToken(t: number): string {
    const { line, offset } = this.tokens.binders[t]?.search.steps[0].index ?? { line: 0, offset: 0 };
    return `A.ints[${line + FIRST}] - ${offset}`;
  }

  /** The fields of the transition's first variable; or those that some formulas read. */
  private load(t: number, token: string, formulas?: Formula[]): string {
    const { places, transitions } = this.model;
    const count = places[transitions[t].binds?.[0].place ?? 0].queue?.record.slots.length ?? 0;
    const read = formulas?.reduce((found, formula) => variablesOf(formula, found), new Set<number>());
    const loads = places.flatMap(({ holds }, slot) =>
      holds?.kind === 'field' && holds.token === 0 && holds.slot < count && (read?.has(slot) ?? true)
        ? `${variable(slot)} = A.reals[(${token} >> 1) + ${FIELDS + holds.slot}];`
        : [],
    );
    return loads.join(' ');
  }
}
