import { InputError } from '../../../net/errors';
import { FiringRule } from '../../model/firing-rule';
import type { Marking, Model } from '../../model/model';
import { hasClocks, placesChanged, readingSchedules, transitionsReading } from '../dependencies';
import type { Moved, Probe, Run } from '../run';
import { nowSlot } from '../slots';
import { SERIALS } from './arena';
import { withoutFields, type Binder } from './binder';
import { BINDING, TRANSITION } from './bindings';
import { TokenClocks } from './clocks';
import { COUNT, FIRST, membersOf } from './lines';
import { Maker, type Recipe } from './maker';
import { Offer } from './offer';
import { Readings } from './readings';
import type { Total } from './reads';
import { TokenRule } from './rule';
import { Servers } from './servers';
import { ID, LEAVING, LINKS, Store } from './store';
import { Totals, type Renewer } from './totals';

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
  readonly readings: Readings;
  readonly maker: Maker;
  private readonly outcomes: Outcome[];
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
    this.readings = new Readings(store, totals, probe);
    const skeleton = new FiringRule({ ...model, transitions: transitions.map((each) => withoutFields(each, reads)) });
    const rule = (this.rule = new TokenRule(store, skeleton, (t, bag) => this.move(t, bag)));
    this.clocks = new TokenClocks(rule, {
      takeUp: (run) => this.takeUp(run),
      stepped: () => {
        this.readings.renew?.();
        for (const binder of sleepers) binder.match();
      },
      beforeDraw: (t) => this.readings.beforeDraw[t]?.(),
      keepBefore: () => this.readings.keepBefore(),
      atTurn: (t, before) => this.readings.atTurn(t, before),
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
    this.serial = places.findIndex(({ holds }) => holds?.kind === 'serial');
    this.now = nowSlot(model);
    this.places = store.shelves.flatMap(({ all }) => all.place);
    store.arena = store.plan.newArena();
  }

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
    this.readings.beforeFiring[t]?.();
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
    this.readings.renew?.();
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
}

const HAS_SERVERS: Record<Model['transitions'][number]['kind'], boolean> = {
  exponential: true,
  general: true,
  immediate: false,
  calendar: false,
};
