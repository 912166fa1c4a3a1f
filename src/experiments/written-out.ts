import { withSolved } from '../engine/exact/deferred';
import { attempt } from '../engine/queries/answers';
import { unlessInvalid } from '../net/errors';
import type { Net } from '../net/types';
import { standalone } from '../net/unfolding/standalone';

/** For reading how a parameter is used: the flat net, if the net has instances and the parameter is still one there. */
export function writtenOut(net: Net, parameter: string): Net {
  const flat = net.instances && unlessInvalid(() => attempt(() => standalone(withSolved(net))).found);
  return flat?.parameters.some(({ name }) => name === parameter) ? flat : net;
}
