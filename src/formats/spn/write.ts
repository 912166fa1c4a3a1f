import { endsOf } from '../../drawing/routes';
import { withoutMended } from '../../net/caveats';
import { byId, factId } from '../../net/elements';
import { unlessInvalid } from '../../net/errors';
import { isKeyword, quoteName, tokenize } from '../../net/expression/tokens';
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
  Knowing,
  Net,
  Page,
  Place,
  Point,
  Schedule,
  Source,
  Timing,
  Transition,
} from '../../net/types';
import { caveatText } from './caveat';
import { joinComments, lineEnd, linesAbove } from './comments';
import { Line } from './line';
import { ARC_CLAUSES } from './transition';

type NameOf = (id: Id) => string;
type KnownPlace = Knowing<Place, 'domain' | 'tokens' | 'capacity' | 'order'>;
type KnownTransition = Knowing<Transition, 'timing' | 'guard' | 'shares' | 'restarts'>;

/** One line of the notation, with its comment. */
export interface Statement extends Commented {
  /** Of its element, or else its key among the net's `comments`. Empty in the drawing and the experiments. */
  id: string;
  text: string;
}

/** The net as `.spn` text. Without `layout` it has only the statements that bear on results. */
export function writeSpn(net: Net, { layout = true, comments = true } = {}): string {
  const nameOf = namer(net);
  const experiments = (net.experiments ?? []).map((each) => ({
    id: '',
    text: experimentLine(each),
    comment: each.comment,
  }));
  const sections: Statement[][] = layout
    ? [heading(net), ...meaningSections(net), experiments, ...net.pages.map((page) => pageLines(net, page, nameOf))]
    : meaningSections(net);
  const { head, tail, ...others } = net.comments ?? {};
  // The comment on a statement that is gone, such as a line of the description, is kept at the end.
  const written = new Set(net.comments && sections.flat().map(({ id }) => id));
  const strays = Object.keys(others).flatMap((key) => (layout && !written.has(key) ? [others[key]] : []));
  const linesOf = ({ text, comment }: Statement): string[] => [...linesAbove(comment), text + lineEnd(comment)];
  const remarks = (...list: (Comment | undefined)[]): string[] => linesAbove(joinComments(...list, undefined));
  const paragraphs = comments
    ? [remarks(head), ...sections.map((section) => section.flatMap(linesOf)), remarks(...strays, tail)]
    : sections.map((section) => section.map(({ text }) => text));
  return paragraphs.flatMap((lines) => (lines.length > 0 ? [`${lines.join('\n')}\n`] : [])).join('\n');
}

/** The statements that bear on results, kind by kind. */
export function meaningSections(given: Net): Statement[][] {
  const net = withoutMended(given);
  const nameOf = namer(net);
  const arcs = groupBy(net.arcs, ({ transition }) => transition);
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
    each(net.places, placeLine),
    each(net.transitions, (transition) => transitionLine(transition, arcs.get(transition.id) ?? [], nameOf)),
    each(net.measures, (measure) =>
      statement(`measure ${quoteName(measure.name)} = ${expression(measure.expression)}`, ...caveatClauses(measure)),
    ),
    (net.facts ?? []).map((fact, index) => keyed(net, factId(index), `fact ${expression(fact)}`)),
  ];
}

function namer({ places, transitions }: Net): NameOf {
  return (id) => quoteName((byId(places).get(id) ?? byId(transitions).get(id))?.name ?? '');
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

function bracketed(source: Source | undefined, brackets: string): string {
  return source === undefined ? '' : brackets[0] + expression(source, brackets[1]) + brackets[1];
}

function scheduleLine({ name, steps, every }: Knowing<Schedule, 'steps' | 'every'>): string {
  const list = steps.map(({ from, value }) => `${expression(from, ':', ',')}: ${expression(value, ',')}`);
  return statement(`schedule ${quoteName(name)} = ${list.join(', ')}`, clause('every', every));
}

function placeLine({ name, domain, tokens, capacity, order, caveats }: KnownPlace): string {
  const head = `place ${quoteName(name)}${domain === undefined ? '' : `: ${expression(domain, '=')}`}`;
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
      .map((arc) => weightPrefix(arc) + nameOf(arc.place))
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
}: Knowing<Arc, 'kind' | 'place' | 'transition' | 'weight' | 'bag'>): string {
  const weight = source.trim();
  if (kind === 'reset' || weight === '1') return '';
  const isTuple = /^(?:\d+ ?)?<[^<>]*>$/.test(weight) && readsBack(weight.replace(/^.*?<|>$/g, ''), ['>', '->']);
  return isTuple || /^\d+$/.test(weight) ? `${weight} ` : `(${expression(source, ')')}) `;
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
  const [places, arcs] = [byId(net.places), byId(net.arcs)];
  const line = ({ comment }: Commented, ...parts: string[]): Statement => ({
    id: '',
    text: statement(...parts),
    comment,
  });
  const nodes = Object.entries(page.nodes).map(([id, layout]) =>
    line(
      layout,
      `draw ${places.has(id) ? 'place' : 'transition'} ${nameOf(id)} at ${point(layout)}`,
      layout.rotation ? `rotate ${layout.rotation}` : '',
      layout.label ? `label ${point(layout.label)}` : '',
    ),
  );
  const routes = Object.entries(page.arcs).flatMap(([id, { bends = [], curved, label, comment }]) => {
    const arc = arcs.get(id);
    if (!arc || (bends.length === 0 && !curved && !label && !comment)) return [];
    return line(
      { comment },
      `draw ${arc.kind} ${endsOf(arc).map(nameOf).join(' -> ')}`,
      arc.bag ? `bag ${arc.bag + 1}` : '',
      bends.length > 0 ? `via ${bends.map(point).join(' ')}` : '',
      curved ? 'curved' : '',
      label ? `label ${point(label)}` : '',
    );
  });
  const notes = page.notes.map((note) => line(note, `note ${quoteText(note.text)} at ${point(note)}`));
  const implied = net.pages.length === 1 && page.name === 'Main' && !page.comment;
  return [...(implied ? [] : [line(page, `page ${quoteText(page.name)}`)]), ...nodes, ...routes, ...notes];
}

function statement(...parts: string[]): string {
  return parts.filter(Boolean).join('; ');
}

function clause(keyword: string, source: Source | undefined, standard?: Source): string {
  return source === undefined || source.trim() === standard ? '' : `${keyword} ${expression(source)}`;
}

/** Text that would not read back as itself, such as a half-typed formula, goes in quotes after `verbatim`. */
function expression(source: Source, ...enders: string[]): string {
  return /^[\w.]+$/.test(source) || readsBack(source.trim(), enders) ? source.trim() : `verbatim ${quoteText(source)}`;
}

function readsBack(source: Source, enders: string[]): boolean {
  const read = (): boolean =>
    !isKeyword(tokenize(source)[0], 'verbatim') &&
    new Line(source + (enders.at(0) ?? ';'), 1).expression(...enders).source === source;
  return !/[\n\r]/.test(source) && unlessInvalid(read) === true;
}

function quoteText(text: string): string {
  const spelling = quoteName(text);
  return spelling.startsWith('"') ? spelling : `"${spelling}"`;
}

function point({ x, y }: Point): string {
  return `(${x}, ${y})`;
}
