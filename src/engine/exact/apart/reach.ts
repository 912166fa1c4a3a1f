import { MethodError } from '../../../net/errors';
import { asCondition, binary, constant, evaluate, type Formula } from '../../../net/expression/formula';
import { remembered } from '../../../net/groups';
import { formatCount } from '../../../net/numbers';
import { formulasOf, rewardOf, stateQuery, type QueryOf } from '../../../net/query';
import { listNames } from '../../../net/words';
import { chainOf, type Chain } from '../../markov/chain';
import { isMarkovian } from '../../model/features';
import type { Model } from '../../model/model';
import { attempt, type Attempt } from '../../queries/answers';
import { about, exactly, operate, valueOf, type Approximate } from '../../queries/approximate';
import { StateSpace } from '../../states/explicit/state-space';
import { drainsFarOut, looksOpen } from '../open/far-drift';
import { covers, firstLimits, levelOf, limitsFor, openPlaces, steeringFormulas, type Limits } from '../open/region';
import { AMPLE_MARKINGS } from '../open/round';
import { prefersParts, splitOf } from '../parts/choice';
import { reachByParts } from '../parts/reach';
import type { Split } from '../parts/split';
import type { Found } from '../types';
import { hasEnded, LOST, MET, MISSED, stopped } from './monitors';
import { asking, partFor, required, type SideSolver } from './side-solver';
import { Stepper } from './stepper';

/** For an open net: the share of a probability that may stay unknown, and that will do when the limits can grow no more. */
const AIM = 1e-11;
const ENOUGH = 1e-7;
/** Where no run is seen to miss the goal, this much of the probability may stay unknown. */
const NEGLIGIBLE = 1e-15;
const MOST_MARKINGS = { markovian: 2_000_000, general: 100_000 };
/** A share of runs that pass the limits, and has kept this much of itself over a round, is not falling. */
const STAGNANT = 0.9;

const not = (condition: Formula): Formula => binary(condition, '=', constant(0));

/** The probability of meeting a goal. It is that of an ending in the net that stops there, and so any method gives it. */
export class GoalProbability {
  private readonly part: Model;
  private readonly model: Model;
  private readonly chains = new Map<Model, Chain>();
  private readonly split?: Split;
  private partsFirst: boolean;
  private reach?: Attempt<ReturnType<typeof reachByParts>>;
  private seemsBounded?: boolean;
  /** For further times, once the net has turned out to be a plain Markov chain. */
  private stepper?: Stepper;

  constructor(
    model: Model,
    private readonly query: QueryOf<'reach'>,
    private readonly side: SideSolver,
  ) {
    this.part = partFor(model, query);
    this.model = this.stoppedWithin();
    this.split = splitOf(this.part, { ...side.question, time: query.within, points: undefined }, side.solver);
    this.partsFirst =
      this.split !== undefined && prefersParts(this.split, { ...side.question, time: query.within ?? 0 });
  }

  /** By a time, or ever. Near 1 it keeps the digits of its distance from 1. Throws a MethodError if it is out of reach. */
  by(time?: number): Approximate {
    const { split } = this;
    const apart = (): Approximate | undefined => split && attempt(() => this.byParts(split, time)).found;
    const first = this.partsFirst ? apart() : undefined;
    if (first) return first;
    const { found, error } = attempt(() => this.together(time));
    if (!error) return found;
    const second = !this.partsFirst && this.side.question.method !== 'ctmc' && apart();
    if (!second) throw error;
    this.partsFirst = true;
    return second;
  }

  private byParts(split: Split, time?: number): Approximate {
    const { found, error } = (this.reach ??= attempt(() => reachByParts(split, this.query)));
    if (error) throw error;
    const [met, other] = found(time);
    split.parts.log.reports.forEach((report) => this.side.log.add({ ...report, iterations: 0 }));
    this.side.method = 'parts';
    return eitherOf(met, other);
  }

  private together(time?: number): Approximate {
    const { model, side, chains, split } = this;
    this.seemsBounded ??= !looksOpen(model);
    if (time === undefined && !this.seemsBounded) return this.byGrowingLimits();
    const chain = chains.get(model);
    if (chain && time) {
      const { maxWork, onProgress } = side.question;
      this.stepper ??= new Stepper(chain, chain.space.model.queries.map(rewardOf), {
        maxWork,
        onProgress,
        onSolved: side.log.add,
      });
      const [met, other] = this.stepper.at(time);
      return eitherOf(met, other);
    }
    const made: Chain[] = [];
    const kept: typeof chainOf = (each, options) =>
      each === model ? remembered(chains, each, () => chainOf(each, options)) : (made[0] = chainOf(each, options));
    const found = side.solve(model, {
      time,
      maxStates: split?.limitFor(split.live, true) ?? side.question.maxStates,
      chainOf: kept,
      seemsBounded: this.seemsBounded,
    });
    // A lumped chain has the same queries, on places of its own.
    if (found.lumped && !found.cutOff && isMarkovian(model) && made.length > 0) chains.set(model, made[0]);
    const [met, other] = found.measures;
    if (met.value === 0) this.warnIfUnseen(found);
    return other.value === null ? required(met) : eitherOf(required(met), required(other));
  }

