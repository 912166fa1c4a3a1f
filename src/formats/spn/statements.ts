import { factId } from '../../net/elements';
import { mistake, quoteName, type Token } from '../../net/expression/tokens';
import type { ColourDeclaration, Commented, Id, Source } from '../../net/types';
import type { NetBuilder, Origin } from '../builder';
import { readCaveat } from './caveat';
import { DrawingReader, type NodeKind } from './drawing';
import { readExperiment } from './experiment';
import type { Line, Located } from './line';
import { readInstance } from './modules';
import { readTransition } from './transition';

/** What a statement's comment belongs to: what it made, or a key of the net's `comments`. */
export type Owner = Commented | string;

/** Statements come in any order, so arcs wait for all nodes, and the drawing for all arcs. */
export type Stage = 'arcs' | 'drawing';

/** Reads the statements of the net, or of one of its modules. */
export class StatementReader {
  readonly drawing: DrawingReader;
  readonly paragraphs: string[] = [];
  private readonly ids = {
    place: new Map<string, Id>(),
    transition: new Map<string, Id>(),
    instance: new Map<string, Id>(),
  };

  /** `count` is told of elements as they are read. */
  constructor(
    readonly builder: NetBuilder,
    private readonly later: (stage: Stage, run: () => void) => void,
    private readonly count: (elements: number) => void,
    private readonly isModule = false,
  ) {
    this.drawing = new DrawingReader(
      builder,
      (kind, name) => this.idOf(kind, name),
      (run) => later('drawing', run),
    );
  }

  param(line: Line): Owner {
    const { name, origin, value, inner: index } = readDefinition(line, 'parameter', '[]');
    const parameter = this.builder.parameter(
      {
        name,
        ...(index && { index: index.source }),
        value: value.source,
        ...(this.isModule && !index && { local: true }),
      },
      origin,
    );
    if (index) this.builder.fieldAt(parameter.id, 'index', index.origin);
    this.builder.fieldAt(parameter.id, 'value', value.origin);
    return parameter;
  }

  define(line: Line): Owner {
    const { name, origin, value, inner } = readDefinition(line, 'define', '()');
    const define = this.builder.define(
      { name, ...(inner && { arguments: inner.source }), expression: value.source },
      origin,
    );
    if (inner) this.builder.fieldAt(define.id, 'arguments', inner.origin);
    this.builder.fieldAt(define.id, 'expression', value.origin);
    return define;
  }

  schedule(line: Line): Owner {
    const { origin } = line;
    const schedule = this.builder.schedule({ name: line.name('the name of the schedule').text, steps: [] }, origin);
    const field = (key: string, ...enders: string[]): Source => {
      const value = line.expression(...enders);
      this.builder.fieldAt(schedule.id, key, value.origin);
      return value.source;
    };
    line.expect('=');
    do {
      const from = field(`from.${schedule.steps.length}`, ':', ',');
      line.expect(':', '":" and the value from that time on, as in 0: 1, 8: 0.5');
      schedule.steps.push({ from, value: field(`value.${schedule.steps.length}`, ',') });
    } while (line.take(','));
    if (line.nextClause()) schedule.every = field(line.keyword(['every'], '"every"'));
    return schedule;
  }

  colour(line: Line): Owner {
    return this.declareColour('class', readDefinition(line, 'colour class'));
  }

  subclass(line: Line): Owner {
    return this.declareColour('subclass', readDefinition(line, 'subclass'));
  }

  record(line: Line): Owner {
    return this.declareColour('record', readDefinition(line, 'record'));
  }

  var(line: Line): Owner {
    const names = line.list(() => ({ origin: line.origin, name: line.name('the name of the variable').text }));
    line.expect(':', '":" and the class or the record of the variable');
    const value = line.expression();
    return names.map((each) => this.declareColour('variable', { ...each, value }))[0];
  }

  private declareColour(kind: ColourDeclaration['kind'], { name, origin, value }: Definition): Owner {
    const declaration = this.builder.colour({ kind, name, definition: value.source });
    this.builder.fieldAt(declaration.id, 'name', origin);
    this.builder.fieldAt(declaration.id, 'definition', value.origin);
    return declaration;
  }

  fact(line: Line): Owner {
    return factId((this.builder.net.facts ??= []).push(line.expression().source) - 1);
  }

  measure(line: Line): Owner {
    const { name, origin, value } = readDefinition(line, 'measure');
    const measure = this.builder.measure({ name, expression: value.source }, origin);
    this.builder.fieldAt(measure.id, 'expression', value.origin);
    while (line.nextClause() && line.takeKeyword('caveat')) (measure.caveats ??= []).push(readCaveat(line));
    if (line.next.kind !== 'end') throw line.unexpected('the end of the line, since each statement has its own');
    return measure;
  }

