import { describe, expect, test } from 'vitest';
import { readNet, writeNet } from '../../index';
import { parseSpn } from '../../formats/spn/read';
import { writeSpn } from '../../formats/spn/write';
import { defineNet } from '../../library/define-net';
import { withParameters } from '../../net/overrides';
import { standalone } from '../../net/unfolding/standalone';
import { netText } from '../../testing/nets';
import { checkFact } from '../bounds/facts';
import { solveExactly } from '../exact/solve';
import { structuralModel, untimedModel } from '../states/untimed';
import { compile } from './compile';
import { erased, eraseRecords } from './erase';
import { formulaOn } from './formula-on';

const HEAD = `param load = 0.5
record Job = {size: real}
var j, k: Job
place on = 1
place off
transition arrive: -> <Job(size: draw(uniform(0, 1)))> q; rate load
`;
const STOPS = 'transition stop: on -> off\ntransition start: off -> on\n';
const netOf = (text: string, clauses = '') => parseSpn(`${HEAD}place q: Job; ${clauses}\n${text}`);

test('M/M/1/3 is solved, but for the measure that reads a field', () => {
  const net = netOf(
    `transition serve: <j> q -> ; preempts
    measure full = P{#q = 3}
    measure twice = E{sum(t in q: 2)}
    measure size = E{j.size AT serve}
    measure big = E{#q[size > 0.5]}`,
    'capacity 3; order by size',
  );
  const { measures } = solveExactly(erased(compile(withParameters(net, { load: 2 }))), {});
  expect(measures[0].value).toBeCloseTo(8 / 15, 12);
  expect(measures[1].value).toBeCloseTo((2 * (2 + 8 + 24)) / 15, 12);
  expect(measures.slice(2)).toMatchObject([
    { value: null, reason: expect.stringContaining('j.size') },
    { value: null, reason: expect.stringContaining('size of the tokens in q') },
  ]);
});

test.each([
  ['<j> q -> ; rate j.size', '', 'its rate reads the field j.size'],
  ['<j> q + <k> q -> ; immediate; when j = k', '', 'its guard reads the field j.size'],
  ['<j> q -> ; delay det(j.size)', '', 'its delay reads the field j.size'],
  ['<j> q -> [j.size] on | [1 - j.size] off', '', 'the share of an output bag reads'],
  ['<j> q -> (ceil(j.size)) off', '', 'its arc at off reads'],
  ['on -> ; when any(t in q: t.size > 0.5)', '', 'the field size of the tokens in q'],
  ['<j> q -> ; delay det(1)\ntransition u: <j> q ->', '', 'its clock is lost when u takes its token from q'],
  ['<j> q -> ; delay det(1)\ntransition u: <j> q -> <j> q', 'capacity 1', 'its clock is lost'],
  ['<j> q -> ; delay det(1); memory age\ntransition u: <j> q ->', 'capacity 1', 'its clock is lost'],
  ['<j> q -> ; delay det(1); servers inf\ntransition u: <j> q -> ; servers 2', '', 'its clock is lost'],
  ['<j> q -> ; delay det(1); servers inf\ntransition u: <j> q ->', 'order lifo', 'its clock is lost'],
  ['<j> q -> ; delay det(1); preempts', 'order lifo', 'it preempts by the order of q'],
  [`<j> q -> ; delay det(1); memory age; read on\n${STOPS}`, 'order by size', 'which interrupted delay goes on'],
  [`<j> q -> ; delay det(1); servers 1 + #on\n${STOPS}`, 'order random', 'which of its clocks is interrupted'],
])('%s, with "%s", is refused', (text, clauses, cause) => {
  expect(eraseRecords(compile(netOf(`transition t: ${text}`, clauses))).problem).toMatchObject({
    code: 'records',
    where: 'transition t',
    message: expect.stringContaining(cause),
  });
});

test.each([
  ['<j> q -> ; servers 3; preempts\ntransition u: <j> q -> ; servers inf', 'order by size', undefined],
  ['<j> q -> ; delay det(1); servers 2', 'order lifo', undefined],
  ['<j> q -> ; delay det(1); memory age', 'order by size', undefined],
  ['<j> q -> ; delay det(1); preempts', '', undefined],
  ['<j> q -> ; delay det(1); servers inf; preempts', 'order lifo', undefined],
  [`<j> q -> ; delay det(1); memory age; read on\n${STOPS}`, '', undefined],
  ['<j> q -> ; delay det(1)\ntransition u: <j> q ->', 'capacity 1', undefined],
  ['<j> q -> ; delay det(1); read <k> up\nplace up: Job = <Job()>\ntransition u: <k> up ->', 'order lifo', undefined],
  ['<j> q -> ; delay det(1)\ntransition u: -> ; read <j> q', '', undefined],
  ['<j> q -> ; delay det(1); memory resample\ntransition u: <j> q ->', '', undefined],
  ['<j> q -> ; delay det(1); servers inf\ntransition u: <j> q ->', '', 'oldest'],
  [`<j> q -> ; delay det(1); servers 1 + #on\n${STOPS}`, '', 'newest'],
])('%s, with "%s", is a plain net', (text, clauses, drops) => {
  const { model } = eraseRecords(compile(netOf(`transition t: ${text}`, clauses)));
  expect(model?.places.some(({ queue }) => queue)).toBe(false);
  expect(model?.transitions[1].delay?.drops).toBe(drops);
});

