import type { Marking, Model } from '../../model/model';
import { intensitySource, type Site } from '../../model/source';
import type { Stream } from '../../stats/random';
import { hasDates } from '../slots';
import { ON_TIME } from './agenda';

// What a generated kernel does about general delays, step for step as `TableKernel` does. The clocks themselves stay
// with `Clocks`, bound as `clocks`; M is the marking and R the stream.

/** The pieces of code by which a kernel for a net with records differs. Most are statements. */
export interface Dialect {
  bindings: Record<string, unknown>;
  /** Between these two calls the generated code keeps part of the loaded run to itself. */
  takeOver: (marking: Marking, random: Stream) => void;
  handBack: () => void;
  beforeLoop: string;
  /** The variables of the loop that `fire` and `match` use. */
  locals: string;
  /** It declares `due`. */
  timeToNext: string;
  /** It sets `t`. */
  expire: string;
  /** Before a firing is recorded. */
  choose: (t: number) => string;
  fire: (t: number, bag: number, counts: string) => string;
  /** An expression, unless the counts give it. */
  intensity: (t: number) => string | undefined;
  /** Starts or stops the transition's clock. */
  match: (t: number) => string;
}

export const CLOCKS_BEFORE_LOOP = `
  const { agenda, running } = clocks.state, { now } = agenda;
  const startHigh = now[0], startLow = now[1];`;

/**
 * Spends time in a tangible marking. It leaves the loop with a `halt`, or sets `t` if a clock or a date ends the stay.
 * `integrate` adds what is constant for `stay`, and `varying` the rest.
 */
export function clockedStay(
  model: Model,
  integrate: string,
  varying: (stay: string) => string,
  dialect?: Dialect,
): string {
  const dormant = hasDates(model) ? ' || (until === Infinity && dormancy.isDead(clocks.state, M, low, high))' : '';
  return `
    ${dialect?.timeToNext ?? 'const due = timeToNext(agenda);'}
    let next = span;
    if (total === 0 && (due === Infinity${dormant})) {
      halt = 'dead';
      if (until === Infinity) break;
      ${varying('span - elapsed')}
    } else {
      const wait = total === 0 || due === 0 ? Infinity : exponential(R) / total;
      ${varying('Math.min(due, wait, span - elapsed)')}
      if (due <= wait ? elapsed + due > span + ${ON_TIME} * until : elapsed + wait > span) halt = 'time';
      else {
        if (due <= wait) { ${dialect?.expire ?? 't = clocks.expire(M, R);'} }
        else passTime(agenda, wait);
        next = Math.min(span, now[0] - startHigh + (now[1] - startLow));
      }
    }
    const stay = next - elapsed;
    if (stay > 0) { ${integrate} }
    if (halt !== '') { passTime(agenda, stay); break; }
    elapsed = next;`;
}

/** `Clocks.matchAll`, which makes a call only where the busy servers, or a speed, may have changed. */
export function clocksMatch(model: Model, touched: number[], tokens: Site['tokens']): string {
  const matches = touched.map((t) => {
    const busy = intensitySource(model, t, 'busy', { tokens, fault: `clocks.matchAll([${t}], M, R);` });
    const test = model.transitions[t].delay?.speed ? '' : `if (busy !== running[${t}])`;
    return `{ let busy; ${busy} ${test} clocks.match(${t}, busy, M, R); }`;
  });
  return matches.join(' ');
}

/** What a firing does to clocks besides that: the rest of `Clocks.update`, and `restartFor`. */
export function clocksRenewed({ transitions }: Model, fired: number): string {
  const restart = transitions[fired].restarts ? `clocks.restartFor(${fired});` : '';
  return restart + (transitions.some(({ delay }) => delay?.memory === 'resample') ? 'clocks.resample(M, R);' : '');
}
