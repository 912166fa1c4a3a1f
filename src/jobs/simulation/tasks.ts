import { received, type Lane } from '../../engine/simulation/lanes/lane';
import { workerFor, type Order, type Worker } from '../../engine/simulation/lanes/work';

export interface SimulationTasks {
  /** An order holds a whole net, so it is sent once and then named by its number. */
  takeOrder: (id: number, order: Order) => void;
  advanceLanes: (id: number, lanes: Lane[], milliseconds: number) => Lane[];
}

export function simulationTasks(): SimulationTasks {
  const workers: Worker[] = [];
  return {
    takeOrder(id, order) {
      workers[id] = workerFor(order);
    },
    advanceLanes(id, lanes, milliseconds) {
      workers[id](lanes.map(received), milliseconds);
      return lanes;
    },
  };
}
