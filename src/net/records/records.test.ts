import { describe, expect, test } from 'vitest';
import { compile } from '../../engine/model/compile';
import type { Model } from '../../engine/model/model';
import { checkSpn, parseSpn } from '../../formats/spn/read';
import { writeSpn } from '../../formats/spn/write';
import { netText } from '../../testing/nets';
import { constant, evaluate, type Formula } from '../expression/formula';
import { impulsesOf, goalOf, rewardOf } from '../query';

const HEAD = `colour Kind = {gold, basic}
colour Light = {red, gold, green}
colour Host = ordered 1..3
subclass Far = 2..3 of Host
record Head = {size: real, tries: int}
record Job = {kind: Kind, head: Head, urgent: bool, host: Host, born: real}
var j, k: Job
var h: Head
var x: Host
param mean[Kind] = {gold: 2, basic: 5}
place q: Job
place r: Job
place heads: Head
place busy: Kind
place cpu = 8
`;
const modelOf = (text: string) => compile(parseSpn(HEAD + text));

/** Tokens are lists of slots: kind, size, tries, urgent, host, born. */
const A = [1, 2.5, 3, 1, 3, 10];
const B = [2, 0.5, 0, 0, 1, 20];

function read(formula: Formula, tokens: number[][], queues: number[][][] = [], draws: number[] = []): number {
  const settle = (node: Formula, members: number[][]): Formula => {
    if (node.kind === 'field')
      return constant((node.token < 0 ? members[-1 - node.token] : tokens[node.token])[node.slot]);
    if (node.kind === 'draw') return constant(draws[node.draw]);
    if (node.kind === 'serial') return constant(77);
    if (node.kind === 'now') return constant(100);
    if (node.kind === 'variable') return constant(queues[node.index]?.length ?? 0);
    if (node.kind === 'total') {
      const [place, body] = node.operands;
      const held = queues[(place as { index: number }).index];
      return constant(held.reduce((sum, token) => sum + evaluate(settle(body, [...members, token]), []), 0));
    }
    return 'operands' in node ? { ...node, operands: node.operands.map((each) => settle(each, members)) } : node;
  };
  return evaluate(settle(formula, []), []);
}

const madeBy = ({ transitions }: Model, t = 0) => transitions[t].bags[0].made ?? [];

test.each(['answered-or-not', 'fork-join', 'patience', 'preemptive-priority', 'priority', 'processor-sharing'])(
  '%s compiles, and reads back as it was written',
  (name) => {
    const text = netText(`cases/tokens/${name}.spn`);
    expect(compile(parseSpn(text)).places.some(({ queue }) => queue)).toBe(true);
    const again = writeSpn(parseSpn(text), { layout: false });
    expect(again.split('\n')).toEqual(
      expect.arrayContaining(
        text
          .split('\n')
          .filter((line) => /^(record|place|transition|measure)/.test(line) && !line.includes('preempts')),
      ),
    );
    expect(compile(parseSpn(again))).toEqual(compile(parseSpn(text)));
  },
);

test.each([
  ['<Job()>', [1, 0, 0, 0, 1, 0]],
  ['1', [1, 0, 0, 0, 1, 0]],
  ['j.head.tries <k>', B],
  ['2 * <Job(born: 4,)>', [1, 0, 0, 0, 1, 4]],
  ['<k>', B],
  ['<Job(kind: basic, head.tries: serial, urgent: true, born: now)>', [2, 0, 77, 1, 1, 100]],
  ['<j with head.size: 2 * j.head.size, head.tries: j.head.tries + 1>', [1, 5, 4, 1, 3, 10]],
  ['<j with head: k.head, kind: k.kind>', [2, 0.5, 0, 1, 3, 10]],
  ['<j with head: (j.head with size: 1, tries: 2), born: 0>', [1, 1, 2, 1, 3, 0]],
  ['<j with head: Head(tries: 9)>', [1, 0, 9, 1, 3, 10]],
  ['<k with urgent: j.born < k.born>', [2, 0.5, 0, 1, 1, 20]],
  ['<k with urgent: k.born > j.born + 1, born: 3>', [2, 0.5, 0, 1, 1, 3]],
  ['<if(j.born > k.born, j, k)>', B],
  ['<j with host: succ(j.host), urgent: k.host in Far>', [1, 2.5, 3, 0, 1, 10]],
  ['<j with kind: if(j.urgent, basic, gold), born: mean[k.kind]>', [2, 2.5, 3, 1, 3, 5]],
  ['<older(j, 4)>', [1, 2.5, 3, 1, 3, 6]],
])('an output %s', (weight, slots) => {
  const model = modelOf(`define older(t: Job, by) = t with born: t.born - by
    transition t: <j> q + <k> q -> ${weight} r + cpu`);
  expect(madeBy(model)[0].values.map((value) => read(value, [A, B]))).toEqual(slots);
});

