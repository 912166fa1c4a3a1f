import type { Network, Station } from '../../engine/queueing/network';
import { claimName } from '../../net/edit/fresh';
import { quoteName } from '../../net/expression/tokens';

/** The name of a station's measure in the net. */
export function measureName({ name }: Station, measure: string): string {
  return `${name}_${measure}`;
}

/** A network in the net's notation. */
export function networkText(network: Network): string {
  return new NetworkWriter(network).text();
}

/**
 * The net in which one unlimited station never runs out of jobs. Its measures are the `inflow` that would join it, the
 * `outflow` that leaves it, and their difference, the `drift`.
 */
export function saturatedText(network: Network, at: number): string {
  const { stations, routing, leaving } = network;
  const cut = {
    stations: stations.with(at, { ...stations[at], arrivals: 0 }),
    routing: routing.map((row) => row.with(at, 0)),
    leaving: leaving.map((share, from) => share + routing[from][at]),
  };
  return new NetworkWriter(cut).saturated(
    at,
    stations[at].arrivals,
    routing.map((row) => row[at]),
  );
}

/** Where a job stands that has been served and not yet entered the finite station `to`. It keeps its old place. */
interface Hold {
  to: number;
  place: string;
  move: string;
  /** The transition that sends it back to be served again. Absent where it blocks. */
  repeat?: string;
}

/** Where a job stands for an instant before a finite station takes or loses it. */
interface Door {
  place: string;
  lose: string;
}

const sum = (terms: string[]): string => (terms.length > 1 ? `(${terms.join(' + ')})` : (terms.at(0) ?? '0'));

/** A station is a place and a transition, whose output bags are its row of the routing. Names are held quoted. */
class NetworkWriter {
  private readonly stations: Station[];
  private readonly taken: Set<string>;
  private readonly places: string[];
  private readonly servings: string[];
  private readonly holds: Hold[][];
  private readonly doors: (Door | undefined)[];

  constructor(private readonly network: Network) {
    const { stations, routing } = network;
    this.stations = stations;
    this.taken = new Set(stations.map(({ name }) => name));
    this.places = stations.map(({ name }) => quoteName(name));
    this.servings = stations.map(({ name }) => this.fresh(`serve_${name}`));
    const feeds = (from: number, to: number): boolean => from !== to && routing[from][to] > 0;
    this.doors = stations.map(({ name, capacity, whenFull, arrivals }, to) =>
      capacity < Infinity && (arrivals > 0 || (whenFull === 'loss' && stations.some((_, from) => feeds(from, to))))
        ? { place: this.fresh(`${name}_door`), lose: this.fresh(`lose_${name}`) }
        : undefined,
    );
    this.holds = stations.map((source, from) =>
      stations.flatMap(({ name, capacity, whenFull }, to) => {
        if (!feeds(from, to) || capacity === Infinity || whenFull === 'loss') return [];
        const repeat = whenFull === 'repeat' ? this.fresh(`repeat_${source.name}_${name}`) : undefined;
        const move = this.fresh(`move_${source.name}_${name}`);
        return [{ to, place: this.fresh(`${source.name}_to_${name}`), move, repeat }];
      }),
    );
  }

  text(): string {
    const { population } = this.network;
    const each = (lines: (at: number) => (string | false)[]): (string | false)[] =>
      this.stations.flatMap((_, at) => lines(at));
    return [
      `title "${population === undefined ? 'Open' : 'Closed'} queueing network"`,
      population !== undefined && `param N = ${population}`,
      ...each((at) => this.station(at)),
      ...each((at) => this.admissions(at)),
      ...this.totals(),
      ...each((at) => this.measures(at)),
    ]
      .filter(Boolean)
      .join('\n');
  }

  saturated(at: number, arrivals: number, shares: number[]): string {
    const refill = this.fresh('refill');
    const sent = shares.flatMap((share, from) => (share > 0 ? `${share} * X{${this.servings[from]}}` : []));
    return [
      ...this.stations.flatMap((_, each) => [...this.station(each), ...this.admissions(each)]),
      `transition ${refill}: -> ${this.places[at]}; immediate; when ${this.present(at)} < ${this.servers(at)}`,
      `measure inflow = ${[arrivals, ...sent].join(' + ')}`,
      `measure outflow = X{${refill}}`,
      'measure drift = inflow - outflow',
    ]
      .filter(Boolean)
      .join('\n');
  }

