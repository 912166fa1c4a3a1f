import { startJob } from '../../../dispatch/browser/start-job';
import { compile } from '../../../engine/model/compile';
import type { Model } from '../../../engine/model/model';
import { MethodError } from '../../../net/errors';
import { needsUnfolding } from '../../../net/modules/site';
import { FlatSize } from '../../../net/modules/size';
import { formatCount } from '../../../net/numbers';
import { typeNet } from '../../../net/typed/typed-net';
import type { Net } from '../../../net/types';
import { describeSize, unfoldedSize } from '../../../net/unfolding/size';
import { problemsOf } from '../../store/problems';
import { keepResults, netScope } from '../../store/scopes';

// The game runs on the page's own thread, and starts anew after each edit, so it unfolds far less than a job may.
const MOST_ELEMENTS = 50_000;
/** Larger rows are refused before they are written out, which would hold up the page. */
const MOST_TO_COUNT = 8 * MOST_ELEMENTS;
const MOST_GUARD_TRIALS = 1_000_000;

/** Solves the modules whose results the net reads, in a worker. */
export async function fetchResults(net: Net): Promise<void> {
  keepResults(await startJob('solveModules', { net }).result);
}

export function playableModel(net: Net): Model {
  if (needsUnfolding(net) && problemsOf(net).length === 0) {
    const excess = new FlatSize(false).excess(netScope(net).declarations, MOST_TO_COUNT);
    if (net.instances && excess !== undefined) {
      const message = `the token game takes ${formatCount(MOST_ELEMENTS)} places, transitions and arcs, and fewer instances than this net has; play it with shorter rows`;
      throw new MethodError({ code: 'too-many-elements', message });
    }
    const size = unfoldedSize(typeNet(net), MOST_GUARD_TRIALS);
    if (!size.counted || size.places + size.transitions + size.arcs > MOST_ELEMENTS) {
      throw new MethodError({
        code: 'too-large-to-unfold',
        message: `the net would unfold to ${describeSize(size)}, and the token game takes ${formatCount(MOST_ELEMENTS)} in all; play it with fewer ${net.instances ? 'instances' : 'colours'}`,
      });
    }
  }
  return compile(net);
}
