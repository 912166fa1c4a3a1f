import { experimentTasks } from './kinds/experiment-tasks';
import { simulationTasks } from './kinds/simulation-tasks';

const AREAS = [simulationTasks, experimentTasks] as const;

type AllOf<Areas> = Areas extends readonly [() => infer First, ...infer Rest] ? First & AllOf<Rest> : unknown;

/** The functions that a thread offers. They take and return plain data, and may keep state between calls. */
export type Tasks = AllOf<typeof AREAS>;

/** A fresh set of tasks, called by name. */
export function taskCaller(): (name: string, input: unknown[]) => Promise<unknown> {
  // Callers are typed by `Thread`; here the name and arguments have crossed as plain data.
  const tasks = Object.assign({}, ...AREAS.map((area) => area())) as Record<string, (...input: unknown[]) => unknown>;
  return async (name, input) => await tasks[name](...input);
}
