import { constant, evaluate, substituteTime, type Formula } from '../../net/expression/formula';
import { CLOCKS, DATES, DROPS, MARKOVIAN, requireSupport, WEAR, type Support } from '../../net/features';
import { valueAt } from '../model/dates';
import { featuresOf } from '../model/features';
import type { Model } from '../model/model';
import { hasRecords } from './dependencies';
import { generatedKernel } from './generated-kernel';
import { Race } from './race';
import { cloneRun, NO_TRANSITION, type Firing, type Kernel, type Observer, type Probe, type Run } from './run';
import { TableKernel } from './table-kernel';
import { Tokens } from './tokens/tokens';
import { bindingsOf, foundIn, queueOf, readTotals } from './tokens/views';

const SUPPORT: Support = {
  name: 'the simulator',
  features: [...MARKOVIAN, ...CLOCKS, ...DROPS, ...DATES, ...WEAR, 'records'],
};

/** The model must have its slots. The kernel's parts are made when first used, since few callers need them all. */
export function kernelFor(model: Model, probe: Probe): Kernel {
  requireSupport(featuresOf(model), SUPPORT);
  const tokens = hasRecords(model) ? once(() => new Tokens(model, probe)) : undefined;
  const tables = once(() => new TableKernel(model, probe, tokens?.()));
  const fastest = once(() => generatedKernel(model, probe, tokens?.()) ?? tables());
  const race = once(() => new Race(model, tokens?.()));
  /** Looks at a run's tokens with data, if the net has any. */
  const look = <Seen>(run: Run, see: (loaded: Tokens) => Seen): Seen | undefined => {
    const loaded = tokens?.();
    loaded?.clocks.load(run);
    const seen = loaded && see(loaded);
    loaded?.readings.leave(run.marking);
    return seen;
  };
  const observe: Kernel['observe'] = (run, firings, observer, until) =>
    tables().advance(run, firings, until, -Infinity, Infinity, observer);
  return {
    tokens: (run) => run.marking,
    queue: (run, place, from, count) => look(run, (loaded) => queueOf(loaded, place, from, count)) ?? [],
    find: (run, place, isWanted) =>
      look(run, (loaded) => foundIn(loaded, place, isWanted)) ?? { tokens: [], position: 0 },
    bindings: (run, transition, limit) => look(run, (loaded) => bindingsOf(loaded, transition, limit)) ?? [],
    read: (run, formula) => {
      const timeless = atTime(model, formula, run.time);
      return look(run, (loaded) => readTotals(loaded, timeless)) ?? evaluate(timeless, run.marking);
    },
    clone: cloneRun,
    advance: (run, firings, until, low, high) => fastest().advance(run, firings, until, low, high),
    observe,
    enabled: (run) => look(run, () => race().enabled(run)) ?? race().enabled(run),
    isDead: (run) => race().isDead(run),
    fire: (run, choice) => {
      const skips = run.counts.slice(model.transitions.length);
      const firing = choice ? race().decide(run, choice) : nextEvent(tables(), run, skips);
      // A sum of many steps would drift off the dates.
      if (firing && run.clocks && (run.clocks.timetable ?? tokens)) firing.time = run.time = run.clocks.agenda.now[0];
      const skipped = [...skips.keys()].filter((t) => run.counts[skips.length + t] > skips[t]);
      return firing && skipped.length > 0 ? { ...firing, skipped } : firing;
    },
  };
}

/** The next firing or, if that comes first, the next date at which a schedule steps or a turn is skipped. */
function nextEvent(kernel: TableKernel, run: Run, skips: Float64Array): Firing | undefined {
  const firings: Firing[] = [];
  const observer: Observer = ({ transition, bag, time, taken, put }) =>
    firings.push({ transition, bag, time, outOfTurn: false, ...(taken && { taken, put }) }) > 0;
  let steps = 0;
  for (;;) {
    const halt = kernel.advance(run, 1, Infinity, -Infinity, Infinity, observer, () => ++steps > 0);
    if (firings.length > 0 || halt === 'dead') return firings.at(0);
    if (steps > 0 || skips.some((count, t) => run.counts[skips.length + t] > count))
      return { transition: NO_TRANSITION, bag: 0, time: run.time, outOfTurn: false };
  }
}

function atTime({ schedules = [] }: Model, formula: Formula, time: number): Formula {
  return substituteTime(formula, (leaf) =>
    constant(leaf.kind === 'now' ? time : valueAt(schedules[leaf.schedule], time)),
  );
}

function once<Made>(make: () => Made): () => Made {
  let made: Made | undefined;
  return () => (made ??= make());
}
