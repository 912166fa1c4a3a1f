import { constantOf, isOpaque, type Formula } from '../../../net/expression/formula';
import { COMPARISONS } from '../../../net/expression/operations';
import type { Model } from '../../model/model';
import { relevantPart, writersOf } from '../../model/relevant-part';
import { arcsOf, markingArguments } from '../../model/tables';
import { namesAt } from '../../product-form/words';
import type { Evidence } from './evidence';

/** A run must be so many times as long as the drift, for that to end within its warm-up. */
const MARGIN = 4;

/** Places that drift towards a count at which the net behaves otherwise, such as a stock that is running out. */
export function depletion(whole: Model, queries: number[], changes: Map<number, number>): Evidence[] {
  if (changes.size === 0) return [];
  const model = relevantPart(whole, queries);
  const writers = writersOf(model);
  const found = [...changes].flatMap(([place, change]) => {
    if (writers[place].length === 0) return [];
    const [sign, initial] = [Math.sign(change), model.initial[place]];
    const end = nextThreshold(model, place, initial + change, sign);
    return Number.isFinite(end) ? [{ place, sign, factor: (MARGIN * (end - initial)) / change }] : [];
  });
  if (found.length === 0) return [];
  const drifts = new Map(found.map(({ place, sign }) => [place, sign]));
  const course = found.every(({ sign }) => sign < 0) ? 'running out' : 'on their way to a limit';
  const message = `the tokens in ${namesAt(model.places, [...drifts.keys()])} were still ${course} at the end, so the estimates describe only the time before that`;
  return [{ code: 'depletion', message, queries, factor: Math.max(...found.map(({ factor }) => factor)), drifts }];
}

/** The next token count above or below `from` that the place's capacity, an arc or a comparison sets apart. */
export function nextThreshold({ places, transitions }: Model, place: number, from: number, sign: number): number {
  const counts = [places[place].capacity];
  for (const { inputs, inhibitors, servers } of transitions) {
    const busy = constantOf(servers) ?? 1;
    for (const arc of inputs)
      if (arc.place === place) counts.push((constantOf(arc.weight) ?? 1) * (busy < Infinity ? busy : 1));
    for (const arc of inhibitors) if (arc.place === place) counts.push(constantOf(arc.weight) ?? Infinity);
  }
  for (const formula of formulasIn({ transitions })) counts.push(...comparedWith(formula, place));
  const ahead = counts.filter((count) => sign * (count - from) > 0);
  return sign < 0 ? Math.max(0, ...ahead) : Math.min(...ahead);
}

/** Every expression that the transitions read on the marking. */
export function formulasIn({ transitions }: Pick<Model, 'transitions'>): Formula[] {
  return transitions.flatMap((each) => [
    ...[each.rate, each.servers, each.guard ?? [], markingArguments(each.delay)].flat(),
    ...each.bags.map(({ share }) => share),
    ...arcsOf(each).map(({ weight }) => weight),
  ]);
}

/** For each use of a place in a formula: the constant that it is compared with, or else NaN. */
export function comparedWith(formula: Formula, place: number): number[] {
  if (formula.kind === 'constant' || isOpaque(formula)) return [];
  if (formula.kind === 'variable') return formula.index === place ? [NaN] : [];
  const { operands } = formula;
  if ('operators' in formula && operands.length === 2 && COMPARISONS.includes(formula.operators[0])) {
    const at = operands.findIndex((each) => each.kind === 'variable' && each.index === place);
    if (at >= 0) return [constantOf(operands[1 - at]) ?? NaN];
  }
  return operands.flatMap((operand) => comparedWith(operand, place));
}
