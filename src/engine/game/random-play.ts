import { InputError } from '../../net/errors';
import { evaluate, readsData, type Formula } from '../../net/expression/formula';
import { frozenAt } from '../model/dates';
import { describeMarking } from '../model/markings';
import type { TokenGame } from './game';

export type PlayEnd = 'condition' | 'steps' | 'dead';

/** A loop of immediate transitions is looked for if this many steps have taken no time, and ever less often. */
const TIMELESS_STEPS = 256;

export function holds(condition: Formula, game: TokenGame): boolean {
  const { model, marking, position } = game;
  const frozen = frozenAt(model, position.time)(condition);
  const value = readsData(frozen) ? game.read(frozen) : evaluate(frozen, marking);
  if (!Number.isNaN(value)) return value !== 0;
  throw new InputError(`the condition is undefined in the marking (${describeMarking(model, marking)})`);
}

/** Fires at random, and stops early after a firing, or a step of a schedule, that makes the condition hold. */
export function playAtRandom(game: TokenGame, steps: number, until?: Formula): PlayEnd {
  for (let done = 0; done < steps; done++) {
    const step = game.fire();
    if (!step) return 'dead';
    if (until && holds(until, game)) return 'condition';
    const { cursor } = game;
    if (
      cursor >= TIMELESS_STEPS &&
      (cursor & (cursor - 1)) === 0 &&
      game.steps[cursor - TIMELESS_STEPS].time === step.time
    )
      game.refuseTrap();
  }
  return 'steps';
}
