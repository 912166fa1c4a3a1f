import { endsOf } from '../../drawing/routes';
import { withoutMended } from '../../net/caveats';
import { byId, factId, findElement } from '../../net/elements';
import { quoteName } from '../../net/expression/tokens';
import { groupBy } from '../../net/groups';
import { clauseIn, clausesOf, type ClauseValues } from '../../net/timing-clauses';
import type {
  Arc,
  CaveatHolder,
  ColourDeclaration,
  Comment,
  Commented,
  Define,
  Experiment,
  Id,
  Instance,
  Knowing,
  Module,
  Net,
  Page,
  Place,
  Point,
  PortBinding,
  Schedule,
  Timing,
  Transition,
} from '../../net/types';
import { caveatText } from './caveat';
import { joinComments, lineEnd, linesAbove } from './comments';
import { bracketed, clause, expression, isTuple, quoteText, statement } from './spelling';
import { ARC_CLAUSES } from './transition';

type NameOf = (id: Id) => string;
type KnownPlace = Knowing<Place, 'port' | 'row' | 'domain' | 'tokens' | 'capacity' | 'order'>;
type KnownTransition = Knowing<Transition, 'timing' | 'guard' | 'shares' | 'restarts'>;

/** One line of the notation, with its comment. */
export interface Statement extends Commented {
  /** Of its element, or else its key among the net's `comments`. Empty in the drawing and the experiments. */
  id: string;
  text: string;
}

const INDENT = '  ';

/** The net as `.spn` text. Without `layout` it has only the statements that bear on results. */
export function writeSpn(net: Net, { layout = true, comments = true } = {}): string {
  const sections = layout ? [heading(net), ...meaningSections(net, true), ...extras(net)] : meaningSections(net);
  const { head, tail, ...others } = net.comments ?? {};
  // The comment on a statement that is gone, such as a line of the description, is kept at the end.
  const written = new Set(net.comments && sections.flat().map(({ id }) => id));
  const strays = Object.keys(others).flatMap((key) => (layout && !written.has(key) ? [others[key]] : []));
  const linesOf = ({ text, comment }: Statement): string[] => [
    ...linesAbove(comment).map((line) => (text.startsWith(INDENT) ? INDENT + line : line)),
    text + lineEnd(comment),
  ];
  const remarks = (...list: (Comment | undefined)[]): string[] => linesAbove(joinComments(...list, undefined));
  const paragraphs = comments
    ? [remarks(head), ...sections.map((section) => section.flatMap(linesOf)), remarks(...strays, tail)]
    : sections.map((section) => section.map(({ text }) => text));
  return paragraphs.flatMap((lines) => (lines.length > 0 ? [`${lines.join('\n')}\n`] : [])).join('\n');
}

/** The experiments, and each page. */
function extras(net: Net): Statement[][] {
  const experiments = (net.experiments ?? []).map((each) => ({
    id: '',
    text: experimentLine(each),
    comment: each.comment,
  }));
  return [experiments, ...net.pages.map((page) => pageLines(net, page, namer(net)))];
}

/** The statements that bear on results, kind by kind. With `layout`, each module has its drawing in it. */
export function meaningSections(given: Net, layout = false): Statement[][] {
  const net = withoutMended(given);
  const nameOf = namer(net);
  const arcs = groupBy(net.arcs, ({ transition }) => transition);
  const bindings = groupBy(net.bindings ?? [], ({ instance }) => instance);
  const each = <Item extends Commented & { id: Id }>(items: Item[], write: (item: Item) => string): Statement[] =>
    items.map((item) => ({ id: item.id, text: write(item), comment: item.comment }));
  return [
    each(
      net.parameters,
      ({ name, index, value }) => `param ${quoteName(name)}${bracketed(index, '[]')} = ${expression(value)}`,
    ),
    each(net.colours ?? [], colourLine),
    each(net.defines ?? [], defineLine),
    each(net.schedules ?? [], scheduleLine),
    ...(net.modules ?? []).map((module) => moduleLines(module, layout)),
    each(net.places, placeLine),
    each(net.instances ?? [], (instance) => instanceLine(instance, bindings.get(instance.id) ?? [], nameOf)),
    each(net.transitions, (transition) => transitionLine(transition, arcs.get(transition.id) ?? [], nameOf)),
    each(net.measures, (measure) =>
      statement(`measure ${quoteName(measure.name)} = ${expression(measure.expression)}`, ...caveatClauses(measure)),
    ),
    (net.facts ?? []).map((fact, index) => keyed(net, factId(index), `fact ${expression(fact)}`)),
  ];
}

