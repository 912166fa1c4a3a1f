import { total } from '../vectors';
import type { SweepKernel } from './sweep-kernels';

const GREATEST = 1.22;
/** Sweeps keep this far below the limit, and at first use this share of the room that is left. */
const MARGIN = 0.06;
const BOLDNESS = 0.8;
/** With smaller changes the flows are known well enough. */
const SETTLED = 0.03;
/** Changes that differ by this factor show a setback, or headway. */
const CLEARLY = 3;
/** Sweeps that are merely slow stall with smaller changes than this. */
const WILD = 0.3;
const LITTLE_BACK = 1 / 5;

/**
 * How far sweeps overshoot. If flow goes round in p edges, one of which leads back to an earlier state, they diverge
 * from a factor of about p / (p - 1). So a production line bears far less than a net whose moves can be undone.
 */
export class Relaxation {
  private boldness = BOLDNESS;
  /** The share of the flow that leads back, 1 / p. Early steps give erratic ones, so it is a running mean. */
  private backShare = 1 / 4;
  private first?: number;
  private least = Infinity;

  constructor(private readonly kernel: SweepKernel) {}

  get factor(): number {
    const limit = 1 / (1 - this.backShare);
    return Math.min(GREATEST, 1 + this.boldness * Math.max(0, limit - MARGIN - 1));
  }

  /** Hears the change that a step made. */
  adapt(change: number): void {
    const { waiting, flows } = this.kernel;
    if (change > CLEARLY * this.least) [this.boldness, this.least] = [this.boldness / 2, change];
    if (change > SETTLED || this.first === undefined) {
      this.backShare = (this.backShare + Math.min(total(waiting) / total(flows), 0.5)) / 2;
    }
    this.first ??= change;
    this.least = Math.min(this.least, change);
  }

  /** Whether stalled sweeps deserve a second chance: as they are if they are on their way, or else without overshooting. */
  mayRecover(change: number): boolean {
    const bearsLittle = this.backShare < LITTLE_BACK;
    if (bearsLittle || CLEARLY * change > (this.first ?? 0)) this.boldness = 0;
    return bearsLittle || change > WILD;
  }
}
