import { Classes } from '../../numerics/long-run';
import { total } from '../../numerics/vectors';
import { attempt } from '../../queries/answers';
import { Course } from './course';
import type { Mover } from './mover';
import { PhaseChain } from './phases';
import { RoundMatrix, startingStates } from './rounds';
import { Occupation } from './tally';

/** The matrix of a round is made for this few states, whatever they cost, and for up to the most if that is quick. */
const ROUND_MATRIX = { few: 25, most: 3000, work: 1e8 };

/** All time, from 0 on. */
export interface EverAfter {
  /** Until the net has settled in a closed class, and for some time in those. Absent unless it was asked for. */
  before?: Occupation;
  /** In a unit of time, on average after that. */
  average: Occupation;
  /** In proportion to the probabilities of the states at the start of a round, on average after that. */
  settled: Float64Array;
  classes: number;
}

/** In terms of the states in which a round starts or, without a cycle, of the time in each state. */
interface Limit {
  passing?: Float64Array;
  settled: Float64Array;
  classes: number;
}

/** For a timeline without a horizon. */
export function everAfter(mover: Mover, needsBefore: boolean): EverAfter {
  const { prefix, cycle, period } = mover.timeline;
  const course = new Course(mover);
  course.advanceTo((cycle.at(0) ?? prefix[prefix.length - 1]).start);
  const { regime, vector, tally } = course;
  const { passing, settled, classes } =
    cycle.length > 0
      ? ofCycle(mover, vector, needsBefore)
      : ofChain(new Classes(regime.chain.matrix, vector), mover, needsBefore);
  const tallyOf = (starts: Float64Array): Occupation => {
    if (cycle.length === 0) return Occupation.of(regime, starts);
    const round = new Occupation();
    mover.round(starts, round);
    return round;
  };
  const average = new Occupation().add(tallyOf(settled), 1 / total(settled) / (period || 1));
  return { before: passing && tally.add(tallyOf(passing)), average, settled, classes };
}

function ofChain(classes: Classes, { options }: Mover, needsBefore: boolean): Limit {
  const passing = needsBefore || classes.count > 1 ? classes.transientTimes(options) : undefined;
  return { passing, settled: classes.mixed(passing ? classes.fates(passing) : [1], options), classes: classes.count };
}

function ofCycle(mover: Mover, from: Float64Array, needsBefore: boolean): Limit {
  const count = startingStates(mover).length;
  const before = mover.work;
  if (count > ROUND_MATRIX.few) mover.round(from);
  const work = count * (mover.work - before);
  const fits = count <= ROUND_MATRIX.most;
  if (!fits || work > ROUND_MATRIX.work) {
    const { found, error } = attempt(() => byPhases(new PhaseChain(mover, from), needsBefore));
    if (found) return found;
    if (!fits || work > mover.maxWork) throw error;
  }
  // A state that stays from round to round leaves at the sum of its other probabilities, so they serve as rates.
  const rounds = new RoundMatrix(mover);
  const { passing, settled, classes } = ofChain(new Classes(rounds.matrix, rounds.narrowed(from)), mover, needsBefore);
  return { passing: passing && rounds.widened(passing), settled: rounds.widened(settled), classes };
}

function byPhases(phases: PhaseChain, needsBefore: boolean): Limit {
  const { count } = phases.classes;
  const { starts, fates = [1] } = needsBefore || count > 1 ? phases.passing() : {};
  return { passing: starts, settled: phases.settled(fates), classes: count };
}
