import { chainOf } from '../engine/markov/chain';
import { solveChain } from '../engine/markov/solve-chain';
import { compile } from '../engine/model/compile';
import type { Model } from '../engine/model/model';
import { randomStream, uniform } from '../engine/stats/random';
import { parseSpn } from '../formats/spn/read';

/** Statements are parted by new lines or by `;;`. */
export const modelOf = (text: string) => compile(parseSpn(text.replaceAll(';;', '\n')));

/** Every marking with its long-run probability, and the other figures, from the Markov chain. */
export function byChain(model: Model) {
  const chain = chainOf(model, { maxStates: 5000 });
  const solved = solveChain(chain);
  const states = Array.from(solved.distribution.probabilities, (probability, state) => ({
    marking: chain.space.marking(chain.markings[state]),
    probability,
  }));
  return { ...solved, states };
}

const MEASURES = [
  'P{#p0 > #p1}',
  'E{#p0 * #p2 + max(#p1, #p2)}',
  'P{#p0 + #p1 + #p2 <= 3 OR #p1 = 1}',
  'E{0.1 * #p0 - #p2 / 3 IF #p1 < 2}',
  'P{mod(#p0 + #p2, 2) = 0 AND #p1 > 0}',
];

export interface RandomNetOptions {
  /** Reversible, with capacities and with bags of any size. Otherwise every class keeps a weighted sum of tokens. */
  reversible?: boolean;
  /** Changes one thing, which may or may not spoil the form. */
  disturbed?: boolean;
}

/**
 * A bounded net made to have a product form: y and φ are drawn first, flows are laid on cycles of bags, and each rate
 * is its flow over the weight of its input bag.
 */
export function productFormNet(seed: number, { reversible = false, disturbed = false }: RandomNetOptions = {}) {
  const stream = randomStream(seed, 0);
  const below = (limit: number) => Math.floor(uniform(stream) * limit);
  const pick = <T>(items: T[]) => items[below(items.length)];
  const places = Array.from({ length: 3 + below(2) }, (_, at) => ({
    name: `p${at}`,
    tokens: below(4),
    size: 1 + Number(below(4) === 0),
    y: 0.3 + 2 * uniform(stream),
    // Half of the nets have only the speeds that mean value analysis takes.
    speed: pick(seed % 2 === 0 ? ['', '', '', 'k', 'min(k, 2)', 'sqrt(k)'] : ['', '', 'k']),
    capacity: reversible ? `; capacity ${3 + below(2)}` : '',
  }));
  let bags: number[][] = [[]];
  for (let at = 0; at < places.length; at++) bags = bags.flatMap((bag) => [0, 1, 2].map((tokens) => [...bag, tokens]));
  const sizeOf = (bag: number[]) => bag.reduce((sum, tokens, at) => sum + tokens * places[at].size, 0);
  const textOf = (bag: number[]) => bag.flatMap((tokens, at) => (tokens > 0 ? [`${tokens} p${at}`] : [])).join(' + ');
  const rateOf = (flow: number, bag: number[]) => {
    const speeds = places.flatMap(({ name, speed }, at) =>
      Array.from({ length: speed ? bag[at] : 0 }, (_, taken) => speed.replace('k', `(#${name} - ${taken})`)),
    );
    return [flow / bag.reduce((weight, tokens, at) => weight * places[at].y ** tokens, 1), ...speeds].join(' * ');
  };

  const moves: { arcs: string; rate: string; extra: string }[] = [];
  for (let cycles = 2 + below(3); cycles > 0; cycles--) {
    const size = 1 + below(3);
    const choices = bags.filter((bag) => (reversible ? sizeOf(bag) <= 2 : sizeOf(bag) === size));
    if (choices.length === 0) continue;
    const cycle = Array.from({ length: reversible ? 2 : 2 + below(3) }, () => pick(choices));
    const flow = 0.5 + uniform(stream);
    for (const [at, bag] of cycle.entries()) {
      moves.push({
        arcs: `${textOf(bag)} -> ${textOf(cycle[(at + 1) % cycle.length])}`,
        rate: rateOf(flow, bag),
        extra: '',
      });
    }
  }
  if (disturbed && moves.length > 0) {
    const [move, place, other] = [pick(moves), pick(places), pick(places)];
    pick([
      () => (move.rate += ` * ${pick([1.5, 1.001, 1 + 1e-6])}`),
      () =>
        (move.rate += ` * ${pick([`(1 + #${place.name})`, `#${place.name}`, `(1 + #${place.name} * #${other.name})`])}`),
      () => (move.extra = `; inhibit ${1 + below(6)} ${place.name}`),
      () => (move.extra = `; when #${place.name} ${pick(['<', '>', '!='])} ${below(5)}`),
      () => (move.extra = `; servers ${pick(['2', 'inf'])}`),
      () => (place.capacity = `; capacity ${place.tokens + 1 + below(6)}`),
      () => moves.splice(moves.indexOf(move), 1),
    ])();
  }
  return [
    ...places.map(({ name, tokens, capacity }) => `place ${name} = ${tokens}${capacity}`),
    ...moves.map(({ arcs, rate, extra }, at) => `transition t${at}: ${arcs}; rate ${rate}${extra}`),
    ...MEASURES.map((measure, at) => `measure m${at} = ${measure}`),
  ].join('\n');
}
