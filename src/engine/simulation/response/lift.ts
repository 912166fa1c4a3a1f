import { binary, constant, constantOf, type Formula } from '../../../net/expression/formula';
import { remembered } from '../../../net/groups';
import type { RecordType, Slot } from '../../../net/records/types';
import type { Taking } from '../../../options/response';
import type { Bag, Model, ModelArc, ModelPlace, ModelTransition, NewTokens } from '../../model/model';
import { sumOf } from '../../model/totals';
import { isOpen } from './discipline';
import type { Flow, Given } from './flows';
import type { JobPlaces } from './job-places';

// A net is lifted by giving the tokens that are jobs two fields: when the job began, and a number by which its parts
// find each other. The counts of the plain net move just as they did, unless a join has to wait for a job's own parts.

const [ONE, UNTIMED] = [constant(1), constant(-1)];
const NO_FIELDS: RecordType = { kind: 'record', name: 'Job', fields: [], slots: [] };
const ADDED: Slot[] = [
  { name: 'begun', type: { kind: 'real' } },
  { name: 'job', type: { kind: 'int' } },
];
const PICKS: Record<Taking, ModelTransition['late']> = {
  own: undefined,
  oldest: 'first',
  newest: 'last',
  random: 'random',
};

/** Firings at which jobs leave, with the time at which each began. That is negative for a job that is not timed. */
export interface Leaving {
  transition: number;
  begun: Formula;
}

export interface Lifted {
  model: Model;
  /** Each transition stands here once. */
  ended: Leaving[];
  /** `by` is the transition of the net itself, and `share` the probability that the job does leave then. */
  lost: (Leaving & { by: number; share: Formula })[];
  /** Places that are empty in every tangible marking, unless a job ends that never began. */
  orders: number[];
}

/** Jobs may also be in one place after those of the model, which only the flows fill and empty. */
export function lift(model: Model, jobs: JobPlaces, flows: Flow[]): Lifted {
  return new Lifting(model, jobs, flows).lifted;
}

class Lifting {
  readonly lifted: Lifted;
  private readonly places: ModelPlace[];
  private readonly initial: number[];
  private readonly transitions: ModelTransition[];
  /** By place that holds jobs: the one that has their records. */
  private readonly homes = new Map<number, number>();
  private readonly records = new Map<RecordType, RecordType>();
  private readonly found: Omit<Lifted, 'model'> = { ended: [], lost: [], orders: [] };
  /** Above those of the net, so that nothing else fires before the records have caught up. */
  private readonly priority: number;
  private ending?: number;

  constructor(
    private readonly plain: Model,
    private readonly jobs: JobPlaces,
    flows: Flow[],
  ) {
    [this.places, this.initial, this.transitions] = [[...plain.places], [...plain.initial], [...plain.transitions]];
    this.priority = 1 + plain.transitions.reduce((most, { priority }) => Math.max(most, priority), 0);
    const varying = flows.filter(({ times }) => times);
    const lagging = new Set(
      varying.flatMap(({ taken, bags }) => [...taken, ...bags.flatMap(({ given }) => given)].map(({ place }) => place)),
    );
    for (const [place, units] of jobs.units) this.house(place, units, units > 1 || lagging.has(place));
    for (const [t, flow] of flows.entries()) {
      if (flow.times) this.moveSingly(t, flow, flow.times);
      else this.transitions[t] = this.moving(t, t, plain.transitions[t], flow);
    }
    const { places, transitions } = this;
    const model = { ...plain, places, transitions, initial: Float64Array.from(this.initial), folding: undefined };
    this.lifted = { model, ...this.found };
  }

  /** Where tokens and records would differ in number, if only for a moment, the records get a place `apart`. */
  private house(place: number, units: number, apart: boolean): void {
    const old = this.plain.places.at(place);
    const count = old ? units * this.initial[place] : this.jobs.initialJobs;
    const home = old && (old.queue || !apart) ? place : this.addPlace(old?.name ?? 'the jobs under way', count);
    const { record = NO_FIELDS, order = { kind: 'fifo' as const }, initial } = old?.queue ?? {};
    const first = initial ?? (count > 0 ? [{ place: home, count: constant(count), draws: [], values: [] }] : []);
    const queue = {
      record: remembered(this.records, record, () => withAddedFields(record)),
      order,
      initial: first.map((each) => ({ ...each, values: [...each.values, UNTIMED, UNTIMED] })),
    };
    this.places[home] = { ...this.places[home], queue };
    this.homes.set(place, home);
  }

  private addPlace(name: string, tokens = 0): number {
    this.initial.push(tokens);
    return this.places.push({ id: '', name, capacity: Infinity }) - 1;
  }

