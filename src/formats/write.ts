import { completeLayout } from '../drawing/layout';
import { marksOf } from '../net/caveats';
import { isColoured } from '../net/colours/references';
import { countOf } from '../net/numbers';
import type { Net } from '../net/types';
import { standalone } from '../net/unfolding/standalone';
import { writePnpro } from './greatspn/write';
import { writeJani } from './jani/write';
import { writeJson } from './json';
import type { OutputFormat } from './outputs';
import { writeGraphviz } from './pictures/graphviz';
import { writeSvg } from './pictures/svg';
import { writeTex, writeTikz } from './pictures/tikz';
import { writePipe } from './pipe/write';
import { writePnml } from './pnml/write';
import { describeFinding, findingsOf } from './report';
import { writeSpn } from './spn/write';
import { writeTimeNet } from './timenet/write';
import type { Written } from './written';

type Writer = (net: Net) => Written | Promise<Written>;

const whole =
  (write: (net: Net) => string): Writer =>
  (net) => ({ content: write(net), warnings: [] });
const drawn =
  (write: Writer): Writer =>
  async (net) =>
    write(await completeLayout(net));
/** Another tool's format has no room for caveats, so they are said once more. */
const foreign =
  (write: Writer): Writer =>
  async (net) => {
    const { content, warnings } = await write(net);
    return { content, warnings: [...findingsOf(marksOf(net)).map(describeFinding), ...warnings] };
  };

/** These formats are written without colours. */
const unfolded =
  (write: Writer, writePlain = write): Writer =>
  async (net) => {
    if (!isColoured(net)) return write(net);
    const plain = standalone(net);
    const { content, warnings } = await writePlain(plain);
    const size = `${countOf(plain.places.length, 'place')} and ${countOf(plain.transitions.length, 'transition')}`;
    return {
      content,
      warnings: [`the net is written unfolded, with ${size}; only .spn and .json keep colours`, ...warnings],
    };
  };

const WRITERS: Record<OutputFormat, Writer> = {
  json: whole(writeJson),
  spn: whole(writeSpn),
  pnml: unfolded(writePnml, drawn(writePnml)),
  greatspn: unfolded(foreign(drawn(writePnpro))),
  pipe: unfolded(foreign(drawn(writePipe))),
  timenet: unfolded(foreign(drawn(writeTimeNet))),
  jani: unfolded(foreign(writeJani)),
  svg: drawn(whole(writeSvg)),
  pdf: drawn(async (net) => (await import('./pictures/pdf')).writePdf(net)),
  tex: drawn(writeTex),
  tikz: drawn(writeTikz),
  dot: drawn(whole(writeGraphviz)),
};

/** A picture of a net that has no positions is laid out first. */
export async function writeNet(net: Net, format: OutputFormat): Promise<Written> {
  return WRITERS[format](net);
}
