import { constantOf, evaluate, type Formula } from '../../../net/expression/formula';
import { formulaSource, instantiate } from '../../model/source';

/** Engines do not optimise a function much longer than this, and it would then be slower than tables. */
export const LONGEST_SOURCE = 36_000;

/**
 * Time integrals that are brought up to date only when their integrands change. The intensity of a transition behind a
 * gate is its own part, integrated over the integral of the gate, so that a change of the gate touches none of them.
 */
export class Integrals {
  /** By integrand: the variable that it is, or -1; its value; and since when, by its own time within this call. */
  private readonly plain: Int32Array;
  readonly values: Float64Array;
  readonly since: Float64Array;
  /** The integrands to read again in the next tangible marking, as a list and as flags. */
  private readonly stale: Int32Array;
  private readonly isStale: Uint8Array;
  staleCount = 0;
  /** Of gates: the integral up to `since`. Of those behind one: its value at their last change. Each has a low part. */
  private readonly high: Float64Array;
  private readonly low: Float64Array;
  /** Puts an integrand's present value in `values`. */
  private readonly read: (i: number) => void;

  constructor(
    /** Those of the run's sums, and then those of gates. */
    integrands: Formula[],
    /** For each of the run's sums: the integrand of its gate, or -1. */
    private readonly gateOf: Int32Array,
    private readonly variables: Float64Array,
  ) {
    const { length } = integrands;
    this.plain = Int32Array.from(integrands, (each) => (each.kind === 'variable' ? each.index : -1));
    this.values = Float64Array.from(integrands, (each) => constantOf(each) ?? NaN);
    this.since = new Float64Array(length);
    this.high = new Float64Array(length);
    this.low = new Float64Array(length);
    this.stale = new Int32Array(length);
    this.isStale = new Uint8Array(length);
    this.read = integrandReader(integrands, variables, this.values);
    for (const [i, { kind }] of integrands.entries()) if (kind !== 'constant') this.markStale(i);
  }

  /** The time is 0 again. */
  restart(): void {
    this.since.fill(0);
    if (this.gateOf.length < this.since.length) for (const part of [this.high, this.low]) part.fill(0);
  }

  markStale(i: number): void {
    if (this.isStale[i] === 1) return;
    this.isStale[i] = 1;
    this.stale[this.staleCount++] = i;
  }

  /** Call it in each tangible marking. */
  readStale(sums: Float64Array, now: number): void {
    const { values, plain, variables } = this;
    while (this.staleCount > 0) {
      const i = this.stale[--this.staleCount];
      this.isStale[i] = 0;
      this.bringUp(i, sums, now);
      if (plain[i] >= 0) values[i] = variables[plain[i]];
      else this.read(i);
    }
  }

  /** Brings every sum up to `now`, before the run is handed back. */
  flush(sums: Float64Array, now: number): void {
    for (let i = 0; i < this.gateOf.length; i++) this.bringUp(i, sums, now);
  }

  private bringUp(i: number, sums: Float64Array, now: number): void {
    const { values, since, gateOf } = this;
    if (i >= gateOf.length) this.bringGateUp(i, now);
    else if (gateOf[i] >= 0) this.bringUpBehindGate(i, sums, now);
    else if (now > since[i]) sums[i] += values[i] * (now - since[i]);
    since[i] = now;
  }

  private bringUpBehindGate(i: number, sums: Float64Array, now: number): void {
    const { high, low } = this;
    const gate = this.gateOf[i];
    this.bringGateUp(gate, now);
    const passed = high[gate] - high[i] + (low[gate] - low[i]);
    if (passed > 0) sums[i] += this.values[i] * passed;
    high[i] = high[gate];
    low[i] = low[gate];
  }

  private bringGateUp(gate: number, now: number): void {
    const { high, since } = this;
    if (!(now > since[gate])) return;
    const more = this.values[gate] * (now - since[gate]);
    const sum = high[gate] + more;
    this.low[gate] += more - (sum - high[gate]);
    high[gate] = sum;
    since[gate] = now;
  }
}

/** As generated code where that is allowed and short, which gives the same bits several times faster. */
function integrandReader(integrands: Formula[], V: Float64Array, values: Float64Array): (i: number) => void {
  const cases = integrands.flatMap((each, i) =>
    'operands' in each ? [`case ${i}: values[${i}] = ${formulaSource(each, (index) => `V[${index}]`)}; break;`] : [],
  );
  const source = `return (i) => { switch (i) { ${cases.join('\n')} } };`;
  const generated = source.length <= LONGEST_SOURCE ? instantiate(source, { V, values }) : undefined;
  return (generated as ((i: number) => void) | undefined) ?? ((i) => void (values[i] = evaluate(integrands[i], V)));
}
