import { DISTRIBUTIONS } from '../../net/distributions';
import { isKeyword, isName, mistake, type Token } from '../../net/expression/tokens';
import { isInfinite } from '../../net/quantities';
import { CLAUSE_NAMES, clausesOf, TIMING_CLAUSES, timingOf, type TimingClause } from '../../net/timing-clauses';
import type { ArcKind, Caveat, DistributionName, Source, Timing, Transition } from '../../net/types';
import type { Origin } from '../builder';
import { readCaveat } from './caveat';
import type { Line, Located } from './line';

interface ArcSyntax {
  kind: ArcKind;
  place: Token;
  index?: Located;
  weight: Located;
  bag?: number;
}

export interface TransitionSyntax extends Omit<Transition, 'id' | 'name'> {
  arcs: ArcSyntax[];
  /** By field key. */
  origins: Map<string, Origin>;
  /** It has a weight or a priority, and does not say `immediate`. */
  impliedImmediate: boolean;
}

type ClauseKind = Exclude<ArcKind, 'input' | 'output'>;

export const ARC_CLAUSES: Record<ClauseKind, Clause> = { read: 'read', reset: 'reset', inhibitor: 'inhibit' };
/** The clauses that tell each kind of timing. */
const KIND_CLAUSES: Record<Timing['kind'], Clause[]> = {
  exponential: ['rate'],
  general: ['delay'],
  immediate: ['immediate', 'weight', 'priority'],
  calendar: ['every'],
};
const CLAUSES = [
  ...CLAUSE_NAMES,
  'immediate',
  'delay',
  'when',
  'restarts',
  'inhibit',
  'read',
  'reset',
  'caveat',
] as const;
/** Where these do not apply they would change nothing, and are passed over. */
const HARMLESS: Clause[] = ['servers', 'memory', 'drops'];
const DISTRIBUTION_NAMES = Object.keys(DISTRIBUTIONS) as DistributionName[];

type Clause = (typeof CLAUSES)[number];

/** Reads what follows the colon of a transition statement. */
export function readTransition(line: Line): TransitionSyntax {
  return new TransitionReader(line).read();
}

class TransitionReader {
  private readonly arcs: ArcSyntax[] = [];
  private readonly colouredArcs = new Map<string, ArcSyntax>();
  private readonly origins = new Map<string, Origin>();
  private readonly sources = new Map<string, Source>();
  private readonly clauses = new Map<Clause, Token>();
  private readonly caveats: Caveat[] = [];
  private isExponential = false;
  private delay?: { distribution: DistributionName; arguments: Source[] };

  constructor(private readonly line: Line) {}

  read(): TransitionSyntax {
    const { line, arcs, origins, clauses } = this;
    this.bag('input');
    line.expect('->', '"+" or "->"');
    const shares = this.outputs();
    while (line.nextClause()) this.clause();
    const timing = this.timing();
    const [guard, restarts] = [this.sources.get('guard'), this.sources.get('restarts')];
    const impliedImmediate = timing.kind === 'immediate' && !clauses.has('immediate');
    return {
      timing,
      ...(guard !== undefined && { guard }),
      ...(shares && { shares }),
      ...(restarts !== undefined && { restarts }),
      ...(this.caveats.length > 0 && { caveats: this.caveats }),
      arcs,
      origins,
      impliedImmediate,
    };
  }

  private outputs(): Source[] | undefined {
    const { line } = this;
    if (!line.sees('[')) {
      this.bag('output');
      if (line.sees('|')) throw mistake('each output bag needs its share, as in [0.3] a | [0.7] b', line.next);
      return undefined;
    }
    const shares: Source[] = [];
    this.origins.set('shares', line.origin);
    do {
      line.expect('[', 'the share of the bag, such as [0.5]');
      shares.push(this.field(`share.${shares.length}`, ']'));
      line.expect(']');
      this.bag('output', shares.length - 1);
    } while (line.take('|'));
    return shares;
  }

  private bag(kind: ArcKind, bag = 0): void {
    const { line } = this;
    const mayBeEmpty = kind === 'input' || kind === 'output';
    if (mayBeEmpty && !isName(line.next) && line.next.kind !== 'number' && !line.sees('(') && !line.sees('<')) return;
    do {
      const weight = kind === 'reset' ? { source: '1', origin: line.origin } : this.weight();
      this.addArc({ kind, weight, ...line.place(), ...(bag > 0 && { bag }) });
    } while (line.take('+'));
  }