  /** The transition, whose index is `t`, with the records that it moves for the net's transition `by`. */
  private moving(t: number, by: number, transition: ModelTransition, flow: Flow): ModelTransition {
    const { taken, discipline, joins } = flow;
    if (taken.length === 0 && flow.bags.every(({ given }) => given.length === 0)) return transition;
    const binds = [...(transition.binds ?? [])];
    const fields = taken.map(({ place, variable: own }) => {
      const home = this.homes.get(place) ?? place;
      const token = own ?? binds.push({ name: '', place: home, stays: false }) - 1;
      const first = (this.places[home].queue?.record.slots.length ?? 0) - ADDED.length;
      return { token, values: ADDED.map((_, at): Formula => ({ kind: 'field', token, slot: first + at })) };
    });
    const tokensFor = ({ place, count, origin, made }: Given, bag: Bag): NewTokens => {
      const own = bag.made?.[made ?? -1] ?? { place: this.homes.get(place) ?? place, count, draws: [], values: [] };
      if (typeof origin === 'number')
        return { from: fields[origin].token, ...own, values: [...own.values, ...fields[origin].values] };
      return { ...own, values: [...own.values, origin === 'begun' ? { kind: 'now' } : UNTIMED, { kind: 'serial' }] };
    };
    // A firing gives one sample, so any others are taken by a transition of their own.
    const endsOne = flow.bags.every(({ ended }) => ended.length === 1 && ended[0] === flow.bags[0].ended[0]);
    if (endsOne) this.found.ended.push({ transition: t, begun: fields[flow.bags[0].ended[0]].values[0] });
    const bags = transition.bags.map((bag, at): Bag => {
      const { given, ended, lost } = flow.bags[at];
      for (const job of lost)
        this.found.lost.push({ transition: t, by, begun: fields[job].values[0], share: bag.share });
      const others = (bag.made ?? []).filter(({ place }) => !this.homes.has(place));
      const samples = (endsOne ? [] : ended).map((job) => {
        const { token: from, values } = fields[job];
        return { place: this.endingPlace(), count: ONE, from, draws: [], values };
      });
      const made = [...others, ...given.map((each) => tokensFor(each, bag)), ...samples];
      const outputs = [...bag.outputs, ...this.arcsFor(made)];
      return { ...bag, outputs, ...(made.length > 0 && { made }) };
    });
    const matches = joins ? fields.slice(1) : [];
    const tests = [transition.guard ?? [], matches.map(({ values }) => binary(fields[0].values[1], '=', values[1]))];
    const late = transition.binds || joins ? undefined : PICKS[isOpen(discipline) ? 'oldest' : discipline];
    const isNatural = late === 'first' && transition.kind !== 'general' && constantOf(transition.servers) === 1;
    return {
      ...transition,
      guard: tests
        .flat()
        .reduce<Formula | undefined>((all, each) => (all ? binary(all, 'and', each) : each), undefined),
      inputs: [...transition.inputs, ...this.arcsFor(binds.map(({ place }) => ({ place, count: ONE })))],
      ...(binds.length > 0 && { binds, ...(late && !isNatural && { late }) }),
      bags,
    };
  }

  /** The arcs to count these tokens, for the places that the net itself does not have. */
  private arcsFor(tokens: Pick<NewTokens, 'place' | 'count'>[]): ModelArc[] {
    const added = tokens.filter(({ place }) => place >= this.plain.places.length);
    return [...new Set(added.map(({ place }) => place))].map((place) => ({
      place,
      weight: sumOf(added.flatMap((each) => (each.place === place ? each.count : []))),
    }));
  }

  /** The firing leaves an order for each job, and an immediate transition then moves the records one by one. */
  private moveSingly(t: number, flow: Flow, times: Formula): void {
    const transition = this.plain.transitions[t];
    const bags = transition.bags.map((bag, at) => {
      const place = this.addPlace(transition.name);
      const { given, ...leaving } = flow.bags[at];
      const passed = given.filter(({ origin }) => typeof origin === 'number');
      const discipline = flow.discipline === 'own' ? 'oldest' : flow.discipline;
      const one: Flow = { ...flow, discipline, bags: [{ given: passed, ...leaving }] };
      const mover = this.transitions.push(this.immediate(transition, place)) - 1;
      this.transitions[mover] = this.moving(mover, t, this.transitions[mover], one);
      this.found.orders.push(place);
      return { ...bag, outputs: [...bag.outputs, { place, weight: times }] };
    });
    const fresh = flow.bags.map(({ given }) => given.filter(({ origin }) => typeof origin !== 'number'));
    const rest = { ...flow, taken: [], bags: fresh.map((given) => ({ given, ended: [], lost: [] })) };
    this.transitions[t] = this.moving(t, t, { ...transition, bags }, rest);
  }

  private endingPlace(): number {
    if (this.ending !== undefined) return this.ending;
    const place = (this.ending = this.addPlace('the jobs that have ended'));
    const record = remembered(this.records, NO_FIELDS, () => withAddedFields(NO_FIELDS));
    this.places[place].queue = { record, order: { kind: 'fifo' }, initial: [] };
    const end = this.immediate({ id: '', name: 'the end of a job' }, place);
    const transition = this.transitions.push({ ...end, binds: [{ name: '', place, stays: false }] }) - 1;
    this.found.ended.push({ transition, begun: { kind: 'field', token: 0, slot: 0 } });
    return place;
  }

  private immediate({ id, name }: Pick<ModelTransition, 'id' | 'name'>, place: number): ModelTransition {
    const arcs = { inputs: [{ place, weight: ONE }], inhibitors: [], bags: [{ share: ONE, outputs: [] }] };
    return { id, name, kind: 'immediate', priority: this.priority, rate: ONE, servers: ONE, ...arcs };
  }
}

function withAddedFields({ fields, slots, ...record }: RecordType): RecordType {
  const added = ADDED.map((slot, at) => ({ ...slot, first: slots.length + at }));
  return { ...record, fields: [...fields, ...added], slots: [...slots, ...ADDED] };
}
