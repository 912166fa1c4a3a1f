import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import * as z from 'zod/mini';
import { version } from '../../package.json';
import { writeSpn } from '../formats/spn/write';
import type { ExperimentInput, Point } from '../experiments/types';
import { InputError } from '../net/errors';
import { fileError } from './load';
import { printWarning } from './output';

/** The finished points of an experiment, a line of JSON each, written as they come so that even a kill loses none. */
export interface Journal {
  finished: Point[];
  add: (point: Point) => void;
  /** The experiment has ended. */
  close: () => void;
}

const HEADING = 'sojourn journal 1';
const entrySchema = z.object({
  study: z.string(),
  point: z.looseObject({
    set: z.record(z.string(), z.union([z.number(), z.string()])),
    measures: z.record(z.string(), z.object({})),
  }),
});

/**
 * Without a file it is kept in the user's cache until the experiment ends. A file that was named stays, and may hold
 * the points of several nets and options, of which only the matching ones are used.
 */
export function openJournal(input: ExperimentInput, named?: string): Journal {
  const { net, run, options = {}, ...subject } = input;
  const study = digest([
    version,
    writeSpn(net, { layout: false, comments: false }),
    run,
    Object.entries(options).sort(),
  ]);
  const cache = process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache');
  const file = named ?? join(cache, 'sojourn', `${digest([study, subject])}.journal`);
  let usable = true;
  const attempt = (work: () => void): void => {
    try {
      if (usable) work();
    } catch (error) {
      const fault = error instanceof InputError ? error : fileError('write', file, error);
      if (named !== undefined) throw fault;
      usable = false;
      printWarning(`${fault.message}; an interrupted run will start afresh, unless --journal names another file`);
    }
  };

  const append = (text: string): void =>
    appendFileSync(file, statSync(file, { throwIfNoEntry: false })?.size ? text : HEADING + text);

  let finished: Point[] = [];
  attempt(() => {
    if (named === undefined) mkdirSync(dirname(file), { recursive: true });
    const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
    if (text !== '' && !text.startsWith(HEADING)) {
      throw new InputError(`${file} is not a journal, so it was left as it is`);
    }
    // A named file that cannot be written is refused at once. The cache gets none for a run that never began.
    if (named !== undefined) append('');
    finished = text.split('\n').flatMap((line) => pointIn(line, study));
  });
  return {
    finished,
    // The break comes first, so that a line that was cut short does not spoil the next.
    add: (point) => attempt(() => append(`\n${JSON.stringify({ study, point }, spellInfinity)}`)),
    close() {
      if (named === undefined) attempt(() => rmSync(file, { force: true }));
    },
  };
}

function digest(data: unknown): string {
  return createHash('sha256').update(JSON.stringify(data)).digest('hex').slice(0, 32);
}

function spellInfinity(_: string, value: unknown): unknown {
  return value === Infinity || value === -Infinity ? String(value) : value;
}

function pointIn(line: string, study: string): Point[] {
  try {
    const entry: unknown = JSON.parse(line, (_, value: unknown) =>
      value === 'Infinity' || value === '-Infinity' ? Number(value) : value,
    );
    return entrySchema.safeParse(entry).data?.study === study ? [(entry as { point: Point }).point] : [];
  } catch {
    return [];
  }
}
