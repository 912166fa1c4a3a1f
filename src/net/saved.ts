import { VERSION } from './migrations';
import type { Net } from './types';

/** A net as files, autosave and share links keep it. `schema.ts` reads it back. */
export interface SavedNet {
  format: 'sojourn';
  version: number;
  net: Net;
}

export function toSaved({ solved: _solved, ...net }: Net): SavedNet {
  return { format: 'sojourn', version: VERSION, net };
}

export function writeJson(net: Net): string {
  return `${JSON.stringify(toSaved(net), undefined, 2)}\n`;
}
