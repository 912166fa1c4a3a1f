import { claimName } from '../../../net/edit/fresh';
import { InputError, unlessInvalid } from '../../../net/errors';
import { printSyntax } from '../../../net/expression/print';
import { quoteName } from '../../../net/expression/tokens';
import { reference } from '../../../net/expression/trees';
import { groupBy } from '../../../net/groups';
import type { Place } from '../../../net/types';
import { faultAt, type Draft } from '../../builder';
import { ForeignBuilder, pointOf, within } from '../../foreign/reading';
import { attribute, child, children, type XmlElement } from '../../xml/read';
import { choice, nameOf, readComment } from '../elements';
import { ScpnParser, type Names } from './expressions';
import { EVALUATIONS, measureOf } from './measures';
import { TokenTypes } from './token-types';
import { ScpnTransition, tokensFor, type Queue } from './transition';

const HIERARCHY = ['substitutionTransition', 'module', 'moduleInstance', 'libImport'];
const READ = ['place', 'timedTransition', 'immediateTransition', 'arc', 'measure', 'recordTokentype'];
const ORDERS = { Random: 'random', FIFO: undefined, LIFO: 'lifo' };

/** TimeNET's stochastic coloured nets. Every place holds records. */
export function readScpn(root: XmlElement): Draft {
  const nested = root.children.find(({ name }) => HIERARCHY.includes(name));
  if (nested) throw faultAt(nested, `<${nested.name}> is not supported; only an SCPN without subnets or imports is`);
  return new ScpnReader(root).read();
}

class ScpnReader {
  private readonly builder = new ForeignBuilder();
  private readonly taken = new Set(['now', 'serial', 'true', 'false']);
  private readonly queues = new Map<Place, Queue>();
  private readonly places = new Map<string, Queue>();
  private readonly transitions = new Map<string, ScpnTransition>();
  private readonly definitions: Map<string, XmlElement>;
  private readonly constants = new Map<string, ReturnType<Names['constant']>>();
  private readonly measureNames: Map<XmlElement, string>;
  private readonly names: Names;

  constructor(private readonly root: XmlElement) {
    this.definitions = new Map(children(root, 'definition').map((each) => [nameOf(each), each]));
    for (const each of children(root, 'parameter')) this.at(each, () => this.parameter(each));
    // Measures keep their names before texts and variables do.
    this.measureNames = new Map(children(root, 'measure').map((each) => [each, claimName(nameOf(each), this.taken)]));
    this.names = {
      types: new TokenTypes(root, this.taken),
      constant: (name) => (this.constants.has(name) ? this.constants.get(name) : this.definition(name)),
      typeIn: (place) => this.places.get(place)?.type,
      variablesOf: (transition) => this.transitions.get(transition)?.variables,
      counted: claimName('token', this.taken),
    };
  }

  read(): Draft {
    const { root, builder } = this;
    for (const each of children(root, 'place')) this.at(each, () => this.place(each));
    const transitions = root.children
      .filter(({ name }) => name.endsWith('Transition'))
      .map((each) => new ScpnTransition(each, builder, this.names));
    for (const each of transitions.toReversed()) this.transitions.set(each.node.name, each);
    // Guards name places, so those need their last names now.
    builder.makeNamesUnique();
    const arcs = groupBy(
      children(root, 'arc').map((element) => {
        const [from, to] = ['fromNode', 'toNode'].map((end) => attribute(element, end) ?? '');
        const { place, transition, inwards } = builder.ends(from, to, element);
        return { element, from, to, transition, inwards, queue: this.queues.get(place) as Queue };
      }),
      ({ transition }) => transition,
    );
    // Guards come before all tokens, since they say which tokens must know their turn.
    for (const each of transitions) this.at(each.element, () => each.readInputs(arcs.get(each.node) ?? []));
    for (const each of transitions) this.at(each.element, () => each.readOutputs());
    for (const queue of this.queues.values()) {
      const marking = attribute(queue.element, 'initialMarking');
      if (marking) this.at(queue.element, () => (queue.place.tokens = tokensFor(queue, this.parser(marking))));
    }
    this.keepRestarts(transitions);
    for (const each of root.children) this.text(each);
    this.names.types.declareIn(builder);
    return builder.finish();
  }