  /** Its measures are the probabilities that the goal is met, that it is not, and that the limits are passed first. */
  private stoppedWithin(limits?: Limits): Model {
    const { holds, goal, fires } = this.query;
    const isGoing = binary(not(goal), 'and', holds);
    const isLost = limits ? binary(isGoing, 'and', binary(levelOf(limits), '>', constant(1))) : constant(0);
    const endings: [number, Formula][] = [
      [MET, asCondition(goal)],
      [MISSED, binary(not(goal), 'and', not(holds))],
      [LOST, isLost],
    ];
    const net = stopped(this.part, endings, fires);
    const [met, lost] = [hasEnded(net, MET), hasEnded(net, LOST)];
    const events = [met, not(binary(met, 'or', lost)), ...(limits ? [lost] : [])];
    return asking(net.model, events.map(stateQuery));
  }

  /**
   * Runs that pass the limits are counted apart, so their share bounds the error. If it stays, as when a population may
   * explode, the probability must have ceased to rise, with nothing further out that could bring those runs back.
   */
  private byGrowingLimits(): Approximate {
    const { part, side } = this;
    const open = openPlaces(part);
    const needed = limitsFor(
      [...part.transitions.flatMap(steeringFormulas), ...formulasOf(this.query)],
      open,
      part.places.length,
    );
    const { maxStates = MOST_MARKINGS[isMarkovian(part) ? 'markovian' : 'general'] } = side.question;
    let last: { met: Approximate; other: Approximate; lost: number } | undefined;
    for (let limits = firstLimits(part, open); ; limits = enlarged(limits)) {
      const { found, error } = attempt(() => side.solve(this.stoppedWithin(limits), { maxStates, seemsBounded: true }));
      if (!found) {
        if (last && last.lost <= ENOUGH * valueOf(last.met)) return eitherOf(last.met, last.other, last.lost);
        throw last ? this.unsettled(limits) : error;
      }
      const [met, other] = found.measures.slice(0, 2).map(required);
      // A share too small for sure digits is none.
      const lost = found.measures[2].value ?? 0;
      const least = Math.min(valueOf(met), valueOf(other) || NEGLIGIBLE / AIM);
      if (lost <= AIM * least) return eitherOf(met, other, lost);
      const rise = last ? Math.abs(valueOf(met) - valueOf(last.met)) : Infinity;
      const rest = operate(other, '+', about(lost, 0));
      const isSteady =
        rise <= AIM * Math.min(valueOf(met), valueOf(rest)) + 2 * met.error &&
        lost >= STAGNANT * (last?.lost ?? Infinity);
      if (isSteady && covers(limits, needed) && (found.solved ?? Number(found.states)) >= AMPLE_MARKINGS) {
        if (valueOf(met) === 0) this.warnIfUnseen(found);
        if (valueOf(met) === 0 || !open.some((place) => drainsFarOut(part, [place], part.initial)))
          return eitherOf(met, rest, rise);
      }
      last = { met, other, lost };
    }
  }

  private unsettled(limits: Limits): MethodError {
    const names = listNames([...limits.keys()].map((place) => this.part.places[place].name));
    const most = formatCount(Math.max(...limits.values()));
    return new MethodError({
      message: `the net is unbounded, and the probability still moves with a cut-off near ${most} tokens in ${names}`,
      advice: ['give a time with WITHIN', 'give the growing places capacities'],
    });
  }

  /** Such a probability is rightly 0, but seldom what was meant. */
  private warnIfUnseen({ distribution, lumps }: Found): void {
    const space = distribution?.space instanceof StateSpace ? distribution.space : lumps?.reached;
    if (!space) return;
    const marking = space.marking(0);
    let isSeen = false;
    for (let state = 0; state < space.count; state++) {
      space.marking(state, marking);
      if (marking[this.part.places.length] === MET) return;
      isSeen ||= marking[this.part.places.length] === 0 && Math.abs(evaluate(this.query.goal, marking)) > 0;
    }
    if (!isSeen) return;
    this.side.warnings.add(
      'the goal of a P{… UNTIL …} or P{EVER …} holds only in vanishing markings, which it does not see; ' +
        'ask about the firing itself, as in P{EVER FIRES t}',
    );
  }
}

function enlarged(limits: Limits): Limits {
  return new Map([...limits].map(([place, limit]) => [place, Math.ceil(limit * (limits.size > 2 ? 1.4 : 2))]));
}

/** A probability, from itself or from that of the opposite, whichever is smaller. Each may be off by `unknown` more. */
function eitherOf(probability: Approximate, opposite: Approximate, unknown = 0): Approximate {
  const found = valueOf(opposite) < valueOf(probability) ? operate(exactly(1), '-', opposite) : probability;
  return { ...found, error: found.error + unknown };
}
