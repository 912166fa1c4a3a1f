import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { settingsOf } from '../experiments/settings';
import { speak } from '../net/errors';
import { asSentence } from '../net/words';
import { POINT_SCHEMAS, REPORT } from '../options/experiments';
import { SCHEMAS } from '../options/jobs';
import { optionsWhere, type Option, type Options } from '../options/schema';
import { defaultText } from '../options/text';
import { flagsOf, usageOf } from './command';
import { NET_FLAGS } from './flags';
import { COMMANDS } from './program';
import { terminalVocabulary } from './vocabulary';

const PAGE = 'docs/options.md';
const code = (text) => `\`${text}\``;
const quoteFlags = (text) => text.replace(/--[a-z-]+/g, code);
const table = (...rows: string[][]) =>
  [rows[0], rows[0].map(() => '-'), ...rows.slice(1)]
    .map((row) => `|${row.map((cell) => cell.replaceAll('|', '\\|')).join('|')}|`)
    .join('\n');

function meaning(
  { help, more, alias, once, type, required, needs = [], matters = [] }: Option,
  key: string,
  isFlag: boolean,
) {
  const conditions = [...needs, ...matters].map((each) => each.describe());
  return [
    quoteFlags(asSentence(help)).replace(/[<*]/g, '\\$&'),
    type.choices && `One of ${Object.keys(type.choices).map(code).join(', ')}.`,
    more,
    required && 'Required.',
    isFlag && type.repeatable && !once && 'Repeatable.',
    conditions.length > 0 && `Only ${quoteFlags(conditions.join(', and '))}.`,
    isFlag && alias && `The library also calls it ${code(key)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function optionTable(options: Options, isFlag = true) {
  const rows = Object.entries(options).map(([key, option]) => [
    code(isFlag ? usageOf(key, option) : key),
    quoteFlags(defaultText(option) ?? ''),
    meaning(option, key, isFlag),
  ]);
  return rows.length > 0 && table([isFlag ? 'Option' : 'Key', 'Default', 'Meaning'], ...rows);
}

function commandSection(command) {
  const flags = flagsOf(command);
  speak(terminalVocabulary(flags));
  const onANet = Object.entries(NET_FLAGS).every(([key, option]) => flags[key] === option);
  const hasPoints = 'run' in flags;
  const own = optionsWhere(flags, (_, key) => !(onANet && key in NET_FLAGS) && !(hasPoints && key in command.inner));
  const others = [
    onANet && 'those of [every command on a net](#every-command-on-a-net)',
    hasPoints && 'those of [`solve`](#solve), [`simulate`](#simulate) or [`bounds`](#bounds) that bear on the measures',
  ].filter(Boolean);
  const inputs = optionTable(
    optionsWhere(command.schema.options, (_, key) => !(key in flags) || flags[key] !== command.schema.options[key]),
    false,
  );
  return [
    `## ${command.name}`,
    `    ${['sojourn', command.name, ...Object.keys(command.arguments ?? {})].join(' ')}`,
    asSentence(command.description) + (others.length > 0 ? ` Its options include ${others.join(', and ')}.` : ''),
    optionTable(own),
    inputs && 'Only in the library:',
    inputs,
  ];
}

test('the reference is current; vitest run src/cli/reference --update writes it', async () => {
  const parts = [
    '# Options',
    'This page is made from the schemas in `src/options`, by `npx vitest run src/cli/reference --update`. In the\n' +
      '[library](library.md) an option is spelt in camel case, as `maxStates` for `--max-states`.',
    '## Every command on a net',
    optionTable(NET_FLAGS),
    ...COMMANDS.flatMap(commandSection),
    '## Jobs without a command',
    '`reach` takes `method` and `maxStates` as [`states`](#states) does, and a `condition`. `report` gives the HTML of an experiment:',
    optionTable(REPORT.options, false),
    '## Settings that a sweep can vary',
    table(
      ['With `--run`', '`--vary` takes'],
      ...['solve', 'simulate'].map((run) => [code(run), [...settingsOf(run).keys()].map(code).join(', ')]),
    ),
  ];
  const text = await format(parts.filter(Boolean).join('\n\n'), { ...(await resolveConfig(PAGE)), parser: 'markdown' });
  await expect(text).toMatchFileSnapshot(`../../${PAGE}`);
});

test("no two of a command's options share a key", () => {
  for (const { name, schema, shared } of COMMANDS) {
    const keys = [
      optionsWhere(schema.options, ({ libraryOnly }) => !libraryOnly),
      schema.terminal ?? {},
      shared,
    ].flatMap(Object.keys);
    expect(keys, name).toEqual([...new Set(keys)]);
  }
  // An experiment would take such a key for its own, and not pass it to its points.
  const atPoints = Object.values(POINT_SCHEMAS).flatMap(({ options }) => Object.keys(options));
  for (const job of ['sweep', 'goal', 'sensitivity'])
    expect(atPoints.filter((key) => key in SCHEMAS[job].options)).toEqual([]);
});
