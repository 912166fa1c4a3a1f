import type { Declarations } from '../declarations';
import { byId, byName } from '../elements';
import { InputError, located } from '../errors';
import { noValue } from '../expansion/budget';
import { MAX_NESTING } from '../expression/parse';
import { mapLeaves } from '../expression/resolve';
import type { Reference, Syntax, SyntaxLeaf, TermSyntax } from '../expression/syntax';
import { mistake, quoteName } from '../expression/tokens';
import type { Origin, PathStep } from '../instances';
import type { Net, Source } from '../types';
import type { MeasureExpression, Term } from './expression';
import { misplacedFiring } from './terms';

/** The names of the net, or of one instance in it. */
interface MeasureScope {
  net: Net;
  declarations: Declarations;
  parseMeasure: (source: Source) => Syntax;
  at: (path: PathStep[]) => MeasureScope;
  measure: (source: Source) => MeasureExpression;
}

/** Measures that use measures are written out in full, which could double their size at each step. */
const MAX_MEASURE_USES = 10_000;

/** `open` are the measures that it is a part of. */
export function typeMeasure(
  source: Source,
  scope: MeasureScope,
  typeTerm: (term: TermSyntax) => Term,
  open: string[] = [],
  count = { uses: 0, inDefines: 0 },
): MeasureExpression {
  return mapLeaves(scope.parseMeasure(source), (leaf: SyntaxLeaf): MeasureExpression => {
    if (leaf.kind === 'term') return typeTerm(leaf);
    if (leaf.kind === 'transition') throw misplacedFiring(leaf);
    if (leaf.kind === 'place') {
      throw mistake(`a measure reads tokens inside a term, as in E{#${quoteName(leaf.name)}}`, leaf);
    }
    if (leaf.kind === 'name' && leaf.origins) return innerMeasure(leaf, leaf.origins[0], scope);
    const other =
      leaf.kind === 'aggregate' ||
      (leaf.known ?? leaf.time ?? leaf.path ?? leaf.record ?? leaf.draw) ||
      scope.declarations.has(leaf.name) ||
      scope.declarations.expander.isTable(leaf.name) ||
      leaf.shift !== undefined ||
      leaf.within
        ? undefined
        : byName(scope.net.measures).get(leaf.name)?.expression;
    // At the time asked for, the mean of a schedule or of `now` is its value then.
    const time = other === undefined && scope.declarations.time(leaf);
    if (time) return { kind: 'term', letter: 'E', body: time };
    if (other === undefined) return scope.declarations.parameter(leaf);
    // A name that comes from a define has the span of the define's use.
    if (![leaf.name, JSON.stringify(leaf.name)].includes(source.slice(leaf.start, leaf.end))) count.inDefines++;
    if (open.includes(leaf.name))
      throw (count.inDefines > 0 ? noValue : mistake)(`measure ${quoteName(leaf.name)} depends on itself`, leaf);
    if (open.length >= MAX_NESTING / 10 || ++count.uses > MAX_MEASURE_USES) {
      throw mistake(`measures may use each other ${MAX_NESTING / 10} deep and ${MAX_MEASURE_USES} times`, leaf);
    }
    const type = (): MeasureExpression => typeMeasure(other, scope, typeTerm, [...open, leaf.name], count);
    const here = ({ message, problems: [{ code }] }: InputError): InputError =>
      new InputError({ code, message, span: { start: leaf.start, end: leaf.end } });
    // The flat net has no measure of an instance's.
    return scope.declarations.outer
      ? located(type, here)
      : { kind: 'measure', name: leaf.name, body: located(type, here) };
  });
}

function innerMeasure(
  { name, start, end }: Reference,
  { path, element }: Origin,
  outer: MeasureScope,
): MeasureExpression {
  const scope = outer.at(path);
  return located(
    () => scope.measure(byId(scope.net.measures).get(element)?.expression ?? ''),
    ({ message, problems: [{ code }] }) =>
      new InputError({ code, message: `in ${name}, ${message}`, span: { start, end } }),
  );
}