test.each([
  ['j = k', 0],
  ['j != k AND j.head = j.head', 1],
  ['k.head = Head(size: 0.5)', 1],
  ['j.kind = gold AND k.kind != gold', 1],
  ['#q[kind = gold]', 2],
  ['#q[urgent] + 10 * #q[NOT urgent]', 12],
  ['#q[head.size > k.head.size, host in Far]', 2],
  ['sum(t in q: t.head.size)', 5.5],
  ['count(t in q: t.born > j.born)', 1],
  ['any(t in q: t.kind = k.kind) + 2 * all(t in q: t.urgent) + 4 * all(t in r: t.urgent)', 5],
  ['sum(a in q, b in q: a.born < b.born)', 2],
  ['sum(a in q: #q[born < a.born] * a.born)', 40],
  ['sum(kind in Kind: kind * #q[kind = kind])', 4],
  ['sum(t in q: 2)', 6],
  ['sum(t in q: q * t.urgent)', 8],
  ['first.size', 2.5],
  ['work(k) + later(sum(t in q: t.born) / 4)', 3.5],
])('%s', (expression, value) => {
  const { transitions } = modelOf(`define work(t: Job) = t.head.size * mean[t.kind]
    param q = 4
    define first = j.head
    define later(than) = count(t in q: t.born > than)
    transition t: <j> q -> ; read <k> r; rate ${expression}`);
  expect(read(transitions[0].rate, [A, B], [[A, B, A], []])).toBe(value);
});

test('variables rank by their arcs, read arcs last, and the counts stay in the skeleton', () => {
  const [t] = modelOf(
    'transition t: <k> r + 2 q -> 2 <k> q + <k> r; read <j> q; reset heads; inhibit 5 r; preempts',
  ).transitions;
  expect(t.binds).toEqual([
    { name: 'k', place: 1, stays: false },
    { name: '', place: 0, stays: false },
    { name: '', place: 0, stays: false },
    { name: 'j', place: 0, stays: true },
  ]);
  const counts = (arcs: typeof t.inputs) =>
    arcs.map(({ place, weight }) => [place, evaluate(weight, [0, 0, 9])]).sort();
  expect([counts(t.inputs), counts(t.bags[0].outputs), counts(t.inhibitors)]).toEqual([
    [
      [0, 3],
      [1, 1],
      [2, 9],
    ],
    [
      [0, 3],
      [1, 1],
    ],
    [[1, 5]],
  ]);
  expect([t.clears, t.preempts, t.bags[0].made?.map(({ from }) => from)]).toEqual([[2], true, [0, 0]]);
});

test('each written draw is one, also where a define uses it twice', () => {
  const [{ draws, values }] = madeBy(
    modelOf(`define square(v) = v * v
      transition t: -> 3 <Head(size: square(draw(exponential(2))), tries: floor(draw(uniform(0, draw(det(4))))))> heads`),
  );
  expect(draws.map(({ distribution }) => distribution)).toEqual(['erlang', 'det', 'uniform']);
  expect(values.map((value) => read(value, [], [], [3, 4, 2.5]))).toEqual([9, 2]);
});

test('a place starts with records, and has an order', () => {
  const { places, initial } = modelOf(`param N = 2
    place p: Head = (N + 1) <Head(size: draw(uniform(0, 1)))> + <Head(tries: N)>; order by -size * N; capacity 4`);
  const { order, initial: tokens } = places.at(-1)!.queue!;
  expect([initial.at(-1), tokens.map(({ count }) => evaluate(count, []))]).toEqual([4, [3, 1]]);
  expect(order.kind === 'by' && read(order.key, [[3, 0]])).toBe(-6);
});

test('colours go into fields, and fields onto coloured arcs', () => {
  const model = modelOf(`place idle: Host = <all>
    transition t: <j> q + <x> idle + (j.head.tries) cpu -> <j with host: x> r + <j.kind> busy; rate 1 + #busy[j.kind]`);
  expect(model.transitions.map((_, t) => read(madeBy(model, t)[0].values[4], [A]))).toEqual([1, 2, 3]);
  const weights = (arcs: Model['transitions'][0]['inputs'], token: number[]) =>
    Object.fromEntries(arcs.map(({ place, weight }) => [model.places[place].name, read(weight, [token])]));
  expect(weights(model.transitions[1].inputs, A)).toEqual({ q: 1, idle_2: 1, cpu: 3 });
  expect(weights(model.transitions[1].bags[0].outputs, B)).toEqual({ r: 1, busy_gold: 0, busy_basic: 1 });
  expect(read(model.transitions[0].rate, [B], [[], [], [], [A], [A, A]])).toBe(3);
});

