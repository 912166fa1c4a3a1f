import type { MethodError } from '../../../net/errors';
import { asCondition, variable, type Formula } from '../../../net/expression/formula';
import { remembered } from '../../../net/groups';
import { expectations } from '../../markov/distribution';
import { histogramOf, tokenHistograms, type Histogram } from '../../markov/histogram';
import { sumBy } from '../../numerics/arithmetic';
import { attempt, type Attempt } from '../../queries/answers';
import type { Solution } from '../types';
import type { PartAnswers } from './answers';
import { longRunOf, type Moment } from './courses';
import { likeliestOf } from './likeliest';
import type { Member, Part } from './part';
import type { Split } from './split';
import { sinksOf } from './subnet';

export type NetFigures = Pick<
  Solution,
  'means' | 'utilisations' | 'throughputs' | 'skips' | 'histograms' | 'cutOff' | 'lumps'
>;

/** A part that no measure reads is solved, for its own figures, only if that is quick. */
const LEFT_OUT = { maxStates: 200_000, maxWork: 2e9 };

/** The figures of places and transitions. They are NaN where a part is out of reach, and `error` says why. */
export function figuresOf(split: Split, answers: PartAnswers, moment: Moment): NetFigures & { error?: MethodError } {
  const { model, groups, ungated, gates } = split;
  const wantsHistograms = split.parts.question.histograms;
  const ofParts = new Map<Part, Attempt<NetFigures>>();
  const own = ({ part }: Member): Attempt<NetFigures> =>
    remembered(ofParts, part, () => attempt(() => partFigures(part, split, moment)));
  const isFixed = (place: number): boolean => split.influence.writers[place].length === 0;
  const means = model.initial.map((tokens, place) => (isFixed(place) ? tokens : NaN));
  const utilisations = means.map(Math.sign);
  const histograms = Array.from(means, (least): Histogram | undefined =>
    least >= 0 ? { least, width: 1, probabilities: [1] } : undefined,
  );
  const throughputs = new Float64Array(model.transitions.length);
  for (const t of split.live) throughputs[t] = NaN;
  const [skips, cutOff, done] = [throughputs.slice(), new Map<number, number>(), new Set<number>()];
  const take = (members: Member[]): void => {
    const found = members.flatMap((each) => own(each).found ?? []);
    if (found.length < members.length) return;
    const [{ places, transitions, copies }] = members;
    for (const [at, t] of transitions.entries()) {
      throughputs[t] = sumBy(found, (each, k) => members[k].copies * each.throughputs[at]);
      skips[t] = sumBy(found, (each, k) => members[k].copies * (each.skips?.[at] ?? 0));
      done.add(t);
    }
    const inside = new Set(copies > 1 || members.length > 1 ? [] : transitions);
    for (const [at, place] of places.entries()) {
      if (isFixed(place) || !split.influence.writers[place].every((t) => inside.has(t))) continue;
      [means[place], utilisations[place], histograms[place]] = [
        found[0].means[at],
        found[0].utilisations[at],
        found[0].histograms?.[at],
      ];
      if (found[0].cutOff?.has(at)) cutOff.set(place, found[0].cutOff.get(at) ?? NaN);
    }
  };
  const wholes = groups.map((group) => split.whole(group));
  for (const members of [...split.used].filter(([{ part }]) => part.listing.found ?? part.asked.solution))
    take(members);
  for (const members of wholes.filter((each) => !split.used.has(each) || !done.has(each[0].transitions[0])))
    take(members);

  const histogramFor = (formula: Formula): Histogram | undefined =>
    attempt(() => {
      const tokens = split.gateValues.before(formula);
      const product = answers.productFor(tokens);
      const sources = product.units.map(({ source }) => source);
      if (sources.some(({ isListed }) => !isListed)) return undefined;
      if (moment.time === undefined && sources.filter((each) => each.mayCycle()).length > 1) return undefined;
      const bars = product
        .diagramOf(tokens)
        .distribution(moment)
        .sort(([a], [b]) => a - b);
      return histogramOf({ tokens: bars.map(([count]) => count), probabilities: bars.map(([, share]) => share) });
    }).found;
  // A place that several parts fill, or that a gate changes.
  const isListed = (t: number): boolean => done.has(t) || ungated.model.transitions[t] !== model.transitions[t];
  for (const place of [...means.keys()].filter(
    (each) => Number.isNaN(means[each]) && split.influence.writers[each].every(isListed),
  )) {
    attempt(() => {
      const tokens = split.gateValues.before(variable(place));
      const product = answers.productFor(tokens);
      if (!product.factors.every(({ source }) => source.isListed)) return;
      means[place] = product.meanOf(tokens).at(moment);
      utilisations[place] = product.meanOf(asCondition(tokens)).at(moment);
      if (wantsHistograms) histograms[place] = histogramFor(variable(place));
    });
  }
  for (const { transitions, undoing } of gates) {
    const isOver = moment.time === undefined && !undoing && split.gateValues.standing.get(transitions[0])?.found;
    for (const t of isOver ? transitions : []) throughputs[t] = 0;
  }
  // A gate with a memory is solved with what it watches.
  const remembering = gates.flatMap(({ transitions }) =>
    transitions.filter((t) => split.gateValues.standing.get(t)?.error),
  );
  const cone = split.influence.coneOf([], remembering).transitions;
  const watched = cone.length > 0 ? [split.together(cone, sinksOf(model, remembering))] : [];
  if (watched.length > 0) take(watched);
  return {
    ...{ means, utilisations, throughputs },
    skips: model.transitions.some(({ calendar }) => calendar) ? skips : undefined,
    histograms: wantsHistograms ? histograms : undefined,
    lumps: { histogramOf: histogramFor, likeliest: (count) => attempt(() => likeliestOf(split, moment, count)).found },
    cutOff: cutOff.size > 0 ? cutOff : undefined,
    error: [...wholes.flat(), ...watched].map((each) => own(each).error).find(Boolean),
  };
}

function partFigures({ listing, asked }: Part, { parts }: Split, moment: Moment): NetFigures {
  const { found } = listing;
  if (!found || asked.solution?.found) {
    const { maxStates = Infinity, maxWork = Infinity } = parts.question;
    const limits = { maxStates: Math.min(maxStates, LEFT_OUT.maxStates), maxWork: Math.min(maxWork, LEFT_OUT.maxWork) };
    const solution = asked.solution?.found ?? asked.solve(limits);
    const { histograms, distribution } = solution;
    return {
      ...solution,
      histograms: histograms ?? (parts.question.histograms && distribution ? tokenHistograms(distribution) : undefined),
    };
  }
  const { courses, time, isBefore } = moment;
  const distribution = { ...found.tangible, probabilities: moment.probabilities(found) };
  const course = time === undefined ? undefined : courses.of(found);
  const { throughputs, skips } = course
    ? { throughputs: course.throughputs(time ?? 0, isBefore), skips: course.skips?.(time ?? 0, isBefore) }
    : longRunOf(found);
  const histograms = parts.question.histograms ? tokenHistograms(distribution) : undefined;
  return { ...expectations(distribution, distribution.probabilities), throughputs, skips, histograms };
}