  /** `<x> p + <y> p` is one arc. Inhibitors stay apart, since their weights do not add up. */
  private addArc(arc: ArcSyntax): void {
    const key =
      arc.kind !== 'inhibitor' &&
      arc.weight.source.endsWith('>') &&
      `${arc.kind} ${arc.bag} ${arc.place.text} ${arc.index?.source}`;
    const parallel = key && this.colouredArcs.get(key);
    if (parallel) {
      const { source, origin } = parallel.weight;
      const joints = [...(origin.joints ?? []), { offset: `${source} + `.length, column: arc.weight.origin.column }];
      parallel.weight = { source: `${source} + ${arc.weight.source}`, origin: { ...origin, joints } };
      return;
    }
    this.arcs.push(arc);
    if (key) this.colouredArcs.set(key, arc);
  }

  private weight(): Located {
    const { line } = this;
    const { origin, next: first } = line;
    let weight: Located;
    if (line.take('(')) {
      weight = line.expression(')');
      line.expect(')');
    } else weight = { source: line.takeNumber()?.text ?? line.takeCount() ?? '1', origin };
    if (line.next !== first) line.takeTimes();
    return line.sees('<') ? { source: line.tuple(first), origin } : weight;
  }

  private clause(): void {
    const { line } = this;
    const token = line.next;
    const clause = line.keyword(CLAUSES);
    const arcs = (Object.keys(ARC_CLAUSES) as ClauseKind[]).find((kind) => ARC_CLAUSES[kind] === clause);
    if (arcs) {
      this.bag(arcs);
      return;
    }
    if (clause === 'caveat') return void this.caveats.push(readCaveat(line));
    if (this.clauses.has(clause)) throw mistake(`"${clause}" is given twice`, token);
    this.clauses.set(clause, token);
    if (clause === 'delay') this.distribution();
    else if (clause === 'when') this.field('guard');
    else if (clause === 'restarts') this.field(clause);
    else if (clause in TIMING_CLAUSES) {
      const form = TIMING_CLAUSES[clause as TimingClause];
      if ('words' in form) this.sources.set(clause, line.keyword(Object.keys(form.words)));
      else if ('flag' in form) this.sources.set(clause, 'yes');
      else this.field(clause);
    }
  }

  private distribution(): void {
    const { line } = this;
    if (isKeyword(line.next, 'exp'))
      throw mistake(
        'an exponential delay is written with its rate, as in "rate 2" or "delay exponential(2)"',
        line.next,
      );
    if (line.takeKeyword('exponential')) {
      this.exponential();
      return;
    }
    this.origins.set('delay', line.origin);
    const distribution = line.keyword(DISTRIBUTION_NAMES);
    const values: Source[] = [];
    line.expect('(');
    if (!line.sees(')')) {
      do values.push(this.field(`argument.${values.length}`, ',', ')'));
      while (line.take(','));
    }
    line.expect(')');
    this.delay = { distribution, arguments: values };
  }

  /** Another way to write a rate. */
  private exponential(): void {
    const { line } = this;
    line.expect('(');
    this.field('rate', ',', ')');
    line.expect(')', '")", since exponential takes only its rate');
    this.isExponential = true;
  }

  private field(key: string, ...enders: string[]): Source {
    const { source, origin } = this.line.expression(...enders);
    this.sources.set(key, source);
    this.origins.set(key, origin);
    return source;
  }

  private timing(): Timing {
    const { clauses, delay } = this;
    const values = Object.fromEntries(this.sources);
    // Priority 0 is what a timed transition has anyway, and a calendar's only orders its turns.
    if ((values.priority === '0' && !clauses.has('immediate')) || clauses.has('every')) clauses.delete('priority');
    const told = Object.entries(KIND_CLAUSES).flatMap(([kind, own]) =>
      own.flatMap((clause) => (clauses.has(clause) ? { kind, clause, token: clauses.get(clause) as Token } : [])),
    );
    const other = told.find(({ kind }) => kind !== told[0].kind);
    if (other) throw mistake(`"${other.clause}" does not go with "${told[0].clause}": ${CONFLICT_HINT}`, other.token);
    if (isInfinite('servers', this.sources.get('servers') ?? '')) values.servers = 'inf';
    const kind = (this.isExponential ? 'exponential' : (told.at(0)?.kind ?? 'exponential')) as Timing['kind'];
    for (const name of CLAUSE_NAMES.filter((each) => !clausesOf(kind).includes(each))) {
      const token = clauses.get(name);
      if (!token || (kind !== 'calendar' && HARMLESS.includes(name))) continue;
      const needed = TIMING_CLAUSES[name].kinds.map((each) => `"${KIND_CLAUSES[each][0]}"`).join(' or ');
      throw mistake(`"${name}" goes only with ${needed}`, token);
    }
    return timingOf({ kind, ...delay } as Timing, values);
  }
}

const CONFLICT_HINT =
  'a transition has a rate, has a delay, follows a calendar, or is immediate with a weight and a priority';
