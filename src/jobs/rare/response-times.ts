import { compile } from '../../engine/model/compile';
import { ResponseTimes } from '../../engine/simulation/response/response-times';
import type { ResponseProgress, ResponseResult } from '../../engine/simulation/response/types';
import { Runner } from '../../engine/simulation/runner';
import { settle } from '../../engine/simulation/settings';
import { meaningHash } from '../../net/meaning';
import type { Net } from '../../net/types';
import type { JobContext } from '../../runtime/context';
import { reportingHost } from '../simulation/host';
import { ThreadPool } from '../simulation/thread-pool';
import type { ResponseOptions } from '../../options/response';

export interface ResponseInput extends ResponseOptions {
  net: Net;
}

export async function responseTimes(
  { net, ...options }: ResponseInput,
  context: JobContext<ResponseProgress>,
): Promise<ResponseResult> {
  const settings = settle(options);
  const host = reportingHost(new ThreadPool(context), context, () => {
    const progress = times.progress();
    if (progress) context.report(progress);
  });
  const runner: Runner = new Runner(settings, host);
  const times: ResponseTimes = new ResponseTimes(compile(net), options, settings, runner);
  return { ...(await times.run()), netVersion: meaningHash(net) };
}
