import type { Proof } from '../../engine/bounds/certificate';
import { fixed, unit, type Linear } from '../../net/expression/linear';
import type { Ends } from '../../engine/bounds/measure-range';
import type { Constraint, ConstraintFamily, Program } from '../../engine/bounds/program';
import type { Optimum } from '../../engine/bounds/solver';
import { MethodError } from '../../net/errors';
import { drawnId } from '../../net/instances';
import { formatNumber } from '../../net/numbers';
import type { Id, Net } from '../../net/types';
import { listOf } from '../../net/words';
import type { Bottleneck, ConstraintLine, MeasureBounds } from './types';

const SIGNS = { '<=': '≤', '=': '=', '>=': '≥' };
const LINES_QUOTED = 8;
/** These only pass a throughput along, and limit nothing. */
const CARRIERS: ConstraintFamily[] = ['flow', 'routing'];

/** Puts a program and the proofs of its bounds into words. */
export class Explainer {
  /** The program's constraints, and after them the ceilings of its variables. */
  readonly constraints: Constraint[];
  /** By variable with a ceiling: the index of that among the constraints. */
  private readonly ceilings = new Map<number, number>();
  private readonly names = new Map<Id, { kind: keyof Bottleneck; name: string }>();

  constructor(
    private readonly program: Program,
    net: Net,
    private readonly withBinding: boolean,
  ) {
    this.constraints = [...program.constraints];
    for (const [variable, { high, elements }] of program.variables.entries()) {
      if (high === Infinity) continue;
      this.ceilings.set(variable, this.constraints.length);
      this.constraints.push({ family: 'range', left: unit(variable), relation: '<=', right: fixed(high), elements });
    }
    for (const kind of ['places', 'transitions'] as const) {
      for (const { id, name } of net[kind]) this.names.set(id, { kind, name });
    }
  }

  measure({ low, high }: Ends, explained: boolean): MeasureBounds {
    const finite = ({ bound }: Optimum): number | null => (Number.isFinite(bound) ? bound + 0 : null);
    const open = [low, high].find(({ bound }) => !Number.isFinite(bound));
    return {
      low: finite(low),
      high: finite(high),
      ...(open && { reason: this.unbounded(open) }),
      ...(explained && { bottleneck: { low: this.bottleneck(low), high: this.bottleneck(high) } }),
      ...(explained && this.withBinding && { binding: { low: this.binding(low), high: this.binding(high) } }),
    };
  }

  /** `trusted` says whether the user gave facts, which may also have narrowed the ranges of places. */
  infeasible(proof: Proof, live: boolean, trusted: boolean): MethodError {
    const constraints = this.binding(proof).map((row) => this.constraints[row]);
    const facts = [...new Set(constraints.flatMap(({ fact }) => fact ?? []))];
    const lines = constraints
      .map((constraint) => this.line(constraint))
      .sort((a, b) => Number(b.family === 'fact') - Number(a.family === 'fact'));
    const negative = constraints.some(({ family }) => family === 'expression') ? ', or a rate is negative' : '';
    const cause =
      facts.length > 0
        ? `the net cannot satisfy ${listOf(facts)}; correct or remove ${facts.length > 1 ? 'one of these facts' : 'that fact'}`
        : live && constraints.some(({ family }) => family === 'siphon' || family === 'trap')
          ? 'the net cannot be live, as was assumed'
          : `${trusted ? 'either a fact is false, or ' : ''}immediate transitions or delays of 0 can fire for ever, so that time stops${negative}`;
    const quoted = lines.slice(0, LINES_QUOTED).map(({ text }) => `\n  ${text}`);
    const rest = lines.length > LINES_QUOTED ? `\n  and ${lines.length - LINES_QUOTED} more` : '';
    return new MethodError(
      `the linear program is infeasible: ${cause}. These constraints conflict:${quoted.join('')}${rest}`,
    );
  }

  private binding({ rows, capped }: Proof): number[] {
    return [...rows, ...capped.flatMap((variable) => this.ceilings.get(variable) ?? [])];
  }

  private unbounded({ growing = [] }: Optimum): string {
    const elements = growing.flatMap((variable) => {
      const { name, elements } = this.program.variables[variable];
      return name.startsWith('σ') ? [] : elements;
    });
    const { places, transitions } = this.named(elements);
    if (places.length > 0) {
      return `nothing limits the tokens in ${listOf(places)}; if you know a limit, state it as a fact`;
    }
    if (transitions.length > 0) return `nothing limits how often ${listOf(transitions)} can fire`;
    return 'the constraints allow it to be arbitrarily large, as when a divisor may be 0';
  }

  private bottleneck({ rows, capped }: Proof): Bottleneck {
    const limits = rows.map((row) => this.program.constraints[row]).filter(({ family }) => !CARRIERS.includes(family));
    return this.named(
      [...limits, ...capped.map((at) => this.program.variables[at])].flatMap(({ elements }) => elements),
    );
  }

  private named(elements: Id[]): Bottleneck {
    const found: Bottleneck = { places: [], transitions: [] };
    for (const id of new Set(elements.map(drawnId))) {
      const element = this.names.get(id);
      if (element) found[element.kind].push(element.name);
    }
    return found;
  }

  line({ family, left, relation, right, elements }: Constraint): ConstraintLine {
    return {
      family,
      text: `${this.side(left)} ${SIGNS[relation]} ${this.side(right)}`,
      elements: elements.map(drawnId),
    };
  }

  private side({ terms, constant }: Linear): string {
    const parts = [...terms].map(([variable, factor]) => ({ factor, name: this.program.variables[variable].name }));
    if (constant !== 0 || parts.length === 0) parts.unshift({ factor: constant, name: '' });
    const words = parts
      .sort((a, b) => Number(a.factor < 0) - Number(b.factor < 0))
      .map(({ factor, name }, at) => {
        const size = formatNumber(Math.abs(factor));
        const sign = factor < 0 ? (at > 0 ? ' − ' : '−') : at > 0 ? ' + ' : '';
        return sign + (size === '1' && name ? name : `${size} ${name}`.trim());
      });
    return words.join('');
  }
}
