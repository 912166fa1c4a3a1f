import { nextStep, valueAt } from '../engine/model/dates';
import type { Model, ModelArc } from '../engine/model/model';
import type { Firing } from '../engine/simulation/run';
import { constant, evaluate, type Formula } from '../net/expression/formula';
import type { Drops } from '../net/types';

// What the notation says of tokens with data, on plain arrays and by trying everything. It draws nothing: it is told
// each firing, refuses one that cannot happen, and works out all that follows from it.

interface Token {
  id: number;
  fields: number[];
  arrival: number;
}

type Binding = Token[];

interface Server {
  binding: Binding;
  /** Of its delay; NaN until that is drawn. */
  left: number;
}

const CLOSE = 1e-7;

/** Of bindings that a random order leaves tied: whether the run that is followed holds this one. */
export type Oracle = (t: number, ids: number[]) => boolean;

export class Reference {
  time = 0;
  readonly counts: number[];
  readonly queues: Token[][];
  /** By transition, in the order in which they were taken up. */
  readonly servers: Server[][];
  private readonly paused: Server[][];
  private arrivals = 0;
  /** When the schedules last stepped. A clock may run out at a date just before they do. */
  private stepTime = 0;

  /** `initial` has the tokens of each place, oldest first. */
  constructor(
    private readonly model: Model,
    initial: { id: number; fields: number[] }[][],
    private readonly oracle: Oracle,
  ) {
    this.counts = [...model.initial];
    this.queues = initial.map((tokens) => tokens.map(({ id, fields }) => ({ id, fields, arrival: this.arrivals++ })));
    this.servers = model.transitions.map(() => []);
    this.paused = model.transitions.map(() => []);
    this.serveAll();
  }

  read(formula: Formula, binding: Binding = [], members: Token[] = []): number {
    switch (formula.kind) {
      case 'now':
        return this.time;
      case 'schedule':
        return valueAt(this.model.schedules![formula.schedule], this.stepTime);
      case 'field':
        return (formula.token < 0 ? members[~formula.token] : binding[formula.token]).fields[formula.slot];
      case 'total': {
        const [place, body] = formula.operands;
        const tokens = place.kind === 'variable' ? this.queues[place.index] : [];
        return tokens.reduce((sum, token) => sum + this.read(body, binding, [...members, token]), 0);
      }
      case 'infix':
      case 'call':
        return evaluate(
          { ...formula, operands: formula.operands.map((each) => constant(this.read(each, binding, members))) },
          [],
        );
      default:
        return evaluate(formula, this.counts);
    }
  }

  inOrder(place: number): Token[] {
    return [...this.queues[place]].sort((a, b) => this.compareIn(place, a, b) || a.arrival - b.arrival);
  }

  /** Those with concession, best first, of tokens that none of `others` holds, for which the plain inputs suffice beside `keeping`. */
  bindings(t: number, others: Server[] = [], keeping = others): Binding[] {
    const taken = others.flatMap(({ binding }) => binding);
    let all: Binding[] = [[]];
    for (const { place } of this.model.transitions[t].binds ?? []) {
      const free = this.inOrder(place).filter((token) => !taken.includes(token));
      all = all.flatMap((some) => free.filter((token) => !some.includes(token)).map((token) => [...some, token]));
    }
    const held = keeping.map(({ binding }) => binding);
    return all.filter((binding) => this.allows(t, binding) && !this.shortArc(t, [...held, binding]));
  }

  /** The rate of all servers, or the weights that the best bindings of an immediate transition may have. */
  intensities(t: number): number[] {
    const { kind, rate } = this.model.transitions[t];
    if (kind === 'immediate') return this.best(t, this.bindings(t)).map((binding) => this.read(rate, binding));
    return [this.servers[t].reduce((sum, { binding }) => sum + this.read(rate, binding), 0)];
  }

  dueIn(t: number, { binding, left }: Server): number {
    return left < CLOSE ? 0 : left / this.speedOf(t, binding);
  }

