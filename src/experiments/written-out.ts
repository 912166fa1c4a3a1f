import { withSolved } from '../engine/exact/deferred';
import { attempt } from '../engine/queries/answers';
import { unlessInvalid } from '../net/errors';
import { quoteName } from '../net/expression/tokens';
import { ofModule, withInnerValue } from '../net/modules/overrides';
import { parameterValues } from '../net/overrides';
import type { Net } from '../net/types';
import { standalone } from '../net/unfolding/standalone';

/** For reading how a parameter is used: the flat net, if the net has instances and the parameter is still one there. */
export function writtenOut(given: Net, parameter: string): Net {
  const net = withOwn(given, parameter);
  const flat = net.instances && unlessInvalid(() => attempt(() => standalone(withSolved(net))).found);
  return flat?.parameters.some(({ name }) => name === parameter) ? flat : net;
}

/** A parameter of an instance becomes one of the net, which is passed to it. */
export function withOwn(net: Net, name: string): Net {
  const inner = ofModule(net, name);
  if (!inner) return net;
  const passed = (): Net => {
    const parameters = [...net.parameters, { id: 'varied', name, value: String(parameterValues(net)(name)) }];
    return withInnerValue({ ...net, parameters }, inner, quoteName(name));
  };
  return unlessInvalid(passed) ?? net;
}
