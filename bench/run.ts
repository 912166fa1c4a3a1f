// `npm run bench -- NAME [ARGUMENTS]` runs bench/NAME.bench.ts. Benchmarks print figures, and are not tests.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';

const SUFFIX = '.bench.ts';
const names = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const [name = 'headline'] = process.argv.splice(2, 1);

if (names.includes(name)) {
  console.log(`${name}: Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}\n`);
  await import(`./${name}${SUFFIX}`);
} else {
  console.error(`There is no benchmark named ${name}. There are: ${names.join(', ')}`);
  process.exitCode = 2;
}