  /** Takes a step of the run. `transition` is negative for a date. */
  follow({ transition: t, bag, time, taken = [], put = [] }: Firing): void {
    this.passTo(time, t);
    if (t >= 0) {
      const { binds = [], inputs, bags, clears = [], restarts = [], kind, priority } = this.model.transitions[t];
      const binding = binds.map(({ place }, v) => this.queues[place].find(({ id }) => id === taken[v].id)!);
      const server = this.servers[t].find((each) => same(each.binding, binding));
      const hasServers = kind === 'general' || kind === 'exponential';
      check(
        hasServers ? server !== undefined : this.best(t, this.bindings(t)).some((each) => same(each, binding)),
        'is not on offer',
      );
      check(kind !== 'general' || server!.left < CLOSE, 'fires early');
      check(priority >= this.highestPriority(), 'is outranked');
      check(this.read(bags[bag].share, binding) > 0, 'draws a bag without a share');
      this.checkMade(t, bag, binding, put);
      const changes = (arcs: ModelArc[], sign: number): number[][] =>
        arcs.map(({ place, weight }) => [place, sign * this.read(weight, binding)]);
      for (const [place, change] of [...changes(inputs, -1), ...changes(bags[bag].outputs, 1)])
        this.counts[place] += change;
      const gone = [...binding.filter((_, v) => !binds[v].stays), ...clears.flatMap((place) => this.queues[place])];
      for (const [place, queue] of this.queues.entries())
        this.queues[place] = queue.filter((token) => !gone.includes(token));
      for (const lists of [this.servers, this.paused])
        for (const [u, list] of lists.entries())
          lists[u] = list.filter((each) => each !== server && !each.binding.some((token) => gone.includes(token)));
      for (const { place, id, fields } of put) this.queues[place].push({ id, fields, arrival: this.arrivals++ });
      for (const [u, { delay }] of this.model.transitions.entries()) {
        if (!restarts.includes(u) && delay?.memory !== 'resample') continue;
        this.paused[u] = [];
        for (const each of this.servers[u]) each.left = NaN;
      }
    }
    this.serveAll();
  }

  private highestPriority(): number {
    const isEnabled = (t: number): boolean => this.intensities(t).some((weight) => weight > 0);
    return Math.max(...this.model.transitions.map(({ priority }, t) => (priority > 0 && isEnabled(t) ? priority : 0)));
  }

  private passTo(time: number, t: number): void {
    const stay = time - this.time;
    check(stay >= 0 && (stay < CLOSE || this.highestPriority() === 0), 'lets time pass in a vanishing marking');
    for (const [u, servers] of this.servers.entries()) {
      for (const server of this.model.transitions[u].delay ? servers : []) {
        if (stay > 0) server.left -= stay * this.speedOf(u, server.binding);
        check(server.left > -CLOSE, 'misses a clock');
      }
    }
    const step = Math.min(...(this.model.schedules ?? []).map((each) => nextStep(each, this.stepTime)));
    this.time = time;
    // A schedule that the net does not read has no dates.
    if (t < 0 || time > step + CLOSE) this.stepTime = time;
  }

  private checkMade(t: number, bag: number, binding: Binding, put: NonNullable<Firing['put']>): void {
    const { binds = [], bags } = this.model.transitions[t];
    const wanted = (bags[bag].made ?? []).flatMap((each) =>
      Array.from({ length: this.read(each.count, binding) }, () => each),
    );
    check(wanted.length === put.length, 'makes another number of tokens');
    for (const [at, { place, from, values }] of wanted.entries()) {
      const isFirst = from !== undefined && !binds[from].stays && wanted.findIndex((each) => each.from === from) === at;
      const isKnown = this.queues.some((queue) => queue.some(({ id }) => id === put[at].id));
      check(
        put[at].place === place && (isFirst ? put[at].id === binding[from].id : !isKnown),
        'gives a wrong identity',
      );
      // A draw or a serial number is NaN here, and is taken as it comes.
      check(
        !values.some((value, slot) => Math.abs(this.read(value, binding) - put[at].fields[slot]) > 0),
        'gives a wrong field',
      );
    }
  }

  private speedOf(t: number, binding: Binding): number {
    return this.read(this.model.transitions[t].delay?.speed ?? constant(1), binding);
  }

  private compareIn(place: number, a: Token, b: Token): number {
    const { order } = this.model.places[place].queue!;
    if (order.kind === 'by') return this.read(order.key, [a]) - this.read(order.key, [b]) || a.arrival - b.arrival;
    return order.kind === 'random' ? 0 : order.kind === 'fifo' ? a.arrival - b.arrival : b.arrival - a.arrival;
  }

