import { InputError, MethodError } from '../../../net/errors';
import { binary, call, infix, constant, constantOf, variable, type Formula } from '../../../net/expression/formula';
import { quoteName } from '../../../net/expression/tokens';
import { countOf } from '../../../net/numbers';
import { listOf } from '../../../net/words';
import { dropsOf } from '../../model/drops';
import type { Bag, Delay, Model, ModelArc, ModelTransition } from '../../model/model';
import { isFixedDelay } from '../../model/tables';
import { sumOf } from '../../model/totals';
import { distributionOf, secondMoment } from '../../stats/distributions';
import { structuralBounds } from '../../structure/invariants';
import { busyServers, enablingDegree } from '../../model/busy-servers';

const DEFAULT_PHASES = 20;
const MAX_PHASES = 100_000;
const MAX_SERVERS = 8;
const ONE = constant(1);

interface ErlangModel {
  /** The net's own places and transitions keep their indices, and the new ones follow. */
  model: Model;
  /** Says what stands for each delay. Absent when nothing is approximated. */
  note?: string;
}

/** Whether every general delay is an Erlang one with fixed parameters, so that phases are exact. */
export function isErlangNet({ transitions }: Model): boolean {
  return transitions.every(({ delay }) => !delay || (delay.distribution === 'erlang' && isFixedDelay(delay)));
}

/**
 * The net with each general delay as a row of exponential phases that has the same mean and, within `mostPhases`,
 * the nearest variance. A place for each server counts its finished phases, the oldest clock first.
 */
export function erlangModel(original: Model, mostPhases = DEFAULT_PHASES): ErlangModel {
  if (!(Number.isInteger(mostPhases) && mostPhases >= 1 && mostPhases <= MAX_PHASES)) {
    throw new InputError(`the number of phases must be a whole number from 1 to ${MAX_PHASES}`);
  }
  const model = { ...original, places: [...original.places], transitions: [...original.transitions] };
  const resampled: number[] = [];
  const drops = dropsOf(original);
  const highest = original.transitions.reduce((most, { priority }) => Math.max(most, priority), 0);
  const uses = original.transitions.flatMap((transition, t) => {
    const { delay, id, name } = transition;
    if (!delay) return [];
    const { phases, rate } = fit(transition, delay, mostPhases);
    const counters = Array.from({ length: serversOf(original, transition) }, (_, server) => {
      const label = `${name}, phases done${server > 0 ? ` by server ${server + 1}` : ''}`;
      return model.places.push({ id, name: label, capacity: phases - 1 }) - 1;
    });
    const losesOldest = drops[t].some((policy) => policy !== 'newest');
    if (losesOldest && delay.memory === 'age')
      throw refusal(transition, 'it has age memory, and may interrupt an older clock while a newer one runs on');
    const running = losesOldest
      ? model.places.push({ id, name: `${name}, clocks`, capacity: Infinity }) - 1
      : undefined;
    replace(model, t, { phases, rate, counters, running }, highest);
    if (delay.memory === 'resample') resampled.push(...counters);
    return [`${countOf(phases, 'phase')} for ${quoteName(name)}`];
  });
  for (const t of resampled.length > 0 ? original.transitions.keys() : []) {
    model.transitions[t] = emptying(withOneServer(model, model.transitions[t]), resampled);
  }
  const initial = Float64Array.from(model.places, (_, place) => original.initial.at(place) ?? 0);
  const note =
    `this is an Erlang approximation, with ${listOf(uses)}: the mean of each delay is kept and its shape is not, ` +
    'so the values are not exact';
  return { model: { ...model, initial }, note: isErlangNet(original) ? undefined : note };
}

function refusal({ id, name }: ModelTransition, fault: string): MethodError {
  const message = `${fault}, which an Erlang approximation cannot follow; simulate the net`;
  return new MethodError({ element: id, where: `transition ${quoteName(name)}`, message });
}

function fit(transition: ModelTransition, delay: Delay, mostPhases: number): { phases: number; rate: number } {
  if (!isFixedDelay(delay)) throw refusal(transition, 'its delay depends on the marking');
  const { mean } = distributionOf(delay);
  if (!(mean > 0 && mean < Infinity)) throw refusal(transition, `its mean delay is ${mean}`);
  const relativeVariance = Math.max(0, secondMoment(delay) / mean / mean - 1);
  const nearest = Math.max(1, Math.round(1 / relativeVariance));
  const phases = delay.distribution === 'erlang' ? nearest : Math.min(mostPhases, nearest);
  return { phases, rate: phases / mean };
}