test('a measure reads the variables of each transition in its own order', () => {
  const { queries } = modelOf(`transition s: <j> q + <k> r ->
    transition t: <k> r + <j> q ->
    measure a = Q{0.5, j.born AT s + t}
    measure b = X{s[j.kind = gold] + s[k.urgent]}
    measure c = T{FIRES t[j.urgent]}
    measure d = E{#q[kind = basic]}`);
  expect(impulsesOf(queries[0]).map(({ value }) => read(value, [A, B]))).toEqual([10, 20]);
  const [{ value }] = impulsesOf(queries[1]);
  expect(
    [
      [A, A],
      [A, B],
      [B, A],
      [B, B],
    ].map((tokens) => read(value, tokens)),
  ).toEqual([1, 1, 1, 0]);
  expect(read(goalOf(queries[2])!.firesIf![0].value, [B, A])).toBe(1);
  expect(read(rewardOf(queries[3]), [], [[A, B, B]])).toBe(2);
});

test('records work in modules and rows', () => {
  const model = modelOf(`module Stage(mu = 1)
      record Note = {at: real}
      var n: Note
      var own: Job
      port input: Job
      place notes: Note; order by at * mu
      transition serve: <own> input -> <Note(at: own.born)> notes; rate mu / mean[own.kind]
      transition file: <n> notes + <j> input -> ; when n.at = j.born
    end
    place line[1..3]: Job
    instance stage[i in 1..3] = Stage(mu = i); input = line[i]
    transition route: <j> q -> <j> line[j.host]
    measure a = Q{0.5, own.born AT stage.serve}
    measure b = X{stage[2].file[n.at > 1]}
    measure c = E{#line[kind = gold] + 10 * #line[2][urgent] + sum(t in stage.notes: t.at)}`);
  const named = (name: string) => model.places.findIndex((place) => place.name === name);
  expect(madeBy(model).map(({ place, count }) => [model.places[place].name, read(count, [A])])).toEqual([
    ['line[1]', 0],
    ['line[2]', 0],
    ['line[3]', 1],
  ]);
  expect(read(model.transitions.find(({ name }) => name === 'stage[2].serve')!.rate, [B])).toBe(0.4);
  expect(impulsesOf(model.queries[0]).map(({ value }) => read(value, [B]))).toEqual([20, 20, 20]);
  expect(read(impulsesOf(model.queries[1])[0].value, [[2], A])).toBe(1);
  const queues = model.places.map((): number[][] => []);
  [queues[named('line[1]')], queues[named('line[2]')], queues[named('stage[3].notes')]] = [[A, B], [A], [[100]]];
  expect(read(rewardOf(model.queries[2]), [], queues)).toBe(112);
});

test('the words of records are not reserved', () => {
  const { transitions } = compile(
    parseSpn(`param serial = 2
      param true = 3
      param with = 4
      define uniform(a) = a
      define draw(a) = a + 1
      transition t: -> ; rate serial * true + with + draw(uniform(1))`),
  );
  expect(transitions[0].rate).toEqual(constant(12));
});

