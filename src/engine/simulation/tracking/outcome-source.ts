import { constantOf } from '../../../net/expression/formula';
import { remembered } from '../../../net/groups';
import type { Model } from '../../model/model';
import { formulaSource, intensitySource } from '../../model/source';
import { isFixedDelay } from '../../model/tables';
import { checkArguments } from '../../stats/distributions';
import { hasClocks } from '../dependencies';
import type { Tracker } from './tracker';
import { GATE, INTEGRAND, SUBTOTAL, SUM, TRANSITION } from './wiring';

const tokens = (index: number): string => `V[${index}]`;
/** Beyond these the tracker sees to overflow. */
const MANY_TOKENS = 1e9;
const DECLINE = 'return false;';

/** What an outcome bears on, in the order in which a tracker would come to it. */
interface Reach {
  changes: Map<number, number>;
  transitions: Set<number>;
  gates: Set<number>;
  integrands: Set<number>;
  watched: number[];
}

/**
 * Writes what `Tracker.fire` and the clocks do for one outcome, on the tracker's own arrays, which `sprint.ts` names. Where
 * the work depends on the marking, the code returns false before it has changed anything.
 */
export class OutcomeWriter {
  /** The arguments of the fixed delays that the code draws. */
  readonly laws: number[][] = [];
  private readonly lawNumbers = new Map<string, number>();
  private readonly own: Model;

  constructor(private readonly tracker: Tracker) {
    this.own = { ...tracker.rule.model, transitions: tracker.wiring.own };
  }

  /** Undefined for an outcome that is always left to the tracker. */
  source(t: number, outcome: number): string | undefined {
    const { wiring, mostSummed } = this.tracker;
    const reach = this.reach(t, outcome);
    if (!reach) return undefined;
    const { changes, transitions, gates, integrands, watched } = reach;
    const isClocked = (u: number): boolean => hasClocks(wiring.own[u]);
    const timing = [...gates].filter((gate) => isClocked(wiring.gates[gate].members[0]));
    const racing = [...gates].filter((gate) => !timing.includes(gate));
    const raced = [...transitions].filter((u) => !isClocked(u));
    const weighed = new Set([...racing, ...raced.map((u) => wiring.gateOf[u]).filter((gate) => gate >= 0)]);
    const read = [...raced.map((u) => this.own.places.length + u), ...racing.map((gate) => wiring.firstGate + gate)];
    if (read.some((variable) => this.effectsOf(variable).some((effect) => (effect & 7) !== INTEGRAND)))
      return undefined;
    const after = (index: number): string =>
      changes.has(index) ? `(V[${index}] + ${changes.get(index)})` : tokens(index);
    const rising = [...changes].filter(([index, delta]) => delta > 0 && index < this.own.places.length);
    return [
      ...rising.map(
        ([place, delta]) => `if (V[${place}] > ${Math.floor(Math.min(mostSummed, MANY_TOKENS))} - ${delta}) ${DECLINE}`,
      ),
      ...watched.map((variable) => `if (WATCHING[${variable}] > 0) ${DECLINE}`),
      ...timing.map((gate) => `{ ${this.factor(gate, after)} if (f !== F[${gate}]) ${DECLINE} }`),
      ...[...changes].map(([index, delta]) => `KNOWN[${index}] = V[${index}] += ${delta};`),
      ...[...integrands].map((i) => this.integrand(i)),
      ...racing.map((gate) => this.gate(gate)),
      ...[...transitions].map(
        (u) => `{ ${this.ownPart(u)} ${isClocked(u) ? `V[${this.own.places.length + u}] = w;` : this.race(u)} }`,
      ),
      ...[...weighed].map((gate) => this.weigh(gate)),
      // Last, since they may throw.
      ...[...transitions].filter(isClocked).map((u) => this.clocks(u)),
    ].join('');
  }

  private effectsOf(variable: number): number[] {
    const { start, items } = this.tracker.wiring.effects;
    const effects: number[] = [];
    for (let k = start[variable]; k < start[variable + 1]; k++) effects.push(items[k]);
    return effects;
  }

