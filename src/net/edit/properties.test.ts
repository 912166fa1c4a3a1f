import { describe, expect, it } from 'vitest';
import { compile } from '../../engine/model/compile';
import { distributionOf } from '../../engine/stats/distributions';
import { parseSpn } from '../../formats/spn/read';
import { expectClose } from '../../testing/close';
import { idOf, linesOf } from '../../testing/named';
import { DISTRIBUTIONS } from '../distributions';
import { addBag, moveToBag, removeBag, setShare, splitIntoBags } from './bags';
import { addMeasure, addParameter } from './definitions';
import { setArcKind, setProperty } from './properties';
import { setTiming } from './timing';

const net = parseSpn(`
  place a = 1
  place b; capacity 2
  transition t: a -> b; rate 4; servers 2
  transition u: b -> a + b; immediate
  draw transition t at (0, 0)
  draw input a -> t; via (1, 1) (2, 2)`);
const nodes = [...net.places, ...net.transitions].map(({ id }) => id);
const [t, u] = [idOf(net, 't'), idOf(net, 'u')];

describe('setProperty', () => {
  it('sets only the elements that can have the property', () => {
    const changed = setProperty(setProperty(net, nodes, 'weight', '3'), nodes, 'capacity', '5');
    expect(linesOf(changed)).toEqual([
      'place a = 1; capacity 5',
      'place b; capacity 5',
      'transition t: a -> b; rate 4; servers 2',
      'transition u: b -> a + b; immediate; weight 3',
    ]);
  });

  it('removes a blank capacity, and keeps a blank rate as a mistake to mend', () => {
    expect(setProperty(net, nodes, 'capacity', ' ').places[1]).not.toHaveProperty('capacity');
    expect(setProperty(net, nodes, 'rate', '').transitions[0].timing).toMatchObject({ rate: '' });
  });

  it('gives the same net back when nothing changes', () => {
    expect(setProperty(net, [t], 'rate', '4')).toBe(net);
    expect(setProperty(net, [t], 'guard', '')).toBe(net);
  });
});

describe('setArcKind', () => {
  it('turns the bends round with the arc', () => {
    const { id } = net.arcs[0];
    expect(setArcKind(net, [id], 'output').pages[0].arcs[id].bends.map(({ x }) => x)).toEqual([2, 1]);
    expect(setArcKind(net, [id], 'inhibitor').pages[0].arcs[id].bends.map(({ x }) => x)).toEqual([1, 2]);
  });

  it('makes no second arc of one kind between two nodes', () => {
    const loop = net.arcs.filter((arc) => arc.transition === u && arc.place === idOf(net, 'b')).map(({ id }) => id);
    expect(linesOf(setArcKind(net, loop, 'inhibitor'))[3]).toBe('transition u: -> a + b; immediate; inhibit b');
  });
});

describe('setTiming', () => {
  it.each(Object.keys(DISTRIBUTIONS))('starts %s with the mean that the rate had', (distribution) => {
    for (const [rate, mean] of [
      ['4', 0.25],
      ['1', 1],
      ['1 + 2', 1 / 3],
    ]) {
      const [{ delay, servers }] = compile(
        setTiming(setProperty(net, [t], 'rate', rate), [t], distribution),
      ).transitions;
      expectClose(distributionOf(delay).mean, mean, 1e-9);
      expect(servers.value).toBe(2);
    }
  });

  it('keeps the memory policy between distributions, and goes back from a fixed delay to its rate', () => {
    const fixed = setProperty(setTiming(net, [t], 'det'), [t], 'memory', 'age');
    expect(setTiming(fixed, [t], 'gamma').transitions[0].timing.memory).toBe('age');
    expect(setTiming(fixed, [t], 'exponential')).toEqual(net);
  });
});

describe('output bags', () => {
  const [toA, toB] = net.arcs.filter((arc) => arc.transition === u && arc.kind === 'output').map(({ id }) => id);
  const three = setShare(moveToBag(moveToBag(addBag(addBag(net, u), u), toA, 1), toB, 2), u, 2, 'q');

  it('are added, shared out and filled', () => {
    expect(linesOf(three)[3]).toBe('transition u: b -> [0.5] | [0.5] a | [q] b; immediate');
  });

  it('are made one for each output', () => {
    expect(linesOf(splitIntoBags(net, u))[3]).toBe('transition u: b -> [0.5] a | [0.5] b; immediate');
  });

  it('go with their arcs, and the last one needs no share', () => {
    const two = removeBag(three, u, 1);
    expect(linesOf(two)[3]).toBe('transition u: b -> [0.5] | [q] b; immediate');
    expect(linesOf(removeBag(two, u, 0))[3]).toBe('transition u: b -> b; immediate');
  });
});

it('gives a new measure a name that no parameter has', () => {
  expect(addMeasure(addParameter(net, 'x', 'k', '1'), 'y', 'k', 'E{#a}').measures[0].name).toBe('k2');
});
