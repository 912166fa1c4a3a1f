import { caveatsOf, withoutMended } from '../net/caveats';
import { InputError } from '../net/errors';
import { withParameters } from '../net/overrides';
import type { Net } from '../net/types';
import { refuseUnknownKeys } from '../net/unknown-keys';
import { validate } from '../net/validate';
import { readValues } from '../options/check';
import { idleReadingOptions, READ_ARGUMENTS, READING, type ReadOptions } from '../options/reading';
import type { Draft } from './builder';
import { decodeText } from './decode';
import { readGreatSpnNet } from './greatspn/read-net';
import { readPnpro } from './greatspn/read-project';
import { readJson } from './json';
import { checkCountOf, checkFileSize } from './limits';
import { readOris } from './oris/read';
import { readPipe } from './pipe/read';
import { readPnml } from './pnml/read';
import { isPipe, isTapaal } from './pnml/recognise';
import { describeUnbound, unboundParameters } from './questions';
import { describeFinding, findingsOf, type Finding } from './report';
import { readSpn } from './spn/read';
import { readTapaal } from './tapaal/read';
import { readTimeNet } from './timenet/read';
import { readTina } from './tina/read';
import { parseXml, rootName } from './xml/read';

export type FormatName = (typeof READERS)[number]['format'];

export interface Reading {
  net: Net;
  format: FormatName;
  /** What was assumed, changed or left out. */
  warnings: string[];
  /** The same, by kind and with every element. */
  report: Finding[];
}

/** `root` is the name of the root element, if the text is XML. */
type Recogniser = (text: string, root: string | undefined) => boolean;

interface Reader {
  format: string;
  recognises: Recogniser;
  read: (text: string, options: Omit<ReadOptions, 'def'> & { def?: string }) => Draft;
}

const READERS = [
  { format: 'json', recognises: (text) => /^\s*[{[]/.test(text), read: readJson },
  { format: 'tapaal', recognises: (text, root) => root === 'pnml' && isTapaal(text), read: readTapaal },
  { format: 'pipe', recognises: (text, root) => root === 'pnml' && isPipe(text), read: readPipe },
  { format: 'pnml', recognises: (_, root) => root === 'pnml', read: readPnml },
  { format: 'greatspn', recognises: (text, root) => root === 'project' && /gspn|GreatSPN/.test(text), read: readPnpro },
  { format: 'greatspn-net', recognises: (text) => /^\s*\|0\|/.test(text), read: readGreatSpnNet },
  {
    format: 'timenet',
    recognises: (text, root) => (root === 'net' || root === 'SCPNNet') && /TimeNET|netclass/.test(text),
    read: readTimeNet,
  },
  { format: 'oris', recognises: (_, root) => root === 'tpn-editor', read: readOris },
  {
    format: 'spn',
    recognises: (text, root) =>
      root === undefined && /^[^\S\r\n]*(param|colou?r|place|transition|measure|title)[\s"]/im.test(text),
    read: readSpn,
  },
  {
    format: 'tina',
    recognises: (text, root) => root === undefined && /^[ \t]*(tr|pl)[ \t]+\S/m.test(text),
    read: readTina,
  },
] as const satisfies Reader[];

/** Every XML format has these names for its nodes and arcs. */
const XML_NODE = /<(?:place|transition|arc)[\s/>]/g;

const SUPPORTED =
  'Sojourn reads its own JSON and .spn, PNML, and the nets of GreatSPN, TimeNET, PIPE, ORIS, TAPAAL and Tina';

/** Reads a net in any supported format, recognised by content. Throws an InputError that locates each mistake. */
export function readNet(content: Uint8Array | string, fileName?: string, given: ReadOptions = {}): Reading {
  readValues(READ_ARGUMENTS, { content, fileName });
  refuseUnknownKeys(given, Object.keys(READING), 'the options of readNet');
  const options: ReadOptions = readValues(READING, given);
  const { locate, ...reading } = readDraft(content, fileName, options);
  if (unboundParameters(reading.net).length > 0)
    throw new InputError(`${describeUnbound(reading.net)}; use the option set`);
  const problems = validate(reading.net).map(locate);
  if (problems.length > 0) throw new InputError(problems);
  return { ...reading, warnings: [...reading.warnings, ...idleReadingOptions(options, reading.format)] };
}

/** As `readNet`, but mistakes in expressions and names stay in the net. The file's name stands in for a title. */
export function readDraft(content: Uint8Array | string, fileName = '', options: ReadOptions = {}): Reading & Draft {
  const text = textOf(content);
  const root = rootName(text);
  if (root !== undefined) checkCountOf(XML_NODE, text);
  const reader = READERS.find(({ recognises }) => recognises(text, root));
  if (!reader) throw refusal(text, root);
  const read: Reader['read'] = reader.read;
  const draft = read(text, { ...options, def: options.def === undefined ? undefined : textOf(options.def) });
  const net = withoutMended(options.set ? withParameters(draft.net, options.set) : draft.net);
  const untitled = net.name === '' && reader.format !== 'json';
  const name = untitled ? fileName.replace(/\.\w+$/, '') || 'Untitled net' : net.name;
  const report = [...findingsOf(caveatsOf(net)), ...draft.report];
  return { ...draft, net: { ...net, name }, format: reader.format, report, warnings: report.map(describeFinding) };
}

export function recognise(text: string): FormatName | undefined {
  const root = rootName(text);
  return READERS.find(({ recognises }) => recognises(text, root))?.format;
}

function textOf(content: Uint8Array | string): string {
  checkFileSize(content.length);
  return typeof content === 'string' ? content.replace(/^\ufeff/, '') : decodeText(content);
}

function refusal(text: string, root: string | undefined): InputError {
  if (root === 'workspaceElements') return new InputError(`this is a coloured net of CPN Tools; ${SUPPORTED}`);
  if (/^\s*\|[\d%]/.test(text))
    return new InputError('this is a GreatSPN .def file; open the .net file that it goes with');
  if (/^\s*```/.test(text)) return new InputError('the file begins with a code fence; remove the lines of ```');
  if (root !== undefined) {
    const { line } = parseXml(text, (_, ancestors) => ancestors.length > 0);
    return new InputError({ line, message: `this XML begins with <${root}>, and is not a net; ${SUPPORTED}` });
  }
  const line = text.split(/\r\n?|\n/, 10_000).findIndex((each) => !/^\s*(\/\/|$)/.test(each)) + 1;
  if (line === 0) return new InputError('the file is empty');
  return new InputError({ line, message: `this is not the beginning of a net; ${SUPPORTED}` });
}
