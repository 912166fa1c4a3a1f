import type { Aspect } from '../net/aspects';

/**
 * A job is a function of plain data and a `JobContext` that returns plain data. Its module loads when it is first run,
 * so that no job pays for the start of the others. `dependsOn` is the aspect of its net that the answer depends on: a
 * change that an import made to that stops the job.
 */
function job<Module, Name extends keyof Module>(
  module: () => Promise<Module>,
  name: Name,
  dependsOn: Aspect | null,
): { load: () => Promise<Module[Name]>; dependsOn?: Aspect } {
  return { load: async () => (await module())[name], dependsOn: dependsOn ?? undefined };
}

export const JOBS = {
  solve: job(() => import('../jobs/solve/solve'), 'solveOrApproximate', 'measures'),
  generator: job(() => import('../jobs/solve/files'), 'generator', 'delays'),
  productForm: job(() => import('../jobs/product-form/product-form'), 'productForm', 'measures'),
  sample: job(() => import('../jobs/product-form/sample'), 'sample', 'delays'),
  bounds: job(() => import('../jobs/bounds/bounds'), 'bounds', 'measures'),
  simulate: job(() => import('../jobs/rare/simulate-rare'), 'simulateEitherWay', 'measures'),
  simulateRare: job(() => import('../jobs/rare/simulate-rare'), 'simulateRare', 'measures'),
  responseTimes: job(() => import('../jobs/rare/response-times'), 'responseTimes', 'delays'),

  states: job(() => import('../jobs/states/states'), 'states', 'markings'),
  estimateStates: job(() => import('../jobs/states/states'), 'estimateStates', 'markings'),
  reach: job(() => import('../jobs/states/states'), 'reach', 'markings'),
  stateGraph: job(() => import('../jobs/states/states'), 'stateGraph', 'markings'),
  stateGraphDot: job(() => import('../jobs/states/dot'), 'stateGraphDot', 'markings'),
  play: job(() => import('../jobs/play/play'), 'play', 'delays'),
  structure: job(() => import('../jobs/structure/structure'), 'structure', 'structure'),

  sweep: job(() => import('../experiments/sweep'), 'sweep', 'measures'),
  goal: job(() => import('../experiments/goal'), 'goalInRange', 'measures'),
  sensitivity: job(() => import('../experiments/sensitivity'), 'sensitivity', 'measures'),
  report: job(() => import('../reports/experiments/html'), 'report', null),

  queue: job(() => import('../jobs/generators/queueing'), 'queueJob', null),
  queueNet: job(() => import('../generators/queueing/queue'), 'queueNet', null),
  network: job(() => import('../jobs/generators/queueing'), 'networkJob', null),
  networkNet: job(() => import('../generators/queueing/network'), 'networkNet', null),
  chain: job(() => import('../jobs/generators/chains'), 'chainJob', null),
  chainNet: job(() => import('../generators/chains/net'), 'chainNet', null),
  automata: job(() => import('../jobs/generators/chains'), 'automataJob', null),
  automataNet: job(() => import('../generators/automata/automata'), 'automataNet', null),
  fit: job(() => import('../generators/fit/fit'), 'fit', null),

  open: job(() => import('../jobs/files'), 'open', null),
  write: job(() => import('../jobs/files'), 'write', null),
  chartPdf: job(() => import('../jobs/files'), 'chartPdf', null),
  completeLayout: job(() => import('../jobs/files'), 'layOutRest', null),
  layOut: job(() => import('../jobs/files'), 'layOut', null),
  unfold: job(() => import('../jobs/files'), 'unfold', null),
  solveModules: job(() => import('../jobs/files'), 'solveModules', null),
  unfoldedSize: job(() => import('../jobs/files'), 'sizeUnfolded', null),
};