  /**
   * Without a local guard TimeNET takes the oldest token even of a Random place. So a firing takes the very token that
   * a delay holds, and restarts that delay.
   */
  private keepRestarts(transitions: ScpnTransition[]): void {
    const inputs = transitions.flatMap((taker) => [...taker.variables.values()].map(({ queue }) => ({ taker, queue })));
    for (const [{ place }, all] of groupBy(inputs, ({ queue }) => queue)) {
      const takers = [...new Set(all.map(({ taker }) => taker))];
      if (
        place.order !== 'random' ||
        takers.length < 2 ||
        takers.some(({ element }) => attribute(element, 'localGuard'))
      )
        continue;
      if (!takers.some(({ node }) => node.timing.kind === 'general')) continue;
      delete place.order;
      this.builder.warn('Random places that a delay shares became FIFO, which is how TimeNET runs them', place);
    }
  }

  private at(element: XmlElement, read: () => unknown): void {
    within(element, `${element.name} ${quoteName(nameOf(element))}`, read);
  }

  private parser(text: string): ScpnParser {
    return new ScpnParser(text, this.names);
  }

  private parameter(element: XmlElement): void {
    const [type, given] = [attribute(element, 'dataType'), attribute(element, 'defaultValue') ?? ''];
    if (type === 'string' || type === 'DateTime') {
      this.builder.warn('parameters that are texts or dates were left out', quoteName(nameOf(element)), 'dropped');
      return;
    }
    const name = claimName(nameOf(element), this.taken);
    this.builder.parameter({ name, value: given.replace(/^true$/i, '1').replace(/^false$/i, '0') }, element);
    this.constants.set(`$${nameOf(element)}`, { syntax: reference('name', name), isWhole: type === 'int' });
  }

  /** Declares it when it is first used. */
  private definition(wanted: string): ReturnType<Names['constant']> {
    const element = this.definitions.get(wanted);
    if (!element) return undefined;
    // Until it is read, it is unknown to itself.
    this.constants.set(wanted, undefined);
    const parser = this.parser(attribute(element, 'expression') ?? '');
    const syntax = parser.whole();
    const { name } = this.builder.define(
      { name: claimName(wanted, this.taken), expression: printSyntax(syntax) },
      element,
    );
    return this.constants.set(wanted, { syntax: reference('name', name), isWhole: parser.isWhole(syntax) }).get(wanted);
  }

  private place(element: XmlElement): void {
    const type = this.names.types.named(attribute(element, 'tokentype') ?? 'int');
    const [capacity, order] = [attribute(element, 'capacity') ?? '0', choice(element, 'queue', ORDERS)];
    const place = this.builder.place({ name: nameOf(element), domain: quoteName(type.name), tokens: '0' }, element);
    if (order) place.order = order;
    if (Number(capacity) !== 0) place.capacity = printSyntax(this.parser(capacity).whole());
    this.builder.node(place, attribute(element, 'id') ?? place.name, pointOf(child(element, 'graphics')));
    const queue = { element, place, type };
    this.queues.set(place, queue);
    if (!this.places.has(place.name)) this.places.set(place.name, queue);
  }

  private text(element: XmlElement): void {
    const [{ builder }, name] = [this, nameOf(element)];
    const orLeftOut = (read: () => unknown): unknown =>
      unlessInvalid(read, ({ message }) =>
        builder.warn(`${element.name} ${quoteName(name)} was left out: ${message}`, undefined, 'dropped'),
      );
    if (element.name === 'measure') orLeftOut(() => this.measure(element, this.measureNames.get(element) ?? name));
    else if (element.name === 'definition') orLeftOut(() => this.names.constant(name));
    else if (element.name === 'comment') readComment(element, builder);
    else if (element.name !== 'parameter' && !READ.includes(element.name))
      builder.warn('elements of an unknown kind were left out', `<${element.name}>`, 'dropped');
  }

  private measure(element: XmlElement, name: string): void {
    const [text, letters] = [attribute(element, 'expression'), choice(element, 'eval', EVALUATIONS)];
    if (text === undefined) throw new InputError('it is empty');
    const expression = printSyntax(measureOf(this.parser(text).whole(), letters));
    this.builder.measureIfSound(name, () => expression);
    if (letters === EVALUATIONS.TimeAverage)
      this.builder.warn('time averages became long-run means; for the average up to a time, write A{…} / now', {
        name,
      });
  }
}
