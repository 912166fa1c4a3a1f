import { completeLayout } from '../../drawing/layout';
import { NET_FILE, reportHtml } from '../render/html';
import { commandOf } from './command';
import type { NetResult } from './compare';
import { experimentReport } from './report';

/** One HTML file with the results, the settings, the drawing and the command. */
export async function report({ net, result, title }: NetResult & { title?: string }): Promise<string> {
  const provenance = { net: await completeLayout(net), command: commandOf(result, NET_FILE) };
  return reportHtml(experimentReport({ net, result }, { title }), provenance);
}