  port(line: Line): Owner {
    if (!this.isModule) throw mistake('a port stands in a module, between "module" and "end"', line.next);
    return this.place(line, true);
  }

  instance(line: Line): Owner {
    const { builder } = this;
    const { instance, bindings } = readInstance(line, builder);
    this.declare('instance', instance);
    this.count(bindings.length);
    this.later('arcs', () => {
      for (const { port, origin, place, index } of bindings) {
        const ends = { instance: instance.id, port, place: this.idOf('place', place) };
        const { id } = builder.binding({ ...ends, ...(index && { index: index.source }) }, origin);
        if (index) builder.fieldAt(id, 'index', index.origin);
      }
    });
    return instance;
  }

  place(line: Line, port = false): Owner {
    const { origin } = line;
    const name = line.name('the name of the place').text;
    const row = line.index();
    const domain = line.take(':') ? line.expression('=') : undefined;
    const place = this.builder.place(
      {
        name,
        ...(port && { port }),
        ...(row && { row: row.source }),
        ...(domain && { domain: domain.source }),
        tokens: '0',
      },
      origin,
    );
    if (row) this.builder.fieldAt(place.id, 'row', row.origin);
    if (domain) this.builder.fieldAt(place.id, 'domain', domain.origin);
    const field = (key: 'tokens' | 'capacity' | 'order'): void => {
      const value = line.expression();
      place[key] = value.source;
      this.builder.fieldAt(place.id, key, value.origin);
    };
    this.declare('place', place);
    if (line.take('=')) field('tokens');
    while (line.nextClause()) {
      const open = (['capacity', 'order'] as const).filter((key) => place[key] === undefined);
      if (line.takeKeyword('caveat')) (place.caveats ??= []).push(readCaveat(line));
      else if (open.length > 0) field(line.keyword(open, open.map((key) => `"${key}"`).join(' or ')));
      else throw line.unexpected('the end of the line, since each statement has its own');
    }
    return place;
  }

  transition(line: Line): Owner {
    const { builder } = this;
    const { origin } = line;
    const name = line.name('the name of the transition').text;
    line.expect(':');
    const { arcs, origins, impliedImmediate, ...fields } = readTransition(line);
    const transition = builder.transition({ name, ...fields }, origin);
    const { id } = transition;
    this.declare('transition', transition);
    this.count(new Set(arcs.map(({ kind, bag, place }) => `${kind} ${bag} ${place.text}`)).size);
    for (const [key, at] of origins) builder.fieldAt(id, key, at);
    if (impliedImmediate) builder.warn('taken as immediate for having a weight or a priority', quoteName(name));
    this.later('arcs', () => {
      for (const { place, weight, index, ...rest } of arcs) {
        const arc = builder.arc({
          ...rest,
          place: this.idOf('place', place),
          transition: id,
          weight: weight.source,
          index: index?.source,
        });
        if (index) builder.fieldAt(arc.id, 'index', index.origin);
        builder.fieldAt(arc.id, 'weight', weight.origin);
      }
    });
    return transition;
  }

  title(line: Line): Owner {
    this.builder.net.name = line.name('the title, in double quotes').text;
    return 'title';
  }

  description(line: Line): Owner {
    return `description ${this.paragraphs.push(line.name('the description, in double quotes').text) - 1}`;
  }

  caveat(line: Line): Owner {
    return `caveat ${(this.builder.net.caveats ??= []).push(readCaveat(line)) - 1}`;
  }

  experiment(line: Line): Owner {
    const experiment = readExperiment(line);
    (this.builder.net.experiments ??= []).push(experiment);
    return experiment;
  }

  /** Of two with one name the first counts, and the check of the net reports the second. */
  private declare(kind: NodeKind, { id, name }: { id: Id; name: string }): void {
    this.count(1);
    if (!this.ids[kind].has(name)) this.ids[kind].set(name, id);
  }

  private idOf(kind: NodeKind, name: Token): Id {
    const id = this.ids[kind].get(name.text);
    if (id === undefined) throw mistake(`there is no ${kind} named ${quoteName(name.text)}`, name);
    return id;
  }
}

interface Definition {
  name: string;
  origin: Origin;
  /** In the brackets after the name. */
  inner?: Located;
  value: Located;
}

function readDefinition(line: Line, kind: string, brackets?: '[]' | '()'): Definition {
  const { origin } = line;
  const name = line.name(`the name of the ${kind}`).text;
  let inner: Located | undefined;
  if (brackets && line.take(brackets[0])) {
    if (brackets === '[]' || !line.sees(')')) inner = line.expression(brackets[1]);
    line.expect(brackets[1]);
  }
  line.expect('=');
  return { name, origin, inner, value: line.expression() };
}
