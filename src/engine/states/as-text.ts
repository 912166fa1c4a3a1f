import { quoteFlat } from '../../net/modules/flat-names';
import { tokensText } from '../model/markings';
import type { NamedFiring } from './witness';

/** `2 idle + busy`. */
export function markingText(marking: Record<string, number>): string {
  return tokensText(Object.entries(marking));
}

export function firingText({ transition, bag }: NamedFiring): string {
  return quoteFlat(transition) + (bag === undefined ? '' : `[${bag + 1}]`);
}

export function sequenceText(firings: NamedFiring[]): string {
  return firings.map(firingText).join(', ') || 'no firing';
}
