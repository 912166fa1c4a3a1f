// Just enough of the WebAssembly binary format to write one function over one memory. Code is a tree of bytes.

export type Code = number | Code[];

export const I32 = 0x7f;
export const F64 = 0x7c;
const PAGE_BYTES = 2 ** 16;
const NO_RESULT = 0x40;
const END = 0x0b;

function unsigned(value: number): Code {
  return value < 128 ? value : [(value % 128) + 128, unsigned(Math.floor(value / 128))];
}

function signed(value: number): Code {
  return value >= -64 && value < 64 ? value & 127 : [(value & 127) + 128, signed(value >> 7)];
}

const bytesOf = (code: Code): number[] => (typeof code === 'number' ? [code] : code.flatMap(bytesOf));
const sized = (code: Code): Code => [unsigned(bytesOf(code).length), code];
const list = (items: Code[]): Code => [unsigned(items.length), items];

const binary =
  (opcode: number) =>
  (left: Code, right: Code): Code => [left, right, opcode];
/** An address is a constant offset plus an expression, in bytes. */
const loading =
  (opcode: number) =>
  (offset: number, address: Code): Code => [address, opcode, 0, unsigned(offset)];

export const get = (local: number): Code => [0x20, local];
export const set = (local: number, value: Code): Code => [value, 0x21, local];

/** Tests the condition before each round. */
export function repeatWhile(condition: Code, ...body: Code[]): Code {
  return [condition, 0x04, NO_RESULT, 0x03, NO_RESULT, body, condition, 0x0d, 0, END, END];
}

export const i32 = {
  of: (value: number): Code => [0x41, signed(value)],
  /** By the bytes of an unsigned number. */
  load: { 1: loading(0x2d), 2: loading(0x2f), 4: loading(0x28) },
  less: binary(0x49),
  add: binary(0x6a),
  subtract: binary(0x6b),
  multiply: binary(0x6c),
};

export const f64 = {
  of: (value: number): Code => [0x44, ...new Uint8Array(Float64Array.of(value).buffer)],
  load: loading(0x2b),
  store: (offset: number, address: Code, value: Code): Code => [address, value, 0x39, 0, unsigned(offset)],
  add: binary(0xa0),
  subtract: binary(0xa1),
  multiply: binary(0xa2),
  divide: binary(0xa3),
  max: binary(0xa5),
};

export interface Procedure {
  /** Their types. Locals are numbered after the parameters. */
  parameters: number[];
  locals: number[];
  body: Code;
}

/** The procedure, and the memory that it works on. Undefined where that is too large, or a policy forbids it. */
export function assemble(
  { parameters, locals, body }: Procedure,
  bytes: number,
): { run: (...values: number[]) => void; buffer: ArrayBuffer } | undefined {
  const name = (text: string): Code => sized([...new TextEncoder().encode(text)]);
  const section = (id: number, ...items: Code[]): Code => [id, sized(list(items))];
  const module = [
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(1, [0x60, list(parameters), list([])]),
    section(3, 0),
    section(5, [0, unsigned(Math.ceil(bytes / PAGE_BYTES))]),
    section(7, [name('run'), 0, 0], [name('memory'), 2, 0]),
    section(10, sized([list(locals.map((type) => [1, type])), body, END])),
  ];
  try {
    const { run, memory } = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(bytesOf(module)))).exports;
    return { run: run as () => void, buffer: (memory as WebAssembly.Memory).buffer };
  } catch {
    return undefined;
  }
}
