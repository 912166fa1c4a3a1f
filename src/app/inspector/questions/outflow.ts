import { parseMultiset } from '../../../net/colours/parse';
import { countOfTokens, recordAt } from '../../../net/edit/record-arcs';
import { asOperand } from '../../../net/edit/timing';
import { byId, describeElement } from '../../../net/elements';
import { InputError, unlessInvalid } from '../../../net/errors';
import { quoteName } from '../../../net/expression/tokens';
import { groupBy } from '../../../net/groups';
import type { Arc, Id, Net, Place, Source, Transition } from '../../../net/types';
import { scopeOf } from '../../expression/check';
import type { Picked } from './answers';
import { spell, type Reached } from './reach';

/**
 * The terms of the rate at which tokens leave the places, for Little's law. One that a firing puts into any of them
 * again has stayed. Parameters are kept as names, so that the measure holds in a sweep.
 */
export function outflow(picked: (Picked & Reached)[]): Source[] {
  const [{ level: net, within, members }, places] = [picked[0], picked.map(({ value }) => value.id)];
  const nameOf = (value: Transition): Source => spell({ kind: 'transition', value, within, level: net }, members);
  for (const each of picked) {
    const { id, name, port, row } = each.value as Place;
    const isApart =
      String(each.within.map((step) => step.id)) !== String(within.map((step) => step.id)) ||
      (each.members ?? '') !== (members ?? '');
    if (isApart || port || net.bindings?.some(({ place }) => place === id) || (row !== undefined && members?.trim()))
      throw new InputError(
        `the tokens that leave ${quoteName(name)} cannot be counted from the arcs of one drawing; write the mean tokens over a throughput`,
      );
  }
  const arcs = net.arcs.filter(({ place, kind }) => places.includes(place) && kind !== 'inhibitor' && kind !== 'read');
  const flows = [...groupBy(arcs, ({ transition }) => transition)].flatMap(([id, own]) => {
    const [transition, inputs] = [byId(net.transitions).get(id), own.filter(({ kind }) => kind !== 'output')];
    if (!transition || inputs.length === 0) return [];
    const taken = inputs.map((arc) => tokensOn(net, arc));
    const leaving = (transition.shares ?? ['1']).map((_, bag) => {
      const outputs = own.filter((arc) => arc.kind === 'output' && (arc.bag ?? 0) === bag);
      return excess(
        taken,
        outputs.map((arc) => tokensOn(net, arc)),
      );
    });
    const shares = new Set(leaving).size > 1 ? (transition.shares ?? []) : ['1'];
    return shares.flatMap((share, bag) => {
      if (leaving[bag] === '0') return [];
      if (!isFixed(net, share)) throw varies(net, id);
      const factors = [asOperand(share), leaving[bag]].filter((factor) => factor !== '1');
      // A module's parameters have no name outside it.
      if (within.length > 0 && factors.some((factor) => Number.isNaN(Number(factor)))) throw varies(net, id);
      return [...factors, `X{${nameOf(transition)}}`].join(' * ');
    });
  });
  if (flows.length === 0) throw new InputError('no transition takes tokens away from there');
  return flows;
}

function excess(taken: Source[], given: Source[]): Source {
  const total = (counts: Source[]): number => counts.reduce((sum, count) => sum + Number(count), 0);
  const difference = total(taken) - total(given);
  if (!Number.isNaN(difference)) return String(Math.max(0, difference));
  const text = [taken.map(asOperand).join(' + '), ...given.map(asOperand)].join(' - ');
  return given.length > 0 ? `max(0, ${text})` : asOperand(taken.join(' + '));
}

/** How many tokens the arc carries, whatever their colours. */
function tokensOn(net: Net, { id, kind, place, weight }: Arc): Source {
  const domain = byId(net.places).get(place)?.domain;
  if (kind === 'reset') throw varies(net, id);
  if (domain === undefined) {
    if (isFixed(net, weight)) return weight.trim();
    throw varies(net, id);
  }
  if (recordAt(net, place)) {
    const count = countOfTokens(weight);
    if (count !== undefined && isFixed(net, count)) return count;
    throw varies(net, id);
  }
  const scope = scopeOf(net);
  const typed = scope.multiset(weight, scope.palette.domain(domain), true);
  const counts = parseMultiset(weight).map(({ sign, count }, at) => {
    const source = count ? weight.slice(count.start, count.end) : '1';
    const isSingle = typed[at].tuple.every((choice) => choice.length === 1 && 'colour' in choice[0]);
    if (sign < 0 || !isSingle || !isFixed(net, source)) throw varies(net, id);
    return source;
  });
  return excess(counts, []);
}

function isFixed(net: Net, source: Source): boolean {
  return unlessInvalid(() => scopeOf(net).constant(source)) !== undefined;
}

function varies(net: Net, id: Id): InputError {
  return new InputError(
    `the tokens that leave cannot be counted from the firings, because of the ${describeElement(net, id)}`,
  );
}
