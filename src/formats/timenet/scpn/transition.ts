import type { Aspect } from '../../../net/aspects';
import { freshName } from '../../../net/edit/fresh';
import { unlessInvalid } from '../../../net/errors';
import { printSyntax } from '../../../net/expression/print';
import type { Syntax } from '../../../net/expression/syntax';
import { quoteName } from '../../../net/expression/tokens';
import { allOf, contains, not, operation } from '../../../net/expression/trees';
import type { Place, Source, Timing, Transition } from '../../../net/types';
import { drawingNumber, pointOf, type ForeignBuilder } from '../../foreign/reading';
import { exponential, immediate } from '../../foreign/timings';
import { attribute, child, type XmlElement } from '../../xml/read';
import { bendsOf, nameOf, serversOf } from '../elements';
import { readDelay } from './delays';
import { overTokens, pathOf, ScpnParser, type Bound, type Names } from './expressions';
import { multiplicity, readTokens } from './inscriptions';
import type { TokenType } from './token-types';

export interface Queue {
  element: XmlElement;
  place: Place;
  type: TokenType;
  /** Its tokens note the order in which they came. */
  hasTurns?: true;
}

interface ScpnArc {
  element: XmlElement;
  from: string;
  to: string;
  inwards: boolean;
  queue: Queue;
}

/** More tokens than this on one arc are counted, and cannot be passed on. */
const MOST_VARIABLES = 16;

export function tokensFor({ type, hasTurns }: Queue, parser: ScpnParser): Source {
  return readTokens(parser, type, hasTurns ? [`${type.turn ?? ''}: serial`] : []);
}

/** A transition with its arcs. What cannot be read becomes a caveat, so that the net opens and can be mended. */
export class ScpnTransition {
  readonly node: Transition;
  readonly variables = new Map<string, Bound & { queue: Queue }>();
  private outputs: ScpnArc[] = [];

  constructor(
    readonly element: XmlElement,
    private readonly builder: ForeignBuilder,
    private readonly names: Names,
  ) {
    const graphics = child(element, 'graphics');
    this.node = builder.untimed(nameOf(element), element);
    const key = attribute(element, 'id') ?? this.node.name;
    builder.node(this.node, key, pointOf(graphics), drawingNumber(graphics, 'orientation'));
  }

  /** With the timing and the guards, which read them. */
  readInputs(arcs: ScpnArc[]): void {
    const { element, node, builder } = this;
    this.outputs = arcs.filter(({ inwards }) => !inwards);
    const used = new Set<string>();
    for (const arc of arcs.filter(({ inwards }) => inwards))
      this.connect(arc, (parser) => this.bind(parser, arc, used));
    node.timing = this.timing();
    const guards = ['globalGuard', 'localGuard'].flatMap((key) =>
      this.orCaveat(attribute(element, key), 'markings', 'a guard was left out', [], (parser) => this.guard(parser)),
    );
    if (guards.length > 0) node.guard = printSyntax(allOf(guards));
    const [dates, log] = [attribute(element, 'timeGuard'), attribute(element, 'logfileName')];
    if (dates) builder.caveat(node, 'delays', 'a time guard was left out', dates);
    if (attribute(element, 'specType') === 'Manual') builder.caveat(node, 'markings', 'code in C++ was left out');
    if (log) builder.warn('log files are not written', node, 'dropped');
  }

  readOutputs(): void {
    for (const arc of this.outputs) this.connect(arc, (parser) => tokensFor(arc.queue, parser));
  }

  private orCaveat<Read>(
    text: string | undefined,
    affects: Aspect,
    outcome: string,
    otherwise: Read,
    read: (parser: ScpnParser) => Read,
  ): Read {
    if (text === undefined) return otherwise;
    const fail = ({ message }: Error): Read => {
      this.builder.caveat(this.node, affects, `${outcome}: ${message}`, text);
      return otherwise;
    };
    return unlessInvalid(() => read(new ScpnParser(text, this.names, this.variables)), fail);
  }

  private connect({ element, from, to }: ScpnArc, read: (parser: ScpnParser) => Source): void {
    const weight = this.orCaveat(inscriptionOf(element), 'markings', 'an arc got the weight 1', '1', read);
    this.builder.connect({ from, to, inhibits: false, weight, bends: bendsOf(element) }, element);
  }

  /** `used` has our variables that other arcs of the transition bind. */
  private bind(parser: ScpnParser, { queue }: ScpnArc, used: Set<string>): Source {
    const count = multiplicity(parser);
    const [name, names] = [parser.ended(parser.name()), [] as string[]];
    const isPassed = this.outputs.some(({ element }) =>
      inscriptionOf(element)
        .split(/[^\p{ID_Continue}]+/u)
        .includes(name),
    );
    const wanted = count === '1' || (isPassed && Number(count) <= MOST_VARIABLES) ? Number(count) : 0;
    for (let nth = 0; names.length < wanted; nth++) {
      const ours = this.names.types.variable(name, queue.type, nth);
      if (used.size < used.add(ours).size) names.push(ours);
    }
    if (!this.variables.has(name)) this.variables.set(name, { names, type: queue.type, queue });
    else if (isPassed)
      this.builder.warn('of two inputs with one variable, the first is passed on', this.node, 'assumed');
    return names.length > 0 ? names.map((each) => `<${quoteName(each)}>`).join(' + ') : count;
  }

  private timing(): Timing {
    const { element, builder, node } = this;
    if (element.name === 'immediateTransition') {
      const [weight, priority] = ['weight', 'priority'].map((key) =>
        this.orCaveat(attribute(element, key), 'markings', `a ${key} became 1`, '1', (parser) =>
          printSyntax(timeless(parser)),
        ),
      );
      return immediate(weight, priority);
    }
    const timing = this.orCaveat(
      attribute(element, 'timeFunction'),
      'delays',
      'a delay became the rate 1',
      exponential(),
      (parser) => readDelay(parser, builder, node),
    );
    return 'servers' in timing ? { ...timing, servers: serversOf(element) } : timing;
  }

  /** A FIFO or LIFO place shows one server only its first token, which blocks the others if it fails the guard. */
  private guard(parser: ScpnParser): Syntax[] {
    const guard = timeless(parser);
    const isFirst = [...this.variables.values()].flatMap(({ names: [name], type, queue }) => {
      const { place } = queue;
      const isRead = contains(guard, (node) => node.kind === 'name' && (node.path?.[0] ?? node).name === name);
      if (!isRead || place.order === 'random' || place.capacity === '1' || serversOf(this.element) === 'inf') return [];
      const turn = (type.turn ??= freshName('turn', new Set(type.fields.keys())));
      const { counted } = this.names;
      const isAhead = operation(pathOf([counted, turn]), place.order === 'lifo' ? '>' : '<', pathOf([name, turn]));
      if (!queue.hasTurns)
        this.builder.warn(
          'guards see only the first token of a FIFO or LIFO place, so its tokens got a field for their turn',
          place,
        );
      queue.hasTurns = true;
      return [not(overTokens('any', counted, place.name, isAhead))];
    });
    return [guard, ...isFirst];
  }
}

function inscriptionOf(arc: XmlElement): string {
  return attribute(child(arc, 'inscription'), 'text') ?? 'x';
}

function timeless(parser: ScpnParser): Syntax {
  const syntax = parser.whole();
  if (
    contains(
      syntax,
      (node) => node.kind === 'transition' || (node.kind === 'name' && node.name === 'now' && !node.path),
    )
  )
    parser.fail('only the marking and the tokens can be read here');
  return syntax;
}
