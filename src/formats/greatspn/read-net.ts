import { InputError } from '../../net/errors';
import { quoteName } from '../../net/expression/tokens';
import { parseNumber } from '../../net/numbers';
import type { Place, Point, Source, Timing, Transition } from '../../net/types';
import { faultAt, type Draft } from '../builder';
import { readDensity } from '../foreign/densities';
import { ForeignBuilder, within } from '../foreign/reading';
import { general, immediate } from '../foreign/timings';
import { translate, type Language } from '../foreign/translate';
import { checkCountOf, checkElementCount } from '../limits';
import { Colours } from './colours';
import { GREATSPN, GRID_UNIT, served, translateMeasure, wholeLanguage } from './language';
import { classDefinition, inEditorWords, readDef, type Definitions } from './read-def';

const INCH = 6 * GRID_UNIT;
const ROTATIONS = [90, 0, 135, 45];

// Numbers that the format uses as marks.
const UNBOUND = -7134;
const IN_DEF_FILE = -510;
const GENERAL = 127;
const FIRST_COLOURED_MARKING = -10_001;
const FIRST_PARAMETER_WEIGHT = 20_000;

/** A GreatSPN .net file. `def` is the text of the .def file beside it. */
export function readGreatSpnNet(text: string, options: { def?: string } = {}): Draft {
  return new NetReader(text, options.def === undefined ? undefined : readDef(options.def)).read();
}

/** One line of the file, split at its spaces. */
class Row {
  readonly fields: string[];

  constructor(
    text: string,
    readonly line: number,
  ) {
    this.fields = text.trim().split(/\s+/);
  }

  /** Without the tags for composition that may follow it. */
  get name(): string {
    return this.fields[0].split('|')[0];
  }

  number(index: number): number {
    const text = this.fields.at(index) ?? 'nothing';
    const value = parseNumber(text);
    if (Number.isFinite(value)) return value;
    const advice = /\d,\d/.test(text) ? '; write decimals with a point' : '';
    this.fail(`expected a number as item ${index + 1}, found ${text}${advice}`);
  }

  count(index: number): number {
    const value = this.number(index);
    if (!Number.isSafeInteger(value) || value < 0) this.fail(`expected a count as item ${index + 1}, found ${value}`);
    return value;
  }

  point(index: number): Point {
    const [x, y] = [index, index + 1].map((at) => parseNumber(this.fields.at(at)?.replace(',', '.') ?? '') * INCH || 0);
    return { x, y };
  }

  /** What follows the list of layers that starts at `index` and ends with 0, and the position after that. */
  inscription(index: number): string {
    const end = this.fields.indexOf('0', index);
    return end < 0 ? '' : this.fields.slice(end + 3).join(' ');
  }

  fail(message: string): never {
    throw faultAt(this, message);
  }
}

class NetReader {
  private readonly builder = new ForeignBuilder();
  private readonly lines: string[];
  private at: number;
  private markingParameters: string[] = [];
  private rateParameters: string[] = [];
  private priorities: number[] = [];
  private readonly isInteger = (name: string): boolean => this.markingParameters.includes(name);
  private readonly whole = wholeLanguage(this.isInteger);
  private readonly colours = new Colours(this.builder, true);

  constructor(
    text: string,
    private readonly definitions: Definitions | undefined,
  ) {
    // A node takes a line, and so does an arc with each of its bends.
    checkCountOf(/\r\n?|\n/g, text, 5);
    this.lines = text.split(/\r\n?|\n/);
    this.at = this.lines.findIndex((line) => line.trim() === '|') + 1;
    const comment = this.lines.slice(0, Math.max(0, this.at - 1)).join('\n');
    this.builder.net.description = comment.replace('|0|', '').trim();
  }

  read(): Draft {
    const { builder, definitions } = this;
    const header = this.next();
    if (header.fields[0] !== 'f') header.fail('expected the line of counts, which begins with "f"');
    within(header, 'the line of counts', () =>
      checkElementCount([1, 2, 3, 4].reduce((sum, at) => sum + header.count(at), 0)),
    );
    this.markingParameters = this.rows(header.count(1), (row) => this.parameter(row));
    const places = this.rows(header.count(2), (row) => row);
    this.rateParameters = this.rows(header.count(3), (row) => this.parameter(row));
    if (definitions) within(header, 'the .def file', () => this.classes(definitions, header));
    places.forEach((row, index) => within(row, `place ${quoteName(row.name)}`, () => this.place(row, index + 1)));
    this.priorities = this.rows(header.count(5), (row) => row.count(3));
    this.rows(header.count(4), (row, index) =>
      within(row, `transition ${quoteName(row.name)}`, () => this.transition(row, index + 1)),
    );
    if (this.lines.slice(this.at).some((line) => /^\s*\S+\s+-?[\d.]\S*(\s+-?\d+){4}\s/.test(line))) {
      this.next().fail(`there are more than the ${header.count(4)} transitions that line ${header.line} counts`);
    }
    for (const { name, text } of definitions?.results ?? [])
      builder.measureIfSound(name, () => translateMeasure(text, GREATSPN));
    if (!definitions) builder.warn('there was no .def file, so any measures in it are missing', undefined, 'dropped');
    return builder.finish();
  }

  private next(): Row {
    while (this.lines.at(this.at)?.trim() === '') this.at++;
    if (this.at < this.lines.length) return new Row(this.lines[this.at], ++this.at);
    throw new InputError({ line: this.lines.length, message: 'the net ends too soon; is the file cut short?' });
  }

