import { InputError } from '../../net/errors';
import { quoteName } from '../../net/expression/tokens';
import type { DistributionName, Id, Point, Source, Timing } from '../../net/types';
import type { Draft } from '../builder';
import { drawingNumber, ForeignBuilder, pointOf, unitRate, within, raisePriorities } from '../foreign/reading';
import { translate, truthValue, type Language } from '../foreign/translate';
import { reference } from '../../net/expression/trees';
import { attribute, child, children, parseXml, type XmlElement } from '../xml/read';
import { expolyArguments } from './expolynomial';

/** A bare name is the tokens in that place. */
const ORIS: Language = {
  operators: { '==': '=', '!=': '!=', '&&': 'and', '||': 'or', '!': 'not', '^': '^' },
  functions: {
    if: 'if',
    min: 'min',
    max: 'max',
    abs: 'abs',
    floor: 'floor',
    ceil: 'ceil',
    exp: 'exp',
    log: 'log',
    sqrt: 'sqrt',
  },
  name: (name) => truthValue(name) ?? reference('place', name),
};

const UNSUPPORTED = {
  'marking-update': 'marking updates were left out, so other markings are reached than in ORIS',
  'reset-transitions': 'a firing no longer restarts the delays of other transitions',
  resource: 'preemptive resources were left out',
};

/** Those of the schema. Any other may change a delay. */
const ATTRIBUTES = new Set([
  ...['id', 'name', 'satellite-x', 'satellite-y', 'enabling-function', 'property-data-type', 'priority', 'weight'],
  ...['eft', 'lft', 'value', 'lambda', 'k', 'efts', 'lfts', 'expressions', 'normalizationFactor'],
  ...Object.keys(UNSUPPORTED),
]);

