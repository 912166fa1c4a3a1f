import { whenSolved } from '../engine/exact/deferred-lazily';
import type { OutputFormat } from '../formats/outputs';
import { isForOtherTools, writeNet as writeAsItIs, type WriteOptions } from '../formats/write';
import type { Written } from '../formats/written';
import type { Net } from '../net/types';

/** Another tool gets the results of the modules that the net solves alone. A picture of a net that has no positions is laid out first. */
export async function writeNet(net: Net, format: OutputFormat, options: WriteOptions = {}): Promise<Written> {
  return writeAsItIs(isForOtherTools(net, format) ? await whenSolved(net) : net, format, options);
}
