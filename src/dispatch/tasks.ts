import { pointWorker } from '../experiments/point';
import type { PointTasks } from '../experiments/point-runner';
import { simulationTasks, type SimulationTasks } from '../jobs/simulation/tasks';
import type { CallTask } from '../runtime/threads';

/** The functions that a thread offers. They take and return plain data, and may keep state between calls. */
export type Tasks = SimulationTasks & PointTasks;

/** A fresh set of tasks, called by name. */
export function taskCaller(): CallTask {
  const tasks: Tasks = { ...simulationTasks(), experimentPoint: pointWorker() };
  // Callers are typed by `Thread`; here the name and arguments have crossed as plain data.
  return async (name, input) => await (tasks[name as keyof Tasks] as (...input: unknown[]) => unknown)(...input);
}
