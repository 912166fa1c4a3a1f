import { sizeOf, type RateMatrix } from '../matrix';
import { BLOCK, specialised } from '../specialise';
import { assemble, F64, f64, get, I32, i32, repeatWhile, set, type Code } from '../wasm';
import { FLOOR } from './sweep';

/** A Gauss-Seidel sweep over rows that are stored by source, and its vectors, which are all by state. */
export interface SweepKernel {
  /** What has flowed in since the state's last turn. */
  waiting: Float64Array;
  /** What it handed on in that turn. */
  flows: Float64Array;
  /** The total rate to other states, for the caller to fill in. */
  exit: Float64Array;
  /** Sweeps one block. Each flow moves past the one that balances, by `beyond` times its move. */
  sweep: (from: number, to: number, beyond: number) => void;
}

export function scriptKernel(matrix: RateMatrix): SweepKernel {
  const [waiting, flows, exit] = [0, 1, 2].map(() => new Float64Array(sizeOf(matrix)));
  const sweep = specialised(matrix.target.length, handingOn, matrix, exit, waiting, flows, FLOOR);
  return { waiting, flows, exit, sweep };
}

function handingOn(
  { start, target, values, code }: RateMatrix,
  exit: Float64Array,
  waiting: Float64Array,
  flows: Float64Array,
  floor: number,
): SweepKernel['sweep'] {
  return (from, to, beyond) => {
    for (let i = from, k = start[from]; i < to; i++) {
      const balanced = waiting[i] + floor;
      flows[i] = Math.max(balanced + beyond * (balanced - flows[i]), balanced * 0.5);
      const time = flows[i] / exit[i];
      for (const end = start[i + 1]; k < end; k++)
        waiting[target[k]] += time * values[code === undefined ? k : code[k]];
      // Only now, so that a loop has no effect.
      waiting[i] = 0;
    }
  };
}

/**
 * The same, to the bit, in WebAssembly, which checks no bounds and is over twice as fast. It can read only its own
 * memory, so each block of rows is copied there as its turn comes, and the chain is never held twice.
 */
export function wasmKernel(matrix: RateMatrix): SweepKernel | undefined {
  const { start, target, values, code } = matrix;
  const size = sizeOf(matrix);
  let room = 0;
  for (let i = 0; i < size; i += BLOCK) room = Math.max(room, start[Math.min(i + BLOCK, size)] - start[i]);
  let bytes = 0;
  const reserve = (count: number): number => (bytes += 8 * count) - 8 * count;
  const at: Layout = {
    values: reserve(code ? values.length : room),
    ends: reserve(BLOCK),
    targets: reserve(room),
    codes: reserve(room),
    waiting: reserve(size),
    flows: reserve(size),
    exit: reserve(size),
  };
  const codeBytes = code?.BYTES_PER_ELEMENT as CodeBytes;
  const assembled = assemble(
    { parameters: [I32, I32, I32, F64], locals: [I32, I32, I32, I32, F64, F64], body: sweepCode(at, codeBytes) },
    bytes,
  );
  if (!assembled) return undefined;
  const { run, buffer } = assembled;
  const [waiting, flows, exit] = [at.waiting, at.flows, at.exit].map((from) => new Float64Array(buffer, from, size));
  const [ends, targets] = [new Int32Array(buffer, at.ends, BLOCK), new Int32Array(buffer, at.targets, room)];
  const rates = new Float64Array(buffer, at.values, code ? values.length : room);
  const codes = code && new (code.constructor as Uint8ArrayConstructor)(buffer, at.codes, room);
  if (code) rates.set(values);
  const sweep: SweepKernel['sweep'] = (from, to, beyond) => {
    const [first, last] = [start[from], start[to]];
    ends.set(start.subarray(from + 1, to + 1));
    targets.set(target.subarray(first, last));
    (codes ?? rates).set((code ?? values).subarray(first, last));
    run(8 * from, 8 * to, first, beyond);
  };
  return { waiting, flows, exit, sweep };
}

/** Where each array starts in the memory. */
type Layout = Record<'values' | 'ends' | 'targets' | 'codes' | 'waiting' | 'flows' | 'exit', number>;
type CodeBytes = 1 | 2 | 4 | undefined;

/** `state`, `stop`, `row` and `to` count bytes. `entry` and `end` count from the block's `first` entry. */
function sweepCode(at: Layout, codeBytes: CodeBytes): Code {
  const [state, stop, first, beyond, row, entry, end, to, flow, time] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
  const times = (value: Code, factor: number): Code => i32.multiply(value, i32.of(factor));
  const advance = (local: number, step: number): Code => set(local, i32.add(get(local), i32.of(step)));
  const own = (array: number): Code => f64.load(array, get(state));
  const index = codeBytes ? i32.load[codeBytes](at.codes, times(get(entry), codeBytes)) : get(entry);
  const sent = f64.multiply(get(time), f64.load(at.values, times(index, 8)));
  const overshot = f64.add(get(flow), f64.multiply(get(beyond), f64.subtract(get(flow), own(at.flows))));
  return repeatWhile(
    i32.less(get(state), get(stop)),
    set(end, i32.subtract(i32.load[4](at.ends, get(row)), get(first))),
    set(flow, f64.add(own(at.waiting), f64.of(FLOOR))),
    set(flow, f64.max(overshot, f64.multiply(get(flow), f64.of(0.5)))),
    f64.store(at.flows, get(state), get(flow)),
    set(time, f64.divide(get(flow), own(at.exit))),
    repeatWhile(
      i32.less(get(entry), get(end)),
      set(to, times(i32.load[4](at.targets, times(get(entry), 4)), 8)),
      f64.store(at.waiting, get(to), f64.add(f64.load(at.waiting, get(to)), sent)),
      advance(entry, 1),
    ),
    f64.store(at.waiting, get(state), f64.of(0)),
    advance(state, 8),
    advance(row, 4),
  );
}
