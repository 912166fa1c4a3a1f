import type { GeneralTiming } from '../../net/edit/timing';
import { byId } from '../../net/elements';
import { parseExpression } from '../../net/expression/parse';
import type { Syntax } from '../../net/expression/syntax';
import { isInfinite } from '../../net/quantities';
import { Scope } from '../../net/scope';
import type { Arc, Net, Point, Source, Timing, Transition } from '../../net/types';
import type { Exporter } from '../foreign/export';
import { lowerNet } from '../foreign/lower';
import { withPlainNames } from '../foreign/plain-names';
import { printSyntax } from '../../net/expression/print';
import { RULE_FEATURES } from '../foreign/rules';
import { DELAY_FEATURES, densityTerms, printDensity } from '../foreign/write-density';
import { integerParameters, measureLines, presentValue, speller, bendsOf, layoutOf } from '../foreign/writing';
import type { Findings } from '../report';
import { block, tag, textTag, xmlDocument, type Attributes } from '../xml/write';
import { CENTRES, GRID_UNIT } from './language';
import { GreatSpnPrinter, RESERVED } from './print';

const TOOL = 'GreatSPN';

/** A project with one net and its measures. */
export const GREATSPN_EXPORTER: Exporter = { name: TOOL, features: [...RULE_FEATURES, ...DELAY_FEATURES], write };

function write(original: Net, report: Findings): string {
  const named = withPlainNames(original, RESERVED, report);
  const integers = integerParameters(named);
  // GreatSPN's solvers use one server unless the rate is a number or a real constant.
  const keepsServers = (_: number, rate: Syntax): boolean =>
    rate.kind === 'number' || (rate.kind === 'name' && !integers.has(rate.name));
  const net = lowerNet(named, { guards: 'all', keepsServers, roundsDown: true }, report);
  return xmlDocument(new ProjectWriter(net, integers, report).write());
}

class ProjectWriter {
  private readonly print: GreatSpnPrinter;
  private readonly scope: Scope;

  constructor(
    private readonly net: Net,
    private readonly integers: Set<string>,
    private readonly report: Findings,
  ) {
    this.print = new GreatSpnPrinter(integers);
    this.scope = new Scope(net);
  }

  write(): string[] {
    const { net, print } = this;
    const name = net.name.trim() || 'Net';
    const each = speller(TOOL, net);
    const nodes = [
      ...each(net.places, ({ id, name, tokens }) =>
        tag('place', {
          name,
          marking: tokens === '0' ? undefined : this.integers.has(tokens) ? tokens : this.value(tokens, name),
          ...inGrid(layoutOf(net, id), CENTRES.place),
        }),
      ),
      ...each(net.transitions, (transition) => this.transition(transition)),
      ...this.constants(),
      ...net.pages[0].notes.map((note, index) =>
        textTag('text-box', { name: `__textBox${index}`, ...inGrid(note), width: 16, height: 4 }, note.text),
      ),
    ];
    const formulas = net.measures.flatMap((measure) =>
      measureLines(TOOL, measure, this.report, (syntax) => [
        tag('formula', { comment: measure.name, expr: print.measure(syntax), language: 'PERFORMANCE_INDEX' }),
      ]),
    );
    return block('project', { name, version: 121 }, [
      ...block('gspn', { name }, [
        ...block('nodes', {}, nodes),
        ...block(
          'edges',
          {},
          each(net.arcs, (arc) => this.arc(arc)),
        ),
      ]),
      ...block('measures', { 'gspn-name': name, name: `Measures of ${name}`, 'simplified-UI': 'false' }, [
        tag('assignments', {}),
        // DSPN-Tool. The default solver reads 1 in place of an expression on an arc or in a weight.
        tag('mc4cslta', {}),
        ...block('formulas', {}, [tag('formula', { language: 'ALL' }), ...formulas]),
      ]),
    ]);
  }

  /** The editor hands its solvers 1 in place of a constant or a marking that is an expression. */
  private value(source: Source, owner: string): string {
    return presentValue(source, owner, this.scope, this.report);
  }

  /** In a column to the right of the net. */
  private constants(): string[] {
    const right = Object.values(this.net.pages[0].nodes).reduce((most, { x }) => Math.max(most, x), 0);
    return this.net.parameters.map(({ name, value }, index) => {
      const consttype = this.integers.has(name) ? 'INTEGER' : 'REAL';
      const text = this.value(value, name);
      return tag('constant', { name, consttype, value: text, x: Math.ceil(right / GRID_UNIT) + 5, y: index + 2 });
    });
  }

  private transition({ id, name, timing, guard }: Transition): string {
    const degrees = layoutOf(this.net, id).rotation;
    return tag('transition', {
      name,
      ...this.timing(timing, name),
      guard: guard && this.print.condition(parseExpression(guard)),
      rotation: degrees && (degrees * Math.PI) / 180,
      ...inGrid(layoutOf(this.net, id), timing.kind === 'immediate' ? CENTRES.immediate : CENTRES.timed),
    });
  }

  private timing(timing: Timing, name: string): Attributes {
    const real = (source: Source): string => this.print.real(parseExpression(source));
    // Its solvers take the servers and the priority only as numbers.
    const value = (source: Source): number => this.scope.constant(source);
    switch (timing.kind) {
      case 'immediate':
        return { type: 'IMM', weight: real(timing.weight), priority: value(timing.priority) };
      case 'exponential':
        return {
          type: 'EXP',
          delay: real(timing.rate),
          nservers: isInfinite('servers', timing.servers) ? 'Infinite' : value(timing.servers),
        };
      case 'general':
        return { type: 'GEN', delay: this.density(timing, name, real) };
    }
  }

  private density(timing: GeneralTiming, name: string, real: (source: Source) => string): string {
    if (timing.servers !== '1')
      this.report.warn(`results will differ, since a general delay has one server in ${TOOL}`, { name }, 'behaviour');
    if (timing.memory !== 'enabling')
      this.report.warn(`results will differ, since ${TOOL} has only enabling memory`, { name }, 'behaviour');
    const [a, b] = timing.arguments;
    if (timing.distribution === 'det') return `I[${real(a)}]`;
    if (timing.distribution === 'uniform') return `Uniform[${real(a)}, ${real(b)}]`;
    if (timing.distribution === 'erlang') return `Erlang[${real(b)}, ${real(a)}]`;
    if (timing.distribution === 'pareto') return `Pareto[${real(a)}, ${real(b)}]`;
    const terms = densityTerms(timing, (syntax) => this.scope.constant(printSyntax(syntax)));
    return printDensity(terms, (syntax) => this.print.real(syntax));
  }

  private arc({ id, kind, place, transition, weight }: Arc): string[] {
    const { places, transitions } = this.net;
    const ends = [byId(places).get(place)?.name, byId(transitions).get(transition)?.name];
    const [tail, head] = kind === 'output' ? ends.reverse() : ends;
    const mult = weight === '1' ? undefined : this.print.whole(parseExpression(weight));
    return block(
      'arc',
      { tail, head, kind: kind.toUpperCase(), mult },
      bendsOf(this.net, id).map((bend) => tag('point', inGrid(bend))),
    );
  }
}

function inGrid({ x, y }: Point, less: Point = { x: 0, y: 0 }): Attributes {
  return { x: (x / GRID_UNIT - less.x).toFixed(2), y: (y / GRID_UNIT - less.y).toFixed(2) };
}
