// What a firing costs in nets whose transitions share places. `npm run bench -- fleet [baseline kinds]` runs the chosen
// parts. All times are the processor's, for the whole command on one thread.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { measure, printTable, programIn, sojourn } from './measure';

const FLEET = fileURLToPath(new URL('baseline/fleet.spn', import.meta.url));
const SIZES = [20, 200, 2000];

const seconds = (file: string, size: number, firings: number) =>
  sojourn('simulate', file, '--set', `N=${size}`, '--stop', 'firings', '--firings', firings, '--workers', 1)
    .processorSeconds;

/** A short run and a long one tell the cost of a further firing from that of the start and the checks. */
function costs(file: string, size: number, firings: number) {
  const [short, long] = [firings / 4, firings].map((count) => seconds(file, size, count));
  const each = (long - short) / (0.75 * firings);
  return { whole: long / firings, each, start: long - each * firings };
}

function baseline() {
  const firings = 2e8;
  const rows = SIZES.map((size) => {
    const inC = measure(programIn('events.c'), ['fleet', size, firings]).processorSeconds / firings;
    const { whole, each, start } = costs(FLEET, size, firings);
    return [size, 1e9 * inC, 1e9 * each, start, inC / each, inC / whole];
  });
  printTable([
    ['fleet, N', 'C, ns a firing', 'ours', 'start and checks, s', "share of C's speed", 'with the start'],
    ...rows,
  ]);
}

const units = (
  fail: string,
  start: string,
  mend: string,
  more = 'measure down = E{#waiting + #mending}',
) => `param N = 20
colour Unit = 1..N
var u: Unit
place up: Unit = <all>
place waiting: Unit
place mending: Unit
place crews = N / 20
transition fail: <u> up -> <u> waiting; ${fail}
transition start: <u> waiting + crews -> <u> mending; ${start}
transition mend: <u> mending -> <u> up + crews; ${mend}
${more}`;

const KINDS = {
  exponential: units('rate 0.01', 'immediate', 'rate 0.3'),
  'default measures': units('rate 0.01', 'rate 10', 'rate 0.3', ''),
  'half of the units wait': units('delay weibull(1.5, 30)', 'immediate; weight u', 'delay gamma(2, 0.7)'),
  'a shared inhibitor': units(
    'delay uniform(50, 150)',
    'immediate; inhibit night',
    'delay det(3)',
    'place night\ntransition dusk: -> night; inhibit night\ntransition dawn: night ->\nmeasure down = E{#waiting}',
  ),
  'rates and guards read totals': units(
    'rate 0.01',
    'immediate; when #waiting > 1',
    'rate 0.1 * N / (#mending + N / 20)',
  ),
  'modules, two resources': `module Server(mttf = 100)
  port crew = 1
  port van = 1
  place up = 1
  place waiting
  place mending
  transition fail: up -> waiting; delay weibull(2, mttf)
  transition start: waiting + crew + van -> mending; immediate
  transition mend: mending -> up + crew + van; rate 0.3
end
param N = 20
place crews = N / 10
place vans = N / 20
instance web[1..N] = Server(); crew = crews; van = vans
measure idle = E{#crews}`,
};

function kinds() {
  const folder = mkdtempSync(join(tmpdir(), 'sojourn-'));
  const file = join(folder, 'net.spn');
  const rows = Object.entries(KINDS).map(([name, text]) => {
    writeFileSync(file, text);
    const found = [20, 100, 1000].map((size) => costs(file, size, 6e7));
    return [name, ...found.map(({ each }) => 1e9 * each), ...found.map(({ start }) => start)];
  });
  rmSync(folder, { recursive: true });
  printTable([['', 'ns a firing, N = 20', '100', '1,000', 'start and checks, s, N = 20', '100', '1,000'], ...rows]);
}

const chosen = process.argv.slice(2);
for (const [name, part] of Object.entries({ baseline, kinds }))
  if (chosen.length === 0 || chosen.includes(name)) part();
