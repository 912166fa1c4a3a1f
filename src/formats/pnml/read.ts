import { fitForeignDrawing } from '../../drawing/layout/foreign';
import { claimName } from '../../net/edit/fresh';
import { renameAll } from '../../net/edit/rename';
import type { Id, Net, Page, Transition } from '../../net/types';
import type { ReadOptions } from '../../options/reading';
import { NetBuilder, type Draft } from '../builder';
import { within } from '../foreign/reading';
import { isTimed, timeTinaNet, type FiringWindow } from '../foreign/windows';
import { attribute, type XmlElement } from '../xml/read';
import { plainText } from '../xml/write';
import { reportExtras, reportStrays, windowOf } from './dialects';
import { labelText } from './labels';
import { collectObjects, flattenSubprocesses, resolveReferences, type AnyNode, type NetObjects } from './objects';
import { readOwnData } from './own-data';
import { LAST, readArcs, type End, type FoundArc } from './read-arcs';
import { Declarations, declarationsIn, type Sort } from './sorts';
import { readStochastic } from './stochastic';
import { Terms } from './terms';
import { restored } from './whole';

/** Reads a place/transition net or a symmetric net, with what Sojourn added to it. A transition that has no timing gets rate 1. */
export function readPnml(text: string, options: Pick<ReadOptions, 'net' | 'dialect'> = {}): Draft {
  return new PnmlReader(new NetBuilder(), collectObjects(text, options.net)).read(options.dialect);
}

class PnmlReader {
  private readonly ends = new Map<string, End>();
  private readonly pages = new Map<XmlElement, Page>();
  private readonly pageOfTransition = new Map<Id, Page | undefined>();
  /** The names that another tool has given since. Expressions still use ours. */
  private readonly renamed = new Map<Id, string>();

  private readonly declarations: Declarations;
  private readonly terms: Terms;
  private readonly sorts = new Map<Id, Sort>();

  constructor(
    private readonly builder: NetBuilder,
    private readonly objects: NetObjects,
  ) {
    this.declarations = new Declarations(declarationsIn(objects.net));
    this.terms = new Terms(this.declarations);
  }

  read(dialect: ReadOptions['dialect']): Draft {
    const { builder, objects } = this;
    const own = readOwnData('net', objects.net);
    builder.net.name = latestName(labelText(objects.net, 'name'), own?.name) ?? '';
    builder.net.description = own?.description ?? '';
    if (own?.caveats) builder.net.caveats = own.caveats;
    if (own?.comments) builder.net.comments = own.comments;
    for (const parameter of own?.parameters ?? []) builder.parameter(parameter, objects.net);
    for (const colour of own?.colours ?? []) builder.colour(colour);
    for (const schedule of own?.schedules ?? []) builder.schedule(schedule, objects.net);
    for (const define of own?.defines ?? []) builder.define(define, objects.net);
    for (const measure of own?.measures ?? []) builder.measure(measure, objects.net);
    if (own?.experiments) builder.net.experiments = own.experiments;
    if (own?.facts) builder.net.facts = own.facts;
    flattenSubprocesses(objects, builder);
    this.addNodes();
    this.addPages(objects.net, new Set([...objects.nodes.values()].map(({ page }) => page)));
    this.drawNodes();
    this.addArcs();
    this.declarations.declareIn(builder);
    builder.makeNamesUnique();
    this.addExtras(dialect);
    const draft = builder.finish();
    return restored({ ...draft, net: own ? this.withNewNames(draft.net) : fitForeignDrawing(draft.net) }, own?.whole);
  }

  private addExtras(dialect: ReadOptions['dialect']): void {
    const { builder, objects } = this;
    const labels = new Map<Id, XmlElement>();
    const windows = new Map<Transition, FiringWindow>();
    const nodes = new Map([...builder.net.places, ...builder.net.transitions].map((node) => [node.id, node]));
    for (const element of objects.extras) {
      const keys = element.name === 'arc' ? ['source', 'target'] : ['id'];
      const ends = keys.map((key) => this.ends.get(attribute(element, key) ?? ''));
      const node = nodes.get((ends.find((end) => end?.kind === 'transition') ?? ends[0])?.id ?? '');
      reportExtras(element, node ?? builder.net, builder);
      if (element.name !== 'transition' || !node || !('timing' in node)) continue;
      labels.set(node.id, element);
      const window = within(element, `transition ${node.name}`, () => windowOf(element));
      if (window) windows.set(node, window);
    }
    reportExtras(objects.net, builder.net, builder);
    if (isTimed(windows)) timeTinaNet(windows, builder);
    reportStrays(objects.net, builder);
    readStochastic(objects.net, labels, builder, dialect);
  }

  private addNodes(): void {
    const { ends, objects } = this;
    const resolved = resolveReferences(objects.nodes);
    const indexOf = ({ own }: AnyNode): number => (own && 'index' in own ? own.index : LAST);
    for (const node of [...objects.nodes.values()].sort((a, b) => indexOf(a) - indexOf(b))) this.addNode(node);
    for (const [id, node] of resolved) ends.set(id, ends.get(node.id) as End);
    this.checkBags();
  }

