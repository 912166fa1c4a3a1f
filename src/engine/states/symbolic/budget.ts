import { MethodError } from '../../../net/errors';
import { formatCount } from '../../../net/numbers';
import { MAX_MEGABYTES } from '../../../options/product-form';

export interface DiagramOptions {
  /** The most memory for the diagram and its caches. */
  maxMegabytes?: number;
  /** Gives up after about this many steps in all; some 15 million take a second. */
  maxSteps?: number;
  /** Called every few million steps. */
  onProgress?: (progress: { nodes: number; megabytes: number }) => void;
}

/** The diagram needs more than it was allowed. */
export class DiagramLimit extends MethodError {
  constructor(
    readonly limit: 'memory' | 'steps' | 'depth',
    cause: string,
  ) {
    super(`the decision diagram ${cause}; ${ADVICE}`);
  }
}

const ADVICE = 'simulate the net, with a product-form criterion (matrix or vector) if it has a product form';
const STEPS_BETWEEN_REPORTS = 4_000_000;

/** Counts work in steps and not in time, so that a net always gets the same order of places, and the same samples. */
export class Budget {
  steps = 0;
  private bytes = 0;
  private maxSteps = Infinity;
  private nextReport = STEPS_BETWEEN_REPORTS;
  private nextCheck = STEPS_BETWEEN_REPORTS;

  constructor(private readonly options: DiagramOptions) {}

  /** Allows this many steps from now on. */
  allow(steps: number): void {
    this.maxSteps = this.steps + steps;
    this.nextCheck = Math.min(this.maxSteps, this.nextReport);
  }

  spend(steps: number, nodes: number): void {
    this.steps += steps;
    if (this.steps >= this.nextCheck) this.check(nodes);
  }

  allocate(bytes: number): void {
    const { maxMegabytes = MAX_MEGABYTES.default } = this.options;
    this.bytes += bytes;
    if (this.bytes <= maxMegabytes * 2 ** 20) return;
    throw new DiagramLimit('memory', `outgrew its memory limit of ${formatCount(maxMegabytes)} MB`);
  }

  /** A longer copy. */
  grow(array: Int32Array, length: number): Int32Array<ArrayBuffer> {
    this.allocate(4 * (length - array.length));
    const longer = new Int32Array(length);
    longer.set(array);
    return longer;
  }

  private check(nodes: number): void {
    if (this.steps >= this.maxSteps) throw new DiagramLimit('steps', 'takes too long to build');
    this.options.onProgress?.({ nodes, megabytes: this.bytes / 2 ** 20 });
    this.nextReport = this.steps + STEPS_BETWEEN_REPORTS;
    this.nextCheck = Math.min(this.maxSteps, this.nextReport);
  }
}

/** Operations recurse once for each level that an event spans. */
export function withinDepth<Result>({ length }: unknown[], work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Error && /call stack|too much recursion/i.test(error.message))) throw error;
    throw new DiagramLimit('depth', `of ${formatCount(length)} places is too deep`);
  }
}
