import { SojournError } from '../../net/errors';
import type { Model } from '../model/model';
import { TokenGame } from './game';
import { recordPlaces } from './tokens';

const TRIAL_STEPS = 100;
/** A step may look at every token with data, so a net that starts with very many is tried for fewer steps. */
const TOKENS_LOOKED_AT = 200_000;

/** A typical time between two firings, from a short trial game, to one digit. 1 if no time passes. */
export function paceOf(model: Model): number {
  const gaps: number[] = [];
  try {
    const game = new TokenGame(model, 0);
    const tokens = recordPlaces(model).reduce((sum, place) => sum + model.initial[place], 0);
    const steps = Math.min(TRIAL_STEPS, TOKENS_LOOKED_AT / tokens);
    do {
      // Means and not the drawn times, since a short game may have only one or two.
      const wait = game.enabled().meanWait;
      if (wait > 0 && wait < Infinity) gaps.push(wait);
    } while (game.cursor < steps && game.fire());
  } catch (error) {
    // The player will be told of the net's mistake on coming to it.
    if (!(error instanceof SojournError)) throw error;
  }
  return gaps.length === 0 ? 1 : Number((gaps.reduce((a, b) => a + b) / gaps.length).toPrecision(1));
}
