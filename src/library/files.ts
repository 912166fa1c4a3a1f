import { readNet as read, type Reading } from '../formats';
import { OUTPUTS, type OutputFormat } from '../formats/outputs';
import { writeNet as write } from '../formats/write';
import type { Written } from '../formats/written';
import { refuseUnknownKeys } from '../net/unknown-keys';
import type { Net } from '../net/types';
import { readValues } from '../options/check';
import { NET } from '../options/common';
import { idleReadingOptions, READING, type ReadOptions } from '../options/reading';
import { choice, text, textOrBytes } from '../options/values';

// Reading and writing for callers who may have no types.

const FORMATS = choice(Object.fromEntries(Object.keys(OUTPUTS).map((name) => [name, name])));

const READ_ARGUMENTS = {
  content: { type: textOrBytes, label: 'Content', help: "the file's text or bytes", required: true },
  fileName: { type: text, label: 'File', help: "the file's name" },
} as const;

const WRITE_ARGUMENTS = {
  net: NET,
  format: { type: FORMATS, label: 'Format', help: FORMATS.demand, required: true },
} as const;

/** Reads a net in any supported format, recognised by content. Throws an InputError that locates each mistake. */
export function readNet(content: Uint8Array | string, fileName?: string, given: ReadOptions = {}): Reading {
  readValues(READ_ARGUMENTS, { content, fileName });
  refuseUnknownKeys(given, Object.keys(READING), 'the options of readNet');
  const options: ReadOptions = readValues(READING, given);
  const reading = read(content, fileName, options);
  return { ...reading, warnings: [...reading.warnings, ...idleReadingOptions(options, reading.format)] };
}

export async function writeNet(
  net: Net,
  format: OutputFormat,
  options: { acceptChanges?: boolean } = {},
): Promise<Written> {
  readValues(WRITE_ARGUMENTS, { net, format });
  return write(net, format, options);
}
