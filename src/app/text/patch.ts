import { lineEnd, linesAbove } from '../../formats/spn/comments';
import { writeSpn, type Statement } from '../../formats/spn/write';
import { remembered } from '../../net/groups';
import type { Comment, Net } from '../../net/types';
import type { TypedText } from '../store/editor';
import { byHead, headOf, identify, linesIn, NAME, outlineOf, splitComment, statementsOf } from './blocks';
import type { Block, Outline, ScopedStatement } from './blocks';
import { mergeLine } from './merge-line';
import { renamesBetween, withRenames } from './renames';

const VARIABLES = new RegExp(String.raw`^\s*var\b((?:\s*(?:${NAME})\s*,)+\s*(?:${NAME})\s*):(.*)$`, 'isu');
/** Statements that the pane carries out, and does not go on showing. */
export const HIDDEN = /^[^\S\n]*(title|description|caveat|experiment|page|draw|note)\b/im;

export function textOf(net: Net): string {
  return writeSpn(net, { layout: false });
}

/**
 * Carries a change of the net into the user's text. Only the statements that changed are touched, so their order and
 * spelling stay, and a line that has not been applied is never dropped.
 */
export function patchText(typed: TypedText, net: Net): TypedText {
  if (typed.text === textOf(typed.net) || (typed.text === typed.applied && hasNestedModule(typed.text)))
    return appliedText(textOf(net), net);
  const [before, after] = [statementsOf(typed.net), statementsOf(net)];
  const variablesOf = ({ colours = [] }: Net): string =>
    JSON.stringify(colours.filter(({ kind }) => kind === 'variable'));
  const [applied, shown] = [typed.applied, typed.text].map((text) => {
    const outline = outlineOf(text);
    if (variablesOf(typed.net) !== variablesOf(net)) outline.blocks = outline.blocks.flatMap(oneVariableEach);
    return outline;
  });
  identify(applied.blocks, [...before.values()], byHead);
  identify(shown.blocks, applied.blocks, (line) => line);
  identify(shown.blocks, applied.blocks, byHead);
  identifyRenamed(shown.blocks, applied.blocks);
  const patch = new Patch(typed.net, net, before, after, applied, shown.blocks);
  return { text: patch.apply(shown), applied: patch.apply(applied), net };
}

/** The net holds its modules side by side, so such a text has no line after which a new statement is sure to fit. */
function hasNestedModule(text: string): boolean {
  const marks = text
    .split('\n')
    .flatMap((line) => (/^\s*(module|end)\b/i.test(line) ? (headOf(line)?.keyword ?? []) : []));
  return marks.join().includes('module,module');
}

export function appliedText(text: string, net: Net): TypedText {
  return { text, applied: text, net };
}

/** A line with a new name stands for the statement of its kind that is missing from the same spot. */
function identifyRenamed(blocks: Block[], applied: Block[]): void {
  const used = new Set(blocks.map(({ id }) => id));
  const following = new Map(applied.map((block, index) => [applied[index - 1]?.id, block]));
  let previous: string | undefined;
  for (const block of blocks) {
    const missing = following.get(previous);
    const isRenamed = missing && !used.has(missing.id) && headOf(missing.line)?.keyword === headOf(block.line)?.keyword;
    if (isRenamed) used.add((block.id ??= missing.id));
    previous = block.id ?? previous;
  }
}

class Patch {
  /** The lines that the net has taken in. Any other is the user's unfinished work. */
  private readonly known: Set<string>;
  private readonly spellings: Map<string | undefined, string>;
  private readonly renamed: (line: string, module: string | undefined) => string;

  constructor(
    private readonly oldNet: Net,
    private readonly net: Net,
    private readonly before: Map<string, ScopedStatement>,
    private readonly after: Map<string, ScopedStatement>,
    applied: Outline,
    shown: Block[],
  ) {
    this.known = new Set(linesIn(applied));
    this.spellings = new Map(applied.blocks.map(({ id, line }) => [id, line]));
    const renames = new Map<string | undefined, Map<string, string>>();
    this.renamed = (line, module) =>
      withRenames(
        line,
        remembered(renames, module, () => renamesBetween(before, after, shown, module)),
      );
  }

  apply({ head, blocks, tail }: Outline): string {
    // Each block becomes a list of lines, so that adding shifts no index. The first list is for the top.
    const slots = [[], ...blocks.map((block) => this.linesFor(block))];
    const slotOf = new Map(blocks.map(({ id }, index) => [id, index + 1]));
    let slot = 0;
    for (const [id, statement] of this.after) {
      slot = slotOf.get(id) ?? slot;
      const old = this.before.get(id);
      if (
        slotOf.has(id) ||
        (old && JSON.stringify([statement.text, statement.comment]) === JSON.stringify([old.text, old.comment]))
      )
        continue;
      slots[slot].push(...linesAbove(statement.comment), statement.text + lineEnd(statement.comment));
    }
    const [top, bottom] = Object.entries({ head, tail }).map(([key, lines]) =>
      this.commentLines(lines, this.oldNet.comments?.[key], this.net.comments?.[key]),
    );
    const body = slots.flat();
    return [...top, ...(top.at(-1)?.trim() && body.length > 0 ? [''] : []), ...body, ...bottom].join('\n');
  }

  private linesFor({ above, line, module, id = '' }: Block): string[] {
    const [old, next] = [this.before.get(id), this.after.get(id)];
    const isApplied = this.known.has(line);
    if (isApplied && HIDDEN.test(line)) return this.unfinished(above);
    if (!old || (!next && !isApplied)) return [...above, isApplied ? line : this.renamed(line, module)];
    if (!next) return this.unfinished(above);
    const comments = this.commentLines(above, old.comment, next.comment);
    const [was, now] = [old, next].map(({ text, comment }) => text + lineEnd(comment));
    if (!isApplied) {
      const [ours, ...bases] = [line, was, this.spellings.get(id) ?? was].map((each) => this.renamed(each, module));
      const merged = mergeLine(ours, bases, now);
      return merged === undefined ? [...comments, this.spelt(old, next, bases[1]), ours] : [...comments, merged];
    }
    return [...comments, this.spelt(old, next, line)];
  }

  /** The statement as the user spelt it, as far as it is unchanged. */
  private spelt(old: Statement, next: Statement, line: string): string {
    const [code, end] = splitComment(line);
    return (
      (old.text === next.text ? code : next.text) +
      (old.comment?.end === next.comment?.end ? end : lineEnd(next.comment))
    );
  }

  private commentLines(lines: string[], old: Comment | undefined, next: Comment | undefined): string[] {
    return old?.above === next?.above ? lines : [...this.unfinished(lines), ...linesAbove(next)];
  }

  private unfinished(lines: string[]): string[] {
    return lines.filter((line) => line.trim() === '' || !this.known.has(line));
  }
}

/** `var x, y: C` declares two elements, and either may change alone. */
function oneVariableEach(block: Block): Block[] {
  const match = VARIABLES.exec(block.line);
  if (!match) return [block];
  return (match[1].match(new RegExp(NAME, 'gu')) ?? []).map((name, at) =>
    at === 0
      ? { ...block, line: `var ${name}:${match[2]}` }
      : { ...block, above: [], line: `var ${name}:${splitComment(match[2])[0]}` },
  );
}
