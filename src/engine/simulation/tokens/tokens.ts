import { InputError } from '../../../net/errors';
import { constant, type Formula } from '../../../net/expression/formula';
import { groupBy } from '../../../net/groups';
import { FiringRule } from '../../model/firing-rule';
import type { Marking, Model } from '../../model/model';
import { arcsOf, markingArguments } from '../../model/tables';
import { hasClocks, placesChanged, readingSchedules, transitionsReading } from '../dependencies';
import type { Moved, Probe, Run } from '../run';
import { nowSlot } from '../slots';
import { copyArena, SERIALS } from './arena';
import { withoutFields, type Binder } from './binder';
import { BINDING, TRANSITION } from './bindings';
import { TokenClocks } from './clocks';
import { COUNT, FIRST, membersOf } from './lines';
import { Maker, type Recipe } from './maker';
import { Offer } from './offer';
import type { Total } from './reads';
import { TokenRule } from './rule';
import { Servers } from './servers';
import { ID, LEAVING, LINKS, Store } from './store';
import { Totals } from './totals';

type Renewer = (() => void) | undefined;

/** What a firing with one of its bags does to tokens with data. */
export interface Outcome {
  /** `keeps` is the variable whose id the first of its tokens gets, or -1. */
  made: { recipe: Recipe; keeps: number }[];
  renew: Renewer;
  /** The exponential and immediate transitions whose bindings it may change. The clocks see to the others. */
  touched: Binder[];
}

/**
 * What a kernel needs to run a model with records: a firing rule and clocks that know of bindings, and the steps around a
 * firing, which are `choose`, `make` and the rule's `fire`. All that it remembers of a run lies in the run's arena.
 */
export class Tokens {
  readonly store: Store;
  readonly totals: Totals;
  readonly rule: TokenRule;
  readonly clocks: TokenClocks;
  /** By transition, the late ones included. */
  readonly binders: (Binder | undefined)[];
  /** Those of records. */
  readonly places: number[];
  /** Renews every total that is not `asked`. */
  readonly renew: Renewer;
  readonly maker: Maker;
  private readonly outcomes: Outcome[];
  /** By transition: the totals that are read at its firing, and when it draws a delay. */
  private readonly beforeFiring: Renewer[];
  private readonly beforeDraw: Renewer[];
  private readonly renewTimed: Renewer;
  /** The slots that mean something only while a formula is read. */
  private readonly scratch: number[];
  private readonly serial: number;
  private readonly now: number;
  private initial?: Recipe[];
  private allRacing?: Binder[];

