import { withoutFolding } from '../../engine/model/totals';
import { received, type Lane } from '../../engine/simulation/lanes/lane';
import { workerFor, type Order, type Worker } from '../../engine/simulation/lanes/work';
import type { JobContext } from '../../runtime/context';
import type { Thread } from '../../runtime/threads';
import type { SimulationTasks } from './tasks';

const SLICE_MILLISECONDS = 80;
/** A job that is over sooner than this would only be slowed by starting threads. */
const MILLISECONDS_ALONE = 60;
/** Work shorter than this is not worth a message, and each place and sum of a lane adds to the message's cost. */
const MILLISECONDS_PER_MESSAGE = 1.5;
const MILLISECONDS_PER_NUMBER = 2e-5;

interface Assignment {
  id: number;
  work: Worker;
  /** The threads that have been sent the order, and those that have taken it. */
  sent: Set<Thread<SimulationTasks>>;
  ready: Thread<SimulationTasks>[];
  /** The work in the last slice, over all threads. */
  milliseconds: number;
}

/** Shares lanes out among the job's own thread and the others. Who advances a lane makes no difference to it. */
export class ThreadPool {
  private readonly assignments = new Map<Order, Assignment>();
  private readonly threads: Thread<SimulationTasks>[] = [];
  private worked = 0;
  private failure?: Error;

  constructor(private readonly context: Pick<JobContext, 'threads' | 'openThread'>) {}

  async advance(order: Order, lanes: Lane[]): Promise<void> {
    if (this.failure) throw this.failure;
    const assignment = this.assignmentOf(order);
    const busy = [...lanes.keys()].filter((at) => lanes[at].busy);
    const numbers = order.model.places.length + order.model.transitions.length + (lanes[0].run?.sums.length ?? 0);
    const worthSharing =
      assignment.milliseconds > MILLISECONDS_PER_MESSAGE + MILLISECONDS_PER_NUMBER * numbers * busy.length;
    if (worthSharing && this.worked > MILLISECONDS_ALONE) this.enlist(order, assignment, busy.length - 1);
    const helpers = worthSharing ? assignment.ready.slice(0, busy.length - 1) : [];
    const shareOf = (k: number): number[] => busy.filter((_, turn) => turn % (helpers.length + 1) === k);
    const start = performance.now();
    const away = Promise.allSettled(
      helpers.map(async ({ tasks }, k) => {
        const share = shareOf(k + 1);
        const advanced = await tasks.advanceLanes(
          assignment.id,
          share.map((at) => lanes[at]),
          SLICE_MILLISECONDS,
        );
        for (const [i, at] of share.entries()) lanes[at] = received(advanced[i]);
      }),
    );
    assignment.work(
      shareOf(0).map((at) => lanes[at]),
      SLICE_MILLISECONDS,
    );
    const own = performance.now() - start;
    for (const outcome of await away) if (outcome.status === 'rejected') throw outcome.reason;
    this.worked += own;
    // What is left when a slice runs out of time is short, and says nothing about the next.
    assignment.milliseconds = Math.max(own * (helpers.length + 1), assignment.milliseconds / 2);
  }

  private assignmentOf(order: Order): Assignment {
    const { assignments } = this;
    const assignment = assignments.get(order) ?? {
      id: assignments.size,
      work: workerFor(order),
      sent: new Set(),
      ready: [],
      milliseconds: 0,
    };
    assignments.set(order, assignment);
    return assignment;
  }

  /** The work goes on without a thread until it has started and taken the order. */
  private enlist(order: Order, { id, sent, ready }: Assignment, wanted: number): void {
    while (this.threads.length < Math.min(wanted, this.context.threads - 1))
      this.threads.push(this.context.openThread());
    for (const thread of this.threads.filter((each) => !sent.has(each))) {
      sent.add(thread);
      thread.tasks.takeOrder(id, { ...order, model: withoutFolding(order.model) }).then(
        () => ready.push(thread),
        (error: unknown) => (this.failure = error as Error),
      );
    }
  }
}
