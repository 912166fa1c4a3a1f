import { ACCEPT_CHANGES, file, MEASURE, SET, THREADS } from '../options/common';
import { READING } from '../options/reading';
import type { Options, ValuesOf } from '../options/schema';
import { input, yesOrNo } from '../options/values';

// Flags that commands share.

export const JSON_FLAG = {
  json: { type: yesOrNo, label: 'JSON', help: 'print one JSON object, in place of a table and a line of progress' },
} as const satisfies Options;

export const REPORT_FLAG = {
  report: file('also write one HTML file with the results, their charts, the net and the command'),
} as const satisfies Options;

export const READING_FLAGS = {
  net: READING.net,
  def: { ...READING.def, type: input, argument: 'file', otherwise: 'the one beside it' },
  dialect: READING.dialect,
} as const satisfies Options;

export const NET_FLAGS = {
  ...JSON_FLAG,
  set: SET,
  measure: MEASURE,
  ...READING_FLAGS,
  acceptChanges: ACCEPT_CHANGES,
  workers: THREADS.workers,
} as const satisfies Options;

/** Of a command that builds a net, and may write it. */
export const BUILDING_FLAGS = {
  ...JSON_FLAG,
  ...REPORT_FLAG,
  acceptChanges: ACCEPT_CHANGES,
} as const satisfies Options;

export type NetFlags = ValuesOf<typeof NET_FLAGS>;
