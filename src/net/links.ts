import { remembered } from './groups';
import type { Arc, Net, PortBinding } from './types';

/** A line of the drawing: an arc or, with a `port`, a binding, whose instance then stands for the transition. */
export interface Link extends Arc {
  port?: string;
}

const ofBindings = new WeakMap<PortBinding, Link>();
const ofNets = new WeakMap<Net, Link[]>();

/** The arcs, and then the bindings. Pass no draft. */
export function linksOf(net: Net): Link[] {
  const { arcs, bindings } = net;
  return bindings ? remembered(ofNets, net, () => [...arcs, ...bindings.map(linkOf)]) : arcs;
}

function linkOf(binding: PortBinding): Link {
  const { instance: transition, ...rest } = binding;
  return remembered(ofBindings, binding, () => ({ ...rest, kind: 'input', transition, weight: '1' }));
}