/** The most servers that can be busy at once. */
function serversOf(model: Model, transition: ModelTransition): number {
  const { inputs, servers } = transition;
  if (constantOf(servers) === 1 || inputs.length === 0) return 1;
  const bounds = structuralBounds(model);
  const degrees = inputs.map(({ place, weight }) =>
    weight.kind === 'constant' ? bounds[place] / weight.value : Infinity,
  );
  const most = Math.max(1, Math.floor(Math.min(constantOf(servers) ?? Infinity, ...degrees)));
  if (most > MAX_SERVERS) throw refusal(transition, `more than ${MAX_SERVERS} of its servers may be busy`);
  return most;
}

function replace(
  model: Model,
  t: number,
  /** `running` is a place that counts the clocks, where it is not always the newest that is dropped. */
  { phases, rate, counters, running }: { phases: number; rate: number; counters: number[]; running?: number },
  highest: number,
): void {
  const transition = model.transitions[t];
  const { delay, ...rest } = transition;
  const busy = busyServers(model, transition);
  const works = counters.map((_, server) => binary(busy, '>', constant(server)));
  const inLastPhase = counters.map((place) => binary(variable(place), '=', constant(phases - 1)));
  const finishing = counters.map((_, server) => binary(works[server], 'and', inLastPhase[server]));
  const count = sumOf(finishing);
  // When a server's clock goes, the newer ones move up.
  const movingUp = (server: number): ModelArc[] =>
    counters.toSpliced(server, 1).map((place, at) => ({ place: counters[at], weight: variable(place) }));
  const adding = (place: number): Bag[] => [{ share: ONE, outputs: [{ place, weight: ONE }] }];
  // The server that finishes is drawn like a bag.
  const bags = counters.flatMap((_, server) =>
    transition.bags.map(({ share, outputs }): Bag => ({
      share: infix([share, finishing[server], count], ['*', '/']),
      outputs: [...outputs, ...(delay?.memory === 'resample' ? [] : movingUp(server))],
    })),
  );
  const timed = { ...rest, kind: 'exponential', servers: ONE } as const;
  const inputs = running === undefined ? timed.inputs : [...timed.inputs, { place: running, weight: ONE }];
  model.transitions[t] = emptying({ ...timed, inputs, rate: binary(constant(rate), '*', count), bags }, counters);
  const bare = { ...timed, inputs: [], inhibitors: [], bags: [{ share: ONE, outputs: [] }] };
  // It outranks everything, so that even a vanishing marking interrupts a clock.
  const atOnce = { ...bare, kind: 'immediate', priority: highest + 1, rate: ONE } as const;
  for (const [server, place] of counters.entries()) {
    model.transitions.push({ ...bare, rate: constant(rate), guard: works[server], bags: adding(place) });
    if (delay?.memory !== 'enabling' || running !== undefined) continue;
    const guard = binary(binary(works[server], '=', constant(0)), 'and', variable(place));
    model.transitions.push(emptying({ ...atOnce, guard }, [place]));
  }
  if (running === undefined) return;
  const clocks = variable(running);
  const dropped = counters.map((_, server) => ({
    share: dropChance(transition, server, clocks),
    outputs: movingUp(server),
  }));
  const dropping = {
    ...atOnce,
    guard: binary(clocks, '>', busy),
    inputs: [{ place: running, weight: ONE }],
    bags: dropped,
  };
  model.transitions.push(
    { ...atOnce, guard: binary(clocks, '<', busy), bags: adding(running) },
    emptying(dropping, counters),
  );
}

/** That the next clock to be dropped is this server's, the oldest being server 0. */
function dropChance({ delay, inputs }: ModelTransition, server: number, clocks: Formula): Formula {
  const isOldest = constant(Number(server === 0));
  const isNewest = binary(clocks, '=', constant(server + 1));
  switch (delay?.drops) {
    case 'oldest':
      return isOldest;
    case 'newest':
      return isNewest;
    case 'random':
      return binary(binary(clocks, '>', constant(server)), '/', clocks);
    case undefined:
      return call('if', [binary(enablingDegree(inputs), '<', clocks), isOldest, isNewest]);
  }
}

/** A reset arc would lower the enabling degree, so the busy servers go into the rate first. */
function withOneServer(model: Model, transition: ModelTransition): ModelTransition {
  if (constantOf(transition.servers) === 1) return transition;
  return { ...transition, servers: ONE, rate: binary(transition.rate, '*', busyServers(model, transition)) };
}

/** The transition, with a reset arc from each of these places. */
function emptying(transition: ModelTransition, places: number[]): ModelTransition {
  const elsewhere = (arcs: ModelArc[]): ModelArc[] => arcs.filter(({ place }) => !places.includes(place));
  const resets = places.map((place) => ({ place, weight: variable(place) }));
  return { ...transition, inputs: [...elsewhere(transition.inputs), ...resets] };
}
