import { DISTRIBUTIONS } from '../../../net/distributions';
import { emptyNet } from '../../../net/elements';
import { unlessInvalid } from '../../../net/errors';
import { printSyntax } from '../../../net/expression/print';
import type { Syntax } from '../../../net/expression/syntax';
import { fill, reciprocal } from '../../../net/expression/trees';
import { Scope } from '../../../net/scope';
import type { DistributionName, Timing, Transition } from '../../../net/types';
import type { NetBuilder } from '../../builder';
import { exponential, general } from '../../foreign/timings';
import type { ScpnParser } from './expressions';

const MOST_STEPS = 1000;

/** Our arguments, in terms of TimeNET's. `doubt` is the reading that no file of TimeNET confirms. */
const DELAYS = new Map<string, { name: DistributionName; ours: string[]; doubt?: string }>([
  ['det', { name: 'det', ours: ['a'] }],
  ['uni', { name: 'uniform', ours: ['a', 'b'] }],
  ['triang', { name: 'triangular', ours: ['a', '(a + b) / 2', 'b'] }],
  ['norm', { name: 'normal', ours: ['a', 'sqrt(b)'], doubt: 'a mean and a variance' }],
  ['lognorm', { name: 'lognormal', ours: ['a', 'sqrt(b)'], doubt: 'the mean and the variance of the logarithm' }],
  ['wei', { name: 'weibull', ours: ['a', 'b'], doubt: 'a shape and a scale' }],
]);

/** A time function, such as `EXP(2)`, which has the mean 2. */
export function readDelay(parser: ScpnParser, builder: NetBuilder, owner: Transition): Timing {
  const spelt = parser.name();
  const name = spelt.toLowerCase();
  parser.expect('(');
  const a = parser.expression();
  if (name !== 'exp' && name !== 'det') parser.expect(',');
  const b = parser.next === ')' ? a : parser.expression();
  parser.expect(')');
  parser.ended(b);
  if (name === 'exp') return exponential(printSyntax(reciprocal(a)));
  if (name === 'duni') return general('empirical', wholeNumbers(parser, a, b));
  const { ours, doubt, name: distribution } = DELAYS.get(name) ?? parser.fail(`${spelt} is not a known delay`);
  if (doubt) builder.caveat(owner, 'delays', `the values of ${spelt} were taken for ${doubt}, which is not confirmed`);
  const values = ours.map((template) => printSyntax(fill(template, { a, b })));
  // TimeNET saves a net whose delay is negative, and it should open.
  const scope = new Scope({ ...emptyNet(''), parameters: builder.net.parameters });
  const fault = unlessInvalid(() => DISTRIBUTIONS[distribution].check(values.map((each) => scope.constant(each))));
  return fault ? parser.fail(fault) : general(distribution, values);
}

function wholeNumbers(parser: ScpnParser, from: Syntax, to: Syntax): number[] {
  if (from.kind !== 'number' || to.kind !== 'number' || to.value - from.value > MOST_STEPS)
    parser.fail(`its ends must be numbers, at most ${MOST_STEPS} apart`);
  return Array.from(
    { length: Math.trunc(to.value) - Math.trunc(from.value) + 1 },
    (_, k) => Math.trunc(from.value) + k,
  );
}