export function readOris(text: string): Draft {
  const root = parseXml(text);
  const entities = child(root, 'tpn-entities');
  if (!entities) throw new InputError({ line: root.line, message: 'this ORIS file has no <tpn-entities>' });
  const builder = new ForeignBuilder();
  for (const element of entities.children) {
    const name = property(element, 'name') ?? attribute(element, 'uuid') ?? element.name;
    within(element, `${element.name} ${quoteName(name)}`, () => readElement(builder, element, name));
  }
  readArcs(builder, entities);
  checkClocks(builder);
  raisePriorities(builder.net);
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

function readElement(builder: ForeignBuilder, element: XmlElement, name: string): void {
  const [origin, key, at] = [{ line: element.line }, attribute(element, 'uuid') ?? name, pointOf(element)];
  if (element.name === 'place') {
    const { id } = builder.place({ name, tokens: translate(property(element, 'marking') ?? '0', ORIS) }, origin);
    builder.node('place', id, key, at);
  } else if (element.name === 'transition') {
    const guard = translate(property(element, 'enabling-function') ?? '1', ORIS);
    const timing = timingOf(builder, element, name);
    const { id } = builder.transition({ name, timing, ...(guard !== '1' && { guard }) }, origin);
    builder.node('transition', id, key, at, (drawingNumber(element, 'rotation-angle') * 180) / Math.PI);
    for (const [feature, message] of Object.entries(UNSUPPORTED)) {
      const value = property(element, feature);
      if (value !== undefined) builder.caution(message, `${quoteName(name)} (${value})`);
    }
    for (const [key, value] of properties(element).flatMap(({ attributes }) => Object.entries(attributes))) {
      if (!ATTRIBUTES.has(key) && value?.trim())
        builder.caution(`the attribute ${key} was left out, and results may differ for it`, quoteName(name));
    }
  } else if (element.name === 'note' && at && element.text !== '') {
    builder.note(builder.sheet, { ...at, text: element.text.trim() });
  }
}

function timingOf(builder: ForeignBuilder, transition: XmlElement, name: string): Timing {
  const feature = (id: string): XmlElement | undefined =>
    properties(transition).find((each) => attribute(each, 'id') === id);
  const stochastic = feature('transition.stochastic');
  if (!stochastic) {
    if (feature('transition.timed')) builder.caution('firing windows were replaced by the rate 1', quoteName(name));
    else builder.warn('transitions without a delay were given the rate 1', quoteName(name), 'assumed');
    return unitRate();
  }
  const text = (key: string): string => {
    const value = attribute(stochastic, key);
    if (value === undefined) throw new InputError(`the attribute ${key} is missing`);
    return value;
  };
  const value = (key: string): Source => translate(text(key), ORIS);
  const optional = (key: string, otherwise: Source): Source => (attribute(stochastic, key) ? value(key) : otherwise);
  const general = (distribution: DistributionName, values: Source[]): Timing => {
    return { kind: 'general', distribution, arguments: values, servers: '1', memory: 'enabling' };
  };
  const type = text('property-data-type').replace(/^.*\./, '');
  const [weight, priority] = [optional('weight', '1'), optional('priority', '0')];
  if (type === 'immediate' || (type === 'deterministic' && value('value') === '0'))
    return { kind: 'immediate', weight, priority };
  if (type === 'exponential') return { kind: 'exponential', rate: value('lambda'), servers: '1' };
  if (type === 'uniform') return general('uniform', [value('eft'), value('lft')]);
  if (type === 'erlang') return general('erlang', [value('k'), value('lambda')]);
  if (type === 'expolynomial')
    return general('expoly', expolyArguments(text('expressions'), text('efts'), text('lfts')));
  if (type !== 'deterministic') throw new InputError(`the distribution ${type} is not known`);
  if (weight !== '1' || priority !== '0') {
    builder.caution('weights and priorities no longer decide between fixed delays that end together', quoteName(name));
  }
  return general('det', [value('value')]);
}

/** A bent arc is a chain of pieces through joints. */
function readArcs(builder: ForeignBuilder, entities: XmlElement): void {
  const joints = new Map(children(entities, 'joint').map((joint) => [attribute(joint, 'uuid'), pointOf(joint)]));
  const pieces = entities.children.filter(({ name }) => name === 'arc' || name === 'inhibitor-arc');
  const onward = new Map<string | undefined, XmlElement>();
  for (const piece of pieces.filter((each) => joints.has(attribute(each, 'from')))) {
    if (onward.has(attribute(piece, 'from')))
      throw new InputError({ line: piece.line, message: 'two arcs leave one joint' });
    onward.set(attribute(piece, 'from'), piece);
  }
  for (const first of pieces.filter((each) => !joints.has(attribute(each, 'from')))) {
    const bends: Point[] = [];
    let [to, inhibits] = [attribute(first, 'to'), first.name === 'inhibitor-arc'];
    for (let passed = 0; joints.has(to); passed++) {
      const next = onward.get(to);
      if (!next || passed > joints.size)
        throw new InputError({ line: first.line, message: 'an arc never reaches a node' });
      bends.push(joints.get(to) ?? { x: 0, y: 0 });
      [to, inhibits] = [attribute(next, 'to'), inhibits || next.name === 'inhibitor-arc'];
    }
    builder.connect(attribute(first, 'from') ?? '', to ?? '', { inhibits, weight: '1', bends }, { line: first.line });
  }
}

/** ORIS takes a firing's tokens before it adds any, and restarts the delays that this disables. Here firing is atomic. */
function checkClocks(builder: ForeignBuilder): void {
  const { arcs, transitions } = builder.net;
  const inputs = arcs.filter(({ kind }) => kind === 'input');
  const borrowers = new Map<Id, Id[]>();
  for (const { place, transition } of inputs.filter((arc) => builder.arcBetween({ ...arc, kind: 'output' }))) {
    borrowers.set(place, [transition, ...(borrowers.get(place)?.slice(0, 1) ?? [])]);
  }
  const exposed = inputs.filter(({ place, transition }) => borrowers.get(place)?.some((other) => other !== transition));
  const ids = new Set(exposed.map(({ transition }) => transition));
  for (const { id, name, timing } of transitions) {
    if (timing.kind !== 'general' || !ids.has(id)) continue;
    builder.caution(
      'a delay runs on when another firing takes its token and puts it back; ORIS restarts it',
      quoteName(name),
    );
  }
}