  private addNode(node: AnyNode): void {
    const { builder, ends } = this;
    const name = node.name ?? node.id;
    const where = `${node.kind} ${node.id}`;
    if (node.kind === 'place' && (node.type ?? node.tokens)) {
      const { sort, ...colours } = within(node, where, () => this.terms.place(node.type, node.tokens, node.marking));
      const place = builder.place({ name, ...colours }, node);
      this.sorts.set(place.id, sort);
      this.register(node, place);
    } else if (node.kind === 'place') {
      const { own, marking } = node;
      const tokens = own?.written === marking ? own.place.tokens : marking;
      this.register(node, builder.place({ name, ...own?.place, tokens }, node));
    } else if (node.kind === 'transition') {
      const { own, condition } = node;
      const guard = condition ? within(node, where, () => this.terms.guard(condition)) : '1';
      const main = own && 'bagOf' in own ? ends.get(own.bagOf) : undefined;
      if (main?.kind === 'transition' && own && 'bag' in own) ends.set(node.id, { ...main, bag: own.bag });
      else if (own && 'transition' in own) this.register(node, builder.transition(own.transition, node));
      else this.register(node, builder.untimed(name, node, guard));
    }
  }

  private register(node: AnyNode, { id, name }: { id: Id; name: string }): void {
    this.ends.set(node.id, { kind: node.kind === 'place' ? 'place' : 'transition', id });
    if (node.own && node.name !== undefined && latestName(node.name, name) !== name) this.renamed.set(id, node.name);
  }

  private checkBags(): void {
    const bags = new Set([...this.ends.values()].flatMap(({ id, bag }) => (bag ? [`${id} ${bag}`] : [])));
    for (const transition of this.builder.net.transitions) {
      const { id, shares = [] } = transition;
      if (shares.every((_, bag) => bag === 0 || bags.has(`${id} ${bag}`))) continue;
      const message = 'the transition that stood for an output bag was deleted, so that bag is empty';
      this.builder.caveat(transition, 'structure', message);
    }
  }

  /** Nested pages become pages side by side. One of another tool's that only holds others is left out. */
  private addPages(element: XmlElement, occupied: Set<XmlElement>): void {
    const { builder, pages } = this;
    const own = element.name === 'page' ? readOwnData('page', element) : undefined;
    if (own ?? occupied.has(element)) {
      const label = element.name === 'page' ? latestName(labelText(element, 'name'), own?.name) : undefined;
      const wanted = label ?? (pages.size === 0 ? 'Main' : (attribute(element, 'id') ?? 'Page'));
      const page = builder.page(wanted);
      if (own?.comment) page.comment = own.comment;
      pages.set(element, page);
      for (const note of own?.notes ?? []) builder.note(page, note);
    }
    for (const inner of element.children)
      if (inner.name === 'page' || inner.name === 'net') this.addPages(inner, occupied);
  }

  private drawNodes(): void {
    for (const node of this.objects.nodes.values()) {
      const [end, page, at] = [this.ends.get(node.id), this.pages.get(node.page), node.points.at(0)];
      if (!end || end.bag || node.kind === 'referenceTransition') continue;
      if (node.kind === 'transition') this.pageOfTransition.set(end.id, page);
      if (!page || !at || (node.kind === 'referencePlace' && end.id in page.nodes)) continue;
      page.nodes[end.id] = { ...at, ...(node.own && 'style' in node.own && node.own.style) };
    }
  }

  private addArcs(): void {
    if (this.sorts.size > 0 || this.objects.arcs.some(({ tokens }) => tokens)) this.readInscriptions();
    const found = [...readArcs(this.objects.arcs, this.ends, this.builder), ...this.ownArcs()];
    for (const { arc, layout, line } of found.sort((a, b) => a.index - b.index)) {
      const { id } = this.builder.arc(arc, { line });
      const page = this.pageOfTransition.get(arc.transition);
      if (page && Object.keys(layout).length > 0) page.arcs[id] = layout;
    }
  }

  private readInscriptions(): void {
    for (const arc of this.objects.arcs) {
      const place = [arc.source, arc.target].map((end) => this.ends.get(end)).find((end) => end?.kind === 'place');
      if (!place || arc.marked === 'reset') continue;
      const sort = this.sorts.get(place.id) ?? [];
      arc.weight = within(arc, `arc ${arc.id}`.trim(), () => this.terms.tokens(arc.tokens, sort, arc.weight));
    }
  }

  private *ownArcs(): Generator<FoundArc> {
    for (const { id, own, line } of this.objects.nodes.values()) {
      const transition = this.ends.get(id);
      if (!transition || !own || !('arcs' in own)) continue;
      for (const { index, arc, layout = {}, place: placeId } of own.arcs ?? []) {
        const place = this.ends.get(placeId);
        if (place?.kind !== 'place') this.builder.warn('an arc went with its deleted place', `${placeId} and ${id}`);
        else yield { index, line, layout, arc: { ...arc, place: place.id, transition: transition.id } };
      }
    }
  }

  private withNewNames(net: Net): Net {
    const { renamed } = this;
    for (const list of [net.places, net.transitions]) {
      const taken = new Set(list.flatMap(({ id, name }) => (renamed.has(id) ? [] : [name])));
      for (const { id } of list) {
        const wanted = renamed.get(id);
        if (wanted !== undefined) renamed.set(id, claimName(wanted, taken));
      }
    }
    return renamed.size > 0 ? renameAll(net, renamed) : net;
  }
}

/** Our own spelling, which may hold what XML cannot, unless the label has been edited. */
function latestName(label: string | undefined, own: string | undefined): string | undefined {
  return own !== undefined && plainText(own).trim() === (label ?? '') ? own : label;
}
