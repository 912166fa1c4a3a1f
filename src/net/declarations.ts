import { Palette } from './colours/palette';
import { referencesOf } from './colours/references';
import { outlinesOf, withoutFields } from './records/declared';
import { Records } from './records/records';
import { refuseData } from './records/values';
import { inOrder, type Dependent } from './dependencies';
import { hasCode, unlessInvalid, type Span } from './errors';
import { colourAt, OF_MODULE } from './expansion/literals';
import { Expander } from './expansion/expander';
import { constantOf, type TimeLeaf } from './expression/formula';
import { parseExpression } from './expression/parse';
import { leavesOf, mapLeaves } from './expression/resolve';
import type { Reference, Syntax, SyntaxLeaf } from './expression/syntax';
import { mistake, quoteName } from './expression/tokens';
import { remembered } from './groups';
import { deferred, Library, type Values } from './modules/library';
import { Members } from './modules/members';
import { namesNeeded, namesInModules, variablesBefore } from './modules/needs';
import { fixedValue, formulaOf, numeral, type Expression, type ParameterLeaf } from './typed/expression';
import type { Module, Net, Parameter, Schedule, Source } from './types';

interface Step extends Dependent {
  declare: () => void;
}

/** For the declarations of an instance. */
interface Within {
  outer: Declarations;
  module: Module;
  values: Values;
}

/** In place of a value that waits for the result of a module, or whose mistake is told at an instance. */
const NOT_YET = 'is not known yet';

/** A net's parameters, tables, defines and colours, which may use each other in any order. Each method throws an InputError with the span of the mistake. */
export class Declarations {
  readonly palette: Palette;
  readonly records: Records;
  readonly expander: Expander;
  readonly members: Members<Declarations>;
  readonly library: Library<Declarations>;
  /** Of an instance: the net's. */
  readonly outer?: Declarations;
  /** The net's, and then those of instances as they come to be read. A formula reads them by index. */
  readonly schedules: { schedule: Schedule; declarations: Declarations }[];
  /** A parameter's value, or why it has none. */
  private readonly parameters = new Map<string, ParameterLeaf | string>();
  private readonly scheduleIndex = new Map<Schedule, number>();
  private places?: Set<string>;

  constructor(
    readonly net: Net,
    readonly within?: Within,
  ) {
    const { parameters, colours = [], defines = [] } = net;
    const outer = (this.outer = within?.outer);
    this.library =
      outer?.library ??
      new Library(net, (module, values) => new Declarations(module.body, { outer: this, module, values }));
    this.members = new Members<Declarations>(net, this, this.library);
    this.schedules = outer?.schedules ?? (net.schedules ?? []).map((schedule) => ({ schedule, declarations: this }));
    if (!outer) net.schedules?.forEach((schedule, at) => this.scheduleIndex.set(schedule, at));
    const around = within && {
      palettes: [within.outer.palette],
      hidden: new Set([...parameters, ...colours, ...defines, ...(net.schedules ?? [])].map(({ name }) => name)),
      firstVariable: variablesBefore(within.outer.net, within.module),
    };
    const expand = (syntax: Syntax, at: Span): Syntax => this.expander.expand(syntax, at);
    const palette = (this.palette = new Palette(colours, (leaf) => this.parameter(leaf).formula, expand, around));
    const records = (this.records = new Records(net, palette, outer?.records));
    const expander = (this.expander = new Expander(
      net,
      {
        palette,
        records,
        isParameter: (name) => typeof this.parameters.get(name) === 'object',
        formulaOf: (syntax) => (outer ? this.valueOf(syntax, true).formula : formulaOf(this.fixed(syntax))),
        settled: (use) => this.settled(use),
        members: () => this.members,
        isOfModule: (name) => namesInModules(this.library.net).has(name),
      },
      outer?.expander,
    ));
    for (const { name, index } of parameters)
      if (index === undefined) this.parameters.set(name, 'is defined in a circle');
    const step = (name: string, references: Reference[], declare: () => void): Step => ({
      name,
      needs: namesNeeded(withoutFields(net, references), net, outer ? undefined : net),
      declare,
    });
    // Classes come first, since the names of their colours are not traced to them.
    const { ordered, circular } = inOrder([
      ...colours.flatMap((each) =>
        each.kind === 'variable'
          ? []
          : step(each.name, referencesOf(each.kind, each.definition), () =>
              (each.kind === 'record' ? records : palette).declare(each),
            ),
      ),
      ...parameters.map((each) => {
        const { name, index, value } = each;
        if (within?.values.has(name))
          return step(name, [], () => this.parameters.set(name, within.values.get(name) ?? NOT_YET));
        if (index === undefined) {
          const references = referencesOf('parameter', value).filter(
            (used) => used.name !== name || !outer?.expander.declares(name),
          );
          return step(name, references, () => this.parameters.set(name, this.parameterValue(each)));
        }
        const inEntries = referencesOf('table', value).filter((used) => used.name !== name);
        return step(name, [...referencesOf('index', index), ...inEntries], () => expander.declareTable(each));
      }),
      ...defines.map((each) => {
        const { name, arguments: signature = '', expression } = each;
        const references = [...referencesOf('signature', signature), ...referencesOf('define', expression, signature)];
        return step(name, references, () => expander.declareDefine(each));
      }),
    ]);
    for (const { declare } of ordered) declare();
    for (const [{ name }, circle] of circular) expander.declareCircular(name, circle);
    for (const each of colours) if (each.kind === 'variable') palette.declare(each);
    if (!outer) this.library.isReady = true;
  }

  /** Whether it is the name of a parameter that is no table. */
  has(name: string): boolean {
    return this.parameters.has(name);
  }

  constant(source: Source): number {
    return fixedValue(this.fixed(this.expander.parse(source))) ?? NaN;
  }