describe('a mistake is shown where it is', () => {
  // § marks the column.
  test.each([
    ['transition t: -> <Job(kind: §0.5)> q', 'the field kind takes a colour of Kind, but this is a number'],
    ['transition t: -> <Job(kind: §red)> q', 'takes a colour of Kind, but this is a colour of Light'],
    ['transition t: <j> q -> <j with kind: §j.born> q', 'takes a colour of Kind, but this is a number'],
    [
      'transition t: -> <Job()> q + <Job(born: §basic)> q',
      'the field born takes a number, but this is a colour of Kind',
    ],
    ['transition t: -> <Job(head.tries: §1.5)> q', 'head.tries must be a whole number, but is 1.5'],
    ['transition t: -> <Head(tries: §draw(uniform(0, 3)))> heads', 'use round, floor or ceil'],
    ['transition t: -> <Head(tries: §now)> heads', 'takes a whole number, but this is a real number'],
    ['transition t: -> <Job(urgent: §#cpu)> q', 'takes true or false'],
    ['transition t: -> <Job(host: §4)> q', '4 is not a colour of Host'],
    ['transition t: -> <Job(head: §3)> q', 'the field head takes a record Head'],
    ['transition t: <j> q -> <j with born: §j.head> q', 'takes a number, but this is a record Head'],
    ['transition t: -> <Job(§size: 1)> q', 'Job has no field size; it has kind, head'],
    ['transition t: -> <Job(born: 1, §born: 2)> q', 'given twice'],
    ['transition t: -> <§Jobs(born: 1)> q', 'there is no record named Jobs'],
    ['transition t: -> <§Job(1)> q', 'name each field'],
    ['transition t: -> §<Head()> q', 'the place takes a record Job, but this is a record Head'],
    ['transition t: <j> q -> <j with head: §j.head with size: 1, tries: 2> q', 'put brackets'],
    ['transition t: <j> q -> ; rate j.head.§born', 'Head has no field born'],
    ['transition t: <j> q -> ; rate j.born.§size', 'born is a number, and has no fields'],
    ['transition t: <j> q -> ; rate §j', 'this is a whole record'],
    ['transition t: <j> q -> ; when §j.born = basic', 'is no colour'],
    ['transition t: <j> q -> ; when §j.kind = red', 'a colour of Kind, and not of Light'],
    ['transition t: <j> q + <k> q -> ; when §j < k', 'records have no order'],
    ['transition t: <j> q -> ; rate §k.born', 'k has no token'],
    ['transition t: -> <§j> q', 'j has no token'],
    ['transition t: <j> q + §<j> r ->', 'j stands for one token'],
    ['transition t: §2 <j> q ->', 'take several as <a> + <b>'],
    ['transition t: <§h> q ->', 'the place holds Job, but h is a variable of Head'],
    ['transition t: §<Job()> q ->', 'by a variable alone'],
    ['transition t: (§#q) q ->', 'a reset arc takes them all'],
    ['transition t: <j> q -> ; inhibit §<j> r', 'an inhibitor arc counts all'],
    ['transition t: <j> q -> ; servers §j.head.tries', 'number of servers'],
    ['transition t: <j> q -> ; every §j.born', 'dates of a calendar'],
    ['transition t: <j> q -> <§j.born> busy', 'expected a colour of Kind'],
    ['transition t: -> ; rate §draw(det(1))', 'stands only in the fields'],
    ['transition t: -> ; rate §serial', 'stands only in the fields'],
    ['transition t: -> <Head(size: §draw(cauchy(1)))> heads', 'draw takes a distribution'],
    ['transition t: -> <Head(size: §draw(uniform(2, 1)))> heads', 'from ≤ to'],
    ['transition t: -> ; when sum(t in §cpu: 1) > 0', 'no place of records'],
    ['transition t: -> ; when §#cpu[size > 1]', 'only the tokens of a place of records'],
    ['transition t: -> ; when §#q[gold]', 'as in #queue[kind = gold]'],
    ['transition t: <j> q -> <§j> busy', 'a colour is expected here'],
    ['transition t: <j> q -> ; rate §born', 'as in j.born'],
    ['transition t: -> <§Job(born = 1)> q', 'with a colon'],
    ['transition t: -> <Job(born: §uniform(0, 1))> q', 'draw(uniform(…))'],
    ['place p: Job; order by §j.born', 'without a variable'],
    ['place p: Job; order by §size', 'Job has no field size'],
    ['place p: Job; order by born - §now', 'keeps its rank'],
    ['place p: Job; order §best', 'fifo, lifo, random'],
    ['place p; order §lifo', 'only a place of records'],
    ['place p: Job = §3 <Job()>; capacity 2', 'more than the capacity'],
    ['place p: Job = §<Job(born: #cpu)>', 'cannot read the marking'],
    ['place p: §Job * Kind', 'make the colour a field'],
    ['record R = {a: §float}', 'expected real, int, bool'],
    ['record R = {a: int, §a: int}', 'listed twice'],
    ['record R = {a: §R}', 'holds itself'],
    ['measure m = E{§j.born}', 'read only by its transition'],
    ['transition t: <j> q ->\nmeasure m = E{k.born AT §t}', 'transition t has no variable k'],
  ])('%s', (text, message) => {
    const { problems } = checkSpn(HEAD + text.replace('§', ''));
    expect(problems.map((each) => each.message)).toEqual([expect.stringContaining(message)]);
    expect(problems[0].column).toBe(text.split('\n').at(-1)!.indexOf('§') + 1);
  });
});
