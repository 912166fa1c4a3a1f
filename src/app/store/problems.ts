import { useMemo } from 'react';
import { create } from 'zustand';
import type { Problem } from '../../net/errors';
import { meaningHash } from '../../net/meaning';
import type { Net } from '../../net/types';
import { validate } from '../../net/validate';
import { useEditor } from './editor';

interface TextStatus {
  /** The user is typing, and the net follows at the next pause. */
  isPending: boolean;
  /** What keeps the text's changes from the net. */
  mistake?: Problem;
}

export const useTextStatus = create<TextStatus>(() => ({ isPending: false }));

/** Stands in a problem's `where`. */
export const UNAPPLIED = 'the text is not applied';

let latest: { hash: string; problems: Problem[] } = { hash: '', problems: [] };

/** The net's mistakes. Moving a node does not check it again, and an unchanged list keeps its identity. */
export function problemsOf(net: Net): Problem[] {
  const hash = meaningHash(net);
  if (hash !== latest.hash) {
    const problems = validate(net);
    latest = { hash, problems: problems.length + latest.problems.length === 0 ? latest.problems : problems };
  }
  return latest.problems;
}

/** What stands in the way of a job. */
export function useProblems(): Problem[] {
  const own = useEditor(({ net }) => problemsOf(net));
  const unapplied = useUnapplied();
  return useMemo(() => (unapplied ? [unapplied, ...own] : own), [unapplied, own]);
}

/** Why the net is not the one that the text describes, if it is not. */
export function useUnapplied(): Problem | undefined {
  const mistake = useTextStatus((status) => status.mistake);
  return useMemo(
    () => mistake && { where: UNAPPLIED, message: `line ${mistake.line ?? 1}: ${mistake.message}` },
    [mistake],
  );
}
