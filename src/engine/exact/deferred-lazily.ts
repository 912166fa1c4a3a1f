import { solvesModules } from '../../net/modules/needs';
import type { Net } from '../../net/types';

/** As `withSolved`, but the solvers are loaded only for a net that needs them. */
export async function whenSolved(net: Net): Promise<Net> {
  return solvesModules(net) ? (await import('./deferred')).withSolved(net) : net;
}
