import * as z from 'zod/mini';
import { InputError } from '../../net/errors';
import { migrate, VERSION } from '../../net/migrations';
import { checked, checkVersion, SHAPES } from '../../net/schema';
import { within } from '../foreign/reading';
import { numberIn } from '../foreign/timings';
import { attribute, child, type XmlElement } from '../xml/read';
import { tag, textTag } from '../xml/write';
import { toolData } from './labels';

// What PNML cannot hold travels as JSON in each object's toolspecific element, in the shapes of the native format.
// `index` keeps the order of the net's lists. `written` is the number that went into the standard label: if the
// label says something else now, another tool has edited it.

export const TOOL = 'Sojourn';

const index = z.int();
const style = z.optional(z.object(SHAPES.nodeStyle));
const arc = { index, arc: z.strictObject(SHAPES.arc), layout: z.optional(z.strictObject(SHAPES.arcLayout)) };

const SCHEMAS = {
  net: z.object({
    name: z.string(),
    description: z.string(),
    ...SHAPES.net,
    parameters: z.array(z.strictObject(SHAPES.parameter)),
    colours: z.optional(z.array(z.strictObject(SHAPES.colour))),
    schedules: z.optional(z.array(z.strictObject(SHAPES.schedule))),
    defines: z.optional(z.array(z.strictObject(SHAPES.define))),
    measures: z.array(z.strictObject(SHAPES.measure)),
    experiments: z.optional(z.array(z.strictObject(SHAPES.experiment))),
    facts: z.optional(z.array(z.string())),
    /** Of a flat net: the saved net with modules that it stands for, while it has the hash that it was written with. */
    whole: z.optional(z.object({ saved: z.unknown(), hash: z.string() })),
  }),
  page: z.object({ ...SHAPES.page, notes: z.array(z.strictObject(SHAPES.note)) }),
  place: z.object({ index, place: z.strictObject(SHAPES.place), written: z.string(), style }),
  referencePlace: z.object({ style }),
  transition: z.union([
    /** `arcs` are those that have no place/transition form, such as inhibitors. */
    z.object({
      index,
      transition: z.strictObject(SHAPES.transition),
      arcs: z.optional(z.array(z.object({ ...arc, place: z.string() }))),
      style,
    }),
    /** Each output bag after the first is a transition of its own, so that other tools reach the same markings. */
    z.object({ bagOf: z.string(), bag: z.int().check(z.positive()) }),
  ]),
  arc: z.union([
    z.object({ ...arc, written: z.string(), twins: z.optional(z.int()) }),
    /** The way back of a read arc, or an input repeated for another bag. */
    z.object({ twinOf: z.string() }),
  ]),
};

export type OwnData<Kind extends keyof typeof SCHEMAS> = z.infer<(typeof SCHEMAS)[Kind]>;

export function writeOwnData<Kind extends keyof typeof SCHEMAS>(kind: Kind, data: OwnData<Kind>): string {
  // JSON leaves a few characters bare that XML would not keep.
  const json = JSON.stringify(data).replace(
    /[\p{Cc}\ufffe\uffff]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return tag('toolspecific', { tool: TOOL, version: VERSION }, textTag(`${kind}Data`, {}, json));
}

export function readOwnData<Kind extends keyof typeof SCHEMAS>(
  kind: Kind,
  owner: XmlElement,
): OwnData<Kind> | undefined {
  const element = toolData(owner, TOOL);
  if (!element) return undefined;
  const at = { line: element.line, where: `${kind} ${attribute(owner, 'id') ?? ''}, Sojourn's data` };
  const version = within(element, at.where, () => {
    const written = numberIn(attribute(element, 'version') ?? String(VERSION), 'its version');
    checkVersion(written);
    return Math.max(1, Math.floor(written));
  });
  let data: unknown;
  try {
    data = JSON.parse(child(element, `${kind}Data`)?.text ?? '');
  } catch {
    throw new InputError({ ...at, message: 'it is damaged; remove the toolspecific element to read the rest' });
  }
  return checked<unknown>(SCHEMAS[kind], migrated(kind, data, version), at) as OwnData<Kind>;
}

/** Migrations take a net, so a transition goes through as a net of its own. */
function migrated(kind: keyof typeof SCHEMAS, data: unknown, version: number): unknown {
  if (kind === 'net') return migrate(data, version);
  if (typeof data !== 'object' || data === null || !('transition' in data)) return data;
  const { transitions } = migrate({ transitions: [data.transition] }, version) as { transitions: unknown[] };
  return { ...data, transition: transitions[0] };
}
