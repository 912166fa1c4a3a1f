import { optionName } from '../net/errors';
import { SET } from './common';
import type { Options, Values, ValuesOf } from './schema';
import { choice, text, textOrBytes } from './values';

export const READ_ARGUMENTS = {
  content: { type: textOrBytes, label: 'Content', help: "the file's text or bytes", required: true },
  fileName: { type: text, label: 'File', help: "the file's name, which comes before the options" },
} as const satisfies Options;

/** What a file alone may leave open. */
export const READING = {
  net: { type: text, label: 'Net', help: 'the net to read, in a file that has several', argument: 'name' },
  def: { type: textOrBytes, label: 'Definitions', help: 'the .def file that goes with a GreatSPN .net file' },
  dialect: {
    type: choice({ prom: 'ProM', pm4py: 'pm4py' }),
    label: 'Dialect',
    help: 'the tool that wrote a PNML file, if the file does not tell',
    argument: 'tool',
  },
  set: SET,
} as const satisfies Options;

export type ReadOptions = ValuesOf<typeof READING>;

/** The formats whose readers look at an option. */
const READ_BY = { net: ['pnml', 'greatspn', 'pipe'], def: ['greatspn-net'], dialect: ['pnml'] };

export function idleReadingOptions(options: Values, format: string): string[] {
  return Object.entries(READ_BY)
    .filter(([key, formats]) => options[key] !== undefined && !formats.includes(format))
    .map(([key]) => `${optionName(key)} has no effect on a file in the format ${format}`);
}
