import type { Aspect } from '../net/aspects';
import { stamped } from '../net/caveats';
import { claimName } from '../net/edit/fresh';
import { arcKey } from '../net/edit/properties';
import { emptyNet, emptyPage } from '../net/elements';
import { InputError, type Problem } from '../net/errors';
import { quoteName } from '../net/expression/tokens';
import { timingOf } from '../net/timing-clauses';
import type {
  Arc,
  Caveat,
  CaveatHolder,
  ColourDeclaration,
  Define,
  Id,
  Instance,
  Measure,
  Module,
  Net,
  Note,
  Page,
  Parameter,
  Place,
  PortBinding,
  Schedule,
  Source,
  Timing,
  Transition,
} from '../net/types';
import { checkElementCount } from './limits';
import { Findings, type Finding } from './report';

/** Where something stands in a file, from 1. */
export interface Origin {
  line: number;
  column?: number;
  /** Of a text that was joined from several parts of the line: where in it each further part begins, and its column. */
  joints?: { offset: number; column?: number }[];
}

export function faultAt({ line }: Origin, message: string): InputError {
  return new InputError({ line, message });
}

/** A net as a file has it. Its expressions are not checked yet. */
export interface Draft {
  net: Net;
  /** What was assumed, converted or left out without a change in behaviour. */
  report: Finding[];
  /** The problem with its line and column, where the file has them. */
  locate: (problem: Problem) => Problem;
}

type New<Item> = Omit<Item, 'id'>;

/** Between a node and those that are added for it. */
const SPACING = 50;
const LONGEST_QUOTE = 200;
const WHOLE_NUMBER = /^\d+$/;

/** Collects a net for a reader: gives out ids, adds up parallel arcs, and remembers where things came from. */
export class NetBuilder extends Findings {
  readonly net: Net = { ...emptyNet(''), pages: [] };
  private readonly bindings = new Map<string, PortBinding>();
  private readonly arcsByEnds = new Map<string, Arc>();
  private readonly caveats = new Set<Caveat>();
  private names?: Set<string>;
  private notes = 0;
  private elements = 0;

  /** `origins` goes by element id, or by id and field key. A module's builder shares it, and has a `stem` for its ids. */
  constructor(
    private readonly stem = '',
    private readonly origins = new Map<string, Origin>(),
  ) {
    super();
  }

  /** An empty module, and the builder of its body. */
  module(name: string, origin?: Origin): { module: Module; builder: NetBuilder } {
    const modules = (this.net.modules ??= []);
    const builder = new NetBuilder(`M${modules.length + 1}-`, this.origins);
    builder.warn = this.warn.bind(this);
    return { module: this.add(modules, 'M', { name, body: builder.net }, origin), builder };
  }

  instance(instance: New<Instance>, origin?: Origin): Instance {
    return this.add((this.net.instances ??= []), 'i', instance, origin);
  }

  binding(binding: New<PortBinding>, origin?: Origin): PortBinding {
    const added = this.add((this.net.bindings ??= []), 'b', binding, origin);
    this.bindings.set(`${binding.instance} ${binding.port}`, added);
    return added;
  }

  bindingOf(instance: Id, port: string): PortBinding | undefined {
    return this.bindings.get(`${instance} ${port}`);
  }

  parameter(parameter: New<Parameter>, origin?: Origin): Parameter {
    return this.add(this.net.parameters, 'c', parameter, origin);
  }

  colour(declaration: New<ColourDeclaration>, origin?: Origin): ColourDeclaration {
    return this.add((this.net.colours ??= []), 'k', declaration, origin);
  }

  define(define: New<Define>, origin?: Origin): Define {
    return this.add((this.net.defines ??= []), 'd', define, origin);
  }

  schedule(schedule: New<Schedule>, origin?: Origin): Schedule {
    return this.add((this.net.schedules ??= []), 's', schedule, origin);
  }

  place(place: New<Place>, origin?: Origin): Place {
    return this.add(this.net.places, 'p', place, origin);
  }

  transition(transition: New<Transition>, origin?: Origin): Transition {
    return this.add(this.net.transitions, 't', transition, origin);
  }

  /** With the rate 1, until its reader knows better. */
  untimed(name: string, origin: Origin, guard: Source = '1'): Transition {
    return this.transition(
      { name, timing: timingOf({ kind: 'exponential' }), ...(guard !== '1' && { guard }) },
      origin,
    );
  }

  measure(measure: New<Measure>, origin?: Origin): Measure {
    return this.add(this.net.measures, 'm', measure, origin);
  }

  /** The new arc, or the parallel one that it was added to. */
  arc(arc: New<Arc>, origin?: Origin): Arc {
    const ends = arcKey(arc);
    const parallel = this.arcsByEnds.get(ends);
    const joint = parallel && jointWeight(parallel, arc.weight);
    if (parallel && joint !== undefined) {
      parallel.weight = joint;
      this.origins.delete(`${parallel.id} weight`);
      return parallel;
    }
    // One order of keys, so that a net has the same hash whichever format it came from.
    const { kind, place, transition, weight, index, bag } = arc;
    const fields = { kind, place, transition, weight, ...(index !== undefined && { index }), ...(bag && { bag }) };
    const added = this.add(this.net.arcs, 'a', fields, origin);
    this.arcsByEnds.set(ends, added);
    return added;
  }

