import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { holdsNet } from '../formats/holds-net';
import { InputError } from '../net/errors';
import { fileError } from './load';
import { isSameFile, targetOf, type Target } from './write';

export interface Output {
  /** The flag or argument that names it. */
  name: string;
  file: string;
  /** It is the command's job to write over a net. */
  replacesNet?: boolean;
}

export interface Files {
  inputs: (string | undefined)[];
  outputs: Output[];
}

/** A format shows well within this. */
const BYTES_RECOGNISED = 4_000_000;
/** A net that begins with a mistake is known only by its name. */
const NET_NAME = /\.(spn|pnml|pnpro|net|tapn|xpn)$/i;

/** Before any work: refuses outputs that cannot be written, that coincide, or that would destroy a net or an input. */
export async function guardOutputs({ inputs, outputs }: Files, force = false): Promise<void> {
  const read = await Promise.all(inputs.map(async (file) => (file ? stat(file).catch(() => undefined) : undefined)));
  const earlier: (Output & Target)[] = [];
  for (const output of outputs) {
    const { name, file, replacesNet } = output;
    const target = await targetOf(file).catch((error: unknown) => {
      throw fileError('write', file, error);
    });
    const { path, stats, isStream } = target;
    if (isStream) continue;
    const twin = earlier.find((each) => each.path === path || (each.stats && stats && isSameFile(each.stats, stats)));
    if (twin) throw new InputError(`${twin.name} and ${name} would both write ${file}; name another file for one`);
    earlier.push({ ...output, ...target });
    if (!stats || force) continue;
    const head = await buffer(createReadStream(path, { end: BYTES_RECOGNISED })).catch((error: unknown) => {
      throw fileError('read', file, error);
    });
    const held = holdsNet(head) ?? (head.length > 0 && NET_NAME.test(path) ? 'net' : undefined);
    if (held === 'net' && replacesNet) continue;
    const isInput = read.some((each) => each && isSameFile(each, stats));
    if (!isInput && !held) continue;
    throw new InputError({
      code: 'would-overwrite',
      message: `${name} would replace ${file}, which ${isInput ? "is this command's input" : `holds a ${held}`}`,
      advice: ['name another file', { change: 'give', option: 'force' }],
    });
  }
}
