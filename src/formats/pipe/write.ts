import { minus } from '../../drawing/geometry';
import { endsOf } from '../../drawing/routes';
import { claimName } from '../../net/edit/fresh';
import { parseExpression } from '../../net/expression/parse';
import { printSyntax, Unspellable } from '../../net/expression/print';
import { referencesIn, type Syntax } from '../../net/expression/syntax';
import { quoteName } from '../../net/expression/tokens';
import { contains, number, readsMarking, rewrite } from '../../net/expression/trees';
import { modelFieldsOf } from '../../net/fields';
import { isInfinite } from '../../net/quantities';
import type { Arc, Id, Net, Place, Point, Source, Transition } from '../../net/types';
import type { Exporter } from '../foreign/export';
import { keepMeasure } from '../foreign/kept-measures';
import { lowerNet, type Target } from '../foreign/lower';
import { withPlainNames } from '../foreign/plain-names';
import { intensityOf, RULE_FEATURES } from '../foreign/rules';
import { ToolWriter } from '../foreign/tool-writer';
import { plainNumber } from '../foreign/writing';
import type { Findings } from '../report';
import { block, tag, textTag, xmlDocument, type Attributes } from '../xml/write';
import { TO_CENTRE } from './expressions';
import { printForPipe } from './print';

const NOTHING_RESERVED = /^$/;
/** The solver of PIPE 5 ignores `<infiniteServer>` and the weight of an inhibitor. */
const TARGET: Target = { guards: 'none', keepsServers: () => false, roundsDown: true, needsTokens: true };

/** A net for PIPE 5. */
export const PIPE_EXPORTER: Exporter = { name: 'PIPE', features: RULE_FEATURES, write };

function write(original: Net, report: Findings): string {
  const named = withPlainNames(original, NOTHING_RESERVED, report);
  // PIPE has capacities, but would not test one against the other bags of a transition.
  const keepsCapacities = named.transitions.every(({ shares }) => !shares);
  const bare = keepsCapacities ? named.places.map((place) => ({ ...place, capacity: undefined })) : named.places;
  const net = lowerNet({ ...named, places: bare }, TARGET, report);
  const capacities = new Map(keepsCapacities ? named.places.map(({ name, capacity }) => [name, capacity]) : []);
  const places = net.places.map((place) => ({ ...place, capacity: capacities.get(place.name) }));
  return xmlDocument(new PipeWriter({ ...net, places }, report).write());
}

class PipeWriter extends ToolWriter {
  protected readonly tool = 'PIPE';
  /** PIPE's expressions name a place by its id, which may have only letters and digits. */
  private readonly ids = new Map<Id, string>();
  private readonly placeIds: Map<string, string | undefined>;
  /** The parameters that are used only as the whole rate of transitions, as PIPE's named rates are. */
  private readonly namedRates: Set<string>;

  constructor(net: Net, report: Findings) {
    super(net, report);
    const taken = new Set(net.parameters.map(({ name }) => name));
    for (const { id, name } of [...net.places, ...net.transitions])
      this.ids.set(id, claimName(name.replaceAll('_', ''), taken));
    this.placeIds = new Map(net.places.map(({ id, name }) => [name, this.ids.get(id)]));
    this.namedRates = new Set(net.parameters.map(({ name }) => name));
    for (const { key, quantity, source } of modelFieldsOf(net)) {
      if (isInfinite(quantity, source)) continue;
      const syntax = parseExpression(source);
      if (quantity === 'measure' || (key === 'rate' && syntax.kind === 'name')) continue;
      for (const { kind, name } of referencesIn(syntax)) if (kind === 'name') this.namedRates.delete(name);
    }
  }

