// Inputs for the readers, each made from its seed alone, and what must hold of reading them.
import { readdirSync, readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { compile } from '../engine/model/compile';
import { readDraft, readNet } from '../formats';
import { exportWith } from '../formats/foreign/export';
import { GREATSPN_EXPORTER } from '../formats/greatspn/write';
import { JANI_EXPORTER } from '../formats/jani/write';
import { unpackNet } from '../formats/link';
import { PIPE_EXPORTER } from '../formats/pipe/write';
import { writePnml } from '../formats/pnml/write';
import { writeSpn } from '../formats/spn/write';
import { TIMENET_EXPORTER } from '../formats/timenet/write';
import { InputError, SojournError } from '../net/errors';
import { parseExpression } from '../net/expression/parse';
import { writeJson } from '../net/saved';
import { typeNet } from '../net/typed/typed-net';
import type { Net } from '../net/types';
import { unfoldedSize } from '../net/unfolding/size';
import { standalone } from '../net/unfolding/standalone';
import { derive, NAMES, NUMBERS, pick, type Draw } from './fuzz-grammar';
import { sample } from './samples';

const file = (path: string) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');
const EXAMPLES = '../public/examples';
const SPN = [
  sample('everything.spn'),
  ...readdirSync(new URL(`../${EXAMPLES}`, import.meta.url))
    .map((name) => file(`${EXAMPLES}/${name}`))
    .map((text) => text.replace(/^draw .*\n/gm, '')),
];
const JSON_FILES = SPN.map((text) => writeJson(readNet(text).net));
const FOREIGN = [
  ...[
    'greatspn/sample.PNPRO',
    'greatspn/coloured.PNPRO',
    'greatspn/sample.net',
    'timenet/sample.xml',
    'timenet/scpn/sample.xml',
    'pipe/sample.xml',
  ],
  ...['oris/sample.xpn', 'tapaal/sample.tapn', 'tina/sample.net', 'pnml/symmetric.pnml'],
]
  .map((path) => file(`formats/${path}`))
  .concat(writePnml(readNet(SPN[0]).net).content);
const DEF = file('formats/greatspn/sample.def');

const SYMBOLS = [...'()[]{}<>"\\#,;:|+-*/^=.&\n\r\t\0\u2028\ufeff', '->', '..', '//', '😀'];
const VALUES = [null, true, -1, 0, 0.5, 1e308, '', '__proto__', 'p1', 't1', [], {}, [[]]];

function drawFrom(seed: number): Draw {
  let state = seed;
  return (limit) => {
    // SplitMix32.
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) % limit;
  };
}

/** With up to three runs of its words and symbols dropped, replaced, moved or repeated. */
function mutated(draw: Draw, text: string): string {
  let words: string[] = text.match(/[\w.]+|\s+|[^]/gu) ?? [];
  for (let left = 1 + draw(3); left > 0 && words.length > 0; left--) {
    const at = draw(words.length);
    const run = (from: number) => words.slice(from, from + 1 + draw(8)).join('');
    const alike = words.filter((word) => /\w/.test(word) === /\w/.test(words[at]));
    const changes = [
      () => '',
      () => pick(draw, alike),
      () => pick(draw, alike),
      () => pick(draw, /^\d/.test(words[at]) ? NUMBERS : NAMES),
      () => pick(draw, SYMBOLS) + words[at],
      () => run(draw(words.length)) + words[at],
      () => run(at).repeat(left === 1 && draw(10) === 0 ? 5000 : 2) + words[at],
    ];
    words = draw(40) === 0 ? words.slice(0, at) : words.with(at, pick(draw, changes)());
  }
  return words.join('');
}

/** Still JSON, with one value changed. */
function mutatedJson(draw: Draw, text: string): string {
  const data = JSON.parse(text);
  const slots: [Record<string, unknown>, string][] = [];
  const visit = (node) => {
    for (const key of typeof node === 'object' ? Object.keys(node) : []) {
      slots.push([node, key]);
      visit(node[key]);
    }
  };
  visit(data);
  const [owner, key] = pick(draw, slots);
  const twins = slots.filter((slot) => slot[1] === key).map(([other]) => JSON.stringify(other[key]));
  const changes = [
    () => undefined,
    () => pick(draw, VALUES),
    () => JSON.parse(pick(draw, twins)),
    () => derive(draw, pick(draw, ['expression', 'multiset'])),
    () => mutated(draw, String(owner[key])),
  ];
  owner[key] = pick(draw, changes)();
  return JSON.stringify(data);
}