  private fresh(wanted: string): string {
    return quoteName(claimName(wanted, this.taken));
  }

  /** The name of a station's parameter or measure. */
  private of(at: number, what: string): string {
    return quoteName(measureName(this.stations[at], what));
  }

  private station(at: number): (string | false)[] {
    const { name, rate, servers, arrivals, capacity } = this.stations[at];
    const finite = capacity < Infinity;
    const several = servers > 1 && servers < Infinity;
    const tokens = this.initialTokens(at);
    const timing =
      this.blocked(at).length > 0 && servers < Infinity
        ? `rate ${this.of(at, 'rate')} * ${this.busy(at)}`
        : `rate ${this.of(at, 'rate')}; servers ${this.servers(at)}`;
    const entrance = this.doors[at]?.place ?? this.places[at];
    return [
      `param ${this.of(at, 'rate')} = ${rate}`,
      several && `param ${this.servers(at)} = ${servers}`,
      arrivals > 0 && `param ${this.of(at, 'arrivals')} = ${arrivals}`,
      finite && `param ${this.of(at, 'capacity')} = ${capacity}`,
      `place ${this.places[at]} = ${tokens}${finite ? `; capacity ${this.of(at, 'capacity')}` : ''}`,
      arrivals > 0 && `transition ${this.fresh(`arrive_${name}`)}: -> ${entrance}; rate ${this.of(at, 'arrivals')}`,
      `transition ${this.servings[at]}: ${this.places[at]} -> ${this.bags(at)}; ${timing}`,
    ];
  }

  /** All at the first station without a limit, or else as many at each in turn as it holds. */
  private initialTokens(at: number): string {
    if (this.network.population === undefined) return '0';
    const roomy = this.stations.findIndex(({ capacity }) => capacity === Infinity);
    if (roomy >= 0) return at === roomy ? 'N' : '0';
    const rest = ['N', ...this.stations.slice(0, at).map((_, earlier) => this.of(earlier, 'capacity'))].join(' - ');
    const left = at === 0 ? rest : `max(0, ${rest})`;
    return at === this.stations.length - 1 ? left : `min(${left}, ${this.of(at, 'capacity')})`;
  }

  private bags(from: number): string {
    const target = (to: number): string =>
      this.holds[from].find((hold) => hold.to === to)?.place ??
      (to === from ? undefined : this.doors[to]?.place) ??
      this.places[to];
    const bags = [...this.network.routing[from], this.network.leaving[from]].flatMap((share, to) =>
      share > 0 ? [{ share, bag: to < this.stations.length ? target(to) : '' }] : [],
    );
    return bags.length === 1 ? bags[0].bag : bags.map(({ share, bag }) => `[${share}] ${bag}`).join(' | ');
  }

  /** A job that has just arrived finds the station as it was, so it is dealt with before any blocked job moves up. */
  private admissions(at: number): string[] {
    const full = (to: number): string => `${this.present(to)} >= ${this.of(to, 'capacity')}`;
    const room = (to: number): string => `${this.present(to)} < ${this.of(to, 'capacity')}`;
    const { name } = this.stations[at];
    const door = this.doors[at];
    const atDoor = door && [
      `place ${door.place}`,
      `transition ${this.fresh(`enter_${name}`)}: ${door.place} -> ${this.places[at]}; immediate; priority 2; when ${room(at)}`,
      `transition ${door.lose}: ${door.place} -> ; immediate; priority 2; when ${full(at)}`,
    ];
    const held = this.holds[at].flatMap(({ to, place, move, repeat }) => [
      `place ${place}`,
      `transition ${move}: ${place} -> ${this.places[to]}; ` + `immediate; weight #${place}; when ${room(to)}`,
      ...(repeat ? [`transition ${repeat}: ${place} -> ${this.places[at]}; immediate; when ${full(to)}`] : []),
    ]);
    return [...(atDoor ?? []), ...held];
  }

