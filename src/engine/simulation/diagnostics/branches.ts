import { quoteName } from '../../../net/expression/tokens';
import type { Marking, Model } from '../../model/model';
import { openUniform, type Stream } from '../../stats/random';
import { cloneRun, type Run } from '../run';

/** One way for a run to go on: a transition's firing, one of its output bags, or a layer of its delay's tail. */
export interface Branch {
  /** The same for equal branches. */
  key: number;
  kind: 'firing' | 'bag' | 'tail';
  transition: number;
  /** Of the bag or the layer. */
  index: number;
}

/** A moment at which a branch could have been taken. */
export interface Opening {
  branch: Branch;
  run: Run;
  /** The time from the run's state to that moment. */
  wait: number;
  /** For a tail: the clock whose delay is drawn. */
  clock: number;
}

/** Is told of the rare branches along a path. */
export interface Listener {
  isRare: (probability: number, alternatives: number) => boolean;
  /**
   * `hazard` is the expected number of times that the branch is taken here, and `rarity` its probability times the
   * number of alternatives. The opening is valid only during the call.
   */
  offer: (opening: Opening, hazard: number, rarity: number) => void;
  /** Chance took a rare branch. */
  take: (branch: Branch) => void;
}

export interface Offer {
  branch: Branch;
  hazard: number;
  /** The least that was met. */
  rarity: number;
  /** Independent draws from the openings, in proportion to their hazards. */
  openings: (Opening & { home?: Marking })[];
  /** By draw: the hazard at which it is replaced. */
  limits: number[];
}

/** The rare branches that some paths passed by. */
export class Offers implements Listener {
  readonly byKey = new Map<number, Offer>();
  taken = false;
  /** Noted with each opening. */
  home?: Marking;

  constructor(
    readonly isRare: Listener['isRare'],
    private readonly draws: number,
    private readonly random: Stream,
    /** Given, only these branches are noted, and only until chance takes one of them. */
    private readonly only?: (key: number) => boolean,
  ) {}

  offer(opening: Opening, hazard: number, rarity: number): void {
    const { branch } = opening;
    if (!(hazard > 0) || this.taken || this.only?.(branch.key) === false) return;
    let offer = this.byKey.get(branch.key);
    if (!offer) {
      offer = { branch, hazard: 0, rarity, openings: [], limits: Array<number>(this.draws).fill(0) };
      this.byKey.set(branch.key, offer);
    }
    offer.hazard += hazard;
    offer.rarity = Math.min(offer.rarity, rarity);
    for (let k = 0; k < this.draws; k++) {
      if (offer.hazard <= offer.limits[k]) continue;
      offer.limits[k] = offer.hazard / openUniform(this.random);
      offer.openings[k] = { ...opening, run: cloneRun(opening.run), home: this.home?.slice() };
    }
  }

  take({ key }: Branch): void {
    this.taken ||= this.only?.(key) === true;
  }
}

export function describeBranch({ transitions }: Model, { kind, transition, index }: Branch): string {
  const name = quoteName(transitions[transition].name);
  switch (kind) {
    case 'firing':
      return `a rare firing of ${name}`;
    case 'bag':
      return `output bag ${index + 1} of ${name}`;
    case 'tail':
      return `a very long delay of ${name}`;
  }
}
