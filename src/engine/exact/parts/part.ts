import { hasCode, MethodError } from '../../../net/errors';
import { exactKey, remembered } from '../../../net/groups';
import type { Model } from '../../model/model';
import { SolverLog } from '../../numerics/report';
import { attempt, type Attempt } from '../../queries/answers';
import type { Found, Question, Solver } from '../types';
import { Asked, askedSource } from './asked';
import type { Factor } from './atoms';
import { CountedPart } from './counted';
import { listingOf, type Listing } from './listing';
import { listedSource, type Source } from './source';
import type { Subnet } from './subnet';

/** The errors of all the parts add up, and so each is held to less than a whole net is. */
const TOLERANCE = 1e-12;

/** What is known beforehand of a part's size. */
export interface Extent {
  /** Whether its markings are sure to be too many to list. */
  isLarge: () => boolean;
  /** The limit on markings for its solution. Throws a MethodError if there is no hope of one. */
  limit: () => number | undefined;
}

/** The net of a subnet, to be solved alone. */
export class Part {
  readonly asked: Asked;
  readonly counted?: CountedPart;
  private listed?: Attempt<Listing>;
  private read?: Source;

  constructor(
    readonly model: Model,
    private readonly parts: Parts,
    private readonly extent?: Extent,
  ) {
    if (parts.question.reduce !== false) this.counted = new CountedPart(model, (net) => this.list(net));
    this.asked = new Asked(model, parts.question, (asked, question) => {
      const { found, error } = attempt(() => {
        const limits = [extent?.limit(), question.maxStates].filter((each) => each !== undefined);
        return parts.solve(asked, { ...question, maxStates: limits.length > 0 ? Math.min(...limits) : undefined });
      });
      // Only a listing takes clocks together with dates, and it has said why it could not.
      if (error) throw (hasCode(error, 'unsupported') && this.listing.error) || error;
      return found;
    });
  }

  /** Its markings, or why they are not listed. */
  get listing(): Attempt<Listing> {
    return (this.listed ??= attempt(() => {
      if (this.extent?.isLarge()) throw new MethodError('one of the independent parts is too large to be listed');
      return this.list(this.model);
    }));
  }

  get source(): Source {
    const { model, listing, asked } = this;
    const unlisted = (): Source =>
      this.counted?.sourceWith(asked, this.parts.question.time) ?? askedSource(model, asked);
    return (this.read ??= listing.found ? listedSource(model, listing.found) : unlisted());
  }

  private list(model: Model): Listing {
    const { time, maxStates, maxWork, leftOver } = this.parts.question;
    const options = { time, maxStates, maxWork, tolerance: TOLERANCE, leftOver, onSolved: this.parts.log.add };
    return listingOf(model, options);
  }
}

/** A subnet with the part that solves it. */
export interface Member extends Subnet, Factor {
  part: Part;
}

/** Keeps equal parts once, with the reports and the warnings of all. */
export class Parts {
  readonly log = new SolverLog();
  readonly notes = new Set<string>();
  /** The most that rounding may leave in a value of one that was solved as a whole net. */
  rounding = 0;
  /** What each part is asked. */
  readonly question: Question;
  private readonly known = new Map<string, Part>();

  constructor(
    given: Question,
    readonly solveWhole: Solver<Found>,
  ) {
    const { time, points, histograms, reduce, maxStates, maxWork, tolerance, leftOver, onProgress, onExplore } = given;
    const method = given.method === 'parts' ? 'auto' : given.method;
    const limits = { maxStates, maxWork, tolerance, leftOver };
    this.question = { method, time, points, histograms, reduce, ...limits, onProgress, onExplore };
  }

  /** Parts are equal if their places and transitions are, in the same order and whatever their names. */
  partOf(model: Model, extent?: Extent): Part {
    const { places, initial, transitions } = model;
    const unnamed = transitions.map((each) => ({ ...each, id: undefined, name: undefined }));
    const key = exactKey([places.map(({ capacity }, place) => [capacity, initial[place]].join()), unnamed]);
    return remembered(this.known, key, () => new Part(model, this, extent));
  }

  readonly solve: Solver<Found> = (model, question) => {
    const found = this.solveWhole(model, question);
    found.solvers.forEach(this.log.add);
    this.rounding = Math.max(this.rounding, found.rounding);
    if (found.note) this.notes.add(found.note);
    return found;
  };
}
