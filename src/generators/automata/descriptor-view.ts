import type { EventPart, Network } from '../../net/automata';
import { append } from '../../net/groups';
import type { DescriptorView, LocalMatrix } from './types';

type Term = [from: number, to: number, value: string];

const bracketed = (text: string): string => (/^[\p{ID_Continue}.]+$/u.test(text) ? text : `(${text})`);

/** The small matrices, in the words of the network's text. */
export function descriptorView({ automata, events }: Network): DescriptorView {
  const matrixOf = (automaton: number, terms: Term[], diagonal = false): LocalMatrix => {
    const { name, states } = automata[automaton];
    const sums = new Map<number, string[]>();
    for (const [from, to, value] of terms) {
      append(sums, from * states.length + to, value);
      if (diagonal) append(sums, from * states.length + from, value);
    }
    const entries = [...sums]
      .sort(([a], [b]) => a - b)
      .map(([key, values]) => {
        const [from, to, sum] = [Math.floor(key / states.length), key % states.length, values.join(' + ')];
        return { from, to, value: diagonal && from === to ? `-${bracketed(sum)}` : sum };
      });
    return { automaton: name, states, entries };
  };
  const factor = ({ automaton, arcs }: EventPart): LocalMatrix =>
    matrixOf(
      automaton,
      arcs.map(({ from, to, probability }) => [from, to, probability?.text ?? '1']),
    );
  const correction = ({ automaton, arcs }: EventPart): LocalMatrix =>
    matrixOf(
      automaton,
      [...new Set(arcs.map(({ from }) => from))].map((from) => [from, from, '1']),
    );

  const local = automata.map((): Term[] => []);
  for (const { parts, rate } of events.filter(({ parts }) => parts.length === 1)) {
    for (const { from, to, probability } of parts[0].arcs) {
      const value = probability ? `${bracketed(rate.text)} * ${bracketed(probability.text)}` : rate.text;
      if (from !== to) local[parts[0].automaton].push([from, to, value]);
    }
  }
  return {
    local: local.flatMap((terms, automaton) => (terms.length > 0 ? [matrixOf(automaton, terms, true)] : [])),
    synchronising: events
      .filter(({ parts }) => parts.length > 1)
      .map(({ name, rate, parts }) => ({
        event: name,
        rate: rate.text,
        factors: parts.map(factor),
        corrections: parts.map(correction),
      })),
  };
}
