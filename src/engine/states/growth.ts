import type { Formula } from '../../net/expression/formula';
import { FiringRule } from '../model/firing-rule';
import type { Marking, Model } from '../model/model';
import { boundsOf, hasFixedArcs, placesInBags, type Bound } from '../model/tables';
import { placesInExpressions } from '../structure/influence';
import { rangeOf, truthOf } from '../../net/expression/interval';
import type { Firing } from './witness';

// Here a place of a marking may hold Infinity, written ω: as many tokens as one likes.

/** Stands in for ω where a number is needed. */
const MANY = 2 ** 52;

/** A marking, and the last step of a way to it. */
export interface Trail {
  marking: Marking;
  from?: { trail: Trail; firing: Firing };
}

/** All the markings that have the tokens of `low`, and any number more where `high` is Infinity. */
interface Box {
  low: Marking;
  high: Marking;
}

/** The firing rule for markings with ω. It allows only what is sure, so whatever it shows to grow does grow. */
export class Growth {
  /** Token counts looked at so far. */
  work = 0;
  private readonly rule: FiringRule;
  private readonly bounds: Bound[][];
  /** By transition: the places that its expressions read. */
  private readonly read: number[][];

  constructor(private readonly model: Model) {
    this.rule = new FiringRule(model);
    this.bounds = model.transitions.map((transition) => boundsOf(model, transition));
    this.read = model.transitions.map((each) => [...placesInBags(each, placesInExpressions(model, each))]);
  }

  /** The firings that are sure to be possible, and whether they are sure to be all. */
  firings(marking: Marking): { firings: Firing[]; certain: boolean } {
    return this.firingsIn(boxOf(marking, marking));
  }

  step(trail: Trail, firing: Firing): Trail {
    const before = trail.marking;
    const marking = boxOf(before, before).low;
    this.rule.fire(firing.transition, firing.bag, marking);
    for (let place = 0; place < marking.length; place++) if (before[place] === Infinity) marking[place] = Infinity;
    this.work += 4 * marking.length;
    return { marking, from: { trail, firing } };
  }

  /**
   * Looks back along the trail for a smaller marking from which the same firings can be repeated without end. Returns
   * it, and the trail's marking with ω in the places that grow.
   */
  pump(end: Trail): { start: Trail; marking: Marking } | undefined {
    for (let start = end.from?.trail; start; start = start.from?.trail) {
      const earlier = start.marking;
      if (!this.exceeds(end.marking, earlier)) continue;
      const marking = end.marking.map((tokens, place) => (tokens > earlier[place] ? Infinity : tokens));
      if (this.repeats(start, end, marking)) return { start, marking };
    }
    return undefined;
  }

  /** The transitions for which more tokens in the place may do anything but help a lowest priority to fire. */
  testersOf(place: number): number[] {
    const lowest = this.rule.tables.levels.at(-1)?.priority;
    return this.model.transitions.flatMap(({ priority }, t) => {
      const bound = this.bounds[t].find((each) => each.place === place);
      const tests = this.read[t].includes(place) || (bound && (bound.most < Infinity || priority !== lowest));
      return tests ? [t] : [];
    });
  }

  private exceeds(later: Marking, earlier: Marking): boolean {
    let grows = false;
    for (let place = 0; place < later.length; place++) {
      this.work++;
      if (later[place] < earlier[place]) return false;
      grows ||= later[place] > earlier[place] && later[place] < Infinity;
    }
    return grows;
  }

  private repeats(start: Trail, end: Trail, grown: Marking): boolean {
    for (let at = end; at !== start && at.from; at = at.from.trail) {
      const { transition, bag } = at.from.firing;
      const { firings } = this.firingsIn(boxOf(at.from.trail.marking, grown));
      if (!firings.some((each) => each.transition === transition && each.bag === bag)) return false;
    }
    return true;
  }

  private firingsIn(box: Box): { firings: Firing[]; certain: boolean } {
    const firings: Firing[] = [];
    let certain = true;
    this.work += 4 * (box.low.length + this.bounds.length);
    for (const level of this.rule.tables.levels) {
      for (const transition of level.transitions) {
        const concession = this.concession(transition, box);
        if (concession === undefined) certain = false;
        if (!concession) continue;
        for (const [bag, { share }] of this.model.transitions[transition].bags.entries()) {
          const drawn = truthOf(rangeOf(share, box.low, box.high));
          if (drawn === undefined) certain = false;
          if (drawn) firings.push({ transition, bag });
        }
      }
      if (firings.length > 0 || !certain) break;
    }
    return { firings, certain };
  }

  /** Undefined when it may differ within the box. */
  private concession(t: number, { low, high }: Box): boolean | undefined {
    const transition = this.model.transitions[t];
    const bounds = this.bounds[t];
    if (bounds.some(({ place, least, most }) => high[place] < least || low[place] > most)) return false;
    const within = bounds.every(({ place, least, most }) => low[place] >= least && high[place] <= most);
    if (this.read[t].every((place) => high[place] < Infinity)) {
      return within ? this.rule.intensity(t, low) > 0 : undefined;
    }
    const { guard, rate, servers } = transition;
    const truth = (formula: Formula): boolean | undefined => truthOf(rangeOf(formula, low, high));
    const truths = [rate, servers, ...(guard ? [guard] : [])].map(truth);
    if (truths.includes(false)) return false;
    return within && hasFixedArcs(transition) && !truths.includes(undefined) ? true : undefined;
  }
}

function boxOf(marking: Marking, grown: Marking): Box {
  const [low, high] = [marking.slice(), marking.slice()];
  for (let place = 0; place < low.length; place++) {
    if (low[place] === Infinity) low[place] = MANY;
    if (grown[place] === Infinity) high[place] = Infinity;
  }
  return { low, high };
}

/** The firings that lead from `start`, or else from the beginning, to the trail's end. */
export function firingsAlong(end: Trail, start?: Trail): Firing[] {
  const firings: Firing[] = [];
  for (let at = end; at !== start && at.from; at = at.from.trail) firings.push(at.from.firing);
  return firings.reverse();
}
