import { compile } from '../../engine/model/compile';
import { exactSampler } from '../../engine/sampling/sampler';
import { randomStream } from '../../engine/stats/random';
import { InputError } from '../../net/errors';
import { meaningHash } from '../../net/meaning';
import { formatCount } from '../../net/numbers';
import type { JobContext } from '../../runtime/context';
import { checkLimit } from '../states/options';
import { MAX_SAMPLES, SAMPLING_METHODS, type SampleInput, type SampleResult } from './types';

/** Samples times places. */
const MAX_NUMBERS = 20_000_000;
const MILLISECONDS_BETWEEN_REPORTS = 100;

/** Independent markings with exactly the long-run distribution. Sample i depends on the seed and i alone. */
export async function sample(input: SampleInput, context: JobContext<{ drawn: number }>): Promise<SampleResult> {
  const { net, count = 10, seed = 1, method = 'auto', maxMegabytes } = input;
  const started = performance.now();
  const model = compile(net);
  const most = Math.min(MAX_SAMPLES, Math.floor(MAX_NUMBERS / model.places.length));
  if (!(Number.isInteger(count) && count >= 1 && count <= most)) {
    throw new InputError(`the number of samples must be a whole number from 1 to ${formatCount(most)}`);
  }
  if (!(Number.isSafeInteger(seed) && seed >= 0)) throw new InputError('the seed must be a whole number, 0 or more');
  if (!SAMPLING_METHODS.includes(method))
    throw new InputError(`the method must be one of ${SAMPLING_METHODS.join(', ')}`);
  checkLimit('memory', maxMegabytes);

  const sampler = exactSampler(model, method, { maxMegabytes });
  const samples: Float64Array[] = [];
  for (let reported = started; samples.length < count;) {
    samples.push(sampler.draw(randomStream(seed, samples.length)));
    if (performance.now() - reported < MILLISECONDS_BETWEEN_REPORTS) continue;
    reported = performance.now();
    context.report({ drawn: samples.length });
    await context.checkpoint();
  }
  const places = model.places.map(({ name }) => name);
  const seconds = (performance.now() - started) / 1000;
  return { method: sampler.method, seed, places, samples, seconds, netVersion: meaningHash(net) };
}
