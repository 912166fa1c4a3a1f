import type { Id, Net } from '../../../net/types';
import { readForm, type Form } from '../../../options/form';
import { RESPONSE } from '../../../options/response';
import { SIMULATE, type SimulationOptions } from '../../../options/simulate';
import type { Texts } from '../../../options/text';
import { flatNodes } from '../../store/scopes';
import { createNetSettings } from '../net-settings';

export type Study = 'long-run' | 'transient' | 'rare' | 'response';

export interface Settings {
  study: Study;
  texts: Texts;
  /** Transitions by name, between which a response time is measured. */
  from: string;
  to: string;
  /** Of coloured transitions, such as `x = 1`. Empty for all. */
  fromBinding: string;
  toBinding: string;
}

export const useSettings = createNetSettings<Settings>({
  study: 'long-run',
  texts: { stop: 'precision', time: '10', firings: '1e7' },
  from: '',
  to: '',
  fromBinding: '',
  toBinding: '',
});

export function setTexts(changed: Texts): void {
  // Each criterion has a scale of its own: the tolerance of one could stop another at once, or never.
  const stale = 'stop' in changed && { tolerance: undefined };
  useSettings.setState(({ texts }) => ({ texts: { ...texts, ...stale, ...changed } }));
}

/** Turns to the study up to this time. */
export function setTime(time: string): void {
  useSettings.setState({ study: 'transient' });
  setTexts({ time });
}

const time = { ...SIMULATE.options.time, required: true, otherwise: undefined } as const;
const TRANSIENT = { ...SIMULATE, options: { ...SIMULATE.options, time } };

/** The form of the job that the study runs. */
export function formOf({ study, texts }: Settings): Form<SimulationOptions> {
  if (study === 'response') return readForm(RESPONSE, texts);
  if (study === 'transient') return readForm(TRANSIENT, texts, { rare: undefined });
  return readForm(SIMULATE, texts, { time: undefined, rare: study === 'rare' || undefined });
}

/** The transitions between which a response time may run, those inside instances included. */
export function endsIn(net: Net): { id: Id; name: string }[] {
  return (net.instances && flatNodes(net)?.transitions) ?? net.transitions;
}
