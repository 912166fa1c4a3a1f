import { completeLayout, layOutAnew, layOutPage } from '../drawing/layout';
import { whenSolved } from '../engine/exact/deferred-lazily';
import type { Reading } from '../formats';
import type { Figure } from '../formats/charts/types';
import type { OutputFormat } from '../formats/outputs';
import type { ReadOptions } from '../options/reading';
import type { WriteOptions } from '../formats/write';
import type { Written } from '../formats/written';
import { pageOf } from '../net/edit/pages';
import type { Problem } from '../net/errors';
import type { Id, Net, Page } from '../net/types';
import { validate } from '../net/validate';
import { typeNet } from '../net/typed/typed-net';
import { unfoldedSize, type UnfoldedSize } from '../net/unfolding/size';
import { standalone } from '../net/unfolding/standalone';
import { writeNet } from './write-net';

export interface Opened extends Reading {
  /** Mistakes in expressions and names, with their lines. The net still holds them. */
  problems: Problem[];
}

export interface OpenInput {
  content: Uint8Array | string;
  fileName?: string;
  options?: ReadOptions;
}

/** Reads a file, and gives a position to whatever has none. */
export async function open({ content, fileName, options }: OpenInput): Promise<Opened> {
  // The readers and their code pages would slow the start of every other job's worker.
  const { readDraft } = await import('../formats');
  const { net, locate, ...reading } = readDraft(content, fileName, options);
  return { ...reading, net: await completeLayout(net), problems: validate(net).map(locate) };
}

export const write = ({
  net,
  format,
  acceptChanges,
  module,
}: { net: Net; format: OutputFormat } & WriteOptions): Promise<Written> =>
  writeNet(net, format, { acceptChanges, module });

export const chartPdf = async ({ figure }: { figure: Figure }): Promise<Written> =>
  (await import('../formats/pictures/pdf')).chartPdf(figure);

export const layOutRest = ({ net, anew }: { net: Net; anew?: boolean }): Promise<Net> =>
  anew ? layOutAnew(net) : completeLayout(net);

export const layOut = ({ net, page }: { net: Net; page: Id }): Promise<Page> => layOutPage(net, pageOf(net, page));

/** The plain net that a net with colours or modules stands for, laid out. */
export const unfold = async ({ net }: { net: Net }): Promise<{ net: Net }> => ({
  net: await completeLayout(standalone(await whenSolved(net))),
});

export const sizeUnfolded = async ({ net }: { net: Net }): Promise<UnfoldedSize> =>
  unfoldedSize(typeNet(await whenSolved(net)));

/** For what compiles a net outside a job, as the page's token game does. */
export const solveModules = async ({ net }: { net: Net }): Promise<Pick<Net, 'solved'>> => ({
  solved: (await whenSolved(net)).solved,
});
