import { expect, it } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import { suggestInText } from '../text/completion';
import { suggestInExpression } from './completion';

const net = parseSpn(`colour Kind = {gold, basic}
record Head = {n: int}
record Job = {kind: Kind, size: real, head: Head}
var j: Job
var h: Head
place q: Job
transition serve: <j> q ->`);

const labels = (found) => found?.options.map((each) => each.displayLabel ?? each.label);

it.each([
  ['multiplicity', '<', ['j', 'Job(…)']],
  ['tokens', '2 <', ['Job(…)']],
  ['multiplicity', '<j ', ['with']],
  ['multiplicity', '<j with size: max(1, 2), ', ['kind', 'head']],
  ['multiplicity', '<j> + <Job(head: Head(', ['n']],
  ['order', '', ['fifo', 'lifo', 'random', 'by']],
])('as %s, after "%s" come just %j', (quantity, before, expected) => {
  expect(labels(suggestInExpression(net, quantity, before, { domain: 'Job' }))).toEqual(expected);
});

it.each([
  ['transition t: -> <Job(size: ', ['now', 'serial', 'draw(…)', 'j.size', 'gold']],
  ['transition t: -> <Job(kind: if(draw(uniform(0, 1)) < 0.3, go', ['gold']],
  ['transition t: -> <Job(size: draw(', ['exponential(rate)']],
  ['transition t: <', ['j', 'h']],
  ['transition t: <j> q -> ; delay det(j.', ['j.size', 'j.head.n']],
  ['place p: ', ['Job', 'Kind']],
  ['place p: Job; order by ', ['kind', 'head.n']],
  ['record R = {a: ', ['real', 'bool', 'Kind', 'Head']],
  ['measure m = Q{0.99, now - j.', ['j.size']],
  ['measure m = E{#q[', ['kind', 'size']],
  ['measure m = E{#q[kind = ', ['gold']],
  ['measure m = X{serve[', ['j.kind']],
  ['measure m = E{sum(t in ', ['q']],
  ['measure m = E{sum(t in q: t.', ['t.size']],
])('in the text, after "%s" may come %j', (before, expected) => {
  expect(labels(suggestInText(net, before))).toEqual(expect.arrayContaining(expected));
});