const sometimesMutated = (draw: Draw, text: string) => (draw(3) === 0 ? mutated(draw, text) : text);
const spn = (draw: Draw) =>
  draw(2) === 0 ? mutated(draw, pick(draw, SPN)) : sometimesMutated(draw, derive(draw, 'net'));
const json = (draw: Draw) => (draw(4) === 0 ? mutated : mutatedJson)(draw, pick(draw, JSON_FILES));

/** Larger nets are only counted, since unfolding them takes the time of thousands of inputs. */
const MOST_UNFOLDED = 5000;

const writer = (exporter) => (net) => exportWith(exporter, net, true);
const writeJani = writer(JANI_EXPORTER);
const EXPORTS = [writePnml, ...[GREATSPN_EXPORTER, TIMENET_EXPORTER, PIPE_EXPORTER].map(writer), writeJani];

/** A net that is read can be saved and read again. It compiles and exports, or is refused in words. */
function checkNet(net: Net): void {
  const text = writeSpn(net);
  try {
    const back = { ...readDraft(text).net, name: net.name };
    // Parallel arcs come back added up.
    if (back.arcs.length === net.arcs.length && writeSpn(back, { layout: false }) !== writeSpn(net, { layout: false }))
      throw new Error('the net changes when it is saved as .spn');
    readNet(writeJson(net));
  } catch (cause) {
    throw new Error(`a net that was read does not survive saving: ${String(cause)}`, { cause });
  }
  const size = unlessRefused(() => unfoldedSize(typeNet(net)));
  if (!size || size.places + size.transitions + size.arcs >= MOST_UNFOLDED) return;
  unlessRefused(() => compile(net));
  const write = EXPORTS[text.length % EXPORTS.length];
  const written = unlessRefused(
    () => write(net.colours ? standalone(net, { forOtherTools: write !== writePnml }) : net).content,
  );
  try {
    if (written !== undefined && write !== writeJani) readNet(written);
  } catch (cause) {
    throw new Error(`what ${write.name} wrote cannot be read: ${String(cause)}`, { cause });
  }
}

function unlessRefused<Result>(run: () => Result): Result | undefined {
  try {
    return run();
  } catch (error) {
    if (error instanceof SojournError) return undefined;
    throw error;
  }
}

const readText = (text: string) => checkNet(readNet(text, 'fuzz', { def: DEF, dialect: 'prom' }).net);

export const READERS = {
  expression: {
    make: (draw: Draw) => sometimesMutated(draw, derive(draw, 'expression')),
    read: (text: string) => void parseExpression(text),
  },
  spn: { make: spn, read: readText },
  json: { make: json, read: readText },
  link: {
    make: (draw: Draw) => {
      const link = deflateSync(json(draw)).toString('base64url');
      const at = draw(link.length);
      return draw(2) === 0
        ? link
        : link.slice(0, at) + pick(draw, ['', 'A', '_', '%', ' ', 'é']) + link.slice(at + draw(3));
    },
    read: async (link: string) => readText(await unpackNet(link)),
  },
  'other tools': { make: (draw: Draw) => mutated(draw, pick(draw, FOREIGN)), read: readText },
};

export type ReaderName = keyof typeof READERS;

/** Faults of the whole input, which have no place in it. */
const WHOLE =
  /^(the (file (is empty|holds|gives no value)|link is damaged)|this (JSON|PNML file|is a GreatSPN \.def)|a newer Sojourn)/;

export const inputOf = (reader: ReaderName, seed: number) => READERS[reader].make(drawFrom(seed));

/** Whether the input is accepted. Throws if it ends in anything but that or an error that says where. */
export async function fuzz(reader: ReaderName, input: string): Promise<boolean> {
  try {
    await READERS[reader].read(input);
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const lost = error.problems.find(
      ({ line, span, where, message }) => !(line ?? span ?? where) && !WHOLE.test(message),
    );
    if (lost) throw new Error(`an error has no place: ${lost.message}`, { cause: error });
    return false;
  }
}