  constructor(
    readonly model: Model,
    probe: Probe,
  ) {
    const { places, transitions } = model;
    const store = (this.store = new Store(model));
    const totals = (this.totals = new Totals(store));
    const { reads } = store;
    const skeleton = new FiringRule({ ...model, transitions: transitions.map((each) => withoutFields(each, reads)) });
    const rule = (this.rule = new TokenRule(store, skeleton, (t, bag) => this.move(t, bag)));
    this.clocks = new TokenClocks(rule, {
      takeUp: (run) => this.takeUp(run),
      stepped: () => {
        this.renew?.();
        for (const binder of sleepers) binder.match();
      },
      beforeDraw: (t) => this.beforeDraw[t]?.(),
      keepBefore: () => this.keepBefore(),
      atTurn: (t, before) => this.atTurn(t, before),
    });
    const shop = { store, totals, rule, skeleton, clocks: this.clocks };
    this.binders = transitions.map(({ binds, kind, late }, t) => {
      const hasServers = !late && HAS_SERVERS[kind];
      const binder = binds && (hasServers ? new Servers(shop, t) : new Offer(shop, t));
      rule.binders.push(late ? undefined : binder);
      return binder;
    });
    const sleepers = this.racing(readingSchedules(model));
    const upkept = (some: Total[]): Renewer => totals.renewer(some.filter(({ upkeep }) => upkeep !== 'asked'));
    this.maker = new Maker(store, totals);
    this.renew = upkept(reads.totals);
    const [changed, readers] = [placesChanged(model), transitionsReading(model)];
    this.outcomes = transitions.flatMap(({ bags, binds }, t) =>
      bags.map(({ made = [] }, bag) => {
        const slots = [...changed[rule.tables.firstOutcome[t] + bag]];
        return {
          made: made.map((tokens) => ({
            recipe: this.maker.recipeFor(tokens, (fault) => rule.problem(t, store.marking, fault)),
            keeps: tokens.from === undefined || binds?.[tokens.from].stays ? -1 : tokens.from,
          })),
          renew: upkept(reads.totalsAmong(slots)),
          touched: this.racing(new Set(slots.flatMap((slot) => readers[slot]))),
        };
      }),
    );
    const recorded = groupBy(
      [...(probe.impulses ?? []), ...(probe.tallies ?? []).flatMap(({ firings }) => firings)],
      ({ transition }) => transition,
    );
    this.beforeFiring = transitions.map((transition, t) => {
      const measured = (recorded.get(t) ?? []).flatMap((each): Formula[] =>
        'weight' in each ? [each.value, each.weight] : [each.value],
      );
      const own = [...transition.bags.map(({ share }) => share), ...arcsOf(transition).map(({ weight }) => weight)];
      return totals.renewer(reads.asked([...measured, ...own]));
    });
    this.beforeDraw = transitions.map(({ delay }) =>
      totals.renewer(reads.asked([...markingArguments(delay), delay?.aged ?? constant(0)])),
    );
    const timed = reads.totals.filter(
      ({ upkeep, token, body }) => upkeep === 'asked' && token === -1 && reads.bound(body).length === 0,
    );
    this.renewTimed = totals.renewer(timed);
    const lasting = new Set(
      [...timed, ...reads.totals.filter(({ upkeep }) => upkeep !== 'asked')].map(({ slot }) => slot),
    );
    this.scratch = [...places.keys()].filter((slot) => places[slot].holds && !lasting.has(slot));
    this.serial = places.findIndex(({ holds }) => holds?.kind === 'serial');
    this.now = nowSlot(model);
    this.places = store.shelves.flatMap(({ all }) => all.place);
    store.arena = store.plan.newArena();
  }

  /** For a marking whose schedules are not the run's. */
  readonly renewIn = (marking: Marking): void => this.store.supposing(marking, () => this.renew?.());

  /** A kernel may keep the marking of the run that it has loaded in an array of its own. */
  workOn(marking: Marking): void {
    this.store.marking = marking;
  }

  outcomeOf(t: number, bag: number): Outcome {
    return this.outcomes[this.rule.tables.firstOutcome[t] + bag];
  }

  /** Settles the binding that `t` fires with, and loads its fields. `clock` is the one that ran out, if any. */
  choose(t: number, clock: number, preferred = false): void {
    const { store } = this;
    const binder = this.binders[t];
    binder?.choose(clock, preferred);
    binder?.load();
    if (this.now >= 0) store.marking[this.now] = this.clocks.state.agenda.now[0];
    this.nextSerial();
    this.beforeFiring[t]?.();
  }

  /** Works out the new tokens. */
  make(t: number, bag: number): void {
    const { maker } = this;
    const { made } = this.outcomeOf(t, bag);
    const picks = this.binders[t]?.search.picks;
    maker.clear();
    let passed: number[] | undefined;
    for (let k = 0; k < made.length; k++) {
      const { recipe, keeps } = made[k];
      const count = maker.countOf(recipe, picks?.length ?? 0);
      const id =
        picks && keeps >= 0 && count > 0 && !passed?.includes(keeps)
          ? this.store.arena.reals[(picks[keeps] >> 1) + ID]
          : 0;
      if (id !== 0 && k + 1 < made.length) (passed ??= []).push(keeps);
      for (let n = 0; n < count; n++) maker.add(recipe, n === 0 ? id : 0);
    }
  }

  /** Between `make` and the firing. */
  moved(t: number): Required<Moved> {
    const { store } = this;
    const picks = [...(this.binders[t]?.search.picks ?? [])];
    const { clears = [] } = this.model.transitions[t];
    const cleared = clears.flatMap((place) => membersOf(store.arena, store.shelves[place].all.line, 0));
    const taken = [...new Set([...picks, ...cleared])].map((token) => store.tokenAt(token));
    return { taken, put: this.maker.list() };
  }

