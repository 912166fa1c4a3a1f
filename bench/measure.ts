import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { remembered } from '../src/net/groups';
import { tableLines } from '../src/reports/render/text';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));

// The operating system knows a finished child's peak memory, but Node does not pass it on; Python does.
const WATCHER = `
import json, resource, subprocess, sys, time
start = time.perf_counter()
run = subprocess.run(sys.argv[1:], capture_output=True, text=True)
seconds = time.perf_counter() - start
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
print(json.dumps({"seconds": seconds, "processor": usage.ru_utime + usage.ru_stime, "megabytes": peak, "status": run.returncode, "out": run.stdout, "err": run.stderr}))`;

/** Runs a program that prints JSON. The time is the whole process's, start-up included. */
export function measure(program: string, args: (string | number)[]) {
  const watched = spawnSync('python3', ['-c', WATCHER, program, ...args.map(String)], {
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  if (watched.status !== 0) throw new Error(`could not time ${program}: ${watched.error?.message ?? watched.stderr}`);
  const { seconds, processor, megabytes, status, out, err } = JSON.parse(watched.stdout);
  if (out === '') throw new Error(`${program} ${args.join(' ')} exited with ${status}: ${err}`);
  return {
    seconds: seconds as number,
    processorSeconds: processor as number,
    megabytes: megabytes as number,
    json: JSON.parse(out),
  };
}

export const sojourn = (...args: (string | number)[]) => measure(process.execPath, [CLI, ...args, '--json']);

const compiled = new Map<string, string>();

/** A C program of the baseline folder, compiled on first use. */
export function programIn(file: string) {
  return remembered(compiled, file, () => {
    const source = fileURLToPath(new URL(`baseline/${file}`, import.meta.url));
    const folder = mkdtempSync(join(tmpdir(), 'sojourn-'));
    process.on('exit', () => rmSync(folder, { recursive: true }));
    const program = join(folder, 'program');
    execFileSync('gcc', ['-O3', '-march=native', source, '-o', program, '-lm']);
    return program;
  });
}

/** The C program written for the Kanban net alone. */
export const baseline = (...args: (string | number)[]) => measure(programIn('kanban.c'), args);

export async function timed<Value>(work: () => Promise<Value>) {
  const start = performance.now();
  const value = await work();
  return { value, seconds: (performance.now() - start) / 1000 };
}

/** The run of median time. */
export function medianRun<Run extends { seconds: number }>(times: number, run: () => Run): Run {
  return Array.from({ length: times }, run).sort((a, b) => a.seconds - b.seconds)[times >> 1];
}

export function printTable(rows: (string | number)[][]) {
  const cell = (value: string | number) => (typeof value === 'number' ? String(Number(value.toPrecision(3))) : value);
  console.log(`${tableLines(rows.map((row) => row.map(cell))).join('\n')}\n`);
}