  private servers(at: number): string {
    const { servers } = this.stations[at];
    return servers === 1 ? '1' : servers === Infinity ? 'inf' : this.of(at, 'servers');
  }

  private blocked(at: number): string[] {
    return this.holds[at].filter(({ repeat }) => !repeat).map(({ place }) => `#${place}`);
  }

  private present(at: number): string {
    return [this.places[at], ...this.holds[at].map(({ place }) => place)].map((place) => `#${place}`).join(' + ');
  }

  /** The servers that are not held by a blocked job. */
  private free(at: number): string {
    return [this.servers(at), ...this.blocked(at)].join(' - ');
  }

  private busy(at: number): string {
    return `min(#${this.places[at]}, ${this.free(at)})`;
  }

  /** A service that is repeated ends no visit. */
  private visits(at: number): string {
    const served = `X{${this.servings[at]}}`;
    const retried = this.holds[at].filter(({ repeat }) => repeat);
    if (retried.length === 0) return served;
    const sure = this.network.routing[at].reduce(
      (sum, share, to) => sum + (retried.some((hold) => hold.to === to) ? 0 : share),
      this.network.leaving[at],
    );
    return [...(sure > 0 ? [`${sure} * ${served}`] : []), ...retried.map(({ move }) => `X{${move}}`)].join(' + ');
  }

  private totals(): (string | false)[] {
    const { population, leaving } = this.network;
    const all = [...this.stations.keys()];
    const jobs = (some: number[]): string => sum(some.map((at) => this.of(at, 'jobs')));
    if (population !== undefined) {
      return [
        `measure throughput = ${this.of(0, 'throughput')}`,
        `measure response = ${jobs(all.filter((at) => this.stations[at].servers < Infinity))} / throughput`,
        'measure cycle = N / throughput',
      ];
    }
    const losses = this.doors.flatMap((door) => (door ? [`X{${door.lose}}`] : []));
    const exits = all.filter((at) => leaving[at] > 0).map((at) => `${leaving[at]} * X{${this.servings[at]}}`);
    const entries = all.filter((at) => this.stations[at].arrivals > 0);
    // Poisson arrivals see time averages.
    const admitted = entries.map((at) =>
      this.doors[at]
        ? `${this.of(at, 'arrivals')} * P{${this.present(at)} < ${this.of(at, 'capacity')}}`
        : this.of(at, 'arrivals'),
    );
    return [
      `measure throughput = ${exits.join(' + ').replace(/(^|\+ )1 \* /g, '$1')}`,
      `measure jobs = ${all.map((at) => this.of(at, 'jobs')).join(' + ')}`,
      `measure response = jobs / (${admitted.join(' + ')})`,
      losses.length > 0 && `measure loss = ${sum(losses)} / ${sum(entries.map((at) => this.of(at, 'arrivals')))}`,
    ];
  }

  private measures(at: number): (string | false)[] {
    const queues = this.stations[at].servers < Infinity;
    const [door, blocked, throughput] = [this.doors[at], this.blocked(at), this.of(at, 'throughput')];
    const measure = (what: string, expression: string): string => `measure ${this.of(at, what)} = ${expression}`;
    const place = `#${this.places[at]}`;
    const busy = this.free(at) === '1' ? `P{${place} > 0}` : `E{${this.busy(at)}}`;
    const utilisation = this.stations[at].servers > 1 ? `${busy} / ${this.servers(at)}` : busy;
    return [
      measure('utilisation', queues ? utilisation : '0'),
      measure('throughput', this.visits(at)),
      measure('jobs', `E{${[place, ...blocked].join(' + ')}}`),
      measure('waiting', queues ? `E{max(${[place, ...blocked].join(' + ')} - ${this.servers(at)}, 0)}` : '0'),
      measure('response', `${this.of(at, 'jobs')} / ${throughput}`),
      measure('wait', `${this.of(at, 'waiting')} / ${throughput}`),
      blocked.length > 0 && measure('blocked', `E{${blocked.join(' + ')}}`),
      door !== undefined && measure('loss', `X{${door.lose}} / (X{${door.lose}} + ${throughput})`),
    ];
  }
}
