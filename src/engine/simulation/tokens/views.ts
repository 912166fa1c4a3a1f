import { InputError } from '../../../net/errors';
import { constant, evaluate, type Formula } from '../../../net/expression/formula';
import type { FoundTokens, OfferedBinding, QueuedToken } from '../run';
import { bindingsWith, CLOCK, TRANSITION } from './bindings';
import { mapNodes } from './data-slots';
import { isBefore, membersOf } from './lines';
import { Servers } from './servers';
import { ID } from './store';
import type { Tokens } from './tokens';

// What a player sees of the run that `Tokens` has taken up, and how one chooses a binding.

function tokensIn({ store }: Tokens, place: number): number[] {
  return store.model.places[place].queue ? membersOf(store.arena, store.shelves[place].all.line, 0) : [];
}

function idOf({ store }: Tokens, token: number): number {
  return store.arena.reals[(token >> 1) + ID];
}

/** The first so many of these tokens, in their place's order. The head of a long queue is found without sorting the rest. */
function firstOf({ store: { arena } }: Tokens, all: number[], count = Infinity): number[] {
  const sorted = (some: number[]): number[] =>
    some.sort((a, b) => (isBefore(arena.reals, a, b) ? -1 : 1)).slice(0, count);
  let kept: number[] = [];
  let worst: number | undefined;
  for (const token of all) {
    if ((worst !== undefined && isBefore(arena.reals, worst, token)) || kept.push(token) <= 2 * count) continue;
    kept = sorted(kept);
    worst = kept.at(-1);
  }
  return sorted(kept);
}

export function foundIn(tokens: Tokens, place: number, isWanted: (id: number) => boolean): FoundTokens {
  const { store } = tokens;
  const all = tokensIn(tokens, place);
  const found = firstOf(
    tokens,
    all.filter((token) => isWanted(idOf(tokens, token))),
  );
  const ahead =
    found.length === 0 ? [] : all.filter((token) => token !== found[0] && isBefore(store.arena.reals, token, found[0]));
  return { tokens: found.map((token) => store.tokenAt(token)), position: ahead.length };
}

export function queueOf(tokens: Tokens, place: number, from = 0, count = Infinity): QueuedToken[] {
  const { store, binders } = tokens;
  const { arena } = store;
  return firstOf(tokens, tokensIn(tokens, place), from + count)
    .slice(from)
    .map((token) => {
      const servedBy = bindingsWith(arena, token).flatMap((binding) => {
        const transition = arena.ints[binding + TRANSITION];
        const servers = binders[transition];
        return servers instanceof Servers && servers.isHeld(binding) ? { transition, ...dueOf(servers, binding) } : [];
      });
      return { ...store.tokenAt(token), servedBy: servedBy.sort((a, b) => a.transition - b.transition) };
    });
}

function dueOf(servers: Servers, binding: number): { dueIn?: number } {
  const dueIn = servers.dueIn(binding);
  return dueIn === undefined ? {} : { dueIn };
}

export function bindingsOf(tokens: Tokens, t: number, limit: number): OfferedBinding[] {
  const binder = tokens.rule.binders[t];
  if (!binder || binder.limit() === 0) return [];
  const { picks } = binder.search;
  const ids = (some: Int32Array): number[] => Array.from(some, (token) => idOf(tokens, token));
  const held =
    binder instanceof Servers
      ? membersOf(tokens.store.arena, binder.held, 0)
          .slice(0, limit)
          .map((binding) => {
            binder.pick(binding);
            return { tokens: ids(picks), held: true, ...dueOf(binder, binding) };
          })
      : [];
  const others: Int32Array[] = [];
  // A single server leaves its tokens in the indexes.
  const only = held.at(0)?.tokens.join();
  if (held.length < limit)
    binder.search.each(() => ids(picks).join() !== only && held.length + others.push(picks.slice()) >= limit);
  others.sort((a, b) => Number(binder.outranks(b, a)) - Number(binder.outranks(a, b)));
  return [...held, ...others.map((each) => ({ tokens: ids(each), held: false }))];
}

/** Makes the binding with these tokens the next that `t` fires. False if it would not have been. */
export function preferBinding(tokens: Tokens, t: number, ids: number[]): boolean {
  const { rule, store } = tokens;
  const binder = rule.binders[t];
  const binds = binder?.transition.binds ?? [];
  if (!binder && ids.length === 0) return true;
  const found = binds.flatMap(
    ({ place }, v) => tokensIn(tokens, place).find((token) => idOf(tokens, token) === ids[v]) ?? [],
  );
  if (binder && ids.length === binds.length && new Set(found).size === binds.length && binder.limit() > 0) {
    binder.search.picks.set(found);
    binder.load();
    if (binder.holds() && binder.suffices()) return binder.prefer();
  }
  throw new InputError(rule.problem(t, store.marking, 'these tokens are not one of its bindings'));
}

/** Of the binding that was preferred: its clock, `NO_CLOCK` if it has none, and undefined without servers. */
export function preferredClock({ binders, store }: Tokens, t: number): number | undefined {
  const servers = binders[t];
  if (!(servers instanceof Servers)) return undefined;
  return store.arena.ints[servers.chosen + CLOCK];
}

/** For a formula without slots and without time. */
export function readTotals(tokens: Tokens, formula: Formula): number {
  const { store } = tokens;
  const isData = (node: { kind: string }): node is Extract<Formula, { kind: 'field' | 'total' }> =>
    node.kind === 'field' || node.kind === 'total';
  const valueOf = (part: Formula, members: Map<number, number[]>): number => {
    const plain = mapNodes(part, isData, (node) => {
      if (node.kind === 'field') return constant(members.get(node.token)?.[node.slot] ?? NaN);
      const [place, body] = node.operands;
      let sum = 0;
      for (const token of place.kind === 'variable' ? tokensIn(tokens, place.index) : [])
        sum += valueOf(body, new Map(members).set(node.token, store.tokenAt(token).fields));
      return constant(sum);
    });
    return evaluate(plain, store.marking);
  };
  return valueOf(formula, new Map());
}
