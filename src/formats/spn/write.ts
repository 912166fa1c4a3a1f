import { endsOf } from '../../drawing/routes';
import { withoutMended } from '../../net/caveats';
import { byId } from '../../net/elements';
import { InputError } from '../../net/errors';
import { isKeyword, quoteName, tokenize } from '../../net/expression/tokens';
import { clausesOf, TIMING_CLAUSES, type ClauseValues } from '../../net/timing-clauses';
import type {
  Arc,
  ArcKind,
  ColourDeclaration,
  Experiment,
  Id,
  Marked,
  Net,
  Page,
  Place,
  Point,
  Source,
  Timing,
  Transition,
} from '../../net/types';
import { caveatText } from './caveat';
import { Line } from './line';

type NameOf = (id: Id) => string;

const ARC_CLAUSES: [string, ArcKind][] = [
  ['read', 'read'],
  ['reset', 'reset'],
  ['inhibit', 'inhibitor'],
];

/** The net as `.spn` text. Without `layout` it has only the statements that bear on results. */
export function writeSpn(given: Net, { layout = true } = {}): string {
  const net = withoutMended(given);
  const names = new Map([...net.places, ...net.transitions].map(({ id, name }) => [id, quoteName(name)]));
  const nameOf: NameOf = (id) => names.get(id) ?? '""';
  const arcs = new Map(net.transitions.map(({ id }): [Id, Arc[]] => [id, []]));
  for (const arc of net.arcs) arcs.get(arc.transition)?.push(arc);
  const sections = [
    layout ? heading(net) : [],
    net.parameters.map(({ name, value }) => `param ${quoteName(name)} = ${expression(value)}`),
    (net.colours ?? []).map(colourLine),
    net.places.map(placeLine),
    net.transitions.map((transition) => transitionLine(transition, arcs.get(transition.id) ?? [], nameOf)),
    net.measures.map((measure) =>
      statement(`measure ${quoteName(measure.name)} = ${expression(measure.expression)}`, ...caveatClauses(measure)),
    ),
    (net.facts ?? []).map((fact) => `fact ${expression(fact)}`),
    layout ? (net.experiments ?? []).map(experimentLine) : [],
    ...(layout ? net.pages.map((page) => pageLines(net, page, nameOf)) : []),
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? [`${lines.join('\n')}\n`] : [])).join('\n');
}

function heading(net: Net): string[] {
  const { name, description } = net;
  const paragraphs = description === '' ? [] : description.split('\n');
  return [
    `title ${quoteText(name)}`,
    ...paragraphs.map((paragraph) => `description ${quoteText(paragraph)}`),
    ...caveatClauses(net),
  ];
}

function caveatClauses({ caveats = [] }: Marked): string[] {
  return caveats.map((caveat) => caveatText(caveat, quoteText));
}

function colourLine({ kind, name, definition }: ColourDeclaration): string {
  if (kind === 'variable') return `var ${quoteName(name)}: ${expression(definition)}`;
  return `${kind === 'class' ? 'colour' : kind} ${quoteName(name)} = ${expression(definition)}`;
}

function placeLine({ name, domain, tokens, capacity, caveats }: Place): string {
  const head = `place ${quoteName(name)}${domain === undefined ? '' : `: ${expression(domain, '=')}`}`;
  return statement(
    tokens.trim() === '0' ? head : `${head} = ${expression(tokens)}`,
    clause('capacity', capacity),
    ...caveatClauses({ caveats }),
  );
}

function transitionLine({ id, timing, guard, shares, caveats }: Transition, arcs: Arc[], nameOf: NameOf): string {
  const bag = (kind: ArcKind, index = 0): string =>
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
    ...ARC_CLAUSES.map(([keyword, kind]) => bag(kind) && `${keyword} ${bag(kind)}`),
    clause('when', guard),
    ...caveatClauses({ caveats }),
  );
}

function weightPrefix({ kind, weight: source }: Arc): string {
  const weight = source.trim();
  if (kind === 'reset' || weight === '1') return '';
  const isTuple = /^(?:\d+ ?)?<[^<>]*>$/.test(weight) && readsBack(weight.replace(/^.*?<|>$/g, ''), ['>', '->']);
  return isTuple || /^\d+$/.test(weight) ? `${weight} ` : `(${expression(source, ')')}) `;
}

/** The clause that tells the kind, and those that differ from the standard. */
export function timingClauses(timing: Timing): string[] {
  const values: ClauseValues = timing;
  const rest = clausesOf(timing.kind).map((name) => clause(name, values[name], TIMING_CLAUSES[name].standard));
  return [...new Set([kindClause(timing), ...rest])].filter(Boolean);
}

function kindClause(timing: Timing): string {
  switch (timing.kind) {
    case 'exponential':
      return clause('rate', timing.rate);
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

function pageLines(net: Net, page: Page, nameOf: NameOf): string[] {
  const [places, arcs] = [byId(net.places), byId(net.arcs)];
  const nodes = Object.entries(page.nodes).map(([id, layout]) =>
    statement(
      `draw ${places.has(id) ? 'place' : 'transition'} ${nameOf(id)} at ${point(layout)}`,
      layout.rotation ? `rotate ${layout.rotation}` : '',
      layout.label ? `label ${point(layout.label)}` : '',
    ),
  );
  const routes = Object.entries(page.arcs).flatMap(([id, { bends = [], curved, label }]) => {
    const arc = arcs.get(id);
    if (!arc || (bends.length === 0 && !curved && !label)) return [];
    return statement(
      `draw ${arc.kind} ${endsOf(arc).map(nameOf).join(' -> ')}`,
      arc.bag ? `bag ${arc.bag + 1}` : '',
      bends.length > 0 ? `via ${bends.map(point).join(' ')}` : '',
      curved ? 'curved' : '',
      label ? `label ${point(label)}` : '',
    );
  });
  const notes = page.notes.map((note) => `note ${quoteText(note.text)} at ${point(note)}`);
  const implied = net.pages.length === 1 && page.name === 'Main';
  return [...(implied ? [] : [`page ${quoteText(page.name)}`]), ...nodes, ...routes, ...notes];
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
  try {
    if (/[\n\r]/.test(source) || isKeyword(tokenize(source)[0], 'verbatim')) return false;
    return new Line(source + (enders.at(0) ?? ';'), 1).expression(...enders).source === source;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function quoteText(text: string): string {
  const spelling = quoteName(text);
  return spelling.startsWith('"') ? spelling : `"${spelling}"`;
}

function point({ x, y }: Point): string {
  return `(${x}, ${y})`;
}
