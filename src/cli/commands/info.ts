import { whenSolved } from '../../engine/exact/deferred-lazily';
import type { Reading } from '../../formats';
import { questionIn } from '../../formats/questions';
import { isColoured } from '../../net/colours/references';
import { MethodError, unlessInvalid } from '../../net/errors';
import { quoteName } from '../../net/expression/tokens';
import { flatten } from '../../net/modules/flatten';
import { needsUnfolding } from '../../net/modules/site';
import { countOf, formatCount, formatNumber } from '../../net/numbers';
import { parameterValues, settableNames } from '../../net/overrides';
import { Scope } from '../../net/scope';
import { typeNet } from '../../net/typed/typed-net';
import { describeSize, unfoldedSize, type UnfoldedSize } from '../../net/unfolding/size';
import { validate } from '../../net/validate';
import { measureInWords } from '../../reports/measure-words';
import { loadFile } from '../load';
import { printResult } from '../output';
import { tableLines } from '../../reports/render/text';
import { defineCommand } from '../command';
import { NET_FLAGS, type NetFlags } from '../flags';
import { NET_ARGUMENT } from '../net-command';

interface Info extends Omit<Reading, 'net'> {
  name: string;
  places: number;
  transitions: number;
  arcs: number;
  /** A decimal string beyond 2^53. Null, as for a parameter, when it waits for a value. */
  initialTokens: number | string | null;
  /** How many transitions have each kind of timing. */
  timing: { exponential: number; immediate: number; general: number };
  pages: number;
  /** For a coloured net: the size of each class, and what the net unfolds to. Null when it waits for a value. */
  colours?: Record<string, number | null>;
  /** How many instances each module has, with those in others. The counts above are of the net's own drawing. */
  modules?: Record<string, number | null>;
  unfolded?: UnfoldedSize | null;
  /** A table's entries go by names such as `mttf[cpu]`. */
  parameters: Record<string, number | null>;
  /** The expression of each, and what it says in words. */
  measures: Record<string, { expression: string; reading: string }>;
}

export const command = defineCommand({
  name: 'info',
  description: 'check a file, and count what its net has',
  arguments: NET_ARGUMENT,
  schema: { options: {} },
  shared: NET_FLAGS,
  async action({ args: [file], flags }) {
    const info = infoOf(await withResults(await loadOpenQuestions(file, flags)));
    printResult(flags, info, () => describe(info));
  },
});

/** The counts depend neither on the values of parameters nor on how a dialect's numbers are meant. */
async function loadOpenQuestions(file: string, options: NetFlags): Promise<Reading> {
  try {
    return await loadFile(file, options, { mayBeUnbound: true });
  } catch (error) {
    const question = questionIn(error);
    const dialect = NET_FLAGS.dialect.type.read(question?.choices[0].value, '');
    if (question?.option !== 'dialect') throw error;
    const reading = await loadFile(file, { ...options, dialect }, { mayBeUnbound: true });
    return { ...reading, warnings: [...reading.warnings, `other commands will ask: ${question.message}`] };
  }
}

/** A result that cannot be had is shown as a value that is not known. */
async function withResults(reading: Reading): Promise<Reading> {
  try {
    return { ...reading, net: await whenSolved(reading.net) };
  } catch (error) {
    if (!(error instanceof MethodError)) throw error;
    return { ...reading, warnings: [...reading.warnings, error.message] };
  }
}

function infoOf({ net, format, warnings, report }: Reading): Info {
  const scope = new Scope(net);
  const valueOf = parameterValues(net);
  const flat = scope.site && validate(net).length > 0 ? null : ifBound(() => flatten(scope));
  const counts = flat?.places.map(({ drawn, read }) => ifBound(() => read((own) => own.initialTokens(drawn)))) ?? [
    null,
  ];
  const tokens = counts.reduce((sum, count) => sum + BigInt(Math.trunc(count ?? 0)), 0n);
  const classes = (net.colours ?? []).filter(({ kind }) => kind === 'class');
  const timing = { exponential: 0, immediate: 0, general: 0, calendar: 0 };
  for (const transition of net.transitions) timing[transition.timing.kind]++;
  return {
    name: net.name,
    format,
    places: net.places.length,
    transitions: net.transitions.length,
    arcs: net.arcs.length,
    initialTokens: counts.includes(null) ? null : tokens <= 2n ** 53n ? Number(tokens) : String(tokens),
    timing,
    pages: net.pages.length,
    ...(isColoured(net) && {
      colours: Object.fromEntries(classes.map(({ name }) => [name, scope.palette.setNamed(name)?.size ?? null])),
    }),
    ...(net.modules && {
      modules: Object.fromEntries(
        net.modules.map(({ id, name }) => [
          name,
          flat?.instances?.filter(({ module }) => module === id).length ?? null,
        ]),
      ),
    }),
    ...(needsUnfolding(net) && { unfolded: ifBound(() => unfoldedSize(typeNet(net))) }),
    parameters: Object.fromEntries(settableNames(net).map((name) => [name, ifBound(() => valueOf(name))])),
    measures: Object.fromEntries(
      net.measures.map(({ name, expression }) => [
        name,
        { expression, reading: measureInWords(expression, net.defines) },
      ]),
    ),
    warnings,
    report,
  };
}

function ifBound<Value>(find: () => Value): Value | null {
  return unlessInvalid(find, () => null);
}

function describe(info: Info): string[] {
  const kinds = Object.entries(info.timing).flatMap(([kind, count]) =>
    count > 0 ? [`${formatCount(count)} ${kind}`] : [],
  );
  return tableLines([
    ['name', info.name],
    ['format', info.format],
    ['places', formatCount(info.places)],
    ['transitions', formatCount(info.transitions) + (kinds.length > 0 ? ` (${kinds.join(', ')})` : '')],
    ['arcs', formatCount(info.arcs)],
    ['initial tokens', info.initialTokens === null ? '?' : formatCount(info.initialTokens)],
    ...Object.entries(info.colours ?? {}).map(([name, size]) => [
      'colour class',
      `${quoteName(name)}, ${size === null ? '? colours' : countOf(size, 'colour')}`,
    ]),
    ...Object.entries(info.modules ?? {}).map(([name, count]) => [
      'module',
      `${quoteName(name)}, ${count === null ? '? instances' : count === 0 ? 'no instance' : countOf(count, 'instance')}`,
    ]),
    ...(info.unfolded ? [['unfolds to', describeSize(info.unfolded)]] : []),
    ...Object.entries(info.parameters).map(([name, value]) => [
      'parameter',
      `${name.endsWith(']') ? name : quoteName(name)} = ${value === null ? '?' : formatNumber(value, 15)}`,
    ]),
    ...Object.entries(info.measures).flatMap(([name, { expression, reading }]) => [
      ['measure', `${quoteName(name)} = ${expression}`],
      ['', `  ${reading}`],
    ]),
    ...info.warnings.map((warning) => ['warning', warning]),
  ]);
}
