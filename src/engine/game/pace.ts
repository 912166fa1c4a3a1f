import { SojournError } from '../../net/errors';
import type { Model } from '../model/model';
import { TokenGame } from './game';

const TRIAL_STEPS = 100;

/** A typical time between two firings, from a short trial game, to one digit. 1 if no time passes. */
export function paceOf(model: Model): number {
  const gaps: number[] = [];
  try {
    const game = new TokenGame(model, 0);
    do {
      // Means and not the drawn times, since a short game may have only one or two.
      const wait = game.enabled().meanWait;
      if (wait > 0 && wait < Infinity) gaps.push(wait);
    } while (game.cursor < TRIAL_STEPS && game.fire());
  } catch (error) {
    // The player will be told of the net's mistake on coming to it.
    if (!(error instanceof SojournError)) throw error;
  }
  return gaps.length === 0 ? 1 : Number((gaps.reduce((a, b) => a + b) / gaps.length).toPrecision(1));
}
