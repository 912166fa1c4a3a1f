import type { Comment } from '../../net/types';

const LINE_BREAK = /\r\n?|\n/;

/** The words of a comment that is given with its two slashes. */
export function readComment(text: string): string {
  return text.replace(/^\/\/ ?/, '').trimEnd();
}

/** A rule of slashes stays in one piece. */
function commentLine(words: string): string {
  return `//${/^\/+(\s|$)/.test(words) ? '' : ' '}${words}`.trimEnd();
}

export function linesAbove({ above }: Comment = {}): string[] {
  return above?.split(LINE_BREAK).map(commentLine) ?? [];
}

/** What follows the statement on its line. */
export function lineEnd({ end }: Comment = {}): string {
  return end === undefined ? '' : ` ${commentLine(end.split(LINE_BREAK).join(' '))}`;
}

/** One comment with the words of all. Undefined if there are none. */
export function joinComments(...comments: (Comment | undefined)[]): Comment | undefined {
  const end = comments.at(-1)?.end;
  const lines = comments.flatMap((each) => [each?.above, each?.end]).slice(0, -1);
  const above = lines.filter((line) => line !== undefined);
  if (above.length === 0 && end === undefined) return undefined;
  return { ...(above.length > 0 && { above: above.join('\n') }), ...(end !== undefined && { end }) };
}
