import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** Runs the built command line, so `npm run build:node` comes first. */
export function sojourn(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], { encoding: 'utf8', maxBuffer: 1e9 });
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}

/** A path in a folder that is removed after the test. The file is written when there is content. */
export function scratchFile(name: string, content?: string | Uint8Array) {
  const folder = mkdtempSync(join(tmpdir(), 'sojourn-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  if (content !== undefined) writeFileSync(join(folder, name), content);
  return join(folder, name);
}
