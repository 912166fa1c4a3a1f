import { file } from './common';
import type { Schema, ValuesOf } from './schema';
import { choice, whole } from './values';

export const STRUCTURE = {
  options: {
    limit: {
      type: whole(1),
      label: 'Limit on lists',
      help: 'the most items in each list that can explode',
      argument: 'count',
      default: 10_000,
    },
    matrix: {
      type: choice({ incidence: 'Incidence', input: 'Input', output: 'Output' }),
      label: 'Matrix',
      help: 'print this matrix in place of the lists',
      page: 'own',
    },
  },
  terminal: { csv: file('write the lists, or the matrix, as CSV') },
} as const satisfies Schema;

export type StructureOptions = ValuesOf<typeof STRUCTURE.options>;