  private reach(t: number, outcome: number): Reach | undefined {
    const { wiring, rule, firstSubtotal } = this.tracker;
    const { start, place, delta } = rule.tables.changes;
    if (rule.tables.fixedArcs[t] === 0 || wiring.own[t].restarts) return undefined;
    const transitions = new Set(hasClocks(wiring.own[t]) ? [t] : []);
    const reach: Reach = { changes: new Map(), transitions, gates: new Set(), integrands: new Set(), watched: [] };
    const sums = new Map<number, number>();
    const follow = (variable: number, change: number): boolean => {
      reach.changes.set(variable, change);
      return this.effectsOf(variable).every((effect) => {
        const [kind, target] = [effect & 7, effect >> 3];
        if (kind === TRANSITION) transitions.add(target);
        else if (kind === INTEGRAND) reach.integrands.add(target);
        else if (kind === GATE) reach.gates.add(target);
        else if (kind === SUM)
          sums.set(target, (sums.get(target) ?? 0) + change * (wiring.subtotals[target].terms?.get(variable) ?? 0));
        else reach.watched.push(variable);
        return kind !== SUBTOTAL;
      });
    };
    for (let k = start[outcome]; k < start[outcome + 1]; k++) if (!follow(place[k], delta[k])) return undefined;
    for (const [at, change] of [...sums].reverse())
      if (change !== 0 && !follow(firstSubtotal + at, change)) return undefined;
    return reach;
  }

  private tests(from: number, to: number, read = tokens): string {
    const { place, least, most } = this.tracker.wiring.limits;
    const tests: string[] = [];
    for (let k = from; k < to; k++) {
      if (least[k] > 0) tests.push(`+(${read(place[k])} >= ${least[k]})`);
      if (most[k] < Infinity) tests.push(`+(${read(place[k])} <= ${most[k]})`);
    }
    return `(${tests.join(' & ') || 1})`;
  }

  private integrand(i: number): string {
    const { integrands, integrandGates } = this.tracker.wiring;
    const integrand = integrands[i];
    if (integrand.kind !== 'variable' || integrandGates[i] !== -1) return `integrals.markStale(${i});`;
    return `if (NOW[0] > SINCE[${i}]) sums[${i}] += VALUES[${i}] * (NOW[0] - SINCE[${i}]); SINCE[${i}] = NOW[0]; VALUES[${i}] = V[${integrand.index}];`;
  }

  private noted(variable: number): string {
    return this.effectsOf(variable).reduce((code, effect) => code + this.integrand(effect >> 3), '');
  }

  /** Declares `f`, as `Tracker.readGate` finds it. */
  private factor(gate: number, read: typeof tokens): string {
    const { gates, limits, own } = this.tracker.wiring;
    const { guard, factor } = gates[gate];
    const holds = this.tests(limits.start[own.length + gate], limits.start[own.length + gate + 1], read);
    if (!guard && !factor) return `const f = 2 * ${holds} - 1;`;
    return `let f = -1; if (${holds}) { const truth = ${guard ? formulaSource(guard, read) : 1}; if (truth !== 0) {
      f = ${factor ? formulaSource(factor, read) : 1}; if (truth !== truth || !(f >= 0 && f < Infinity)) f = NaN; } }`;
  }

  private gate(gate: number): string {
    const variable = this.tracker.wiring.firstGate + gate;
    const noted = this.noted(variable);
    const keep = `F[${gate}] = f; KNOWN[${variable}] = V[${variable}] = f > 0 ? f : 0;`;
    return `{ ${this.factor(gate, tokens)} ${noted ? `if (f !== F[${gate}]) { ${keep} ${noted} }` : keep} }`;
  }

