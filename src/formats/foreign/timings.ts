import type { GeneralTiming } from '../../net/edit/timing';
import { InputError } from '../../net/errors';
import { parseNumber } from '../../net/numbers';
import type { DistributionName, Source, Timing, Transition } from '../../net/types';
import type { NetBuilder } from '../builder';

/** Past this many standard deviations, the negative part of a normal delay changes no printed digit. */
const SAFE_DEVIATIONS = 6;

/** A number of a file. One with a comma is questioned, since 1,500 has two readings. */
export function numberIn(text: string | undefined, what: string): number {
  if (text === undefined) throw new InputError(`${what} is missing`);
  const value = parseNumber(text);
  if (Number.isFinite(value)) return value;
  const advice = text.includes(',') ? '; write decimals with a point, and no thousands separator' : '';
  throw new InputError(`${what} must be a number, but is "${text.trim().slice(0, 40)}"${advice}`);
}

export function exponential(rate: Source | number = 1, servers: Source = '1'): Timing {
  return { kind: 'exponential', rate: String(rate), servers };
}

export function immediate(weight: Source | number = 1, priority: Source | number = 1): Timing {
  return { kind: 'immediate', weight: String(weight), priority: String(priority) };
}

export function general(distribution: DistributionName, values: (Source | number)[]): GeneralTiming {
  return { kind: 'general', distribution, arguments: values.map(String), servers: '1', memory: 'enabling' };
}

export function normal(mean: number, sd: number, builder: NetBuilder, owner: Transition): Timing {
  if (mean < SAFE_DEVIATIONS * sd)
    builder.caveat(
      owner,
      'delays',
      'a normal delay is cut at 0 here, and its tool may treat a negative draw otherwise',
    );
  return general('normal', [mean, sd]);
}

export function unknownDelay(was: string, builder: NetBuilder, owner: Transition): Timing {
  builder.caveat(owner, 'delays', 'a delay that Sojourn has no form for was replaced by the rate 1', was);
  return exponential();
}

/** For a transition that the file leaves untimed while it times others. */
export function missingDelay(builder: NetBuilder, owner: Transition): Timing {
  builder.caveat(owner, 'delays', 'a transition without a delay got the rate 1');
  return exponential();
}

export function weighted(weight: Source, priority: Source, builder: NetBuilder, owner: Transition): Timing {
  if (weight === '0')
    builder.caveat(owner, 'markings', 'weight 0, which Storm takes as a free choice, never fires here');
  return immediate(weight, priority);
}

/** `ranks` has the weight and priority of each fixed delay. They matter only where they differ. */
export function markRankedTies(ranks: ReadonlyMap<Transition, string>, usual: string, builder: NetBuilder): void {
  if (new Set(ranks.values()).size < 2) return;
  const message = 'weights and priorities no longer decide between fixed delays that end together';
  for (const [transition, rank] of ranks) if (rank !== usual) builder.caveat(transition, 'delays', message, rank);
}