/** A key among the comments of its body follows the module's id. */
function moduleLines({ id, name, body, comment }: Module, layout: boolean): Statement[] {
  const listed = body.parameters.filter(({ local, index }) => !local && index === undefined);
  const defaults = listed.map(
    (each) => quoteName(each.name) + (each.value === '' ? '' : ` = ${expression(each.value, ',', ')')}`),
  );
  // The parameters in the brackets have no line of their own for a comment.
  const remarks = listed.flatMap((each) =>
    each.comment ? { above: `${each.name}: ${joinComments(each.comment, undefined)?.above}` } : [],
  );
  const own = meaningSections({ ...body, parameters: body.parameters.filter((each) => !listed.includes(each)) });
  const about = heading(body).slice(body.name === '' ? 1 : 0);
  const inner = (layout ? [about, ...own, ...extras(body)] : own).flat();
  return [
    { id, text: `module ${quoteName(name)}(${defaults.join(', ')})`, comment: joinComments(...remarks, comment) },
    ...inner.map((each) => ({
      ...each,
      id: each.id === '' || findElement(body, each.id) ? each.id : `${id} ${each.id}`,
      text: INDENT + each.text,
    })),
    { ...keyed(body, 'end', 'end'), id: `${id} end` },
  ];
}

function instanceLine(
  { name, row, module, arguments: given }: Knowing<Instance, 'row' | 'module' | 'arguments'>,
  bindings: PortBinding[],
  nameOf: NameOf,
): string {
  const values = given.map((each) => `${quoteName(each.name)} = ${expression(each.value, ',', ')')}`);
  return statement(
    `instance ${quoteName(name)}${bracketed(row, '[]')} = ${quoteName(module)}(${values.join(', ')})`,
    ...bindings.map(({ port, place, index }) => `${quoteName(port)} = ${nameOf(place)}${bracketed(index, '[]')}`),
  );
}

function namer(net: Net): NameOf {
  return (id) => {
    const node = findElement(net, id)?.value;
    return quoteName(node && 'name' in node ? node.name : '');
  };
}

function keyed({ comments }: Net, id: string, text: string): Statement {
  return { id, text, comment: comments?.[id] };
}

function heading(net: Net): Statement[] {
  const { name, description } = net;
  const paragraphs = description === '' ? [] : description.split('\n');
  return [
    keyed(net, 'title', `title ${quoteText(name)}`),
    ...paragraphs.map((paragraph, index) => keyed(net, `description ${index}`, `description ${quoteText(paragraph)}`)),
    ...caveatClauses(net).map((text, index) => keyed(net, `caveat ${index}`, text)),
  ];
}

function caveatClauses({ caveats = [] }: CaveatHolder): string[] {
  return caveats.map((caveat) => caveatText(caveat, quoteText));
}

function colourLine({ kind, name, definition }: ColourDeclaration): string {
  if (kind === 'variable') return `var ${quoteName(name)}: ${expression(definition)}`;
  return `${kind === 'class' ? 'colour' : kind} ${quoteName(name)} = ${expression(definition)}`;
}

function defineLine({
  name,
  arguments: signature,
  expression: source,
}: Knowing<Define, 'arguments' | 'expression'>): string {
  return `define ${quoteName(name)}${bracketed(signature, '()')} = ${expression(source)}`;
}

function scheduleLine({ name, steps, every }: Knowing<Schedule, 'steps' | 'every'>): string {
  const list = steps.map(({ from, value }) => `${expression(from, ':', ',')}: ${expression(value, ',')}`);
  return statement(`schedule ${quoteName(name)} = ${list.join(', ')}`, clause('every', every));
}

function placeLine({ name, port, row, domain, tokens, capacity, order, caveats }: KnownPlace): string {
  const head = `${port ? 'port' : 'place'} ${quoteName(name)}${bracketed(row, '[]')}${domain === undefined ? '' : `: ${expression(domain, '=')}`}`;
  return statement(
    tokens.trim() === '0' ? head : `${head} = ${expression(tokens)}`,
    clause('capacity', capacity),
    clause('order', order),
    ...caveatClauses({ caveats }),
  );
}

