import { readFileSync } from 'node:fs';

/** A file that the first release wrote. */
export const released = (name: string) =>
  readFileSync(new URL(`../../src/formats/samples/release-1/${name}`, import.meta.url), 'utf8');

/**
 * For `test.use({ storageState })`: the databases and local storage that the first release left behind. They hold three
 * nets, a run of each of the study's six experiments, and a last change that only the closing page's rescue has.
 */
export function releasedStorage({ baseURL }, use) {
  const { origins } = JSON.parse(released('browser-storage.json'));
  return use({ cookies: [], origins: [{ ...origins[0], origin: new URL(baseURL).origin }] });
}
