import { create } from 'zustand';
import { SETTINGS, takes } from '../../../experiments/settings';
import { axesOf, gridOf, parseSearch, parseTarget, parseValues } from '../../../experiments/values';
import { freshName } from '../../../net/edit/fresh';
import { InputError } from '../../../net/errors';
import { formatNumber, parseNumber } from '../../../net/numbers';
import type { Experiment, Net } from '../../../net/types';
import { useFiles } from '../../files/state';
import { currentNet, edit, onNetOpened } from '../../store/editor';
import { asSentence } from '../../../net/words';

// The experiment in the form. It joins the net at its first change or run.

/** Its position among the net's experiments. Past the end, it is a new one. */
export const useChosen = create(() => ({ index: 0 }));
onNetOpened(() => useChosen.setState({ index: 0 }));

export function chosenExperiment(net: Net, index: number): Experiment {
  const { experiments = [], parameters } = net;
  const name = freshName('Experiment 1', new Set(experiments.map((each) => each.name)));
  const vary = [suggestedAxis(net, parameters.at(0)?.name ?? 'run.time')];
  return experiments.at(index) ?? { name, kind: 'sweep', run: 'solve', vary, options: [] };
}

/** Some values around the parameter's own. */
export function suggestedAxis({ parameters }: Net, name: string): Experiment['vary'][number] {
  const value = parseNumber(parameters.find((each) => each.name === name)?.value ?? '');
  const sample = Number.isNaN(value) ? SETTINGS.get(name)?.[2] : undefined;
  if (sample) return { name, values: sample };
  const small = Number.isInteger(value) && value >= 1 && value <= 10;
  const around = value > 0 ? `${value / 2}..${2 * value}${Number.isInteger(value) ? ':lin4' : ':lin7'}` : '1..10';
  return { name, values: small ? `1..${2 * value + 2}` : around };
}

/** A range in which to seek a goal: wider than a sweep's, since the search stops at the answer. */
export function suggestedSearch({ parameters }: Net, wanted?: string): Experiment['vary'][number] {
  const { name = '', value = '' } = parameters.find((each) => each.name === wanted) ?? parameters.at(0) ?? {};
  const own = parseNumber(value) > 0 ? parseNumber(value) : 10;
  const [from, to] = Number.isInteger(own) ? [1, 10 * own] : [own / 10, 10 * own];
  return { name, values: `${formatNumber(from)}..${formatNumber(to)}` };
}

function setExperiments(label: string, experiments: Experiment[], gesture?: string): void {
  edit(label, (net) => ({ ...net, experiments: experiments.length > 0 ? experiments : undefined }), { gesture });
}

export function changeExperiment(change: Partial<Experiment>, gesture?: string): void {
  const net = currentNet();
  const { experiments = [] } = net;
  const index = Math.min(useChosen.getState().index, experiments.length);
  const changed = experiments.toSpliced(index, 1, { ...chosenExperiment(net, index), ...change });
  useChosen.setState({ index });
  setExperiments('Change the experiment', changed, gesture && `experiment ${index} ${gesture}`);
}

/** Results belong to a saved net, so an example is saved too, although nothing in it has changed. */
export function saveExperiment(): void {
  const isNew = useChosen.getState().index >= (currentNet().experiments?.length ?? 0);
  if (isNew || useFiles.getState().saveState === 'untouched') changeExperiment({});
}

/** Chooses the experiment of this name, and adds it first if the net has none. */
export function chooseOrAdd(experiment: Experiment): void {
  const { experiments = [] } = currentNet();
  const index = experiments.findIndex(({ name }) => name === experiment.name);
  useChosen.setState({ index: index < 0 ? experiments.length : index });
  if (index < 0) changeExperiment(experiment);
}

export function deleteExperiment(): void {
  setExperiments('Delete the experiment', (currentNet().experiments ?? []).toSpliced(useChosen.getState().index, 1));
  useChosen.setState({ index: 0 });
}

/** Of the options, only the time means the same to two methods. */
export function withRun(experiment: Experiment, run: Experiment['run']): Experiment {
  return { ...experiment, run, options: experiment.options.filter(({ name }) => name === 'time' && takes(run, name)) };
}

export function isGoal({ kind }: Experiment): boolean {
  return kind === 'least' || kind === 'greatest';
}

function faultIn(read: () => unknown): string | undefined {
  try {
    read();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return asSentence(error.message);
    throw error;
  }
}

/** What is wrong with each list of values, and with the target. */
export function mistakesIn(experiment: Experiment): { values: (string | undefined)[]; target?: string } {
  const { kind, vary, target = '' } = experiment;
  if (kind === 'sensitivity') return { values: [] };
  if (isGoal(experiment)) {
    return {
      values: [faultIn(() => parseSearch(vary.at(0)?.values ?? ''))],
      target: faultIn(() => parseTarget(target)),
    };
  }
  const values = vary.map((each) => faultIn(() => parseValues(each.values)));
  return { values: values.some(Boolean) ? values : [faultIn(() => gridOf(axesOf(vary)))] };
}
