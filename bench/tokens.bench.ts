import { fileURLToPath } from 'node:url';
import { compile } from '../src/engine/model/compile';
import { kernelFor } from '../src/engine/simulation/kernel';
import { NO_PROBE, startRun } from '../src/engine/simulation/run';
import { withSlots } from '../src/engine/simulation/slots';
import { randomStream } from '../src/engine/stats/random';
import { parseSpn } from '../src/formats/spn/read';
import { measure, medianRun, printTable, programIn, sojourn } from './measure';

// Tokens with data: five stations in a row against C, and what the length of a queue costs. An argument scales the work.

const SCALE = Number(process.argv[2] ?? 1);
const LINE_FIRINGS = 100_000_000 * SCALE;
const FIRINGS = 1_000_000 * SCALE;
const [SHORT, LONG] = [100, 100_000];

function jobLine() {
  const net = fileURLToPath(new URL('baseline/job-line.spn', import.meta.url));
  const plainC = measure(programIn('events.c'), ['line', LINE_FIRINGS]);
  const own = sojourn('simulate', net, '--stop', 'firings', '--firings', LINE_FIRINGS, '--workers', 1);
  const [ofC, ofOwn] = [plainC, own].map(({ processorSeconds, json }) => json.firings / processorSeconds / 1e6);
  printTable([
    ['job-line.spn, one thread', 'million firings a second of processor', 'lead time', 'ratio', 'target'],
    ['C', ofC, plainC.json.lead, '', ''],
    ['Sojourn, with start-up', ofOwn, own.json.measures.lead.value, ofOwn / ofC, 'at least 0.25'],
  ]);
}

const JOB = '<Job(key: serial, gold: draw(uniform(0, 1)) < 0.5, size: draw(uniform(0, 1)))>';
/** For any of the waiting parts, so that no piece of the index stays in the processor's cache. */
const PARTNER = '<Job(key: 1 + floor(draw(uniform(0, N))))>';

/** Each keeps N tokens waiting. Those of the start have the serial numbers from 1. */
const NETS: Record<string, string> = {
  'join of two places': `
    place left: Job = N ${JOB}
    place right: Job
    transition arrive: -> ${PARTNER} right; rate 1
    transition join: <a> left + <b> right -> <a> left; immediate; when a.key = b.key`,
  'join of a place with itself': `
    place parts: Job = N ${JOB}
    transition arrive: -> ${PARTNER} parts; rate 1
    transition join: <a> parts + <b> parts -> <a> parts; immediate; when a.key = b.key`,
  'guard on a field': `
    place q: Job = N <Job(gold: false)> + <Job(gold: true)>
    transition serve: <a> q -> <a> q; rate 1; when a.gold`,
  'random order': `
    place q: Job = N ${JOB}; order random
    transition serve: <a> q -> <a> q; rate 1`,
  'order by a field': `
    place q: Job = N ${JOB}; order by size
    transition serve: <a> q -> <a with size: a.size + draw(uniform(0, 1))> q; delay det(1)`,
  'a time-out for each token': `
    place q: Job = N ${JOB}
    transition serve: <a> q -> <a> q; rate N
    transition giveUp: <a> q -> <a> q; delay uniform(0, 2); servers inf`,
  'processor sharing': `
    place q: Job = N ${JOB}
    transition serve: <a> q -> ${JOB} q; delay det(a.size); servers inf; speed 1 / #q`,
};

function nanoseconds(text: string, waiting: number) {
  const head = `param N = ${waiting}\nrecord Job = {key: int, gold: bool, size: real}\nvar a, b: Job`;
  const model = withSlots(compile(parseSpn(head + text)));
  const [kernel, run] = [kernelFor(model, NO_PROBE), startRun(model, NO_PROBE, randomStream(1, 0))];
  const advance = (firings: number) => {
    for (let done = 0; done < firings; done += 10_000) kernel.advance(run, 10_000);
  };
  advance(FIRINGS / 2);
  const { seconds } = medianRun(3, () => {
    const [start, before] = [process.cpuUsage(), run.firings];
    advance(FIRINGS);
    return { seconds: process.cpuUsage(start).user / 1e6 / (run.firings - before) };
  });
  return 1e9 * seconds;
}

jobLine();
printTable([
  ['ns a firing', '100 waiting', '100,000 waiting', 'ratio', 'target'],
  ...Object.entries(NETS).map(([name, text]) => {
    const [short, long] = [SHORT, LONG].map((waiting) => nanoseconds(text, waiting));
    return [name, short, long, long / short, name.startsWith('join') ? 'at most 3' : ''];
  }),
]);
