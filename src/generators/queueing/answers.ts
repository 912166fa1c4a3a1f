import type { Answer } from './types';

export function exactly(values: Record<string, number>): Record<string, Answer> {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [
      name,
      Number.isNaN(value) ? { value: null, reason: 'no job ever arrives' } : { value },
    ]),
  );
}