  /** An expression of numbers and parameters. */
  fixed(syntax: Syntax): Expression {
    return mapLeaves(syntax, (leaf: SyntaxLeaf) => this.parameter(leaf));
  }

  /**
   * A value for an instance. One that is just a parameter of the net keeps its name. Any other is a number from then
   * on, so the parameters that it reads have shaped the flat net.
   */
  valueOf(syntax: Syntax, isComputed = false): ParameterLeaf {
    // A colour is passed as its number.
    const value = mapLeaves(syntax, (leaf: SyntaxLeaf, comparand): Expression => {
      const colour =
        leaf.kind === 'name' && this.palette.owns(leaf) ? constantOf(this.palette.leaf(leaf, comparand)) : undefined;
      return colour === undefined ? this.parameter(leaf) : numeral(colour);
    });
    if (value.kind === 'parameter' && !isComputed) return value;
    for (const leaf of leavesOf(value)) if (leaf.kind === 'parameter') this.expander.shaping.add(leaf.name);
    return { kind: 'parameter', name: OF_MODULE, formula: formulaOf(value) };
  }

  /** The value that a module's parameter has by its own text, in which its name stands for the net's. */
  defaultOf({ name, value }: Parameter): ParameterLeaf {
    const { declared } = this.expander;
    const isHiding = this.outer?.expander.declares(name) && declared.delete(name);
    try {
      return this.valueOf(this.expander.expand(parseExpression(value), { start: 0, end: value.length }));
    } finally {
      if (isHiding) declared.add(name);
    }
  }

  /** The schedule that a name stands for or, for `now`, the time. Whatever else has that name comes first. */
  time(leaf: SyntaxLeaf): TimeLeaf | undefined {
    if (leaf.kind !== 'name' || leaf.shift !== undefined || leaf.within || leaf.indices || leaf.arguments)
      return undefined;
    if (leaf.time ?? leaf.known ?? leaf.path ?? leaf.origins ?? leaf.record) return leaf.time;
    if (this.has(leaf.name) || this.expander.isTable(leaf.name)) return undefined;
    const schedule = this.net.schedules?.find(({ name }) => name === leaf.name);
    const add = (): number => this.schedules.push({ schedule: schedule as Schedule, declarations: this }) - 1;
    if (schedule) return { kind: 'schedule', schedule: remembered(this.scheduleIndex, schedule, add) };
    return leaf.name === 'now' && !this.net.colours?.some(({ name }) => name === 'now') ? { kind: 'now' } : undefined;
  }

  parameter(leaf: SyntaxLeaf): ParameterLeaf {
    if (leaf.kind === 'term') throw mistake(`${leaf.letter}{…} may stand only in a measure, outside other terms`, leaf);
    if (leaf.kind !== 'name') throw mistake('this value cannot depend on the marking', leaf);
    refuseData(leaf);
    if (leaf.shift !== undefined || leaf.within) throw mistake('this value cannot depend on colours', leaf);
    if (leaf.known) return { kind: 'parameter', name: leaf.name, formula: leaf.known.formula };
    if (leaf.origins)
      throw mistake(
        `${leaf.name} is a measure, which only another measure can read; a module that is solved alone gives a value, as in Server().availability`,
        leaf,
      );
    if (leaf.path) throw mistake(`there is no instance named ${quoteName(leaf.path[0].name)}`, leaf.path[0]);
    const value = leaf.time ? undefined : this.parameters.get(leaf.name);
    if (typeof value === 'object') return value;
    const name = quoteName(leaf.name);
    if (value === NOT_YET) throw deferred(name, leaf);
    if (value !== undefined) throw mistake(`parameter ${name} ${value}`, leaf);
    if (this.expander.isTable(leaf.name)) throw mistake(`${name} is a table; read one entry, as in ${name}[…]`, leaf);
    const time = this.time(leaf);
    if (time)
      throw mistake(
        `${name} is ${time.kind === 'now' ? 'the time' : 'a schedule'}, and this value cannot change with time`,
        leaf,
      );
    const { colours, places } = this.net;
    const declared = colours?.find((each) => each.name === leaf.name);
    if (declared) throw mistake(`${name} is a ${declared.kind}, and this value cannot depend on colours`, leaf);
    const hint = (this.places ??= new Set(places.map((each) => each.name))).has(leaf.name)
      ? `; the tokens in that place are #${name}`
      : [...outlinesOf(this.net).values()].some((fields) => fields.has(leaf.name))
        ? `; a field follows its variable, as in j.${name}`
        : '';
    throw mistake(`there is no parameter${colours ? ', variable or colour' : ''} named ${name}${hint}`, leaf);
  }

  private settled(use: Reference): Reference | undefined {
    const bare: Reference = { kind: 'name', name: use.name, start: use.start, end: use.end };
    if (this.has(use.name)) {
      const { name, formula } = this.parameter(bare);
      return { ...bare, name, known: { formula } };
    }
    const [time, colour] = [this.time(bare), this.outer && this.palette.colourNamed(use.name)];
    return time ? { ...bare, time } : colour && colourAt(...colour, use);
  }

  private parameterValue(parameter: Parameter): ParameterLeaf | string {
    const { name, value } = parameter;
    if (this.outer && value === '') return NOT_YET;
    const own = (): ParameterLeaf => ({
      kind: 'parameter',
      name,
      formula: formulaOf(this.fixed(this.expander.parse(value))),
    });
    const leaf = unlessInvalid(
      () => (this.outer ? this.defaultOf(parameter) : own()),
      (error) => (hasCode(error, 'deferred') ? NOT_YET : 'has a mistake'),
    );
    return typeof leaf === 'string' || Number.isFinite(constantOf(leaf.formula)) ? leaf : 'is not a finite number';
  }
}
