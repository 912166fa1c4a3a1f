import ln from '@stdlib/math-base-special-ln';
import { evaluate } from '../../../net/expression/formula';
import { impulsesOf, type Query } from '../../../net/query';
import type { Marking, Model } from '../../model/model';
import { hasRate } from '../../model/tables';
import { sumBy } from '../../numerics/arithmetic';
import { clocksOf, pausedOf, speedOf, timeLeft } from '../general/clock-state';
import type { Run, Token } from '../run';
import { nowSlot, readsNow } from '../slots';
import type { Tokens } from '../tokens/tokens';
import { bindingsOf, queueOf } from '../tokens/views';
import { readsTokens } from './reading';

/** A delay that is this many times the usual one of its transition is a trace of something rare. */
const LONG = ln(30);
/** Firings of each transition that are kept, to see what a measure would make of a later one. */
const KEPT = 16;

/**
 * What a rare branch leaves behind in a net of records, although the counts look as usual: a job that is still there, a
 * delay that is very long, or a token of a class that no other has.
 */
export class Lingering {
  /** By transition: the delays that it has had, and the sum of their logarithms. */
  private readonly usual: { count: number; sum: number }[];
  /** The values that pilot paths have put into fields of few values, each with its place and slot. */
  private readonly classes = new Set<string>();
  /** By transition: markings just before its latest firings, with the fields that it took. */
  private readonly firings: Marking[][];
  private readonly byFields: number[];

  constructor(
    private readonly model: Model,
    private readonly tokens: Tokens,
  ) {
    const { transitions } = model;
    this.usual = transitions.map(() => ({ count: 0, sum: 0 }));
    this.firings = transitions.map(() => []);
    this.byFields = [...transitions.keys()].filter(
      (t) => hasRate(transitions[t]) && transitions[t].binds && readsTokens(model, transitions[t].rate),
    );
  }

  /** To be shown the firings of the usual paths, once their new tokens are made. */
  learn(t: number, { marking, clocks }: Run): void {
    const { model, usual } = this;
    const note = (each: number, delay: number): void => {
      if (delay > 0 && delay < Infinity)
        usual[each] = { count: usual[each].count + 1, sum: usual[each].sum + ln(delay) };
    };
    if (this.firings[t].push(marking.slice()) > KEPT) this.firings[t].shift();
    if (this.byFields.includes(t)) note(t, 1 / evaluate(model.transitions[t].rate, marking));
    for (const each of this.tokens.clocks.transitions) note(each, clocks?.drawn[clocks.newest[each]] ?? NaN);
    for (const token of this.tokens.moved(t).put) for (const key of this.classesOf(token)) this.classes.add(key);
  }

  /** Gives the time for which a run will still show that it made these tokens, or 0 once it does not. */
  after(run: Run, put: Token[], isNew: (token: Token) => boolean): () => number {
    const { model, tokens } = this;
    const isOdd = (token: Token): boolean => this.classesOf(token).some((key) => !this.classes.has(key));
    const followed = new Map(put.filter((token) => isNew(token) || isOdd(token)).map((token) => [token.id, token]));
    const start = run.time;
    return () => {
      tokens.clocks.load(run);
      // While one of these runs, a look at every token in the queue behind it would tell nothing more.
      const drawn = longest(this.longClocks(run));
      if (drawn > 0) return drawn;
      const present = [...model.places.keys()].flatMap((place) => queueOf(tokens, place));
      const elapsed = run.time - start || Number.MIN_VALUE;
      const stays = present.map((token) => {
        const first = followed.get(token.id);
        if (!first) return 0;
        if (!isNew(first)) return isOdd(token) ? Infinity : 0;
        // Work that is done a slice at a time ends when a field has run down.
        const rests = token.fields.map((value, at) => (value > 0 ? value / (first.fields[at] - value) : 0));
        return elapsed * Math.max(1, ...rests.filter(Number.isFinite));
      });
      return longest([...stays, ...this.longMeans(run, present)]);
    };
  }

  /** What a query would gather more for a job that is held up for so long. */
  costOfWaiting(query: Query, time: number): number {
    const { model, firings } = this;
    const costs = impulsesOf(query).map(({ transition, value }) => {
      if (!readsNow(model, value)) return 0;
      const later = (marking: Marking): Marking =>
        marking.map((each, at) => (at === nowSlot(model) ? each + time : each));
      const sum = sumBy(firings[transition], (marking) => evaluate(value, later(marking)) - evaluate(value, marking));
      return sum / firings[transition].length || 0;
    });
    return costs.reduce((most, cost) => (Math.abs(cost) > Math.abs(most) ? cost : most), 0);
  }

  /** The time left of each. */
  private longClocks({ clocks }: Run): number[] {
    const { model, tokens } = this;
    return (clocks ? tokens.clocks.transitions : []).flatMap((t) => {
      if (!clocks || !model.transitions[t].delay) return [];
      const running = clocksOf(clocks, t).filter((clock) => this.isLong(t, clocks.drawn[clock]));
      const paused = pausedOf(clocks, t).filter((clock) => this.isLong(t, clocks.drawn[clock]));
      return [
        ...running.map((clock) => (speedOf(clocks, t) > 0 ? timeLeft(clocks, clock) : clocks.drawn[clock])),
        ...paused.map((clock) => clocks.agenda.delay[clock]),
      ];
    });
  }

  /** Of exponential delays whose rates read fields. */
  private longMeans({ marking }: Run, present: Token[]): number[] {
    const { model, tokens } = this;
    const fields = new Map(this.byFields.length > 0 ? present.map((token) => [token.id, token.fields]) : []);
    return this.byFields.flatMap((t) =>
      bindingsOf(tokens, t, present.length).flatMap(({ held, tokens: ids }) => {
        const loaded = marking.map((value, at) => {
          const { holds } = model.places[at];
          return holds?.kind === 'field' ? (fields.get(ids[holds.token])?.[holds.slot] ?? value) : value;
        });
        const mean = 1 / evaluate(model.transitions[t].rate, loaded);
        return held && mean < Infinity && this.isLong(t, mean) ? mean : [];
      }),
    );
  }

  private isLong(t: number, delay: number): boolean {
    return ln(delay) > LONG + this.usual[t].sum / this.usual[t].count;
  }

  private classesOf({ place, fields }: Token): string[] {
    const { name, slots = [] } = this.model.places[place].queue?.record ?? {};
    return slots.flatMap(({ type: { kind } }, at) =>
      kind === 'colour' || kind === 'bool' ? `${name} ${at} ${fields[at]}` : [],
    );
  }
}

function longest(times: number[]): number {
  return times.reduce((most, each) => Math.max(most, each), 0);
}
