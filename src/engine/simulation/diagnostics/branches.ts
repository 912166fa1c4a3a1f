import { quoteName } from '../../../net/expression/tokens';
import { remembered } from '../../../net/groups';
import type { Marking, Model } from '../../model/model';
import { sumBy } from '../../numerics/arithmetic';
import { openUniform, type Stream } from '../../stats/random';
import { hasClocks } from '../dependencies';
import { cloneRun, type Run } from '../run';
import { TOPS } from './tails';

/**
 * One way for a run to go on: the firing of a transition without clocks, the expiry of a clock, an output bag, a
 * layer of a delay's tail, or a range of the values that are drawn for a field.
 */
export interface Branch {
  /** The same for equal branches. */
  key: number;
  kind: 'firing' | 'expiry' | 'bag' | 'tail' | 'draw';
  transition: number;
  /** Of the bag, the layer or the range. */
  index: number;
}

/** By transition: its firing, its bags and the layers of its tail. */
export function branchesOf({ transitions }: Model): { firing: Branch; bags: Branch[]; tails: Branch[] }[] {
  return transitions.map((each, transition) => {
    const branch = (kind: Branch['kind'], index: number, slot: number): Branch => ({
      key: transition + transitions.length * slot,
      kind,
      transition,
      index,
    });
    return {
      firing: branch(hasClocks(each) ? 'expiry' : 'firing', 0, 0),
      bags: each.bags.map((_, bag) => branch('bag', bag, 1 + 2 * bag)),
      tails: (hasClocks(each) ? TOPS : []).map((_, layer) => branch('tail', layer, 2 + 2 * layer)),
    };
  });
}

/** A moment at which a branch could have been taken. */
export interface Opening {
  branch: Branch;
  run: Run;
  /** The time from the run's state to that moment; for a firing, to the end of the stay in which it may come. */
  wait: number;
  /** The clock that runs out, or whose delay is drawn. */
  clock: number;
  /** Within a firing in a net of records: the stream as it was when the firing chose its tokens. */
  stream?: Stream;
  /** For a draw: the bag that it is in, and how many the firing took before it. */
  bag?: number;
  ordinal?: number;
  /** The openings of one step share it, and so their copy of the run. */
  copies?: { run?: Run; home?: Marking };
}

/** Is told of the rare branches along a path. */
export interface Listener {
  isRare: (probability: number, alternatives: number) => boolean;
  /** Whether to be offered this expiry, which is dear to work out. */
  heeds: (expiry: Branch) => boolean;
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

/** For how many branches of one family the work will last. Only so many keep their openings. */
export interface Room {
  most: number;
  /** The openings that each keeps. */
  copies: number;
  familyOf: (branch: Branch) => string;
}

/** The rare branches that some paths passed by. */
export class Offers implements Listener {
  readonly byKey = new Map<number, Offer>();
  /** The keys of the expiries that chance took. */
  readonly expired = new Set<number>();
  taken = false;
  /** Noted with each opening. */
  home?: Marking;
  /** Of a branch that will not be followed only the hazard is kept, since copies of runs are dear. */
  isFollowed?: (branch: Branch) => boolean;
  room?: Room;
  /** By family: how many keep openings and ever did, and the least rarity among them. */
  private readonly families = new Map<string, { count: number; ever: number; rarity: number }>();

  constructor(
    readonly isRare: Listener['isRare'],
    private readonly draws: number,
    private readonly random: Stream,
    /** Given, only these branches are noted, and only until chance takes one of them. */
    private readonly only?: (branch: Branch) => boolean,
  ) {}

  offer(opening: Opening, hazard: number, rarity: number): void {
    const { branch } = opening;
    if (!(hazard > 0) || this.taken || !this.heeds(branch)) return;
    let offer = this.byKey.get(branch.key);
    if (!offer) {
      offer = { branch, hazard: 0, rarity, openings: [], limits: Array<number>(this.draws).fill(0) };
      this.byKey.set(branch.key, offer);
    }
    offer.hazard += hazard;
    offer.rarity = Math.min(offer.rarity, rarity);
    let copy: Offer['openings'][number] | undefined;
    const distinct = this.room?.copies ?? this.draws;
    for (let k = 0; k < distinct; k++) {
      if (offer.hazard <= offer.limits[k]) continue;
      offer.limits[k] = offer.hazard / openUniform(this.random);
      if (this.isFollowed?.(branch) === false || (offer.openings.length === 0 && !this.admit(offer))) continue;
      const { copies = {} } = opening;
      copy ??= { ...opening, run: (copies.run ??= cloneRun(opening.run)), home: (copies.home ??= this.home?.slice()) };
      if (offer.openings.length === 0) offer.openings = Array<typeof copy>(this.draws).fill(copy);
      for (let path = k; path < this.draws; path += distinct) offer.openings[path] = copy;
    }
  }

  /** A full family still takes a branch that is far rarer than its others. */
  private admit({ branch, rarity }: Offer): boolean {
    const { room } = this;
    if (!room) return true;
    if (this.expired.has(branch.key)) return false;
    const family = remembered(this.families, room.familyOf(branch), () => ({ count: 0, ever: 0, rarity }));
    const isFull = family.count >= room.most || family.ever >= 2 * room.most;
    if (isFull && !(rarity < family.rarity / 2)) return false;
    family.count++;
    family.ever++;
    family.rarity = Math.min(family.rarity, rarity);
    return true;
  }

  /** Nobody follows an expiry that chance took. */
  private release(branch: Branch): void {
    const [offer, family] = [this.byKey.get(branch.key), this.room && this.families.get(this.room.familyOf(branch))];
    if (!family || !offer?.openings.length) return;
    offer.openings = [];
    family.count--;
  }

  heeds(branch: Branch): boolean {
    return this.only?.(branch) ?? true;
  }

  take(branch: Branch): void {
    if (branch.kind === 'expiry') {
      this.expired.add(branch.key);
      this.release(branch);
    }
    this.taken ||= this.only?.(branch) === true;
  }
}

export function hazardOf(offers: Offer[]): number {
  return sumBy(offers, ({ hazard }) => hazard);
}

export function describeBranch({ transitions }: Model, { kind, transition, index }: Branch): string {
  const name = quoteName(transitions[transition].name);
  switch (kind) {
    case 'firing':
      return `a rare firing of ${name}`;
    case 'expiry':
      return `an early firing of ${name}`;
    case 'bag':
      return `output bag ${index + 1} of ${name}`;
    case 'tail':
      return `a very long delay of ${name}`;
    case 'draw':
      return `a rare value in a field of a token of ${name}`;
  }
}
