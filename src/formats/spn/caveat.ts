import { ASPECTS, aspectOf } from '../../net/aspects';
import type { Caveat } from '../../net/types';
import type { Line } from './line';

/** What follows the word `caveat`, as a statement or as a clause. */
export function readCaveat(line: Line): Caveat {
  const message = line.name('the caveat, in double quotes').text;
  const was = line.takeKeyword('was') ? line.name('what the file had, in double quotes').text : undefined;
  const affects = line.takeKeyword('affects') ? line.keyword(ASPECTS) : aspectOf(message);
  const stamp = line.takeKeyword('stamp') ? line.name('the stamp, in double quotes').text : undefined;
  const accepted = line.takeKeyword('accepted');
  return {
    message,
    ...(was !== undefined && { was }),
    affects,
    ...(stamp && { stamp }),
    ...(accepted && { accepted }),
  };
}

export function caveatText(
  { message, was, affects, stamp, accepted }: Caveat,
  quote: (text: string) => string,
): string {
  const parts = [was !== undefined && `was ${quote(was)}`, `affects ${affects}`, stamp && `stamp ${quote(stamp)}`];
  return [`caveat ${quote(message)}`, ...parts, accepted && 'accepted'].filter(Boolean).join(' ');
}
