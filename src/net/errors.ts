import { originOf, type PathStep } from './instances';
import type { Id } from './types';

/** What kind of problem it is. Code tells problems apart by this, and never by their words. */
export type ProblemCode =
  | 'unknown-key'
  | 'bad-option'
  | 'idle-option'
  | 'would-overwrite'
  | 'out-of-range'
  /** In a measure it takes away that measure's value, and the net still runs. */
  | 'no-value'
  /** The value is the result of a module that has not been solved yet. Checking a net passes over it. */
  | 'deferred'
  | 'unsupported'
  /** The fields of the tokens matter, and the method knows only their number. */
  | 'records'
  | 'unaccepted-change'
  /** The arcs do not say which token is the job. */
  | 'open-job'
  | 'unbounded'
  | 'unstable'
  | 'too-many-elements'
  | 'too-many-states'
  | 'too-large-to-unfold'
  | 'out-of-memory'
  | 'no-convergence'
  | 'limit-reached';

/**
 * A thing to try. Options and jobs are named by their keys, and each medium puts its own words for them. Plain text
 * is for what reads the same everywhere, such as a change to the net.
 */
export type Advice =
  | string
  | { change: 'raise' | 'lower' | 'omit'; option: string }
  | { change: 'give'; option: string; value?: string | number }
  | { run: 'solve' | 'simulate' | 'bounds' };

/** How a medium speaks of options and jobs: the terminal has flags, and the page has labels. */
export interface Vocabulary {
  /** Undefined where the medium has no such option, and the advice is then left out. */
  option: (key: string, value?: string | number) => string | undefined;
  /** Where a job is found, such as `sojourn simulate`. */
  job: (name: keyof typeof WAYS) => string;
  verbs?: Partial<typeof VERBS>;
}

let vocabulary: Vocabulary = {
  option: (key, value) => (value === undefined ? key : `${key}: ${typeof value === 'string' ? `'${value}'` : value}`),
  job: (name) => name,
};

/** A thread serves one medium, which sets its words here before any work. Until then they are the library's. */
export function speak(words: Vocabulary): void {
  vocabulary = words;
}

/** An option as the medium calls it. */
export function optionName(key: string, value?: string | number): string {
  return vocabulary.option(key, value) ?? key;
}

/** A mistake, and as much as is known of where it is. */
export interface Problem {
  /** The cause alone, fit to stand beside the field. */
  message: string;
  code?: ProblemCode;
  advice?: Advice[];
  element?: Id;
  /** The instances around the element, if it is in a module and the mistake is known to be that of one instance. */
  path?: PathStep[];
  /** The element and field in words, such as `transition serve, rate`. */
  where?: string;
  /** The field's key (see `fields.ts`), or `name`. */
  field?: string;
  /** Offsets in the field's text. */
  span?: Span;
  /** In a file, from 1. */
  line?: number;
  column?: number;
}

export interface Span {
  start: number;
  end: number;
}

const PROBLEMS_LISTED = 10;

const WAYS = { solve: 'an exact solution', simulate: 'simulation', bounds: 'bounds' };
const VERBS = { raise: 'raise', lower: 'lower', omit: 'leave out', give: 'give' };

/** The cause, and then what to try. */
export function withAdvice({ message, advice = [] }: Problem): string {
  const steps = advice.flatMap((each) => {
    if (typeof each === 'string') return each;
    if ('run' in each) return `try ${WAYS[each.run]} (${vocabulary.job(each.run)})`;
    const option = vocabulary.option(each.option, each.change === 'give' ? each.value : undefined);
    return option === undefined ? [] : `${{ ...VERBS, ...vocabulary.verbs }[each.change]} ${option}`;
  });
  if (steps.length > 1) steps.push(`or ${steps.pop()}`);
  return steps.length > 0 ? `${message}; ${steps.join(', ')}` : message;
}

export function describeProblem(problem: Problem): string {
  return describeProblems([problem]);
}

function describeProblems(problems: Problem[]): string {
  const lines = problems.slice(0, PROBLEMS_LISTED).map((problem) => {
    const { where, line, column } = problem;
    const position = line === undefined ? '' : `line ${line}${column === undefined ? '' : `, column ${column}`}`;
    return [position, where, withAdvice(problem)].filter(Boolean).join(': ');
  });
  if (problems.length > lines.length) lines.push(`and ${problems.length - lines.length} more`);
  return lines.join('\n');
}

/** The problem at the element that is drawn, if it was at one of the flat or unfolded net. */
export function asDrawn(problem: Problem): Problem {
  if (!problem.element) return problem;
  const { element, path } = originOf(problem.element);
  return { ...problem, element, ...(path.length > 0 && { path }) };
}

/** An error meant for the user: its message says the cause, the place and what to try. */
export abstract class SojournError extends Error {
  readonly problems: Problem[];

  constructor(cause: string | Problem | Problem[]) {
    const problems = typeof cause === 'string' ? [{ message: cause }] : [cause].flat();
    super(describeProblems(problems));
    this.problems = problems.map(asDrawn);
  }
}

/** A bad file, net or option. The command line exits with 2. */
export class InputError extends SojournError {
  override readonly name = 'InputError';
}

/** The method does not apply, hit a limit or did not converge. The command line exits with 3. */
export class MethodError extends SojournError {
  override readonly name = 'MethodError';
}

/** The result of `run` or, if it throws an InputError, of `otherwise`. */
export function unlessInvalid<Value, Other = undefined>(
  run: () => Value,
  otherwise?: (error: InputError) => Other,
): Value | NoInfer<Other> {
  try {
    return run();
  } catch (error) {
    if (error instanceof InputError) return otherwise?.(error) as Other;
    throw error;
  }
}

/** The result of `run`. An InputError is thrown again as `locate` makes it, with its place or in other words. */
export function located<Value>(run: () => Value, locate: (error: InputError) => InputError): Value {
  return unlessInvalid(run, (error) => {
    throw locate(error);
  });
}

export function hasCode(error: unknown, code: ProblemCode): error is SojournError {
  return error instanceof SojournError && error.problems.some((each) => each.code === code);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
