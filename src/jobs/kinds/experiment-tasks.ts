import { pointWorker, type PointDone, type PointOrder } from '../../experiments/point';

export interface ExperimentTasks {
  /** Self-contained and repeatable. What the thread keeps between calls is only a cache. */
  experimentPoint: (order: PointOrder) => Promise<PointDone>;
}

export function experimentTasks(): ExperimentTasks {
  return { experimentPoint: pointWorker() };
}
