import { InputError, unlessInvalid } from '../../net/errors';
import { quoteName } from '../../net/expression/tokens';
import { reference } from '../../net/expression/trees';
import type { Point, Source, Timing, Transition } from '../../net/types';
import { faultAt, type Draft } from '../builder';
import { addRestart, intermediateRestarts, spellOutRestarts } from '../foreign/clocks';
import { drawingNumber, ForeignBuilder, pointOf, within, raisePriorities } from '../foreign/reading';
import { exponential, general, immediate, markRankedTies, missingDelay, numberIn } from '../foreign/timings';
import { C_OPERATORS, COMMON_FUNCTIONS, translate, truthValue, type Language } from '../foreign/translate';
import { applyWindows, type FiringWindow } from '../foreign/windows';
import { attribute, child, children, parseXml, type XmlElement } from '../xml/read';
import { expolyArguments } from './expolynomial';
import { applyUpdates, parseUpdate, type Update } from './updates';

/** A bare name is the tokens in that place. */
const ORIS: Language = {
  operators: { ...C_OPERATORS, '^': '^' },
  functions: COMMON_FUNCTIONS,
  name: (name) => truthValue(name) ?? reference('place', name),
};

/** Those of the schema. Any other may change a delay. */
const ATTRIBUTES = new Set([
  ...['id', 'name', 'satellite-x', 'satellite-y', 'enabling-function', 'property-data-type', 'priority', 'weight'],
  ...['eft', 'lft', 'value', 'lambda', 'k', 'efts', 'lfts', 'expressions', 'normalizationFactor'],
  ...['marking-update', 'reset-transitions'],
]);
const USUAL_RANK = 'weight 1, priority 0';

export function readOris(text: string): Draft {
  const root = parseXml(text);
  const entities = child(root, 'tpn-entities');
  if (!entities) throw faultAt(root, 'this ORIS file has no <tpn-entities>');
  const builder = new ForeignBuilder();
  const elements = new Map<Transition, XmlElement>();
  for (const element of entities.children) {
    const name = property(element, 'name') ?? attribute(element, 'uuid') ?? element.name;
    const transition = within(element, `${element.name} ${quoteName(name)}`, () => readElement(builder, element, name));
    if (transition) elements.set(transition, element);
  }
  builder.makeNamesUnique();
  readArcs(builder, entities);
  readTimings(builder, elements);
  raisePriorities(builder.net);
  readEffects(builder, elements);
  return builder.finish();
}

function properties(element: XmlElement): XmlElement[] {
  return children(child(element, 'properties'), 'property');
}

function property(element: XmlElement, key: string): string | undefined {
  return properties(element)
    .map((each) => attribute(each, key))
    .find(Boolean);
}

function readElement(builder: ForeignBuilder, element: XmlElement, name: string): Transition | undefined {
  const [key, at] = [attribute(element, 'uuid') ?? name, pointOf(element)];
  if (element.name === 'place') {
    const place = builder.place({ name, tokens: translate(property(element, 'marking') ?? '0', ORIS) }, element);
    builder.node(place, key, at);
  } else if (element.name === 'note' && at && element.text !== '') {
    builder.note(builder.currentPage, { ...at, text: element.text.trim() });
  }
  if (element.name !== 'transition') return undefined;
  const guard = translate(property(element, 'enabling-function') ?? '1', ORIS);
  const transition = builder.untimed(name, element, guard);
  builder.node(transition, key, at, (drawingNumber(element, 'rotation-angle') * 180) / Math.PI);
  for (const [key, value] of properties(element).flatMap(({ attributes }) => Object.entries(attributes))) {
    if (ATTRIBUTES.has(key) || !value?.trim()) continue;
    const message = key === 'resource' ? 'a preemptive resource was left out' : `the attribute ${key} was left out`;
    builder.caveat(transition, 'delays', message, value);
  }
  return transition;
}

/** ORIS has stochastic nets, nets with firing windows, and nets without time. */
function readTimings(builder: ForeignBuilder, elements: ReadonlyMap<Transition, XmlElement>): void {
  const feature = (element: XmlElement, id: string): XmlElement | undefined =>
    properties(element).find((each) => attribute(each, 'id') === `transition.${id}`);
  const hasTime = [...elements.values()].some((each) => feature(each, 'stochastic') ?? feature(each, 'timed'));
  const [ranks, windows] = [new Map<Transition, string>(), new Map<Transition, FiringWindow>()];
  for (const [transition, element] of elements) {
    const [stochastic, window] = [feature(element, 'stochastic'), feature(element, 'timed')];
    within(element, `transition ${quoteName(transition.name)}`, () => {
      if (stochastic) transition.timing = timingOf(stochastic, (rank) => ranks.set(transition, rank));
      else if (window) windows.set(transition, windowOf(window));
      else if (hasTime) missingDelay(builder, transition);
      else builder.warn('transitions without a delay were given the rate 1', transition, 'assumed');
    });
  }
  markRankedTies(ranks, USUAL_RANK, builder);
  applyWindows(windows, builder);
}

