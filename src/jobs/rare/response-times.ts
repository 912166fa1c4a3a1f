import { compile } from '../../engine/model/compile';
import { ResponseTimes } from '../../engine/simulation/response/response-times';
import type { ResponseOptions, ResponseProgress, ResponseResult } from '../../engine/simulation/response/types';
import { settle } from '../../engine/simulation/settings';
import { meaningHash } from '../../net/meaning';
import type { Net } from '../../net/types';
import type { JobContext } from '../../runtime/context';
import { jobBudget } from './job-budget';

export interface ResponseInput extends ResponseOptions {
  net: Net;
}

export async function responseTimes(
  { net, ...options }: ResponseInput,
  context: JobContext<ResponseProgress>,
): Promise<ResponseResult> {
  const { seed, confidence, relError, absError, maxFirings, maxSeconds } = options;
  const settings = settle({ seed, confidence, relError, absError, maxFirings, maxSeconds });
  const budget = jobBudget(settings, context, () => {
    if (times.figures) context.report({ ...times.figures, firings: budget.firings, seconds: budget.seconds() });
  });
  const times: ResponseTimes = new ResponseTimes(compile(net), options, settings, budget);
  return { ...(await times.run()), netVersion: meaningHash(net) };
}
