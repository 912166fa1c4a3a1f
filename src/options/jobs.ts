import { BOUNDS } from './bounds';
import { AUTOMATA, CHAIN } from './chains';
import { ON_A_NET } from './common';
import { GOAL, REPORT, SENSITIVITY, SWEEP } from './experiments';
import { FIT } from './fit';
import { PLAY } from './play';
import { PRODUCT_FORM, SAMPLE } from './product-form';
import { NETWORK, QUEUE } from './queueing';
import { RESPONSE } from './response';
import type { Schema } from './schema';
import { SIMULATE } from './simulate';
import { SOLVE } from './solve';
import { REACH, STATES } from './states';
import { STRUCTURE } from './structure';
import { spelt } from './values';

function onANet<Of extends Schema>(schema: Of): Of & { options: typeof ON_A_NET } {
  return { ...schema, options: { ...ON_A_NET, ...schema.options } };
}

const ALWAYS_RARE = { ...SIMULATE.options.rare, type: spelt('switch', 'true', [[true, true]]), default: true };

/** The jobs that programs may rely on. The others serve the page, and may change with it. */
export const SCHEMAS = {
  solve: onANet(SOLVE),
  states: onANet(STATES),
  reach: onANet(REACH),
  play: onANet(PLAY),
  structure: onANet(STRUCTURE),
  productForm: onANet(PRODUCT_FORM),
  sample: onANet(SAMPLE),
  bounds: onANet(BOUNDS),
  simulate: onANet(SIMULATE),
  simulateRare: onANet({ ...SIMULATE, options: { ...SIMULATE.options, rare: ALWAYS_RARE } }),
  responseTimes: onANet(RESPONSE),
  sweep: onANet(SWEEP),
  goal: onANet(GOAL),
  sensitivity: onANet(SENSITIVITY),
  report: onANet(REPORT),
  unfold: onANet({ options: {} }),
  queue: QUEUE,
  queueNet: QUEUE,
  network: NETWORK,
  networkNet: NETWORK,
  chain: CHAIN,
  chainNet: CHAIN,
  automata: AUTOMATA,
  automataNet: AUTOMATA,
  fit: FIT,
} satisfies Record<string, Schema>;
