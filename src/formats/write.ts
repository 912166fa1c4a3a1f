import { completeLayout } from '../drawing/layout';
import { acceptChanges, requireAccepted, withoutMended } from '../net/caveats';
import { InputError, optionName } from '../net/errors';
import { isModular, needsUnfolding } from '../net/modules/site';
import { countOf } from '../net/numbers';
import { hasRecords } from '../net/records/declared';
import { writeJson } from '../net/saved';
import type { Id, Net } from '../net/types';
import { standalone } from '../net/unfolding/standalone';
import { refuseUnknownKeys } from '../net/unknown-keys';
import { listNames } from '../net/words';
import { readValues } from '../options/check';
import { NET } from '../options/common';
import { choice } from '../options/values';
import { withCountsOnly } from './foreign/counted';
import { exportWith, writtenOutWarnings, type Exporter } from './foreign/export';
import { GREATSPN_EXPORTER } from './greatspn/write';
import { JANI_EXPORTER } from './jani/write';
import type { OutputFormat } from './outputs';
import { writeGraphviz } from './pictures/graphviz';
import { writeSvg } from './pictures/svg';
import { writeTex, writeTikz } from './pictures/tikz';
import { PIPE_EXPORTER } from './pipe/write';
import { writePnml } from './pnml/write';
import { writeSpn } from './spn/write';
import { TIMENET_EXPORTER } from './timenet/write';
import type { Written } from './written';

export interface WriteOptions {
  /** Goes on although the format would change the net's behaviour, or an import has. */
  acceptChanges?: boolean;
  /** For a picture, the name of the one module to draw. */
  module?: string;
}

type Writer = (net: Net, options: WriteOptions) => Written | Promise<Written>;

const whole =
  (write: (net: Net) => string): Writer =>
  (net) => ({ content: write(net), warnings: [] });
const drawn =
  (write: Writer): Writer =>
  async (net, options) =>
    write(await completeLayout(net), options);
const picture =
  (write: (net: Net, module?: Id) => string | Written | Promise<Written>): Writer =>
  async (net, { module }) => {
    const only = module === undefined ? undefined : moduleNamed(net, module);
    const written = await write(await completeLayout(net), only);
    return typeof written === 'string' ? { content: written, warnings: [] } : written;
  };
const foreign =
  (exporter: Exporter): Writer =>
  (net, options) =>
    exportWith(exporter, net, options.acceptChanges);

/** These formats are written without colours and modules. */
const unfolded =
  (write: Writer, writePlain = write, forOtherTools = true): Writer =>
  async (net, options) => {
    if (!needsUnfolding(net)) return write(net, options);
    const plain = standalone(net, { forOtherTools });
    const { content, warnings } = await writePlain(plain, options);
    return {
      content,
      warnings: [
        unfoldedWarning(net, plain, forOtherTools),
        ...(forOtherTools ? writtenOutWarnings(net) : []),
        ...warnings,
      ],
    };
  };

function unfoldedWarning(net: Net, { places, transitions }: Net, forOtherTools: boolean): string {
  const size = `${countOf(places.length, 'place')} and ${countOf(transitions.length, 'transition')}`;
  if (!forOtherTools && (isModular(net) || hasRecords(net)))
    return `the net is written unfolded, with ${size}, for other tools; Sojourn reads it back as it is`;
  const keeping = isModular(net)
    ? '.spn, .json and our own PNML keep modules and rows'
    : hasRecords(net)
      ? '.spn, .json and our own PNML keep its colours'
      : '.spn and .json keep colours';
  return `the net is written unfolded, with ${size}; only ${keeping}`;
}

/** Another tool's format has neither colours nor records. */
const exported =
  (exporter: Exporter, finish = drawn): Writer =>
  async (net, options) => {
    const write = finish(foreign(exporter));
    if (!hasRecords(net)) return unfolded(write)(net, options);
    const { plain, warnings: own } = withCountsOnly(net, exporter.name);
    const { content, warnings } = await write(plain, options);
    const flat = needsUnfolding(net) ? [unfoldedWarning(net, plain, true)] : [];
    return { content, warnings: [...own, ...flat, ...writtenOutWarnings(net), ...warnings] };
  };

/** Other tools read the arcs of a PNML file, and would not show that an import has changed them. */
const withAcceptedStructure =
  (write: Writer): Writer =>
  (net, options) => {
    requireAccepted(net, 'structure');
    return write(net, options);
  };

const PICTURES = {
  svg: picture(writeSvg),
  pdf: picture(async (net, module) => (await import('./pictures/pdf')).writePdf(net, module)),
  tex: picture(writeTex),
  tikz: picture(writeTikz),
  dot: picture(writeGraphviz),
};

const WRITERS: Record<OutputFormat, Writer> = {
  json: whole(writeJson),
  spn: whole(writeSpn),
  pnml: withAcceptedStructure((net, options) =>
    unfolded(
      (plain) => writePnml(plain),
      drawn((plain) => writePnml(plain, isModular(net) || hasRecords(net) ? net : undefined)),
      false,
    )(net, options),
  ),
  greatspn: exported(GREATSPN_EXPORTER),
  pipe: exported(PIPE_EXPORTER),
  timenet: exported(TIMENET_EXPORTER),
  jani: exported(JANI_EXPORTER, (write) => write),
  ...PICTURES,
};

function moduleNamed({ modules = [] }: Net, name: string): Id {
  const found = modules.find((each) => each.name === name);
  if (found) return found.id;
  const known = modules.length > 0 ? `it has ${listNames(modules.map((each) => each.name))}` : 'it has none';
  throw new InputError({ code: 'bad-option', message: `the net has no module named ${name}; ${known}` });
}

export const FORMAT = {
  type: choice(Object.fromEntries(Object.keys(WRITERS).map((name) => [name, name])) as Record<OutputFormat, string>),
  label: 'Format',
  help: 'the format, whatever the extension; .xml alone is timenet',
};

/** Whether the format gets the flat net. Throws an InputError if either is none. */
export function isForOtherTools(net: Net, format: OutputFormat): boolean {
  readValues({ net: NET, format: { ...FORMAT, required: true } }, { net, format });
  return format !== 'json' && format !== 'spn' && !(format in PICTURES);
}

/** A picture of a net that has no positions is laid out first. */
export async function writeNet(net: Net, format: OutputFormat, options: WriteOptions = {}): Promise<Written> {
  refuseUnknownKeys(options, ['acceptChanges', 'module'], 'the options of writeNet');
  if (options.module !== undefined && !(format in PICTURES))
    throw new InputError({
      code: 'idle-option',
      message: `${optionName('module')} is for pictures; this format holds the whole net`,
    });
  return WRITERS[format](withoutMended(options.acceptChanges ? acceptChanges(net) : net), options);
}
