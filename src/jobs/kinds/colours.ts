import { completeLayout } from '../../drawing/layout';
import type { Net } from '../../net/types';
import type { UnfoldedSize } from '../../net/unfolding/plan';
import { standalone } from '../../net/unfolding/standalone';
import { unfoldedSize } from '../../net/unfolding/unfold';

export const colourJobs = {
  /** The plain net that a coloured one stands for, laid out. */
  unfold: async ({ net }: { net: Net }): Promise<{ net: Net }> => ({ net: await completeLayout(standalone(net)) }),
  unfoldedSize: ({ net }: { net: Net }): UnfoldedSize => unfoldedSize(net),
};