  private rows<Item>(count: number, read: (row: Row, index: number) => Item): Item[] {
    const items: Item[] = [];
    while (items.length < count) items.push(read(this.next(), items.length));
    return items;
  }

  private parameter(row: Row): string {
    const value = row.number(1) === UNBOUND ? '' : String(row.number(1));
    return this.builder.parameter({ name: row.name, value }, row).name;
  }

  /** A negative value counts into a list of parameters. */
  private valueIn(row: Row, parameters: string[]): Source {
    const value = row.number(1);
    if (value >= 0) return translate(row.fields[1], GREATSPN);
    const parameter = Number.isInteger(value) && parameters.at(-value - 1);
    return parameter ? quoteName(parameter) : row.fail(`there is no parameter ${-value}`);
  }

  private classes(definitions: Definitions, header: Row): void {
    for (const { name, kind, text } of definitions.colours) {
      const definition = kind === 'c' ? classDefinition(name, definitions) : undefined;
      if (definition !== undefined) this.colours.addClass(name, definition, header);
      else if (kind === 'f') this.colours.constants.set(name, inEditorWords(text));
    }
  }

  private place(row: Row, number: number): void {
    const [{ name }, domain] = [row, row.inscription(6)];
    if (domain !== '' && !this.definitions)
      row.fail('its colours are in the .def file, which must be opened together with this one');
    const place =
      domain === ''
        ? this.builder.place({ name, tokens: this.valueIn(row, this.markingParameters) }, row)
        : this.colours.addPlace(name, domain, this.colouredMarking(row, domain.split(',').length), this.whole, row);
    this.builder.node(place, `place ${number}`, row.point(2));
  }

  private colouredMarking(row: Row, arity: number): string | undefined {
    if (row.number(1) === 0) return undefined;
    const index = FIRST_COLOURED_MARKING - row.number(1);
    const marking = index >= 0 ? this.definitions?.colours.at(index) : undefined;
    return marking?.kind === 'm' ? inEditorWords(marking.text, arity) : row.fail('its marking is not in the .def file');
  }

  private expression(text: string, language: Language): Source {
    const extended = this.colours.extend(language);
    return translate(extended === language ? text : inEditorWords(text), extended);
  }

  private transition(row: Row, number: number): void {
    const { builder } = this;
    const key = `transition ${number}`;
    const delay = this.delayText(row, number);
    const transition = builder.untimed(row.name, row);
    builder.node(transition, key, row.point(6), ROTATIONS.at(row.count(5)));
    for (const kind of ['input', 'output', 'inhibitor']) {
      this.rows(kind === 'input' ? row.count(4) : this.next().count(0), (arc) => {
        const place = `place ${arc.count(1)}`;
        const fromTransition = this.rows(arc.count(2), (bend) => bend.point(0));
        const bends = kind === 'output' ? fromTransition : fromTransition.reverse();
        const [from, to] = kind === 'output' ? [key, place] : [place, key];
        const weight = this.weight(arc, builder.ends(from, to, arc).place);
        builder.connect({ from, to, inhibits: kind === 'inhibitor', weight, bends }, arc);
      });
    }
    // Only the arcs tell the classes of its variables.
    transition.timing = this.timing(row, delay, transition);
    const guard = this.expression(row.inscription(12).replace(/^\[(.*)\]$/, '$1') || '1', this.whole);
    if (guard !== '1') transition.guard = guard;
    this.colours.limit(transition);
  }

  private weight(arc: Row, place: Place): Source {
    const [text, arity] = [arc.inscription(3), this.colours.arity(place)];
    if (arity > 0) return this.colours.weight(inEditorWords(text, arity), place, this.whole);
    if (text !== '') return this.expression(text, this.whole);
    // The sign only says that the arc is drawn broken.
    const weight = Math.abs(arc.number(0));
    const parameter = this.markingParameters[weight - FIRST_PARAMETER_WEIGHT] as string | undefined;
    return parameter === undefined ? String(weight) : quoteName(parameter);
  }

  private timing(row: Row, text: string | undefined, owner: Transition): Timing {
    const [servers, kind] = [row.number(2), row.count(3)];
    if (kind === GENERAL && this.priorities.length < GENERAL) {
      if (text !== undefined) return readDensity(text, GREATSPN, this.builder, owner);
      return general('det', [this.valueIn(row, this.rateParameters)]);
    }
    const value = text === undefined ? this.valueIn(row, this.rateParameters) : this.expression(text, GREATSPN);
    if (kind > 0) {
      const priority = this.priorities.at(kind - 1) ?? row.fail(`there is no priority group ${kind}`);
      return immediate(value, priority);
    }
    if (servers < 0) row.fail('a load-dependent transition is not supported; write its rate as an expression');
    return served(value, servers === 0 ? 'inf' : String(servers), this.isInteger, this.builder, owner);
  }

  /** The expression, when the row only refers to it. */
  private delayText(row: Row, number: number): string | undefined {
    if (row.fields[1] === '*') return this.next().fields.join(' ');
    if (row.number(1) !== IN_DEF_FILE) return undefined;
    const missing = this.definitions ? `which has no entry |${number}` : 'which must be opened together with this one';
    return this.definitions?.delays.get(number) ?? row.fail(`its delay is in the .def file, ${missing}`);
  }
}
