import type { BoundsProblem } from '../../engine/bounds/problem';
import type { ConstraintFamily } from '../../engine/bounds/program';
import type { Id, Net } from '../../net/types';
import type { BoundsOptions } from '../../options/bounds';
import type { Provenance } from '../provenance';

export type BoundsInput = BoundsOptions & { net: Net };

export interface BoundsProgress {
  done: number;
  total: number;
}

export interface MeasureBounds {
  /** Null where there is no bound. */
  low: number | null;
  high: number | null;
  /** Why a bound is missing. */
  reason?: string;
  /** The places and transitions whose tokens and speeds set each bound. */
  bottleneck?: Record<'low' | 'high', Bottleneck>;
  /** Indices in `constraints` of those that add up to each bound. */
  binding?: Record<'low' | 'high', number[]>;
}

export interface Bottleneck {
  places: string[];
  transitions: string[];
}

export interface ConstraintLine {
  family: ConstraintFamily;
  text: string;
  elements: Id[];
}

export interface BoundsResult extends Provenance {
  method: BoundsProblem['method'];
  measures: Record<string, MeasureBounds>;
  /** What the bounds rest on, and what was left out. */
  assumptions: string[];
  program: { variables: number; constraints: number };
  constraints?: ConstraintLine[];
  warnings: string[];
}
