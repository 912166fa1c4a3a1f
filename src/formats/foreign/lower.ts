import { plus } from '../../drawing/geometry';
import { freshName } from '../../net/edit/fresh';
import { parseExpression } from '../../net/expression/parse';
import type { Syntax } from '../../net/expression/syntax';
import { quoteName } from '../../net/expression/tokens';
import { isInfinite } from '../../net/quantities';
import type { ArcKind, Net, NodeLayout, Page, Place, Timing } from '../../net/types';
import { NetBuilder } from '../builder';
import { onePage } from './one-page';
import { refuseMistakes } from './plain-names';
import { printSyntax } from '../../net/expression/print';
import { Rules, tokensIn, type Bag, type Rule } from './rules';
import {
  apply,
  joined,
  number,
  operation,
  readsMarking,
  reference,
  rewrite,
  term,
  withSorts,
} from '../../net/expression/trees';

/** What another tool can hold. None has capacities, output bags, or read or reset arcs. */
export interface Target {
  /** The transitions that may have a guard. Where none may, it becomes a factor of the rate or weight. */
  guards: 'all' | 'immediate' | 'none';
  /** Whether an exponential transition may keep its servers. If not, they become a factor of its rate. */
  keepsServers: (servers: number, rate: Syntax) => boolean;
  /** Whether its expressions have `floor`. */
  roundsDown: boolean;
}

/** Between a node and the ones that are added for it. */
const SPACING = 60;
/** Up to here, busy servers can be counted case by case. */
const MAX_SERVER_CASES = 30;

/**
 * A net with the same tangible markings and measures, on one page, that uses only what the target has.
 * Delays stay as they are. What was converted goes to `report`.
 */
export function lowerNet(net: Net, target: Target, report: Pick<NetBuilder, 'warn'>): Net {
  refuseMistakes(net);
  return new Lowering(net, target, report).lower();
}

class Lowering {
  private readonly builder = new NetBuilder();
  private readonly page = this.builder.page('Main');
  private readonly drawn: Page;
  private readonly rules: Rules;
  private readonly names: Set<string>;
  private readonly places = new Map<Place, Place>();
  /** The transitions that stand for the output bags of one. */
  private readonly parts = new Map<string, string[]>();
  private readonly topPriority: number;
  private marked?: Place;

  constructor(
    private readonly net: Net,
    private readonly target: Target,
    private readonly report: Pick<NetBuilder, 'warn'>,
  ) {
    this.drawn = onePage(net);
    this.rules = new Rules(net);
    this.names = new Set([...net.parameters, ...net.places, ...net.transitions].map(({ name }) => name));
    const priorities = net.transitions.map(({ timing }) => (timing.kind === 'immediate' ? timing.priority : '0'));
    this.topPriority =
      1 + priorities.reduce((top, each) => Math.max(top, this.rules.valueOf(parseExpression(each)) ?? 0), 0);
  }

  lower(): Net {
    const { net, builder } = this;
    for (const { name, value } of net.parameters) builder.parameter({ name, value });
    for (const place of net.places) {
      this.places.set(place, this.addPlace(place.name, place.tokens, this.drawn.nodes[place.id]));
      if (place.capacity !== undefined) this.converted('capacities became inhibitor arcs or guards', place.name);
    }
    for (const rule of this.rules.list) this.addRule(rule);
    for (const { name, expression } of net.measures) {
      builder.measure({
        name,
        expression: printSyntax(rewrite(parseExpression(expression), (node) => this.overParts(node))),
      });
    }
    this.page.notes = this.drawn.notes;
    return { ...builder.net, name: net.name, description: net.description };
  }

  private overParts(node: Syntax): Syntax {
    if (node.kind !== 'term' || node.body.kind !== 'transition') return node;
    const names = this.parts.get(node.body.name) ?? [node.body.name];
    return joined(
      names.map((name) => term(node.letter, reference('transition', name))),
      '+',
      0,
    );
  }

  private addRule(rule: Rule): void {
    const { id, name, shares = ['1'] } = rule.transition;
    const at = this.drawn.nodes[id] as NodeLayout | undefined;
    let timing = this.withServers(rule);
    if (rule.arcs.some(({ kind }) => kind === 'read' || kind === 'reset'))
      this.converted('read and reset arcs became ordinary arcs', name);
    if (shares.length === 1) {
      this.addTransition(name, timing, rule, at);
      return;
    }
    this.converted('output bags became a transition each', name);
    let part = rule;
    if (timing.kind === 'general') {
      // The tokens stay until the bag is drawn, so that no other delay is interrupted on the way.
      const drawing = this.addPlace(this.fresh(`${name}_bags`), '0', shifted(at, 1, 0));
      const andDrawing: Bag = new Map([...rule.inputs, [drawing, number(1)]]);
      this.addTransition(name, timing, { ...rule, outputs: [andDrawing] }, at);
      part = { ...rule, inputs: andDrawing, inhibitors: new Map(), guards: [], arcs: [] };
      timing = { kind: 'immediate', weight: '1', priority: String(this.topPriority) };
    }
    const names = shares.map((_, bag) => this.fresh(`${name}_${bag + 1}`));
    this.parts.set(name, names);
    for (const [bag, share] of shares.entries()) {
      const spot = shifted(at, part === rule ? 0 : 2, bag);
      this.addTransition(
        names[bag],
        scaled(timing, parseExpression(share)),
        { ...part, outputs: [rule.outputs[bag]] },
        spot,
      );
    }
  }

