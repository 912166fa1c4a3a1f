import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { readDraft, type Reading } from '../formats';
import type { Draft } from '../formats/builder';
import { checkFileSize } from '../formats/limits';
import { beginsGreatSpnNet, defBeside, describeUnbound, questionIn, unboundParameters } from '../formats/questions';
import { acceptChanges } from '../net/caveats';
import { describeProblem, InputError, messageOf } from '../net/errors';
import { quoteName } from '../net/expression/tokens';
import { declaredName, withMeasures } from '../net/overrides';
import type { Net } from '../net/types';
import { mistakesOf, stopsNet } from '../net/validate';
import type { NetFlags } from './flags';
import { printWarning } from './output';
import { idleReadingOptions } from '../options/reading';

const FILE_FAULTS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  ENOSPC: 'the disk is full',
  EACCES: 'permission is denied',
};

/** The net of a file, with `--set` and `--measure` applied. Warnings go to standard error. */
export async function loadNet(file: string, options: NetFlags): Promise<Net> {
  const { net, warnings } = await loadFile(file, options);
  for (const warning of warnings) printWarning(warning);
  return net;
}

/** With `mayBeUnbound`, parameters that the file leaves without a value may stay so. */
export async function loadFile(file: string, options: NetFlags, { mayBeUnbound = false } = {}): Promise<Reading> {
  const { set, measure } = options;
  const { net: written, locate, ...reading } = await draftOf(file, options);
  idleReadingOptions(options, reading.format).forEach(printWarning);
  // Accepted in the net itself, so that a report's copy of it runs too.
  const accepted = options.acceptChanges ? acceptChanges(written) : written;
  const net = measure ? withMeasures(accepted, measure) : accepted;
  const unbound = unboundParameters(net).map(({ name }) => name);
  if (unbound.length > 0) {
    const message = `${describeUnbound(net)}; add ${unbound.map((name) => `--set ${name}=VALUE`).join(' ')}`;
    if (!mayBeUnbound) throw new InputError(message);
    return { ...reading, net, warnings: [...reading.warnings, message] };
  }
  // A value from the command line has no place in the file.
  const names = Object.keys(set ?? {}).map((name) => declaredName(net, name));
  const given = new Set(net.parameters.filter(({ name }) => names.includes(name)).map(({ id }) => id));
  const problems = mistakesOf(net).map((problem) => (given.has(problem.element ?? '') ? problem : locate(problem)));
  if (problems.some((problem) => stopsNet(net, problem))) throw new InputError(problems);
  return { ...reading, net, warnings: [...reading.warnings, ...problems.map(describeProblem)] };
}

/** With whatever mistakes its expressions and names have, such as an instance of a module that it is still to get. */
export async function loadUnchecked(file: string): Promise<Net> {
  return (await draftOf(file, {})).net;
}

async function draftOf(file: string, { net, dialect, set, def }: NetFlags): Promise<Reading & Draft> {
  const content = await readBytes(file);
  const defFile = def ?? (beginsGreatSpnNet(content) ? await findDef(file) : undefined);
  const options = { net, dialect, set, def: defFile === undefined ? undefined : await readBytes(defFile) };
  try {
    return readDraft(content, basename(file), options);
  } catch (error) {
    const question = questionIn(error);
    if (!question) throw error;
    const lines = question.choices.map(({ value, meaning }) =>
      [`  --${question.option} ${quoteName(value)}`, meaning].filter(Boolean).join(': '),
    );
    throw new InputError({ ...question, message: [`${question.message}; add one of`, ...lines].join('\n') });
  }
}

async function findDef(file: string): Promise<string | undefined> {
  const name = defBeside(basename(file), await readdir(dirname(file)).catch(() => []));
  return name && join(dirname(file), name);
}

export function fileError(action: 'read' | 'write', file: string, error: unknown): InputError {
  const reason = FILE_FAULTS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
  return new InputError(`cannot ${action} ${file}: ${reason}`);
}

export async function readBytes(file: string): Promise<Uint8Array> {
  try {
    checkFileSize((await stat(file)).size);
    return await readFile(file);
  } catch (error) {
    throw fileError('read', file, error);
  }
}