  write(): string[] {
    const { net, report, namedRates } = this;
    for (const { name } of net.parameters) {
      if (!namedRates.has(name)) report.warn('parameters were replaced by their present values', name);
    }
    for (const { name } of net.measures) {
      report.warn('PIPE has no measures, so they are in comments, which only Sojourn reads', quoteName(name));
    }
    const body = block('net', { id: 'Net-One', type: 'P/T net' }, [
      tag('token', { id: 'Default', enabled: 'true', red: 0, green: 0, blue: 0 }),
      ...net.pages[0].notes.map((note) =>
        tag('labels', { ...inPixels(note), width: 200, height: 60, border: 'true' }, textTag('text', {}, note.text)),
      ),
      ...[...namedRates].map((name) =>
        tag('definition', { id: name, name, expression: this.expression(name), defType: 'real', type: 'text' }),
      ),
      ...this.each(net.places, (place) => this.place(place)),
      ...this.each(net.transitions, (transition) => this.transition(transition)),
      ...this.each(net.arcs, (arc) => this.arc(arc)),
      ...net.measures.map(({ name, expression }) =>
        keepMeasure({ name, expression: printSyntax(this.withValues(expression, namedRates)) }),
      ),
    ]);
    return block('pnml', {}, body);
  }

  private place({ id, name, tokens, capacity }: Place): string[] {
    const limit = capacity === undefined ? undefined : this.scope.constant(capacity);
    if (limit === 0) throw new Unspellable('a capacity of 0');
    return this.node('place', id, name, [
      label('capacity', String(limit ?? 0)),
      label('initialMarking', `Default,${this.scope.constant(tokens)}`),
    ]);
  }

  private transition({ id, name, timing }: Transition): string[] {
    const [rate, priority] = intensityOf(timing);
    return this.node('transition', id, name, [
      label('infiniteServer', 'false'),
      label('timed', String(priority === undefined)),
      label('priority', String(this.scope.constant(priority ?? '1'))),
      label('orientation', String(Math.round(this.layoutOf(id).rotation ?? 0))),
      label('rate', this.expression(rate)),
      this.namedRates.has(rate) ? tag('toolspecific', { tool: 'PIPE', version: 5, rateDefinition: rate }) : '',
    ]);
  }

  private node(kind: string, id: Id, name: string, labels: string[]): string[] {
    const offset = tag('graphics', {}, tag('offset', { x: -5, y: 35 }));
    return block(kind, { id: this.ids.get(id) }, [
      tag('graphics', {}, tag('position', inPixels(minus(this.layoutOf(id), TO_CENTRE)))),
      tag('name', {}, textTag('value', {}, name) + offset),
      ...labels,
    ]);
  }

  private arc(arc: Arc): string[] {
    const [from, to] = endsOf(arc);
    const [source, target] = [from, to].map((end) => this.ids.get(end) ?? end);
    const path = [this.layoutOf(from), ...this.bendsOf(arc.id), this.layoutOf(to)];
    const inhibits = arc.kind === 'inhibitor';
    return block('arc', { id: `${source} ${inhibits ? 'INHIBITS' : 'TO'} ${target}`, source, target }, [
      ...path.map((point) => tag('arcpath', { id: '', ...inPixels(point), curvePoint: 'false' })),
      tag('type', { value: inhibits ? 'inhibitor' : 'normal' }),
      label('inscription', `Default,${this.expression(arc.weight)}`),
    ]);
  }

  private expression(source: Source): string {
    const syntax = this.withValues(source, new Set());
    if (!readsMarking(syntax)) return plainNumber(this.scope.constant(printSyntax(syntax)));
    return printForPipe(syntax, (name) => this.placeIds.get(name) ?? name);
  }

  /** With numbers for the parameters that are not `kept`, and for powers and functions of constants. */
  private withValues(source: Source, kept: ReadonlySet<string>): Syntax {
    const varies = (part: Syntax): boolean =>
      ['place', 'transition', 'term'].includes(part.kind) || (part.kind === 'name' && kept.has(part.name));
    return rewrite(parseExpression(source), (node) => {
      const value = contains(node, varies) ? NaN : this.scope.constant(printSyntax(node));
      return Number.isFinite(value) ? number(value) : node;
    });
  }
}

function inPixels({ x, y }: Point): Attributes {
  return { x: Math.round(x), y: Math.round(y) };
}

function label(name: string, value: string): string {
  return tag(name, {}, textTag('value', {}, value));
}
