import type { Token } from '../simulation/run';
import type { TokenGame } from './game';
import type { Step } from './step';
import { recordPlaces, tokensMoved } from './tokens';

/** The way of one token through a game. Its copies, as after a fork, count as the token too. */
export class Journey {
  private found: number[] = [];
  private searched = 0;
  private lastSearched: Step | undefined;

  /** `id` is that of the token itself, and not of a copy. */
  constructor(
    private readonly game: TokenGame,
    readonly id: number,
  ) {}

  has(id: number): boolean {
    return this.game.caseOf(id) === this.id;
  }

  movesIn(step: Step): boolean {
    return tokensMoved(step).some(({ id }) => this.has(id));
  }

  /** The numbers of the steps in which it takes part, over the whole trace. */
  get moves(): readonly number[] {
    const { steps } = this.game;
    if (steps[this.searched - 1] !== this.lastSearched) [this.found, this.searched] = [[], 0];
    for (; this.searched < steps.length; this.searched++)
      if (this.movesIn(steps[this.searched])) this.found.push(this.searched + 1);
    this.lastSearched = steps.at(-1);
    return this.found;
  }

  /** It and its copies in the game's position: none before it is made, or after it has left. */
  get present(): Token[] {
    const { game } = this;
    return recordPlaces(game.model).flatMap((place) => game.find(place, (id) => this.has(id)).tokens);
  }
}