test('markings do not depend on delays, nor the structure on guards', () => {
  expect(untimedModel(netOf('transition t: <j> q -> ; delay det(j.size)')).transitions).toHaveLength(2);
  const guarded = parseSpn(netText('cases/tokens/fork-join.spn'));
  expect(() => untimedModel(guarded)).toThrow('transition join: its guard reads the field a.order');
  expect(structuralModel(guarded).transitions).toHaveLength(4);
});

test('a condition or a fact on fields is refused', () => {
  expect(() => formulaOn(netOf(''), '#q[size > 1] = 2', 'the condition')).toThrow('reads the fields of tokens');
  expect(checkFact(netOf(''), '#q[size > 1] <= 2')).toBe('a fact cannot read the fields of tokens');
});

describe('files', () => {
  const RICH = `param N = 2
    colour Kind = {gold, basic}
    param mean[Kind] = {gold: 2, basic: 5}
    record Head = {size: real, ok: bool}
    record Job = {kind: Kind, head: Head}
    var j, k: Job
    define square(v) = v * v
    place q: Job = N <Job(kind: basic, head.size: draw(expoly(exp(-x), 0, inf)))>; order by head.size / N; capacity 9
    place r: Job; order random
    transition make: -> <Job(head: Head(size: square(draw(uniform(0, draw(det(N))))), ok: #r > 1))> q
    transition serve: <j> q + q -> [0.5] <j with head.ok: j.head.size > 1> r | [0.5] (#r) <k> r; read <k> q; delay det(mean[j.kind]); preempts
    transition clear: -> ; reset r; when sum(t in q: #r[kind = t.kind]) > 2
    measure a = Q{0.5, j.head.size AT serve[k.head.ok] IF j.kind = gold}
    measure b = T{FIRES serve[j = k]}`;
  const textOf = (net: Parameters<typeof writeSpn>[0]) => writeSpn({ ...net, name: '' }, { layout: false });

  test.each(['spn', 'json', 'pnml'] as const)('%s keeps records whole', async (format) => {
    const { content } = await writeNet(parseSpn(RICH), format);
    expect(textOf(readNet(content).net)).toBe(textOf(parseSpn(RICH)));
    const mixed = parseSpn(`${RICH}\nplace busy: Kind\ntransition paint: <j> r -> <j.kind> busy`);
    expect(textOf(readNet((await writeNet(mixed, format)).content).net)).toBe(textOf(mixed));
  });

  test('a net that is written out keeps its records, and each draw once', () => {
    const text = `${RICH}
      var c: Kind
      place busy: Kind
      transition paint: <j> r + <c> busy -> <j with kind: c> q + <j.kind> busy`;
    const flat = writeSpn(standalone(parseSpn(text)), { layout: false });
    expect(flat).toContain('record Job = {kind: int, head_size: real, head_ok: bool}');
    expect(flat).toContain('place q: Job = 2 <Job(kind: 2, head_size: draw(expoly(exp(-x), 0, "inf")))>');
    expect(flat).toMatch(
      /transition paint_basic: <j> r \+ busy_basic -> <j with kind: 2> q \+ \(j\.kind = 1\) busy_gold \+ \(j\.kind = 2\) busy_basic/,
    );
    const [before, after] = [text, flat].map((each) => compile(parseSpn(each)));
    expect(after.transitions[0].bags).toEqual(before.transitions[0].bags);
    expect(after.transitions[1].binds?.length).toBe(3);
    expect(after.queries.map(({ observation }) => observation)).toEqual(['firing-quantile', 'until']);
  });

  test('another tool gets the counts, or a refusal that names the field', async () => {
    const net = netOf(
      'transition t: 2 q -> <Job()> q + 3 off; preempts\nmeasure n = E{#q}\nmeasure s = E{#q[size > 1]}',
    );
    const { content, warnings } = await writeNet(net, 'timenet');
    expect(warnings).toContain('measures that read fields were left out: s');
    const back = readNet(content).net;
    expect(textOf(back)).toContain('transition t: 2 q -> q + 3 off');
    expect(back.measures.map(({ name }) => name)).toEqual(['n']);
    await expect(writeNet(netOf('transition t: <j> q -> ; rate j.size'), 'jani')).rejects.toThrow(
      /transition t: .* cannot take tokens with data, and its rate reads the field j.size/,
    );
  });

  test('defineNet has records', () => {
    const defined = defineNet({
      records: { Job: { size: 'real' } },
      variables: { j: 'Job' },
      places: { q: { domain: 'Job', tokens: '2 <Job(size: 1)>', order: 'by size' } },
      transitions: { t: { from: { q: '<j>' }, delay: { distribution: 'det', arguments: ['j.size'] }, preempts: true } },
    });
    const text =
      'record Job = {size: real}\nvar j: Job\nplace q: Job = 2 <Job(size: 1)>; order by size\ntransition t: <j> q -> ; delay det(j.size); preempts';
    expect(textOf(defined)).toBe(textOf(parseSpn(text)));
  });
});
