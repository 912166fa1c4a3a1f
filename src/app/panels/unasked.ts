// Jobs that the page starts by itself.
import { useEffect } from 'react';
import { meaningHash } from '../../net/meaning';
import type { Net } from '../../net/types';
import { currentNet, useEditor } from '../store/editor';
import { createJobStore } from '../store/job-store';

/** As many markings as the solver takes on beside another job. */
export const QUICK_MARKINGS = 60_000;
/** So that typing does not start a worker for each key. */
const TYPING_PAUSE = 300;

/** No button stops these solutions, so each is given up after this time. */
export function createQuickSolver(milliseconds: number): ReturnType<typeof createJobStore<'solve'>> {
  const store = createJobStore('solve');
  let timer: ReturnType<typeof setTimeout> | undefined;
  store.subscribe(({ input, cancel }, before) => {
    if (input === before.input) return;
    clearTimeout(timer);
    if (input) timer = setTimeout(cancel, milliseconds);
  });
  return store;
}

interface JobOnNet {
  hash: string | undefined;
  start: (input: { net: Net }) => void;
}

/** Runs the job whenever the net has changed its meaning. Undefined until it has started on the net as it is. */
export function useJobOnNet<Job extends JobOnNet>(job: Job): Job | undefined {
  const meaning = useEditor(({ net }) => meaningHash(net));
  const { hash, start } = job;
  useEffect(() => {
    if (hash === meaning) return undefined;
    const timer = setTimeout(() => start({ net: currentNet() }), TYPING_PAUSE);
    return () => clearTimeout(timer);
  }, [hash, meaning, start]);
  return hash === meaning ? job : undefined;
}