function transitionLine(
  { id, timing, guard, shares, restarts, caveats }: KnownTransition,
  arcs: Arc[],
  nameOf: NameOf,
): string {
  const bag = (kind: string, index = 0): string =>
    arcs
      .filter((arc) => arc.kind === kind && (arc.bag ?? 0) === index)
      .map((arc) => weightPrefix(arc) + nameOf(arc.place) + bracketed(arc.index, '[]'))
      .join(' + ');
  const outputs = shares
    ? shares.map((share, index) => `[${expression(share, ']')}] ${bag('output', index)}`.trimEnd()).join(' | ')
    : bag('output');
  return statement(
    `transition ${nameOf(id)}: ${`${bag('input')} -> ${outputs}`.trimStart()}`,
    ...timingClauses(timing),
    ...Object.entries(ARC_CLAUSES).map(([kind, keyword]) => bag(kind) && `${keyword} ${bag(kind)}`),
    clause('when', guard),
    clause('restarts', restarts),
    ...caveatClauses({ caveats }),
  );
}

function weightPrefix({
  kind,
  weight: source,
}: Knowing<Arc, 'kind' | 'place' | 'transition' | 'weight' | 'index' | 'bag'>): string {
  const weight = source.trim();
  if (kind === 'reset' || weight === '1') return '';
  return isTuple(weight) || /^\d+$/.test(weight) ? `${weight} ` : `(${expression(source, ')')}) `;
}

/** The clause that tells the kind, and those that differ from the standard. */
function timingClauses(timing: Timing): string[] {
  const values: ClauseValues = timing;
  const rest = clausesOf(timing.kind).map((name) => {
    const form = clauseIn(timing.kind, name);
    return 'flag' in form && values[name] ? name : clause(name, values[name], form.standard);
  });
  return [...new Set([kindClause(timing), ...rest])].filter(Boolean);
}

function kindClause(timing: Timing): string {
  switch (timing.kind) {
    case 'exponential':
      return clause('rate', timing.rate);
    case 'calendar':
      return clause('every', timing.every);
    case 'immediate':
      return 'immediate';
    case 'general':
      return `delay ${timing.distribution}(${timing.arguments.map((value) => expression(value, ',', ')')).join(', ')})`;
  }
}

function experimentLine({ name, kind, run, vary, target, options }: Experiment): string {
  return statement(
    `experiment ${quoteName(name)}: ${kind}`,
    `run ${run}`,
    ...vary.map((each) => `vary ${quoteName(each.name)} = ${quoteText(each.values)}`),
    target === undefined ? '' : `target ${quoteText(target)}`,
    ...options.map((each) => `option ${quoteName(each.name)} = ${quoteText(each.value)}`),
  );
}

function pageLines(net: Net, page: Page, nameOf: NameOf): Statement[] {
  const line = ({ comment }: Commented, ...parts: string[]): Statement => ({
    id: '',
    text: statement(...parts),
    comment,
  });
  const nodes = Object.entries(page.nodes).map(([id, layout]) =>
    line(
      layout,
      `draw ${findElement(net, id)?.kind} ${nameOf(id)} at ${point(layout)}`,
      layout.rotation ? `rotate ${layout.rotation}` : '',
      layout.label ? `label ${point(layout.label)}` : '',
    ),
  );
  const routes = Object.entries(page.arcs).flatMap(([id, { bends = [], curved, label, comment }]) => {
    const [arc, binding] = [byId(net.arcs).get(id), net.bindings && byId(net.bindings).get(id)];
    const end = (node: Id): string => nameOf(node) + (node === arc?.place ? bracketed(arc.index, '[]') : '');
    const drawn = arc
      ? `${arc.kind} ${endsOf(arc).map(end).join(' -> ')}`
      : binding && `binding ${nameOf(binding.instance)}.${quoteName(binding.port)}`;
    if (!drawn || (bends.length === 0 && !curved && !label && !comment)) return [];
    return line(
      { comment },
      `draw ${drawn}`,
      arc?.bag ? `bag ${arc.bag + 1}` : '',
      bends.length > 0 ? `via ${bends.map(point).join(' ')}` : '',
      curved ? 'curved' : '',
      label ? `label ${point(label)}` : '',
    );
  });
  const notes = page.notes.map((note) => line(note, `note ${quoteText(note.text)} at ${point(note)}`));
  const implied = net.pages.length === 1 && page.name === 'Main' && !page.comment;
  return [...(implied ? [] : [line(page, `page ${quoteText(page.name)}`)]), ...nodes, ...routes, ...notes];
}

function point({ x, y }: Point): string {
  return `(${x}, ${y})`;
}
