// JSON alone would turn Infinity and NaN into null, lose -0, undefined and typed arrays, and refuse big integers.

const ARRAYS = { Float64Array, Int32Array, Uint32Array, Uint16Array, Uint8Array };

/** Every array in the text is a tag and its content, so nothing of the user's can be taken for a tag. */
type Tagged = [tag: string, content?: unknown];

export function encode(value: unknown): string {
  return JSON.stringify(tagged(value));
}

export function decode(text: string): unknown {
  return untagged(JSON.parse(text));
}

function tagged(value: unknown): unknown {
  if (value === undefined) return ['undefined'];
  if (typeof value === 'bigint') return ['bigint', String(value)];
  if (Object.is(value, -0)) return ['number', '-0'];
  if (typeof value === 'number') return Number.isFinite(value) ? value : ['number', String(value)];
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (Array.isArray(value)) return ['list', Array.from(value, tagged)];
  if (ArrayBuffer.isView(value) && Object.hasOwn(ARRAYS, value.constructor.name)) {
    return [value.constructor.name, Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64')];
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) throw new TypeError('only plain data can cross the queue');
  return mapValues(value, tagged);
}

function untagged(value: unknown): unknown {
  if (value === null || typeof value !== 'object') return value;
  if (!Array.isArray(value)) return mapValues(value, untagged);
  const [tag, content] = value as Tagged;
  if (tag === 'undefined') return undefined;
  if (tag === 'list' && Array.isArray(content)) return content.map(untagged);
  if (typeof content === 'string') {
    if (tag === 'number') return Number(content);
    if (tag === 'bigint') return BigInt(content);
    // Copied, since a small Buffer is a view of a shared pool.
    const { buffer } = Uint8Array.from(Buffer.from(content, 'base64'));
    if (Object.hasOwn(ARRAYS, tag)) return new ARRAYS[tag as keyof typeof ARRAYS](buffer);
  }
  throw new TypeError('it holds a value of an unknown kind');
}

function mapValues(record: object, change: (value: unknown) => unknown): object {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}