  arcBetween(ends: Omit<Arc, 'id' | 'weight'>): Arc | undefined {
    return this.arcsByEnds.get(arcKey(ends));
  }

  page(name: string): Page {
    const page = emptyPage(`${this.stem}page${this.net.pages.length + 1}`, name);
    this.net.pages.push(page);
    return page;
  }

  note(page: Page, note: New<Note>): void {
    page.notes.push({ id: `${this.stem}n${++this.notes}`, ...note });
  }

  /** Says where the first character of a field's text stands. */
  fieldAt(element: Id, key: string, origin: Origin): void {
    this.origins.set(`${element} ${key}`, origin);
  }

  /** The element, or the net, behaves otherwise than in the tool that it came from. `was` is what the file had. */
  caveat(owner: CaveatHolder, affects: Aspect, message: string, was?: string): void {
    const caveat = { message, ...(was !== undefined && { was: was.slice(0, LONGEST_QUOTE) }), affects };
    // Repeats come together, and a search of all would take quadratic time.
    if (owner.caveats?.slice(-10).some((each) => each.message === message && each.was === caveat.was)) return;
    (owner.caveats ??= []).push(caveat);
    this.caveats.add(caveat);
  }

  /** An empty place that the file lacks, drawn beside a transition. The file's own nodes must be in the net. */
  helperPlace(name: string, beside: Transition): Place {
    return this.drawnBeside(this.place({ name: this.fresh(name), tokens: '0' }), beside, 1);
  }

  helperTransition(name: string, timing: Timing, beside: Transition): Transition {
    return this.drawnBeside(this.transition({ name: this.fresh(name), timing }), beside, 2);
  }

  /** For formats in which a name is only a label, and may repeat. The first of each name keeps it. */
  makeNamesUnique(): void {
    for (const list of [this.net.places, this.net.transitions]) {
      const taken = new Set(list.map(({ name }) => name));
      const latest = new Map<string, string>();
      for (const node of list) {
        const { name } = node;
        const earlier = latest.get(name);
        if (earlier !== undefined) {
          node.name = claimName(earlier, taken);
          this.warn('repeated names were numbered', `${quoteName(name)} became ${quoteName(node.name)}`);
        }
        latest.set(name, node.name);
      }
    }
  }

  finish(): Draft {
    if (this.net.pages.length === 0) this.page('Main');
    const net = this.caveats.size > 0 ? stamped(this.net, this.caveats) : this.net;
    return { net, report: this.report, locate: locator(this.origins) };
  }

  private fresh(wanted: string): string {
    this.names ??= new Set([...this.net.places, ...this.net.transitions].map(({ name }) => name));
    return claimName(wanted, this.names);
  }

  private drawnBeside<Node extends { id: Id }>(node: Node, { id }: Transition, steps: number): Node {
    const nodes = this.net.pages.find((page) => id in page.nodes)?.nodes;
    if (nodes) nodes[node.id] = { x: nodes[id].x + steps * SPACING, y: nodes[id].y + 1.5 * SPACING };
    return node;
  }

  private add<Item extends { id: Id }>(list: Item[], prefix: string, fields: New<Item>, origin?: Origin): Item {
    checkElementCount(++this.elements);
    const item = { id: `${this.stem}${prefix}${list.length + 1}`, ...fields } as Item;
    list.push(item);
    // An origin may be a whole element of the file, which a problem must not carry along.
    if (origin) this.origins.set(item.id, { line: origin.line, ...(origin.column && { column: origin.column }) });
    return item;
  }
}

function locator(origins: Map<string, Origin>): Draft['locate'] {
  return (problem) => {
    const { element = '', field = '', span } = problem;
    const [origin, start] = [origins.get(`${element} ${field}`), span?.start ?? 0];
    if (!origin) return { ...problem, ...origins.get(element) };
    const { offset = 0, column } = origin.joints?.findLast((joint) => joint.offset <= start) ?? {
      column: origin.column,
    };
    return { ...problem, line: origin.line, ...(column !== undefined && { column: column + start - offset }) };
  };
}

/** The weight of one arc that does the work of two, when both are plain numbers. */
function jointWeight({ kind, weight }: Arc, other: Source): Source | undefined {
  if (kind === 'reset') return weight;
  if (!WHOLE_NUMBER.test(weight) || !WHOLE_NUMBER.test(other)) return undefined;
  const [a, b] = [BigInt(weight), BigInt(other)];
  if (kind !== 'inhibitor' || a === 0n || b === 0n) return String(a + b);
  return String(a < b ? a : b);
}
