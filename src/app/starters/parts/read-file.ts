import { MEGABYTE } from '../../../formats/limits';
import { InputError } from '../../../net/errors';
import { failure } from '../../files/state';

const MOST_MEGABYTES = 50;

/** Hands over the text of a file, or tells the user why not. */
export function readText(file: File | undefined, take: (text: string) => void): void {
  if (!file) return;
  const read = async (): Promise<void> => {
    if (file.size > MOST_MEGABYTES * MEGABYTE) throw new InputError(`the limit here is ${MOST_MEGABYTES} MB`);
    const { decodeText } = await import('../../../formats/decode');
    take(decodeText(new Uint8Array(await file.arrayBuffer())));
  };
  read().catch(failure(`${file.name} could not be opened`));
}
