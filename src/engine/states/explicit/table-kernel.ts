import { Enabling, type FiringRule } from '../../model/firing-rule';
import type { Marking } from '../../model/model';
import { DEAD, TANGIBLE, VANISHING, type Batch } from './batch';
import type { Packing } from './packing';

/** The kernel for any net. It stops only before a marking with a successor that the packing cannot hold. */
export class TableKernel {
  /** After such a stop, that successor. */
  readonly successor: Marking;
  private readonly marking: Marking;
  private readonly enabling: Enabling;

  constructor(
    private readonly rule: FiringRule,
    private readonly packing: Packing,
    private readonly batch: Batch,
    private readonly canonical?: (marking: Marking) => void,
  ) {
    this.marking = rule.model.initial.slice();
    this.successor = rule.model.initial.slice();
    this.enabling = new Enabling(rule.model);
  }

  expand(packed: Int32Array, first: number, end: number): void {
    const { batch, marking, enabling, rule, packing } = this;
    batch.markings = batch.successors = batch.enabled = 0;
    for (let i = first; i < end && batch.markings < batch.full && batch.successors < batch.full; i++) {
      rule.enabled(packing.unpack(packed, i * packing.words, marking), enabling);
      let next = batch.successors;
      for (let k = 0; k < enabling.count; k++) {
        const t = enabling.transitions[k];
        for (let bag = 0; bag < rule.model.transitions[t].bags.length; bag++) {
          const share = rule.share(t, bag, marking);
          if (share === 0) continue;
          if (!this.addChanges(t, bag, packed, i, next) && !this.addFired(t, bag, next)) return;
          batch.transition[next] = t;
          batch.rate[next++] = enabling.intensities[k] * share;
        }
      }
      batch.kind[batch.markings] = enabling.vanishing ? VANISHING : enabling.count > 0 ? TANGIBLE : DEAD;
      batch.end[batch.markings++] = batch.successors = next;
      batch.enabled += enabling.count;
    }
  }

  /** The quick way to a successor: change only the fields that the firing touches. */
  private addChanges(t: number, bag: number, packed: Int32Array, source: number, next: number): boolean {
    const { changes, firstOutcome, fixedArcs } = this.rule.tables;
    if (this.canonical || this.packing.hasWideFields || fixedArcs[t] === 0) return false;
    const { words, word, shift, most } = this.packing;
    const into = this.batch.packed;
    for (let w = 0; w < words; w++) into[next * words + w] = packed[source * words + w];
    const outcome = firstOutcome[t] + bag;
    for (let k = changes.start[outcome]; k < changes.start[outcome + 1]; k++) {
      const place = changes.place[k];
      if (this.marking[place] + changes.delta[k] > most[place]) return false;
      into[next * words + word[place]] += changes.delta[k] << shift[place];
    }
    return true;
  }

  private addFired(t: number, bag: number, next: number): boolean {
    const { successor, packing } = this;
    successor.set(this.marking);
    this.rule.fire(t, bag, successor);
    this.canonical?.(successor);
    if (!packing.fits(successor)) return false;
    packing.pack(successor, this.batch.packed, next * packing.words);
    return true;
  }
}
