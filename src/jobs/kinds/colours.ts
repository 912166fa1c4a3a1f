import { completeLayout } from '../../drawing/layout';
import type { Net } from '../../net/types';
import { typeNet } from '../../net/typed/typed-net';
import { unfoldedSize, type UnfoldedSize } from '../../net/unfolding/size';
import { standalone } from '../../net/unfolding/standalone';

export const colourJobs = {
  /** The plain net that a coloured one stands for, laid out. */
  unfold: async ({ net }: { net: Net }): Promise<{ net: Net }> => ({ net: await completeLayout(standalone(net)) }),
  unfoldedSize: ({ net }: { net: Net }): UnfoldedSize => unfoldedSize(typeNet(net)),
};
