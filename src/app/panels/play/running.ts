import { hasAgenda } from '../../../engine/game/due';
import { formulaOn } from '../../../engine/model/formula-on';
import type { TokenGame } from '../../../engine/game/game';
import { playAtRandom, type PlayEnd } from '../../../engine/game/random-play';
import { countOf } from '../../../net/numbers';
import { withMeasures } from '../../../net/overrides';
import { currentNet } from '../../store/editor';
import { withResults } from '../../store/scopes';
import { flightOf } from './flight';
import { change, FLIGHT_MILLISECONDS, useGame, useGameSettings } from './game-store';

/** Of each frame, so that the page stays usable. */
const WORK_MILLISECONDS = 8;
/** A hidden tab gets no frames, and should not make up for them. */
const LONGEST_FRAME = 100;
const SHORTEST_FLIGHT = 50;
const STEPS_AT_A_TIME = 16;

let frame = 0;

function eachFrame(
  running: 'auto' | 'until' | 'token',
  work: (milliseconds: number, hasTime: () => boolean) => void,
): void {
  cancelAnimationFrame(frame);
  useGame.setState({ running, remark: undefined });
  let last = performance.now();
  const next = (): void => {
    if (useGame.getState().running !== running) return;
    const now = performance.now();
    work(Math.min(LONGEST_FRAME, now - last), () => performance.now() - now < WORK_MILLISECONDS);
    last = now;
    frame = requestAnimationFrame(next);
  };
  // A token's next move is mostly near, and a second click then asks for the one after it.
  if (running === 'token') next();
  else frame = requestAnimationFrame(next);
}

/** Model time runs at `pace` units a second, times the speed. A firing that takes no time waits for the last to land. */
export function autoPlay(game: TokenGame, pace: number): void {
  let clock = game.position.time;
  let sinceFiring = Infinity;
  eachFrame('auto', (milliseconds, hasTime) => {
    const factor = 2 ** useGameSettings.getState().speed;
    const flight = FLIGHT_MILLISECONDS / Math.max(1, factor);
    const animated = flight >= SHORTEST_FLIGHT;
    const next = game.nextTime();
    sinceFiring += milliseconds;
    if (animated && next === game.position.time && sinceFiring < flight) return;
    clock += (pace * factor * milliseconds) / 1000;
    if (clock < next && next < Infinity) {
      useGame.setState({ clock });
      return;
    }
    sinceFiring = 0;
    change(() => {
      if (!game.forward()) return { running: undefined };
      while (!animated && hasTime() && game.nextTime() <= clock) game.forward();
      if (game.nextTime() <= clock) clock = game.position.time;
      return { clock, flight: animated ? flightOf(currentNet(), game, flight) : undefined };
    });
  });
}

/** Along the trace and then at random, until the followed token takes part in a firing. */
export function runToNextMove(): void {
  const { journey, view } = useGame.getState();
  if (!journey || !view || (view.followed.length === 0 && !journey.moves.some((move) => move > view.cursor))) return;
  eachFrame('token', (_, hasTime) =>
    change((game) => {
      do {
        const step = game.forward();
        if (!step) return { running: undefined, remark: `The game ended before token ${journey.id} moved.` };
        if (journey.movesIn(step))
          return { running: undefined, flight: flightOf(currentNet(), game, FLIGHT_MILLISECONDS) };
      } while (hasTime());
      return {};
    }),
  );
}

export function runUntil(): void {
  change((game) => {
    const condition = formulaOn(
      withResults(withMeasures(currentNet(), {})),
      useGameSettings.getState().condition,
      'the condition',
      true,
    );
    const first = game.cursor;
    eachFrame('until', (_, hasTime) =>
      change(() => {
        let end: PlayEnd;
        do end = playAtRandom(game, STEPS_AT_A_TIME, condition);
        while (end === 'steps' && hasTime());
        if (end === 'steps') return {};
        const outcome = end === 'condition' ? 'The condition holds' : 'The game ended without meeting the condition';
        return {
          running: undefined,
          remark: `${outcome} after ${countOf(game.cursor - first, hasAgenda(game.model) ? 'step' : 'firing')}.`,
        };
      }),
    );
    return {};
  });
}