  /** Before a run is handed back: its totals are those of its time, and no slot keeps what happened to be read last. */
  leave(marking: Marking): void {
    this.store.marking = marking;
    this.renewTimed?.();
    for (const slot of this.scratch) marking[slot] = 0;
  }

  /** Ends the binding that has fired, if a server holds it. */
  letGo(t: number): void {
    const servers = this.binders[t];
    if (!(servers instanceof Servers)) return;
    const { picks } = servers.search;
    const { binds = [] } = servers.transition;
    for (let v = 0; v < picks.length; v++) if (!binds[v].stays) this.store.arena.ints[picks[v] + LEAVING] = 1;
    servers.lose(servers.chosen);
  }

  private move(t: number, bag: number): void {
    const { store } = this;
    const { binds, clears } = this.model.transitions[t];
    const { renew, touched } = this.outcomeOf(t, bag);
    const binder = this.binders[t];
    if (binder && binds) {
      const { picks } = binder.search;
      this.letGo(t);
      for (let v = 0; v < picks.length; v++) if (!binds[v].stays) this.take(picks[v]);
    }
    if (clears) for (const place of clears) this.clear(store.shelves[place].all.line);
    this.maker.putAll();
    renew?.();
    for (let k = 0; k < touched.length; k++) touched[k].match();
  }

  /** Removes a token, and every binding that it is in. */
  take(token: number): void {
    const { arena } = this.store;
    arena.ints[token + LEAVING] = 1;
    while (arena.ints[token + LINKS] !== 0) {
      const binding = arena.ints[arena.ints[token + LINKS] + BINDING];
      (this.binders[arena.ints[binding + TRANSITION]] as Servers).lose(binding);
    }
    this.store.remove(token);
  }

  private clear(line: number): void {
    const { arena } = this.store;
    while (arena.ints[line + FIRST] !== 0) this.take(arena.ints[line + FIRST]);
  }

  private takeUp({ marking, random }: Run): void {
    const { store, maker } = this;
    const { state } = this.clocks;
    const isFresh = !state.tokens;
    store.arena = state.tokens ??= store.plan.newArena();
    store.marking = marking;
    store.random = random;
    if (!isFresh) return;
    for (const recipe of (this.initial ??= this.initialRecipes())) {
      maker.clear();
      for (let left = maker.countOf(recipe, 0); left > 0; left--) {
        this.nextSerial();
        maker.add(recipe, 0);
      }
      maker.putAll();
    }
    for (const { place, line } of store.shelves.flatMap(({ all }) => all))
      if (marking[place] !== store.arena.ints[line + COUNT])
        throw new InputError(store.problem(place, 'a run must start with the tokens that are written in it'));
    this.renew?.();
    for (const binder of (this.allRacing ??= this.racing(this.binders.keys()))) binder.match();
  }

  private initialRecipes(): Recipe[] {
    return this.store.shelves.flatMap(({ queue, all }) =>
      queue.initial.map((tokens) =>
        this.maker.recipeFor(tokens, (fault) => this.store.problem(all.place, fault.replace(/,$/, ''))),
      ),
    );
  }

  private racing(transitions: Iterable<number>): Binder[] {
    return [...transitions].flatMap((t) => (hasClocks(this.model.transitions[t]) ? [] : (this.rule.binders[t] ?? [])));
  }

  private nextSerial(): void {
    if (this.serial >= 0) this.store.marking[this.serial] = ++this.store.arena.reals[SERIALS];
  }

  private keepBefore(): void {
    const { arena } = this.store;
    this.renew?.();
    if (this.model.transitions.some(({ calendar }, t) => calendar && this.beforeFiring[t]))
      arena.before = copyArena({ ...arena, before: undefined });
  }

  /** The marking before anything fired at a date, with the fields of the binding that fires now. */
  private atTurn(t: number, before: Marking): Marking {
    const { store } = this;
    const { arena, marking } = store;
    const mixed = before.slice();
    for (const slot of this.scratch) mixed[slot] = marking[slot];
    store.arena = arena.before ?? arena;
    store.supposing(mixed, () => this.beforeFiring[t]?.());
    store.arena = arena;
    return mixed;
  }
}

const HAS_SERVERS: Record<Model['transitions'][number]['kind'], boolean> = {
  exponential: true,
  general: true,
  immediate: false,
  calendar: false,
};
