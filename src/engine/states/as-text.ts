import { quoteName } from '../../net/expression/tokens';
import type { NamedFiring } from './witness';

/** `2 idle + busy`. */
export function markingText(marking: Record<string, number>): string {
  const parts = Object.entries(marking)
    .filter(([, tokens]) => tokens > 0)
    .map(([name, tokens]) => `${tokens === 1 ? '' : `${tokens === Infinity ? 'ω' : tokens} `}${quoteName(name)}`);
  return parts.join(' + ') || 'no tokens';
}

export function firingText({ transition, bag }: NamedFiring): string {
  return quoteName(transition) + (bag === undefined ? '' : `[${bag + 1}]`);
}

export function sequenceText(firings: NamedFiring[]): string {
  return firings.map(firingText).join(', ') || 'no firing';
}
