import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// Other tools' files belong to their authors, so they live beside the checkout. Their tests skip without them.

export const corpusPath = (path: string) => fileURLToPath(new URL(`../../../shared/corpus/${path}`, import.meta.url));
export const corpusText = (path: string) => readFileSync(corpusPath(path), 'utf8');
export const hasCorpus = existsSync(corpusPath('expected.json'));
export const corpusCases = hasCorpus ? JSON.parse(corpusText('expected.json')) : [];
