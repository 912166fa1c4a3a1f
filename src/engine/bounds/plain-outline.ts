import { quoteFlat } from '../../net/modules/flat-names';
import { conditionsOf } from '../model/busy-servers';
import type { Model } from '../model/model';
import { boundsOf } from '../model/tables';
import { Relations } from '../structure/conflicts';
import { outcomesOf, type Vector } from '../structure/incidence';
import { placeSemiflows, structuralBounds } from '../structure/invariants';
import { gatedBounds } from './gated-bounds';
import type { Change, Outline, OutlineTransition } from './outline';
import { persistence } from './persistence';

const SEMIFLOWS = 1000;

export function outlineOf(model: Model): Outline {
  let relations: Relations | undefined;
  const exclusive = (a: number, b: number): boolean =>
    (relations ??= new Relations(model, placeSemiflows(model, { limit: SEMIFLOWS }).found)).exclusive(a, b);
  const persistent = persistence(model, exclusive);
  const transitions = model.transitions.map((each, t): OutlineTransition => {
    const { id, name, kind, priority, rate, servers, delay, inputs } = each;
    return {
      ...{ id, name, kind, priority, rate, servers, delay, text: quoteFlat(name), size: 1 },
      demands: boundsOf(model, each),
      conditions: conditionsOf(model, each),
      varyingInputs: inputs.some(({ weight }) => weight.kind !== 'constant'),
      outcomes: [],
      persistent: delay !== undefined && persistent(t),
    };
  });
  const numbers = (vector: Vector): Change => new Map([...vector].map(([place, delta]) => [place, Number(delta)]));
  for (const { transition, share, change, varying } of outcomesOf(model)) {
    transitions[transition].outcomes.push({ share, change: numbers(change), varying: varying.map(numbers) });
  }
  const most = gatedBounds(model, transitions, structuralBounds(model, SEMIFLOWS));
  const places = model.places.map(({ id, name }, p) => ({
    id,
    name,
    text: quoteFlat(name),
    size: 1,
    initial: model.initial[p],
    most: most[p],
  }));
  return {
    places,
    transitions,
    totals: places.map(({ id, text }, p) => ({ id, text, places: [p], most: Infinity })),
    throughputs: transitions.map((_, t) => [t]),
    exclusive,
  };
}
