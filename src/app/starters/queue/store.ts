import type { Fallback, QueueInput } from '../../../generators/queueing/types';
import { BIRTH_DEATH } from '../../../options/queueing';
import { createJobStore } from '../../store/job-store';
import { formStore } from '../../files/form-store';

export type Draft = Record<Exclude<keyof QueueInput, keyof Fallback | 'distribution'>, string> & { byLevel: boolean };
export type Side = 'arrival' | 'service';

export const useAnswers = createJobStore('queue');

const FIRST: Draft = {
  byLevel: false,
  kind: 'M/M/3',
  arrival: '6',
  service: '3',
  arrivalCv: '1.5',
  serviceCv: '1.5',
  arrivalTime: '',
  serviceTime: '',
  births: '6 / (n + 1)',
  deaths: '2',
  capacity: '',
};

export const EXAMPLES: Record<string, Draft> = {
  'One server': { ...FIRST, kind: 'M/M/1', arrival: '2' },
  'Several servers': FIRST,
  'Unlimited servers': { ...FIRST, kind: 'M/M/inf' },
  'Limited room': { ...FIRST, kind: 'M/M/1/4', arrival: '2', service: '4' },
  'Finite sources': { ...FIRST, kind: 'M/M/2/inf/10', arrival: '0.2', service: '1' },
  'General service': { ...FIRST, kind: 'M/G/1', arrival: '0.8', serviceTime: 'uniform(0.5, 1.5)' },
  'General arrivals and service': { ...FIRST, kind: 'E2/G/2', arrival: '3', service: '2' },
  'Discouraged arrivals, by level': { ...FIRST, byLevel: true },
};

export const useDraft = formStore('queue', FIRST);

/** The fields that the notation's letter calls for. A distribution stands in place of the rate and the cv. */
export function fieldsOf(draft: Draft, side: Side): { rate: boolean; cv: boolean; time: boolean } {
  const letter = draft.kind.split(/[/|]/).at(side === 'arrival' ? 0 : 1) ?? '';
  const time = /^\s*G/i.test(letter);
  const rate = !time || draft[`${side}Time`].trim() === '';
  return { rate, cv: rate && /^\s*[GH]/i.test(letter), time };
}

export function inputOf(draft: Draft): QueueInput {
  const { kind, births, deaths, capacity } = draft;
  if (draft.byLevel) return { kind: BIRTH_DEATH, births, deaths, capacity };
  const input: QueueInput = { kind };
  for (const side of ['arrival', 'service'] as const) {
    const { rate, cv, time } = fieldsOf(draft, side);
    if (rate) input[side] = draft[side];
    if (cv) input[`${side}Cv`] = draft[`${side}Cv`];
    if (time) input[`${side}Time`] = draft[`${side}Time`];
  }
  return input;
}
