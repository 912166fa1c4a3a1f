import { byId } from '../elements';
import { supportOf } from '../modules/needs';
import type { Id, Module, Net } from '../types';
import { pastedNames, pasteFragment } from './fragment';
import { freshId } from './fresh';
import { withIds } from './ids';

/**
 * The net with a module of another, and with the modules and declarations that it needs. What the net has in the same
 * words is used as it is, and any other name that is taken gets a number. `module` is what it has become.
 */
export function insertModule(net: Net, other: Net, id: Id): { net: Net; module: Module } {
  const [{ name }, renewed] = [byId(other.modules ?? []).get(id) as Module, freshId()];
  const fragment = withIds(supportOf(other, [{ module: name, arguments: [] }]), new Map([[id, renewed]]));
  const called = pastedNames(net, fragment).get(renewed) ?? name;
  const grown = pasteFragment(net, net.pages[0].id, fragment, { x: 0, y: 0 });
  return { net: grown, module: grown.modules?.find((each) => each.name === called) as Module };
}