  /** Declares `w`, as `Tracker.refresh` finds it. */
  private ownPart(t: number): string {
    const { limits, gateOf, plain, watched } = this.tracker.wiring;
    const { start, shared } = limits;
    const counts = gateOf[t] < 0 ? '' : `BEHIND[${gateOf[t]}] += awake - AWAKE[${t}];`;
    const watches =
      watched[t].length > 0
        ? `if (awake > AWAKE[${t}]) watchers.wake(${t}); else if (awake < AWAKE[${t}]) watchers.sleep(${t});`
        : '';
    const holds = shared[t] < start[t + 1] ? `(awake & ${this.tests(shared[t], start[t + 1])})` : 'awake';
    const site = { tokens, fault: 'w = NaN; break $done;' };
    const value =
      plain[t] >= 0
        ? `const w = ${plain[t]} * ${holds};`
        : `let w = 0; if (${holds}) ${intensitySource(this.own, t, 'w', site, [])}`;
    return `const awake = ${this.tests(start[t], shared[t])}; ${counts} ${watches} AWAKE[${t}] = awake; ${value}`;
  }

  private race(t: number): string {
    const variable = this.own.places.length + t;
    return `if (w !== V[${variable}]) { V[${variable}] = w; ${this.weight(t)} ${this.noted(variable)} }`;
  }

  private clocks(t: number): string {
    const { gateOf, own } = this.tracker.wiring;
    const { delay } = own[t];
    const busy = gateOf[t] < 0 ? 'w' : `F[${gateOf[t]}] < 0 ? 0 : w * F[${gateOf[t]}]`;
    const match = `if (busy !== busy) clocks.matchAll([${t}], V, R); else clocks.match(${t}, busy, V, R);`;
    const start = this.start(t);
    const code = delay?.speed ? match : `if (busy !== running[${t}]) { ${start} ${match} }`;
    return `{ const w = V[${this.own.places.length + t}], busy = ${busy}; ${code} }`;
  }

  /** The common case of one more clock with a fixed law, as a statement that ends in `else`. */
  private start(t: number): string {
    const { delay } = this.own.transitions[t];
    if (!delay || delay.distribution === 'expoly' || delay.aged || delay.memory !== 'enabling') return '';
    const values = delay.arguments.map((each) => constantOf(each) ?? NaN);
    if (!isFixedDelay(delay) || checkArguments(delay.distribution, values)) return '';
    const law = remembered(this.lawNumbers, values.join(), () => this.laws.push(values) - 1);
    return `if (busy === running[${t}] + 1) { const delay = FAMILIES.${delay.distribution}.draw(R, LAWS[${law}]);
      if (!(delay < Infinity)) throw clocks.delays.drawFault(${t}, V); clocks.begin(${t}, delay, delay, V); } else`;
  }

  private weigh(gate: number): string {
    const { lottery } = this.tracker;
    const total = `NODES[${lottery.bases[lottery.timed + 1 + gate] + 1}]`;
    const { guard, factor } = this.tracker.wiring.gates[gate];
    const weight = this.weight(this.own.transitions.length + gate);
    if (!guard && !factor) return `{ const w = F[${gate}] < 0 ? 0 : ${total}; ${weight} }`;
    return `{ const w = F[${gate}] < 0 || BEHIND[${gate}] === 0 ? 0 : F[${gate}] * ${total}; if (w !== w) tracker.weigh(${gate}); else { ${weight} } }`;
  }

  /** `Lottery.set`, to `w`. */
  private weight(entrant: number): string {
    const { treeOf, positionOf, bases, trees, timed } = this.tracker.lottery;
    const tree = treeOf[entrant];
    const [base, leaf] = [bases[tree], trees[tree].leaves + positionOf[entrant]];
    const climb = `for (let k = ${leaf}; k > 1; k >>= 1) { NODES[${base} + k] = sum; sum += NODES[${base} + (k ^ 1)]; }`;
    const [word, shift] = [`OCCUPIED[${tree >> 5}]`, 31 - (tree & 31)];
    const occupied = tree < timed ? `${word} = ${word} & ~(1 << ${shift}) | +(sum !== 0) << ${shift};` : '';
    return `let sum = w; ${leaf > 1 ? climb : ''} NODES[${base + 1}] = sum; ${occupied}`;
  }
}
