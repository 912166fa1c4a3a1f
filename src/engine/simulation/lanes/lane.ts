import type { Marking, Model } from '../../model/model';
import { copyClocks } from '../general/clock-state';
import { kernelFor } from '../kernel';
import type { Kernel, Probe, Run } from '../run';

/**
 * A stream of work, as plain data: one long replication, or a series of short ones. Lanes are advanced in chunks
 * that depend on nothing but the lane, so no result depends on which thread took a chunk, or when.
 */
export interface Lane {
  /** It has not yet reached its target. */
  busy: boolean;
  firings: number;
  run?: Run;
  /** Where it was last interrupted in a long streak of immediate firings. */
  interruptedIn?: Marking;
}

export interface BaseOrder {
  model: Model;
  probe: Probe;
}

/** It may halt in a vanishing marking, where the run's `streak` is above 0, and the lane must then stay busy. */
export function laneKernel({ model, probe }: BaseOrder): Kernel {
  return kernelFor(model, { ...probe, interruptible: true });
}

/** Firings that take a millisecond or so, and enough to make the cost of taking up a large net's run small. */
export function chunkOf({ model, probe }: BaseOrder): number {
  return Math.max(0x4000, 2 * (model.places.length + probe.integrands.length));
}

/** Readies a lane that has come from another thread. A copy of its clocks is quicker than they are. */
export function received(lane: Lane): Lane {
  if (lane.run?.clocks) lane.run.clocks = copyClocks(lane.run.clocks);
  return lane;
}
