import type { Reference, Syntax, TermSyntax } from '../expression/syntax';
import { apply, joined, number, operation, reference, sumOf, term } from '../expression/trees';
import { exactKey, groupBy } from '../groups';
import type { Firings, RunExpression, SampledFirings, Term, TypedGoal } from '../typed/expression';

/** A term of an unfolded net as it is written. `names` are those of its transitions. */
export function termSyntax(typed: Term, syntaxOf: (tree: RunExpression) => Syntax, names: string[]): Syntax {
  const optional = (tree?: RunExpression): Syntax | undefined => tree && syntaxOf(tree);
  const named = ({ transition, filter }: Firings): Reference => ({
    ...reference('transition', names[transition]),
    ...(filter && { bindings: [syntaxOf(filter)] }),
  });
  const fired = (list: Firings[]): Syntax[] => list.map((each) => ({ ...named(each), fires: true }));
  const goal = ({ condition, fires }: TypedGoal): Syntax =>
    joined([...fired(fires), ...(condition ? [syntaxOf(condition)] : [])], 'or', 0);
  switch (typed.kind) {
    case 'term':
      return { ...term(typed.letter, syntaxOf(typed.body), optional(typed.condition)), level: optional(typed.level) };
    case 'integral': {
      const until = typed.until && goal(typed.until);
      return typed.body ? { ...term('A', syntaxOf(typed.body)), until } : term('T', until ?? number(0));
    }
    case 'reach':
      return { ...term('P', syntaxOf(typed.holds)), until: goal(typed.until), within: optional(typed.within) };
    case 'firings': {
      const { letter, samples, level, until } = typed;
      const counting = (sample: SampledFirings): TermSyntax => ({
        ...term(letter, named(sample), optional(sample.condition)),
        until: until && goal(until),
      });
      if (letter === 'X' || letter === 'N') return sumOf(samples.map(counting));
      if (samples.length === 0) return operation(number(0), '/', number(0));
      // Bindings that read different things are told apart by which of them fires.
      const byFiring = (part: (sample: SampledFirings) => Syntax): Syntax => {
        const groups = [...groupBy(samples, (sample) => exactKey(part(sample))).values()];
        if (groups.length === 1) return part(samples[0]);
        return sumOf(groups.map((group) => apply('if', joined(fired(group), 'or', 0), part(group[0]), number(0))));
      };
      const body = byFiring((sample) => syntaxOf(sample.body));
      const condition = samples[0].condition && byFiring((sample) => optional(sample.condition) ?? number(1));
      return { ...term(letter, body, condition), level: optional(level), at: sumOf(samples.map(named)) };
    }
  }
}