  private withServers(rule: Rule): Timing {
    const { name, timing, shares } = rule.transition;
    if (timing.kind === 'immediate') return timing;
    const busy = this.rules.busyServers(rule);
    if (!busy) return { ...timing, servers: '1' };
    if (timing.kind === 'general') return timing;
    const servers = isInfinite('servers', timing.servers)
      ? Infinity
      : this.rules.valueOf(parseExpression(timing.servers));
    // Tools differ on the degree of a transition whose weights vary.
    const isPlain = ![...rule.inputs.values()].some(readsMarking);
    const rate = parseExpression(shares ? `(${timing.rate}) * 1` : timing.rate);
    if (servers !== undefined && isPlain && this.target.keepsServers(servers, rate)) return timing;
    this.converted('servers became a factor of the rate', name);
    const byCases =
      !this.target.roundsDown &&
      isPlain &&
      printSyntax(busy).includes('floor(') &&
      (servers ?? Infinity) <= MAX_SERVER_CASES;
    return scaled({ ...timing, servers: '1' }, byCases ? serverCases(rule, servers ?? 1) : busy);
  }

  private addTransition(name: string, given: Timing, rule: Rule, at: NodeLayout | undefined): void {
    const { builder, target } = this;
    const [guards, inhibitors] = [[...rule.guards], new Map(rule.inhibitors)];
    let timing = given;
    // Elsewhere a weight of 0 need not switch its transition off.
    if (
      timing.kind === 'immediate' &&
      target.guards !== 'none' &&
      !this.rules.valueOf(parseExpression(timing.weight))
    ) {
      guards.push(operation(parseExpression(timing.weight), '>', number(0)));
    }
    let guard = guards.length > 0 ? joined(guards, 'and', 1) : undefined;
    if (guard && target.guards === 'none' && timing.kind !== 'general') {
      this.converted('guards became a factor of the rate or weight', name);
      [timing, guard] = [scaled(timing, withSorts(guard, 'condition')), undefined];
    } else if (guard && target.guards !== 'all' && timing.kind !== 'immediate') {
      this.converted('guards of timed transitions became inhibitor arcs from a place that always has one token', name);
      this.marked ??= this.addPlace(this.fresh('always'), '1', { x: SPACING / 2, y: SPACING / 2 });
      inhibitors.set(this.marked, apply('if', guard, number(2), number(1)));
      guard = undefined;
    }
    const { id } = builder.transition({ name, timing, ...(guard && { guard: printSyntax(guard) }) });
    if (at) this.page.nodes[id] = at;
    const bags: [ArcKind, Bag][] = [
      ['input', rule.inputs],
      ['output', rule.outputs[0]],
      ['inhibitor', inhibitors],
    ];
    const drawnArcs = new Map(rule.arcs.map((arc) => [`${arc.kind} ${arc.place}`, arc.id]));
    for (const [kind, bag] of bags) {
      for (const [place, weight] of bag) {
        const arc = builder.arc({
          kind,
          place: (this.places.get(place) ?? place).id,
          transition: id,
          weight: printSyntax(weight),
        });
        const drawn = this.places.has(place) ? drawnArcs.get(`${kind} ${place.id}`) : undefined;
        if (drawn !== undefined && drawn in this.drawn.arcs) this.page.arcs[arc.id] = this.drawn.arcs[drawn];
      }
    }
  }

  private addPlace(name: string, tokens: string, at: NodeLayout | undefined): Place {
    const place = this.builder.place({ name, tokens });
    if (at) this.page.nodes[place.id] = at;
    return place;
  }

  private fresh(wanted: string): string {
    const name = freshName(wanted, this.names);
    this.names.add(name);
    return name;
  }

  private converted(message: string, name: string): void {
    this.report.warn(`${message}, with the same meaning`, quoteName(name));
  }
}

function shifted(at: NodeLayout | undefined, right: number, down: number): NodeLayout | undefined {
  return at && plus(at, { x: right * SPACING, y: down * SPACING });
}

function scaled(timing: Timing, factor: Syntax): Timing {
  const times = (source: string): string =>
    printSyntax(source === '1' ? factor : operation(parseExpression(source), '*', factor));
  if (timing.kind === 'immediate') return { ...timing, weight: times(timing.weight) };
  return timing.kind === 'exponential' ? { ...timing, rate: times(timing.rate) } : timing;
}

/** The busy servers of an enabled transition, without rounding. */
function serverCases({ inputs }: Rule, servers: number): Syntax {
  let busy = number(1);
  for (let count = 2; count <= servers; count++) {
    const fits = [...inputs].map(([place, weight]) =>
      operation(tokensIn(place), '>=', operation(number(count), '*', weight)),
    );
    busy = apply('if', joined(fits, 'and', 1), number(count), busy);
  }
  return busy;
}
