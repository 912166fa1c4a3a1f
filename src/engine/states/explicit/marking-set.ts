import type { Marking } from '../../model/model';
import { withRoom } from '../../graph/arrays';
import type { Packing } from './packing';
import { specialised } from '../../numerics/specialise';

const FIRST_SLOTS = 2 ** 10;
const MOST_TAKEN = 5 / 8;
const REHASHED_AT_ONCE = 1024;

/**
 * Writes the numbers of `count` packed markings to `numbers`, which must have one entry to spare, and returns the new
 * size of the set. Absent markings are added or, if `size` is -1, given that number.
 */
type Lookup = (rows: Int32Array, count: number, numbers: Int32Array, size: number) => number;

/** Packed markings, numbered in the order of their arrival and found by open addressing. */
export class MarkingSet {
  count = 0;
  /** Marking i starts at word `i * packing.words`. */
  packed = new Int32Array(0);
  private slots = 0;
  private capacity = 0;
  private lookup?: Lookup;

  constructor(public packing: Packing) {
    this.lookup = this.rehash(FIRST_SLOTS);
  }

  get(index: number, into: Marking): Marking {
    return this.packing.unpack(this.packed, index * this.packing.words, into);
  }

  /** -1 when it is absent. */
  indexOf(marking: ArrayLike<number>): number {
    const { packing } = this;
    if (!packing.fits(marking)) return -1;
    const [row, number] = [new Int32Array(packing.words), new Int32Array(2)];
    packing.pack(marking, row, 0);
    (this.lookup ??= this.rehash(this.slots))(row, 1, number, -1);
    return number[0];
  }

  /** Adds those of the packed markings that are new, and writes the numbers of all to `numbers`. */
  addAll(rows: Int32Array, count: number, numbers: Int32Array): void {
    while (this.count + count > this.capacity) this.lookup = this.rehash(this.slots * (this.slots < 2 ** 22 ? 4 : 2));
    this.count = (this.lookup ??= this.rehash(this.slots))(rows, count, numbers, this.count);
  }

  /** Gives up the memory of the hash table, until a marking is next looked for. */
  dropTable(): void {
    this.lookup = undefined;
  }

  /** Moves every marking to another packing. Their numbers stay. */
  repack(packing: Packing): void {
    const packed = new Int32Array(this.capacity * packing.words);
    const marking = new Float64Array(packing.bits.length);
    for (let i = 0; i < this.count; i++) packing.pack(this.get(i, marking), packed, i * packing.words);
    this.packed = packed;
    this.packing = packing;
    this.lookup = this.rehash(this.slots);
  }

  private rehash(slots: number): Lookup {
    const { words } = this.packing;
    this.slots = slots;
    this.capacity = slots * MOST_TAKEN;
    this.packed = withRoom(this.packed, this.capacity * words);
    const lookup = specialised(this.count, lookupIn, new Int32Array(slots), this.packed, words);
    const numbers = new Int32Array(REHASHED_AT_ONCE + 1);
    for (let i = 0; i < this.count; i += REHASHED_AT_ONCE) {
      lookup(this.packed.subarray(i * words), Math.min(REHASHED_AT_ONCE, this.count - i), numbers, i);
    }
    return lookup;
  }
}

/** A slot holds a marking's number plus 1 in its low bits, and in the rest enough of its hash to tell most others apart. */
function lookupIn(slots: Int32Array, packed: Int32Array, words: number): Lookup {
  const low = slots.length - 1;
  return (rows, count, numbers, oldSize) => {
    let size = oldSize;
    for (let k = 0; k < count; k++) {
      let hash = 0;
      for (let w = 0; w < words; w++) {
        hash = Math.imul(hash ^ rows[k * words + w], 0x9e3779b1);
        hash ^= hash >>> 15;
      }
      hash = Math.imul(hash, 0x85ebca6b);
      numbers[k] = hash ^ (hash >>> 16);
    }
    // Reading every slot first lets the processor wait for many cache misses at once.
    // The spare entry keeps the reads from being optimised away.
    let touched = 0;
    for (let k = 0; k < count; k++) touched ^= slots[numbers[k] & low];
    numbers[count] = touched;
    for (let k = 0; k < count; k++) {
      const tag = numbers[k] & ~low;
      for (let slot = numbers[k] & low; ; slot = (slot + 1) & low) {
        const held = slots[slot];
        if (held === 0) {
          numbers[k] = size;
          if (size < 0) break;
          for (let w = 0; w < words; w++) packed[size * words + w] = rows[k * words + w];
          slots[slot] = tag | ++size;
          break;
        }
        if ((held & ~low) !== tag) continue;
        const number = (held & low) - 1;
        let w = 0;
        while (w < words && packed[number * words + w] === rows[k * words + w]) w++;
        numbers[k] = number;
        if (w === words) break;
      }
    }
    return size;
  };
}
