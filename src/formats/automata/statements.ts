import { InputError, type Problem } from '../../net/errors';
import type { Cursor } from '../../net/expression/cursor';
import { isKeyword, isName, isSymbol, mistake, tokenize } from '../../net/expression/tokens';
import type { Origin } from '../builder';
import { Line, type Located } from '../spn/line';

/** The text of a network, statement by statement, before any index is worked out. */
export interface Statements {
  title?: string;
  parameters: Definition[];
  measures: Definition[];
  automata: AutomatonStatement[];
  events: EventStatement[];
  reachable?: Located;
}

export interface Definition {
  name: string;
  origin: Origin;
  value: Located;
}

export type Range = [first: Located, last: Located];

export interface Loop {
  variable: string;
  range: Range;
}

export interface AutomatonStatement {
  name: string;
  origin: Origin;
  /** Makes a family of copies. */
  loop?: Loop;
  states: (string | Range)[];
  initial?: Located;
  arcs: ArcStatement[];
}

export interface ArcStatement {
  from: Located;
  to: Located;
  /** An event by name, or the rate of an event that is this arc's alone. */
  event: { name: string; indices: Located[] } | { rate: Located };
  probability?: Located;
  loops: Loop[];
}

export interface EventStatement {
  name: string;
  origin: Origin;
  /** What its rate calls the indices. */
  variables: string[];
  rate: Located;
}

const KEYWORDS = ['param', 'automaton', 'event', 'reachable', 'measure', 'title'] as const;
const MAX_CHARACTERS = 10_000_000;
const MAX_PROBLEMS = 20;
const MAX_LOOPS = 20;

export function readStatements(text: string): Statements {
  if (text.length > MAX_CHARACTERS)
    throw new InputError('the text of a network may have at most 10 million characters');
  const statements: Statements = { parameters: [], measures: [], automata: [], events: [] };
  const problems: Problem[] = [];
  for (const [at, content] of text.split(/\r*\n|\r/).entries()) {
    try {
      const line = new Line(content, at + 1);
      if (line.next.kind === 'end') continue;
      if (tokenize(content).some((token) => isSymbol(token, '->'))) readArc(line, statements);
      else readStatement(line, statements);
      line.end();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { message, span } = error.problems[0];
      if (problems.push({ message, line: at + 1, column: (span?.start ?? 0) + 1 }) === MAX_PROBLEMS) break;
    }
  }
  if (problems.length > 0) throw new InputError(problems);
  if (statements.automata.length > 0) return statements;
  throw new InputError('there is no automaton; begin one with a line such as "automaton pump: up, down"');
}

function readStatement(line: Line, statements: Statements): void {
  const first = line.next;
  const keyword = line.keyword(KEYWORDS, `an arc such as "a -> b: event", or one of ${KEYWORDS.join(', ')}`);
  const { origin } = line;
  if (keyword === 'reachable') {
    if (statements.reachable) throw mistake('there is a reachability function already; join the two with AND', first);
    statements.reachable = line.expression();
    return;
  }
  const name = line.name(keyword === 'title' ? 'the title, in double quotes' : 'a name').text;
  if (keyword === 'title') statements.title = name;
  else if (keyword === 'event') statements.events.push(readEvent(line, name, origin));
  else if (keyword === 'automaton') {
    // It is listed before the rest is read, so that a mistake here is not repeated for each of its arcs.
    const automaton: AutomatonStatement = { name, origin, states: [], arcs: [] };
    statements.automata.push(automaton);
    readAutomaton(line, automaton);
  } else {
    line.expect('=');
    statements[keyword === 'param' ? 'parameters' : 'measures'].push({ name, origin, value: line.expression() });
  }
}

function readEvent(line: Line, name: string, origin: Origin): EventStatement {
  const variables = indices(line, () => line.name('a name for the index, as in take[i]').text);
  if (!line.take(';')) line.expect(':');
  line.keyword(['rate'], '"rate"');
  return { name, origin, variables, rate: line.expression() };
}

function readAutomaton(line: Line, automaton: AutomatonStatement): void {
  if (line.take('[')) {
    automaton.loop = readLoop(line, ']');
    line.expect(']');
  }
  line.expect(':', '":" and the states');
  automaton.states = line.list(() => stateOrRange(line.expression(',')));
  if (!line.nextClause()) return;
  line.keyword(['initial'], '"initial"');
  automaton.initial = line.expression();
}

function stateOrRange(item: Located): string | Range {
  const [first, ...rest] = tokenize(item.source);
  if (rest.length === 1 && isName(first)) return first.text;
  if (rest.length === 1 && first.kind === 'number') return [item, item];
  return rangeOf(item, 'states with commas between them, or a range such as 0 to K');
}

function readArc(line: Line, { automata }: Statements): void {
  const automaton = automata.at(-1);
  if (!automaton) throw mistake('an arc must come after the line of its automaton', line.next);
  const from = line.expression('->');
  line.expect('->');
  const to = line.expression(':');
  if (!line.take(';')) line.expect(':', '":" and an event, or ": rate" and a rate');
  const event = line.takeKeyword('rate')
    ? { rate: line.expression() }
    : { name: line.name('an event, or "rate"').text, indices: indices(line, () => line.expression(',', ']')) };
  const arc: ArcStatement = { from, to, event, loops: [] };
  while (line.nextClause()) {
    const token = line.next;
    if (line.keyword(['for', 'probability']) === 'for') arc.loops.push(readLoop(line));
    else if ('rate' in event) throw mistake('only an arc of a named event has a probability', token);
    else if (arc.probability) throw mistake('this arc has a probability already', token);
    else arc.probability = line.expression();
    if (arc.loops.length > MAX_LOOPS) throw mistake(`an arc may have at most ${MAX_LOOPS} for clauses`, token);
  }
  automaton.arcs.push(arc);
}

/** What stands in square brackets, if any come next. */
export function indices<Index>(line: Cursor, read: () => Index): Index[] {
  if (!line.take('[')) return [];
  const found = line.list(read);
  line.expect(']');
  return found;
}

function readLoop(line: Line, ...enders: string[]): Loop {
  const variable = line.name('a range such as i = 1 to N').text;
  line.expect('=', 'a range such as i = 1 to N');
  return { variable, range: rangeOf(line.expression(...enders), 'a range such as 1 to N') };
}

function rangeOf({ source, origin }: Located, wanted: string): Range {
  const start = (origin.column ?? 1) - 1;
  const to = tokenize(source).find((token) => isKeyword(token, 'to'));
  if (!to) throw mistake(`expected ${wanted}`, { start, end: start + source.length });
  return [
    { source: source.slice(0, to.start), origin },
    { source: source.slice(to.end), origin: { ...origin, column: start + to.end + 1 } },
  ];
}
