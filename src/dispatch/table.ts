import { goal } from '../experiments/goal';
import { sensitivity } from '../experiments/sensitivity';
import { sweep } from '../experiments/sweep';
import { automataNet } from '../generators/automata/automata';
import { chainNet } from '../generators/chains/net';
import { fit } from '../generators/fit/fit';
import { networkNet } from '../generators/queueing/network';
import { queueNet } from '../generators/queueing/queue';
import { bounds } from '../jobs/bounds/bounds';
import { chartPdf, layOut, layOutRest, open, sizeUnfolded, unfold, write } from '../jobs/files';
import { automataJob, chainJob } from '../jobs/generators/chains';
import { networkJob, queueJob } from '../jobs/generators/queueing';
import { productForm } from '../jobs/product-form/product-form';
import { sample } from '../jobs/product-form/sample';
import { responseTimes } from '../jobs/rare/response-times';
import { simulateRare } from '../jobs/rare/simulate-rare';
import { simulate, type SimulateInput } from '../jobs/simulation/simulate';
import { generator } from '../jobs/solve/files';
import { solve } from '../jobs/solve/solve';
import { stateGraphDot } from '../jobs/states/dot';
import { estimateStates, reach, stateGraph, states } from '../jobs/states/states';
import { structure } from '../jobs/structure/structure';
import type { Aspect } from '../net/aspects';
import { report } from '../reports/experiments/html';
import type { JobContext } from '../runtime/context';
import type { RareResult } from '../engine/simulation/rare/types';
import type { SimulationProgress, SimulationResult } from '../engine/simulation/types';
import { withRange } from '../experiments/saved';

/**
 * A job is a function of plain data and a `JobContext` that returns plain data. `dependsOn` is the aspect of its net
 * that the answer depends on: a change that an import made to that stops the job.
 */
function job<Run>(run: Run, dependsOn: Aspect | null): { run: Run; dependsOn?: Aspect } {
  return { run, dependsOn: dependsOn ?? undefined };
}

const simulateEitherWay = (
  input: SimulateInput & { rare?: boolean },
  context: JobContext<SimulationProgress>,
): Promise<SimulationResult & Partial<RareResult>> => (input.rare ? simulateRare : simulate)(input, context);

const goalInRange: typeof goal = (input, context) => goal(withRange(input), context);

export const JOBS = {
  solve: job(solve, 'measures'),
  generator: job(generator, 'delays'),
  productForm: job(productForm, 'measures'),
  sample: job(sample, 'delays'),
  bounds: job(bounds, 'measures'),
  simulate: job(simulateEitherWay, 'measures'),
  simulateRare: job(simulateRare, 'measures'),
  responseTimes: job(responseTimes, 'delays'),

  states: job(states, 'markings'),
  estimateStates: job(estimateStates, 'markings'),
  reach: job(reach, 'markings'),
  stateGraph: job(stateGraph, 'markings'),
  stateGraphDot: job(stateGraphDot, 'markings'),
  structure: job(structure, 'structure'),

  sweep: job(sweep, 'measures'),
  goal: job(goalInRange, 'measures'),
  sensitivity: job(sensitivity, 'measures'),
  report: job(report, null),

  queue: job(queueJob, null),
  queueNet: job(queueNet, null),
  network: job(networkJob, null),
  networkNet: job(networkNet, null),
  chain: job(chainJob, null),
  chainNet: job(chainNet, null),
  automata: job(automataJob, null),
  automataNet: job(automataNet, null),
  fit: job(fit, null),

  open: job(open, null),
  write: job(write, null),
  chartPdf: job(chartPdf, null),
  completeLayout: job(layOutRest, null),
  layOut: job(layOut, null),
  unfold: job(unfold, null),
  unfoldedSize: job(sizeUnfolded, null),
};
