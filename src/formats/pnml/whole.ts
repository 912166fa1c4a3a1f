import { hashText } from '../../net/meaning';
import { toSaved } from '../../net/saved';
import { fromSaved } from '../../net/schema';
import type { Net } from '../../net/types';
import type { Draft } from '../builder';
import { writeSpn } from '../spn/write';

// Other tools get the flat net. The net with its modules travels beside it, and is what we read back.

interface Whole {
  saved: unknown;
  hash: string;
}

function hashOf(flat: Net): string {
  return hashText(writeSpn(flat, { layout: false, comments: false }));
}

export function wholeData(flat: Net, whole: Net): Whole {
  return { saved: toSaved(whole), hash: hashOf(flat) };
}

/** The flat net stands if another tool has edited it. */
export function restored(flat: Draft, whole: Whole | undefined): Draft {
  if (!whole) return flat;
  if (whole.hash === hashOf(flat.net)) return { ...flat, net: fromSaved(whole.saved), locate: (problem) => problem };
  const message = 'the flat net has been edited since it was written, so it is read as it stands, without its modules';
  return { ...flat, report: [...flat.report, { kind: 'dropped', message, elements: [] }] };
}
