import { readTable } from '../../formats/table';
import { readObservations } from '../../generators/fit/observations';
import { InputError } from '../../net/errors';
import type { Net } from '../../net/types';

/** The delays of a pasted table, or the doubt about it. Undefined for a plain list, and for expressions. */
export function pastedDelays(text: string, { parameters }: Net): { delays?: number[]; remarks: string[] } | undefined {
  const words = new Set(text.match(/[\p{ID_Continue}]+/gu));
  if (
    !/[\n\t;]/.test(text.trim()) ||
    /#\p{L}|[*^]|\p{L}\(\d/u.test(text) ||
    parameters.some(({ name }) => words.has(name))
  )
    return undefined;
  try {
    const { observations, warnings } = readObservations(readTable(text), { counts: 'none' });
    return 'values' in observations ? { delays: Array.from(observations.values), remarks: warnings } : undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { remarks: [`check the pasted delays, or use Fit to data: ${error.message}`] };
  }
}
