import type { Premise } from '../../engine/bounds/delays';
import type { Formulation } from '../../engine/bounds/formulation';
import { countOf } from '../../net/numbers';
import { listNames, listOf } from '../../net/words';
import type { BoundsProblem } from '../../engine/bounds/problem';

const PREMISES: Record<Premise, (names: string) => string> = {
  persistent: (names) => `Nothing can interrupt ${names}, so only the mean delay counts.`,
  age: (names) => `With age memory no work of ${names} is lost, so only the mean delay counts.`,
  memoryless: (names) => `The delay of ${names} is exponential in shape, so a restart loses nothing.`,
  restartHurts: (names) =>
    `A race may interrupt ${names}. With that distribution a restart only loses time: the mean delay bounds the throughput from above, and nothing does from below.`,
  restartHelps: (names) =>
    `A race may interrupt ${names}. With that distribution a restart only gains time: the mean delay bounds the throughput from below, and nothing does from above.`,
  shortest: (names) =>
    `A race may interrupt ${names}, and the mean delay then says nothing. Only the shortest delay is used.`,
  varying: (names) => `The delay of ${names} depends on the marking, and is not used.`,
};

/** What the bounds rest on, and what was left out for want of a proof. */
export function assumptionsOf(
  { facts, method, asymmetry }: BoundsProblem,
  { outline, enabling, unbalanced }: Formulation,
  live: boolean,
  unproved: number,
): string[] {
  const names = (items: { name: string }[]): string => listNames([...new Set(items.map(({ name }) => name))]);
  const exponential = outline.transitions.filter(({ kind }) => kind === 'exponential');
  const lines = ['The long-run averages exist, and time never stops.'];
  if (asymmetry) lines.push(`The net was unfolded, since ${asymmetry}.`);
  if (exponential.length > 0) {
    lines.push('Transitions with a rate are exponential. That matters only where a race can interrupt one.');
  }
  for (const [premise, sentence] of Object.entries(PREMISES)) {
    const users = [...enabling.premises].flatMap(([t, found]) => (found === premise ? [outline.transitions[t]] : []));
    if (users.length > 0) lines.push(sentence(names(users)));
  }
  if (unbalanced.size > 0) {
    const open = names([...unbalanced.keys()].map((p) => outline.places[p]));
    lines.push(`Tokens may pile up in ${open}, so the flow in is only known to be at least the flow out.`);
  }
  if (facts.length > 0) lines.push(`Taken on trust: ${listOf([...new Set(facts.map(({ source }) => source))], 20)}.`);
  if (live && method !== 'symmetric') lines.push('Taken on trust: every transition keeps firing.');
  if (unproved > 0) {
    lines.push(
      `Left out: ${countOf(unproved, 'siphon or trap', 'siphons or traps')} that would hold a token if the net were live.`,
    );
  }
  return lines;
}
