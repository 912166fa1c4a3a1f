import { InputError, unlessInvalid } from '../errors';
import { leavesOf } from '../expression/resolve';
import { mistake } from '../expression/tokens';
import type { FieldContext } from '../fields';
import { checkQuantity, isInfinite, MAX_TOKENS, readsOf, type Quantity } from '../quantities';
import { countOf } from '../records/typed-arcs';
import type { Scope } from '../scope';
import type { Source } from '../types';
import { fixedValue, numeral, recordVariablesOf, type Expression, type Multiset } from './expression';

/** What is wrong with the expression's value, if it has but one. Others are checked in each marking that reads them. */
export function checkValue(quantity: Quantity, expression: Expression): string | undefined {
  const value = fixedValue(expression);
  // Some tools write 0 for infinitely many servers, so a fixed 0 is more likely a slip than a transition switched off.
  if (quantity === 'servers' && value === 0) return 'must be 1 or more; write inf for no limit';
  return value === undefined ? undefined : checkQuantity(quantity, value);
}

export function checkCapacity(tokens = 0, capacity = Infinity): string | undefined {
  return tokens > capacity ? `${tokens} tokens are more than the capacity of ${capacity}` : undefined;
}

/** A field that holds one number: no measure, declaration or multiset. Its value is not checked. */
export function typeQuantity(scope: Scope, quantity: Quantity, source: Source): Expression {
  if (isInfinite(quantity, source)) return numeral(Infinity);
  const reads = readsOf(quantity);
  if (reads === 'constants') return scope.fixed(source);
  if (reads === 'x') return scope.density(source);
  if (quantity === 'servers' && !scope.records.isEmpty && recordVariablesOf(scope.bound(source)).length > 0)
    throw new InputError('the number of servers cannot read the token of one of them');
  if (reads === 'marking') return scope.bound(source);
  const expression = scope.dated(source);
  if (reads === 'binding' && leavesOf(expression).some((leaf) => leaf.kind !== 'parameter' && leaf.kind !== 'colour'))
    throw new InputError('the dates of a calendar are fixed, so they cannot depend on the marking or the time');
  return expression;
}

/** Tokens or a weight, given the domain of their place if it has one. */
export function typeMultiset(scope: Scope, quantity: Quantity, source: Source, domain?: Source): Multiset {
  if (domain === undefined) return [{ sign: 1, count: typeQuantity(scope, quantity, source), tuple: [] }];
  return scope.multiset(source, scope.palette.domain(domain), quantity === 'multiplicity');
}

/** Throws an InputError for the field's first mistake. Gives its value, if it is one number that never changes. */
export function checkField(
  scope: Scope,
  quantity: Quantity,
  source: Source,
  context: FieldContext = {},
): number | undefined {
  const [{ domain, index = '', signature = '' }, { expander }] = [context, scope.declarations];
  // A record's mistake is reported at the record.
  if ((quantity === 'variable' || quantity === 'domain') && scope.records.holds(source)) return undefined;
  if (quantity === 'record') scope.records.define('', source);
  else if (scope.records.holds(domain)) return checkOfRecords(scope, quantity, source, context);
  else if (quantity === 'order') throw new InputError('only a place of records has an order');
  else if (quantity === 'class' || quantity === 'subclass' || quantity === 'variable')
    scope.palette.define({ kind: quantity, name: '', definition: source });
  else if (quantity === 'restarts') scope.restarts(source);
  else if (quantity === 'domain') scope.palette.domain(source);
  else if (quantity === 'row') scope.declarations.members.domain(source);
  else if (quantity === 'index') expander.readIndex(source);
  else if (quantity === 'signature') expander.readSignature(source);
  // A mistake in the indices or the arguments is reported at their own field.
  else if (quantity === 'table') {
    if (unlessInvalid(() => expander.readIndex(index))) expander.readTable(source, index);
  } else if (quantity === 'define') {
    if (unlessInvalid(() => expander.readSignature(signature))) expander.readDefine(source, signature);
  } else if (readsOf(quantity) === 'terms') scope.measure(source);
  else if (domain !== undefined) checkMultiset(scope, quantity, source, domain);
  else return checkNumber(scope, quantity, source);
  return undefined;
}

function checkNumber(scope: Scope, quantity: Quantity, source: Source): number | undefined {
  if (source.includes('<') && source.trimEnd().endsWith('>') && (quantity === 'tokens' || quantity === 'multiplicity'))
    throw new InputError(
      'this must be a number; tuples are for the tokens and arcs of a place with a colour domain or a record',
    );
  const expression = typeQuantity(scope, quantity, source);
  const [value, fault] = [fixedValue(expression), checkValue(quantity, expression)];
  // 2^53 + 1 rounds to 2^53.
  if (value === MAX_TOKENS && source.includes('+'))
    throw new InputError('a sum that reaches 2^53 may have been rounded');
  if (fault) throw new InputError({ code: 'out-of-range', message: fault });
  return value;
}

function checkOfRecords(
  scope: Scope,
  quantity: Quantity,
  source: Source,
  { domain, arc }: FieldContext,
): number | undefined {
  const [{ inscriptions }, record] = [scope, scope.records.ofDomain(domain)];
  if (!record) return undefined;
  if (quantity === 'order') return void inscriptions.order(source, record);
  if (arc === 'input' || arc === 'read') return inscriptions.taken(source, record).length;
  if (arc !== 'inhibitor')
    return fixedValue(countOf(inscriptions.made(source, record, quantity === 'multiplicity'))[0].count);
  if (!source.trimEnd().endsWith('>')) return checkNumber(scope, quantity, source);
  throw new InputError('an inhibitor arc counts all the records; test some with "when", as in #queue[size > 1] = 0');
}

function checkMultiset(scope: Scope, quantity: Quantity, source: Source, domain: Source): void {
  const classes = unlessInvalid(() => scope.palette.domain(domain));
  // The domain's own field reports its mistake.
  if (!classes) return;
  for (const { count, span } of scope.multiset(source, classes, quantity === 'multiplicity')) {
    const fault = checkValue(quantity, count);
    if (fault) throw mistake(`the count of a tuple ${fault}`, span);
  }
}
