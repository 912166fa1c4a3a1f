import type { Thread } from './threads';

/** What a job gets from whoever runs it. */
export interface JobContext<Progress = never> {
  /** Each call may cross to another thread and redraw the page, so report some ten times a second at most. */
  report: (progress: Progress) => void;
  /** Await it between slices of work: it waits while the job is paused, and throws once it is cancelled. */
  checkpoint: () => Promise<void>;
  /** How many threads the job may keep busy. */
  threads: number;
  /** Closed when the job ends. With `threads` at 1 it is the job's own thread. */
  openThread: <Tasks>() => Thread<Tasks>;
}

/** `report`, at a pace that a job may keep: calls that come too soon after the last one are dropped. */
export function paced<Args extends unknown[]>(report: (...args: Args) => void, milliseconds = 100): typeof report {
  let reported = performance.now();
  return (...args) => {
    if (performance.now() - reported < milliseconds) return;
    report(...args);
    reported = performance.now();
  };
}
