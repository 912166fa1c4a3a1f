import { binary, constant, constantOf, isCondition, type Formula } from '../../../net/expression/formula';
import { groupBy } from '../../../net/groups';
import { DisjointSets } from '../../graph/sets';
import { MET, stopped } from '../apart/monitors';
import { isOutcome } from './asked';
import { chain, termsOf, type Factor } from './atoms';
import type { Level } from './diagram';
import type { Member } from './part';
import { Product } from './product';
import type { Split } from './split';

/**
 * Parts that go the same way until a condition holds, and in which it then stays true. A part stops where it alone makes
 * the condition hold, and so do some parts together that are one alternative of it. Undefined if that will not do.
 */
export function lastingParts(split: Split, members: Member[], condition: Formula): Member[] | undefined {
  const alone = stoppedAlone(split, members, condition);
  if (alone) return alone;
  const [product, sets] = [new Product(split.model.initial, members), new DisjointSets<number>()];
  const alternatives = alternativesOf(condition);
  const names = new Map<Factor, number>(members.map((each) => [each, each.transitions[0]]));
  for (const [at, each] of alternatives.entries())
    for (const unit of product.unitsOf(product.separate(each))) sets.join(~at, names.get(product.units[unit]) ?? NaN);
  const conditions = groupBy(alternatives.keys(), (at) => sets.find(~at));
  const clusters = groupBy(members, ({ transitions }) => sets.find(transitions[0]));
  if ([...clusters.keys()].filter((key) => conditions.has(key)).length < 2) return undefined;
  const found = Array.from(clusters, ([key, own]): Member[] | undefined => {
    const some = conditions.get(key)?.map((at) => alternatives[at]);
    if (!some) return own;
    const either = chain(some, 'or');
    const merged = (): Member => {
      const transitions = [...new Set(own.flatMap((each) => each.transitions))].sort((a, b) => a - b);
      return split.together(
        transitions,
        own.flatMap(({ places }) => places),
      );
    };
    return stoppedAlone(split, own, either) ?? stoppedAlone(split, [merged()], either);
  });
  return found.every((each) => each !== undefined) ? found.flat() : undefined;
}

function stoppedAlone(split: Split, members: Member[], condition: Formula): Member[] | undefined {
  const product = new Product(split.model.initial, members);
  const diagram = product.diagramOf(condition);
  if (diagram.staysTrue()) return members;
  const sure = new Map(Array.from(diagram.sureOutcomes(), ([level, outcomes]) => [level, new Set(outcomes)]));
  const isSure = (level: Level, outcome: number): boolean => sure.get(level)?.has(outcome) ?? false;
  if (!diagram.staysTrue((level) => level.table.moves().filter(([from]) => !isSure(level, from)))) return undefined;
  const levels = new Map<Factor, Level>(diagram.levels.map((level) => [product.units[level.unit], level]));
  return members.map((member) => {
    const level = levels.get(member);
    if (!level?.table.moves().some(([from, to]) => isSure(level, from) && !isSure(level, to))) return member;
    const ends = level.table.outcomes
      .filter((_, at) => isSure(level, at))
      .map((values) => isOutcome(level.formulas, values));
    return split.withModel(member, stopped(member.model, [[MET, chain(ends, 'or')]]).model);
  });
}

/** Conditions of which one holds just if the formula does or, `negated`, just if it does not. */
function alternativesOf(formula: Formula, negated = false): Formula[] {
  const itself = [binary(formula, negated ? '=' : '!=', constant(0))];
  if (formula.kind !== 'infix') return itself;
  const [[operator], [left, right]] = [formula.operators, formula.operands];
  if (formula.operators.every((each) => each === (negated ? 'and' : 'or')))
    return formula.operands.flatMap((each) => alternativesOf(each, negated));
  const bound = formula.operators.length === 1 ? constantOf(right) : undefined;
  if (bound === undefined) return itself;
  const terms = termsOf(left).filter(([, term]) => constantOf(term) !== 0);
  if (!terms.every(([sign, term]) => sign > 0 && isCondition(term))) return itself;
  // A count of conditions asks for any of them if it is true from 1 on, and for any to fail if it is true short of all.
  const holds = (count: number): boolean => (constantOf(binary(constant(count), operator, right)) !== 0) !== negated;
  const fails = [0, terms.length].find((only) =>
    Array.from({ length: terms.length + 1 }).every((_, count) => holds(count) === (count !== only)),
  );
  return fails === undefined ? itself : terms.flatMap(([, term]) => alternativesOf(term, fails > 0));
}
