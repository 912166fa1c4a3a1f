import { compile } from '../../engine/model/compile';
import { erased } from '../../engine/model/erase';
import { exactSampler } from '../../engine/sampling/sampler';
import { randomStream } from '../../engine/stats/random';
import { InputError } from '../../net/errors';
import { meaningHash } from '../../net/meaning';
import { formatCount } from '../../net/numbers';
import type { JobContext } from '../../runtime/context';
import { type SampleInput, type SampleResult } from './types';
import { SAMPLE } from '../../options/product-form';
import { withDefaults } from '../../options/schema';

/** Samples times places. */
const MAX_NUMBERS = 20_000_000;
const MILLISECONDS_BETWEEN_REPORTS = 100;

/** Independent markings with exactly the long-run distribution. Sample i depends on the seed and i alone. */
export async function sample(input: SampleInput, context: JobContext<{ drawn: number }>): Promise<SampleResult> {
  const { net, count, seed, method, maxMegabytes } = withDefaults(SAMPLE.options, input);
  const started = performance.now();
  const model = erased(compile(net));
  const most = Math.floor(MAX_NUMBERS / model.places.length);
  if (count > most) {
    const message = `a net with so many places allows at most ${formatCount(most)} samples`;
    throw new InputError({ code: 'bad-option', message, advice: [{ change: 'lower', option: 'count' }] });
  }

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
