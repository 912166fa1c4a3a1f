import { constant } from '../../../net/expression/formula';
import { rateAt } from '../../numerics/matrix';
import { SAME_INSTANT } from '../../model/dates';
import { scaleOf } from '../../markov/renewal/cells';
import { WorkBudget, precisionAt } from '../../markov/renewal/precision';
import { ClockRules } from '../../markov/regenerative/clocks';
import { Laws } from '../../markov/regenerative/laws';
import { FiringRule } from '../../model/firing-rule';
import { sumBy } from '../../numerics/arithmetic';
import type { StateGraph } from '../../states/explicit/state-space';
import { sped } from '../../stats/derived';
import { distributionOf, upperQuantile, type Distribution } from '../../stats/distributions';
import { antiderivative } from '../../markov/renewal/antiderivative';
import type { PartBehaviour } from './behaviour';

/** One way for a life to end. */
interface Mode {
  transition: number;
  law: Distribution;
  /** The markings that it leads to, with their shares. */
  outcomes: [state: number, share: number][];
}

/**
 * A part that makes one move and is then dead: a life that ends in the first of several ways, each with a clock that
 * starts at time 0. Its survival is the product of theirs. Undefined for any other part.
 */
export function lifetimeOf(space: StateGraph): PartBehaviour | undefined {
  const modes = modesOf(space);
  if (!modes) return undefined;
  const laws = modes.map(({ law }) => law);
  const scale = Math.min(...laws.map(scaleOf));
  const surviving = (time: number, but?: Distribution): number =>
    laws.reduce((product, law) => (law === but ? product : product * law.survival(time)), 1);
  const sided = (time: number, isBefore: boolean): number => time * (1 + (isBefore ? -3 : 3) * SAME_INSTANT);
  const byTransition = (values: number[]): Float64Array => {
    const all = new Float64Array(space.model.transitions.length);
    for (const [at, { transition }] of modes.entries()) all[transition] = values[at];
    return all;
  };
  const byMarking = (alive: number, ended: number[]): Float64Array => {
    const probabilities = new Float64Array(space.count).fill(alive, 0, 1);
    for (const [at, { outcomes }] of modes.entries())
      for (const [state, share] of outcomes) probabilities[state] += share * ended[at];
    return probabilities;
  };
  // A narrow density is as good as a corner.
  const peaks = laws.flatMap((law) => [1 - 1e-12, 0.5, 1e-12].map((tail) => upperQuantile(law, tail)));
  const corners = [...new Set([...laws.flatMap(({ breaks }) => breaks), ...peaks])].sort((a, b) => a - b);
  const jumps = laws.flatMap(({ atoms }) => atoms.map(({ value }) => value)).filter((value) => value > 0);

  const upTo: PartBehaviour['upTo'] = (horizon, precision, budget) => {
    const endedBy = laws.map((law): ((time: number) => number) => {
      if (laws.length === 1) return law.cdf;
      if (law.atoms.length > 0) {
        return (time) =>
          sumBy(law.atoms, ({ value, probability }) => (value <= time ? probability * surviving(value, law) : 0));
      }
      const ends = corners.filter((each) => each < horizon);
      const first = Math.min(scale, horizon || 1);
      const valueAt = (time: number): number => law.density(time) * surviving(time, law);
      const narrowest = precision.tolerance ** 8 * first;
      return antiderivative(
        { valueAt, ends: [...ends, horizon], first, narrowest, work: 300 * laws.length },
        precision,
        budget,
      );
    });
    const ended = (time: number, isBefore: boolean): number[] => endedBy.map((by) => by(sided(time, isBefore)));
    return {
      jumps,
      corners,
      probabilities: (time, isBefore) => byMarking(surviving(sided(time, isBefore)), ended(time, isBefore)),
      firings: (time, isBefore) => byTransition(ended(time, isBefore)),
      throughputs(time, isBefore) {
        const rateOf = (law: Distribution): number => {
          const firesNow =
            !isBefore && law.survival(sided(time, true)) > law.survival(sided(time, false)) && law.atoms.length > 0;
          const rate = law.density(sided(time, isBefore)) * surviving(sided(time, isBefore), law);
          return firesNow || rate === Infinity ? NaN : rate;
        };
        return byTransition(laws.map(rateOf));
      },
    };
  };
  const longRun: PartBehaviour['longRun'] = () => {
    const end = Math.min(1e300, ...laws.map((law) => upperQuantile(law, 1e-100)));
    const fates =
      laws.length === 1 ? [1] : modes.map(fateBy(upTo(end, precisionAt(2), new WorkBudget()).firings(end, false)));
    return { probabilities: byMarking(0, fates), throughputs: byTransition(laws.map(() => 0)), mayCycle: false };
  };
  return { scale: () => scale, upTo, longRun };
}

const fateBy = (firings: Float64Array) => (mode: Mode) => firings[mode.transition];

function modesOf(space: StateGraph): Mode[] | undefined {
  const { model, edges, count, dead } = space;
  if (space.isVanishing(0) || space.isDead(0) || dead < count - 1) return undefined;
  const rule = new FiringRule(model);
  const rules = new ClockRules(space);
  const out = Array.from({ length: edges.start[1] }, (_, k) => k);
  if (out.some((k) => edges.target[k] === 0)) return undefined;
  const modes: Mode[] = [];
  for (const transition of new Set(out.map((k) => edges.transition[k]))) {
    const intensity = rule.intensity(transition, model.initial);
    const { delay } = model.transitions[transition];
    const speed = delay ? rules.speedOf(transition, 0) : 1;
    if (delay && (intensity > 1 || speed === 0)) return undefined;
    const law = delay
      ? sped(new Laws(rule).of(transition, model.initial, true).distribution, speed)
      : distributionOf({ distribution: 'hyperexp', arguments: [1, intensity].map(constant) });
    const own = out.filter((k) => edges.transition[k] === transition);
    modes.push({
      transition,
      law,
      outcomes: own.map((k) => [edges.target[k], (edges.rates ? rateAt(edges.rates, k) : NaN) / intensity]),
    });
  }
  // Two fixed delays could tie.
  return modes.filter(({ law }) => law.atoms.length > 0).length > 1 ? undefined : modes;
}
