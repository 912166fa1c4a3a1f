import { aspectOf } from './aspects';

/** A saved net before its structure is checked. A step leaves alone what has not the shape that it expects. */
type Unchecked = Record<string, unknown>;

/** Gives a new net, and leaves its argument as it is. */
type Step = (net: Unchecked) => Unchecked;

/** Version 1 kept caveats as sentences about the whole net. */
const structureCaveats: Step = (net) => {
  if (!Array.isArray(net.caveats)) return net;
  const caveats = net.caveats.map((each: unknown) =>
    typeof each === 'string' ? { message: each, affects: aspectOf(each) } : each,
  );
  return { ...net, caveats };
};

/** In version 1 the newest clock always went first. With one server there is no choice. */
const dropNewest: Step = (net) => {
  if (!Array.isArray(net.transitions)) return net;
  const transitions = net.transitions.map((each: { timing?: Unchecked | null } | null) => {
    const timing = each?.timing;
    if (timing?.kind !== 'general' || String(timing.servers).trim() === '1') return each;
    return { ...each, timing: { ...timing, drops: timing.drops ?? 'newest' } };
  });
  return { ...net, transitions };
};

/** Version 2 also allows comments, which needs no step. */
const TO_VERSION_2: Step[] = [dropNewest, structureCaveats];

/** Entry k turns a net of version k + 1 into one of version k + 2. Each version keeps a sample among the tests. */
const MIGRATIONS: Step[][] = [TO_VERSION_2];

export const VERSION = MIGRATIONS.length + 1;

/** The net as the current version saves it. */
export function migrate(net: unknown, version: number): unknown {
  if (typeof net !== 'object' || net === null) return net;
  return MIGRATIONS.slice(version - 1)
    .flat()
    .reduce((current, step) => step(current), net as Unchecked);
}
