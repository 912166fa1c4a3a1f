import { checkArity, DISTRIBUTIONS } from '../distributions';
import type { Reference, Syntax } from '../expression/syntax';
import { mistake } from '../expression/tokens';
import { number } from '../expression/trees';
import { argumentQuantity } from '../fields';
import type { DistributionName } from '../types';
import { listOf } from '../words';

const NAMES = ['exponential', ...Object.keys(DISTRIBUTIONS)];

export function isDistribution(name: string): boolean {
  return NAMES.includes(name.toLowerCase());
}

/** `draw(uniform(0, 1))`, with its arguments written out by `expand`. */
export function drawn(use: Reference, expand: (part: Syntax, isDensity: boolean) => Syntax): Reference {
  const [law, at] = [use.arguments?.length === 1 ? use.arguments[0] : undefined, use.whole ?? use];
  if (law?.kind !== 'name' || !law.arguments || !isDistribution(law.name))
    throw mistake(`draw takes a distribution, as in draw(uniform(0, 1)); there are ${listOf(NAMES, Infinity)}`, at);
  const word = law.name.toLowerCase();
  if (word === 'exponential' && law.arguments.length !== 1) throw mistake('write exponential(rate)', at);
  const [distribution, written] =
    word === 'exponential'
      ? ['erlang' as const, [number(1), ...law.arguments]]
      : [word as DistributionName, law.arguments];
  const fault = checkArity(distribution, written.length);
  if (fault) throw mistake(fault, at);
  const values = written.map((each, k) => {
    const quantity = argumentQuantity(distribution, k);
    const isEndless = quantity === 'limit' && each.kind === 'name' && each.name.toLowerCase() === 'inf';
    return isEndless ? number(Infinity) : expand(each, quantity === 'density');
  });
  return { kind: 'name', name: use.name, start: at.start, end: at.end, draw: { distribution, arguments: values } };
}
