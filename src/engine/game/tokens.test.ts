import { describe, expect, it } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import { play } from '../../jobs/play/play';
import { compile } from '../model/compile';
import { TokenGame } from './game';
import { Journey } from './journey';
import { describeStep, traceRows } from './trace';

const gameOf = (text, seed = 1) => new TokenGame(compile(parseSpn(text)), seed);
const played = (text, options) => play({ net: parseSpn(text), ...options });
const logOf = (text, options) =>
  played(text, { eventLog: true, ...options })
    .eventLog.trimEnd()
    .split('\r\n');

// One job is split at time 1 into two copies, which are done at 3 and 4, and joined.
const FORK = `record Job = {size: real, done: bool}
var a, b: Job
place start: Job = <Job(size: 2)>
place left: Job
place right: Job
place leftDone: Job
place rightDone: Job
transition split: <a> start -> <a> left + <a with size: 3> right; delay det(1)
transition l: <a> left -> <a with done: true> leftDone; delay det(a.size)
transition r: <b> right -> <b> rightDone; delay det(b.size)
transition join: <a> leftDone + <b> rightDone -> ; immediate`;

const BUSY = `colour Kind = {gold, basic}
record Job = {kind: Kind, cores: int}
var j: Job
place q: Job; order by kind
place running: Job
place cpu = 4
transition arrive: -> <Job(kind: if(draw(uniform(0, 1)) < 0.3, gold, basic), cores: ceil(draw(uniform(0, 3))))> q; rate 2
transition start: <j> q + (j.cores) cpu -> <j> running; immediate
transition end: <j> running -> (j.cores) cpu; delay uniform(1, 2); servers inf`;

describe('a game with records', () => {
  it('comes back to every position, tokens and markings included, in any order', () => {
    const game = gameOf(BUSY);
    const state = () => JSON.stringify([game.position.time, [...game.marking], game.queue(0, 0, 5), game.queue(1)]);
    const [seen, markings] = [[state()], [[...game.marking]]];
    while (game.cursor < 1500 && game.fire()) {
      seen.push(state());
      markings.push([...game.marking]);
    }
    for (const step of [1499, 1498, 700, 701, 0, 1500, 255, 1279, 1023, 1022]) {
      game.goTo(step);
      expect(state()).toBe(seen[step]);
    }
    expect(traceRows(game, 300).map(({ tokens }) => tokens)).toEqual(markings.slice(300));
  });

  it('follows a token and its copies, and forgets steps that were replaced', () => {
    const game = gameOf(FORK);
    const journey = new Journey(game, 1);
    const places = () => journey.present.map(({ place }) => game.model.places[place].name).sort();
    const way = [places()];
    while (game.fire()) way.push(places());
    expect(way).toEqual([['start'], ['left', 'right'], ['leftDone', 'right'], ['leftDone', 'rightDone'], []]);
    expect(traceRows(game).map(describeStep)).toEqual(['start', 'split(1) → 2', 'l(1)', 'r(2)', 'join(1, 2)']);
    game.goTo(1);
    game.fire({ transition: 2 });
    expect([journey.moves, places()]).toEqual([
      [1, 2],
      ['left', 'rightDone'],
    ]);
  });

  it('gives any part of a long queue in its order, and finds a token in it', () => {
    const game = gameOf('record R = {k: int}\nplace q: R = 300 <R(k: floor(draw(uniform(0, 40))))>; order by -k');
    const all = game.queue(0);
    expect(all).toEqual(all.toSorted((a, b) => b.fields[0] - a.fields[0] || a.id - b.id));
    for (const [from, count] of [
      [0, 0],
      [0, 1],
      [0, 9],
      [31, 15],
      [295, 15],
    ])
      expect(game.queue(0, from, count)).toEqual(all.slice(from, from + count));
    const { tokens, position } = game.find(0, (id) => id === all[200].id || id === all[77].id);
    expect([tokens.map(({ id }) => id), position]).toEqual([[all[77].id, all[200].id], 77]);
  });

  it('goes on when a record, a field or a variable is renamed', () => {
    const game = gameOf(FORK);
    game.fire();
    const renamed = FORK.replaceAll('Job', 'Task').replaceAll('size', 'work').replace(/\ba\b/g, 'c');
    expect(game.carriedTo(compile(parseSpn(renamed)))?.cursor).toBe(1);
    expect(game.carriedTo(compile(parseSpn(FORK.replace('size: 3', 'size: 4'))))).toBeUndefined();
  });

  it('fires the tokens that a sequence names, and runs to a condition on fields', () => {
    const queue = `record Job = {n: int}
var j: Job
place q: Job; order lifo
transition arrive: -> <Job(n: #q)> q
transition serve: <j> q ->`;
    expect(played(queue, { fire: ['arrive arrive'] }).tokens).toEqual({
      q: [
        { id: 2, fields: { n: 1 }, servedBy: [] },
        { id: 1, fields: { n: 0 }, servedBy: ['serve'] },
      ],
    });
    expect(played(queue, { fire: ['arrive arrive arrive serve(2)'] }).tokens.q.map(({ id }) => id)).toEqual([3, 1]);
    expect(() => played(queue, { fire: ['arrive serve(2)'] })).toThrow(/step 2.*not one of its bindings/);
    expect(() => played(queue, { fire: ['serve(1, 2)'] })).toThrow('the numbers of 1 token');
    expect(() => played(queue, { fire: ['arrive(1)'] })).toThrow('takes no tokens with data');
    const { tokens } = played(BUSY, { until: '#q[kind = gold] = 3' });
    expect(tokens.q.filter(({ fields }) => fields.kind === 'gold')).toHaveLength(3);
  });
});

describe('an event log', () => {
  it('has one case for a token and its copies', () => {
    expect(logOf(FORK, { timeUnit: 'hours' })).toEqual([
      'case,activity,time,timestamp,size,done',
      '1,split,1,1970-01-01T01:00:00.000Z,2,false',
      '1,l,3,1970-01-01T03:00:00.000Z,2,true',
      '1,r,4,1970-01-01T04:00:00.000Z,3,false',
      '1,join,4,1970-01-01T04:00:00.000Z,2,true',
    ]);
  });

  it('takes its cases from a field, and keeps text as text', () => {
    const net = `colour C = {"=1+1", "a,b"}
record R = {time: real, who: C}
place p: R
place none
transition "@make": -> <R(time: -1)> p + 2 <R(who: "a,b")> p; delay det(2)
transition other: -> none; delay det(3)`;
    expect(logOf(net, { steps: 2, case: 'who' })).toEqual([
      'case,activity,time,timestamp,field time,who',
      `"'=1+1","'@make",2,1970-01-01T00:00:02.000Z,-1,"'=1+1"`,
      `"a,b","'@make",2,1970-01-01T00:00:02.000Z,0,"a,b"`,
    ]);
    expect(() => logOf(net, { case: 'whom' })).toThrow('no token has a field whom; there are time and who');
  });

  it('is one case for a net without records, with the colours of each firing', () => {
    const net = 'colour C = 1..2\nvar x: C\nplace p: C = <all>\ntransition t: <x> p -> ; delay det(x * 2e11)';
    expect(logOf(net, {})).toEqual([
      'case,activity,time,timestamp,binding',
      '1,t,200000000000,8307-10-01T19:33:20.000Z,x = 1',
      '1,t,400000000000,,x = 2',
    ]);
  });
});
