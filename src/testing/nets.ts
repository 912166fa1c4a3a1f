import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// Nets whose answers were found apart from Sojourn.

export const netPath = (path: string) => fileURLToPath(new URL(`../../nets/${path}`, import.meta.url));
export const netText = (path: string) => readFileSync(netPath(path), 'utf8');

export interface ReferenceCase {
  file: string;
  set: Record<string, number>;
  time?: number;
  states?: string;
  tangible?: string;
  productForm?: boolean;
  measures: Record<string, number>;
}

export const referenceCases: ReferenceCase[] = JSON.parse(netText('reference/expected.json'));