  private compare(t: number, a: Binding, b: Binding): number {
    return (this.model.transitions[t].binds ?? []).reduce(
      (sign, { place }, v) => sign || this.compareIn(place, a[v], b[v]),
      0,
    );
  }

  private best(t: number, bindings: Binding[]): Binding[] {
    return bindings.filter((each) => this.compare(t, each, bindings[0]) === 0);
  }

  private allows(t: number, binding: Binding): boolean {
    const { guard, inputs, inhibitors, bags } = this.model.transitions[t];
    const weight = (arc?: ModelArc): number => (arc ? this.read(arc.weight, binding) : 0);
    const hasRoom = (arc: ModelArc): boolean =>
      this.counts[arc.place] - weight(inputs.find(({ place }) => place === arc.place)) + weight(arc) <=
      this.model.places[arc.place].capacity;
    return (
      (!guard || this.read(guard, binding) !== 0) &&
      inhibitors.every((arc) => weight(arc) === 0 || this.counts[arc.place] < weight(arc)) &&
      bags.every(({ outputs }) => outputs.every(hasRoom))
    );
  }

  /** An input arc whose place has too few tokens for all these bindings. */
  private shortArc(t: number, bindings: Binding[]): ModelArc | undefined {
    return this.model.transitions[t].inputs.find(
      ({ place, weight }) => bindings.reduce((sum, each) => sum + this.read(weight, each), 0) > this.counts[place],
    );
  }

  private serveAll(): void {
    for (const [t, { kind }] of this.model.transitions.entries())
      if (kind === 'general' || kind === 'exponential') this.serve(t);
  }

  private serve(t: number): void {
    const { servers, delay, preempts, binds } = this.model.transitions[t];
    const limit = binds ? this.read(servers) : 1;
    const isHeld = (binding: Binding): boolean =>
      this.oracle(
        t,
        binding.map(({ id }) => id),
      );
    const worstFirst = (): Server[] =>
      [...this.servers[t]].sort(
        (a, b) => this.compare(t, b.binding, a.binding) || Number(isHeld(a.binding)) - Number(isHeld(b.binding)),
      );
    const interrupt = (server: Server): void => {
      this.servers[t] = this.servers[t].filter((each) => each !== server);
      if (delay?.memory === 'age') this.paused[t].push(server);
    };
    const takeUp = (binding: Binding): void => {
      const resumed = this.paused[t].find((each) => same(each.binding, binding));
      this.paused[t] = this.paused[t].filter((each) => each !== resumed);
      this.servers[t].push(resumed ?? { binding, left: NaN });
      draw();
    };
    const draw = (): void => {
      for (const each of this.servers[t])
        if (delay && Number.isNaN(each.left))
          each.left = this.read(delay.arguments[0], each.binding) - this.read(delay.aged ?? constant(0));
    };
    for (const server of this.servers[t]) if (!this.allows(t, server.binding)) interrupt(server);
    const shed = (drops?: Drops): void => {
      for (;;) {
        const short = this.shortArc(
          t,
          this.servers[t].map(({ binding }) => binding),
        );
        if (!short && this.servers[t].length <= limit) return;
        const byAge = drops === 'oldest' ? this.servers[t] : [...this.servers[t]].reverse();
        interrupt(
          (drops ? byAge : worstFirst()).find(({ binding }) => !short || this.read(short.weight, binding) > 0)!,
        );
      }
    };
    shed(delay?.drops);
    draw();
    for (;;) {
      const best = this.servers[t].length < limit ? this.best(t, this.bindings(t, this.servers[t])) : [];
      if (best.length > 0) {
        takeUp(best.find(isHeld) ?? best[0]);
        continue;
      }
      const rivalOf = (server: Server): Binding =>
        this.bindings(
          t,
          this.servers[t].filter((each) => each !== server),
          this.servers[t].filter((each) => this.compare(t, each.binding, server.binding) <= 0 && each !== server),
        )[0];
      const beaten = preempts && worstFirst().find((server) => this.compare(t, rivalOf(server), server.binding) < 0);
      if (!beaten) return;
      const rival = rivalOf(beaten);
      interrupt(beaten);
      takeUp(rival);
      shed();
    }
  }
}

function same(a: Binding, b: Binding): boolean {
  return a.every((token, v) => token === b[v]);
}

function check(holds: boolean, fault: string): void {
  if (!holds) throw new Error(`the run ${fault}`);
}