function windowOf(timed: XmlElement): FiringWindow {
  const [from = '0', to = 'inf'] = ['eft', 'lft'].map((end) => attribute(timed, end));
  return { from: numberIn(from, 'its eft'), to: /inf|∞/i.test(to) ? Infinity : numberIn(to, 'its lft') };
}

/** Marking updates, and the delays that a firing restarts. */
function readEffects(builder: ForeignBuilder, elements: ReadonlyMap<Transition, XmlElement>): void {
  const { net } = builder;
  const places = new Set(net.places.map(({ name }) => name));
  const updates = new Map<Transition, Update>();
  for (const [transition, element] of elements) {
    const text = property(element, 'marking-update');
    if (text === undefined) continue;
    const update = unlessInvalid(() => parseUpdate(text, ORIS, places));
    if (update) updates.set(transition, update);
    else builder.caveat(transition, 'structure', 'a marking update that Sojourn cannot read was left out', text);
  }
  const restarts = intermediateRestarts(net, (transition) => [...(updates.get(transition)?.keys() ?? [])]);
  const named = new Map(net.transitions.map((each) => [each.name, each]));
  for (const [transition, element] of elements) {
    const list = property(element, 'reset-transitions') ?? '';
    for (const name of named.has(list) ? [list] : list.split(/[\s,;]+/).filter(Boolean)) {
      const delay = named.get(name);
      if (!delay) builder.caveat(transition, 'delays', 'it restarts a transition that the net lacks', name);
      else if (delay.timing.kind === 'general' && delay !== transition) addRestart(restarts, delay, transition, '1');
    }
  }
  applyUpdates(updates, builder);
  spellOutRestarts(restarts, builder);
}

/** `onFixed` is told the weight and priority of a fixed delay. */
function timingOf(stochastic: XmlElement, onFixed: (rank: string) => void): Timing {
  const text = (key: string): string => {
    const value = attribute(stochastic, key);
    if (value === undefined) throw new InputError(`the attribute ${key} is missing`);
    return value;
  };
  const value = (key: string): Source => translate(text(key), ORIS);
  const optional = (key: string, otherwise: Source): Source => (attribute(stochastic, key) ? value(key) : otherwise);
  const type = text('property-data-type').replace(/^.*\./, '');
  const [weight, priority] = [optional('weight', '1'), optional('priority', '0')];
  if (type === 'immediate' || (type === 'deterministic' && value('value') === '0')) return immediate(weight, priority);
  if (type === 'exponential') return exponential(value('lambda'));
  if (type === 'uniform') return general('uniform', [value('eft'), value('lft')]);
  if (type === 'erlang') return general('erlang', [value('k'), value('lambda')]);
  if (type === 'expolynomial')
    return general('expoly', expolyArguments(text('expressions'), text('efts'), text('lfts')));
  if (type !== 'deterministic') throw new InputError(`the distribution ${type} is not known`);
  onFixed(`weight ${weight}, priority ${priority}`);
  return general('det', [value('value')]);
}

/** A bent arc is a chain of pieces through joints. */
function readArcs(builder: ForeignBuilder, entities: XmlElement): void {
  const joints = new Map(children(entities, 'joint').map((joint) => [attribute(joint, 'uuid'), pointOf(joint)]));
  const pieces = entities.children.filter(({ name }) => name === 'arc' || name === 'inhibitor-arc');
  const onward = new Map<string | undefined, XmlElement>();
  for (const piece of pieces.filter((each) => joints.has(attribute(each, 'from')))) {
    if (onward.has(attribute(piece, 'from'))) throw faultAt(piece, 'two arcs leave one joint');
    onward.set(attribute(piece, 'from'), piece);
  }
  for (const first of pieces.filter((each) => !joints.has(attribute(each, 'from')))) {
    const bends: Point[] = [];
    let [to, inhibits] = [attribute(first, 'to'), first.name === 'inhibitor-arc'];
    for (let passed = 0; joints.has(to); passed++) {
      const next = onward.get(to);
      if (!next || passed > joints.size) throw faultAt(first, 'an arc never reaches a node');
      bends.push(joints.get(to) ?? { x: 0, y: 0 });
      [to, inhibits] = [attribute(next, 'to'), inhibits || next.name === 'inhibitor-arc'];
    }
    builder.connect({ from: attribute(first, 'from') ?? '', to: to ?? '', inhibits, weight: '1', bends }, first);
  }
}
