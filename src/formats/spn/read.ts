import { InputError, unlessInvalid, type Problem } from '../../net/errors';
import { isKeyword, mistake, quoteName } from '../../net/expression/tokens';
import type { Comment, Net } from '../../net/types';
import { mistakesOf, stopsNet } from '../../net/validate';
import { NetBuilder, type Draft } from '../builder';
import { checkCountOf, checkElementCount } from '../limits';
import { joinComments } from './comments';
import { Line } from './line';
import { readModuleParameters } from './modules';
import { StatementReader, type Owner, type Stage } from './statements';

const STATEMENTS = [
  'param',
  'colour',
  'color',
  'subclass',
  'record',
  'var',
  'define',
  'schedule',
  'place',
  'transition',
  'measure',
  'title',
  'description',
  'caveat',
  'page',
  'draw',
  'note',
  'experiment',
  'fact',
  'module',
  'end',
  'port',
  'instance',
] as const;
const DECLARATION =
  /(?:^|[\r\n])[^\S\r\n]*(?:param|colou?r|subclass|record|var|define|schedule|place|transition|measure|fact|note|module|port|instance)\b/gi;
/** A file with more bad lines than this is something else, and reading on would only take time. */
const MAX_PROBLEMS = 100;

/** The net of a `.spn` text. Throws an InputError with the line and column of every mistake. */
export function parseSpn(text: string): Net {
  const { net, problems } = checkSpn(text);
  if (!net || problems.length > 0) throw new InputError(problems);
  return net;
}

interface Checked {
  net?: Net;
  /** Those of the mistakes that keep the net from running. */
  problems: Problem[];
  mistakes: Problem[];
}

/** The mistakes of a text, located. There is still a net when they are only in its expressions and names. */
export function checkSpn(text: string): Checked {
  const check = (): Checked => {
    const { net, locate } = readSpn(text);
    const found = mistakesOf(net);
    return { net, problems: found.filter((each) => stopsNet(net, each)).map(locate), mistakes: found.map(locate) };
  };
  return unlessInvalid(check, ({ problems }) => ({ problems, mistakes: problems }));
}

export function readSpn(text: string): Draft {
  return new SpnReader().read(text);
}

class SpnReader {
  private readonly top = this.readerOf(new NetBuilder());
  /** The modules that have begun and not ended, from the outermost. */
  private readonly open: { reader: StatementReader; name: string; line: number }[] = [];
  private readonly problems: Problem[] = [];
  private readonly waiting: Record<Stage, Step[]> = { arcs: [], drawing: [] };
  private lineNumber = 0;
  /** The comment lines since the last statement. */
  private above: string[] = [];
  private isAtHead = true;
  /** The line of the last statement, if that left a bracket open. */
  private openLine?: number;
  /** Those read so far, of which the arcs are not built yet. */
  private elements = 0;

  read(text: string): Draft {
    checkCountOf(DECLARATION, text);
    let number = 0;
    for (const [, content] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
      const line = ++number;
      if (content.trim() !== '') this.attempt({ line, run: () => this.statement(new Line(content, line)) });
      // Comments that a blank line sets off from the first statement are about the whole net.
      else if (this.isAtHead) this.remark('head', this.takeComment());
    }
    this.remark(this.isAtHead ? 'head' : 'tail', this.takeComment());
    for (const { name, line } of this.open)
      this.problems.push({ message: `module ${quoteName(name)} has no "end"`, line, column: 1 });
    for (const steps of [this.waiting.arcs, this.waiting.drawing]) {
      // A statement that was not understood would make every use of its name look wrong as well.
      if (this.problems.length === 0) for (const step of steps) this.attempt(step);
    }
    if (this.problems.length > 0) throw new InputError(this.problems);
    return finish(this.top);
  }

  private get current(): StatementReader {
    return this.open.at(-1)?.reader ?? this.top;
  }

  private readerOf(builder: NetBuilder, isModule = false): StatementReader {
    const count = (elements: number): void => checkElementCount((this.elements += elements));
    const later = (stage: Stage, run: () => void): void =>
      void this.waiting[stage].push({ line: this.lineNumber, run });
    return new StatementReader(builder, later, count, isModule);
  }

  private attempt({ line, run }: Step): void {
    this.lineNumber = line;
    unlessInvalid(run, ({ problems: [{ code, message, span }] }) => {
      if (code === 'too-many-elements') throw new InputError({ code, message, line });
      this.problems.push({ message, span, line, column: (span?.start ?? 0) + 1 });
      if (this.problems.length === MAX_PROBLEMS) throw new InputError(this.problems);
    });
  }

  private statement(line: Line): void {
    if (line.next.kind === 'end') return void this.above.push(line.comment ?? '');
    this.isAtHead = false;
    const comment = this.takeComment(line.comment);
    if (this.openLine && !STATEMENTS.some((each) => isKeyword(line.next, each)))
      throw mistake(`a statement takes one line, so join this to line ${this.openLine}`, line.next);
    const keyword = line.keyword(STATEMENTS, 'a statement that begins with param, place, transition or measure');
    const { current } = this;
    const owner = this.owner(keyword, line);
    line.end();
    this.openLine = line.isOpen ? this.lineNumber : undefined;
    if (typeof owner === 'string') this.remark(owner, comment, current);
    else if (comment) owner.comment = comment;
  }

  private owner(keyword: (typeof STATEMENTS)[number], line: Line): Owner {
    if (keyword === 'module' || keyword === 'end') return this[keyword](line);
    if (keyword === 'page' || keyword === 'note' || keyword === 'draw') return this.current.drawing[keyword](line);
    return this.current[keyword === 'color' ? 'colour' : keyword](line);
  }

  /** One that is written inside another belongs to the net all the same. */
  private module(line: Line): Owner {
    const { origin } = line;
    const name = line.name('the name of the module').text;
    const { module, builder } = this.top.builder.module(name, origin);
    this.open.push({ reader: this.readerOf(builder, true), name, line: this.lineNumber });
    readModuleParameters(line, builder);
    return module;
  }

  private end(line: Line): Owner {
    const { reader } = this.open.pop() ?? {};
    if (!reader) throw new InputError('there is no module here for "end" to close');
    line.takeKeyword('module');
    finish(reader);
    return 'end';
  }

  private takeComment(end?: string): Comment | undefined {
    if (this.above.length === 0) return end === undefined ? undefined : { end };
    const above = this.above.join('\n');
    this.above = [];
    return { above, ...(end !== undefined && { end }) };
  }

  private remark(key: string, comment: Comment | undefined, { builder } = this.top): void {
    if (!comment) return;
    const comments = (builder.net.comments ??= {});
    comments[key] = joinComments(comments[key], comment) ?? comment;
  }
}

function finish({ builder, paragraphs }: StatementReader): Draft {
  builder.net.description = paragraphs.join('\n');
  return builder.finish();
}

interface Step {
  line: number;
  run: () => void;
}
