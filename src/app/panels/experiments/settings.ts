import { SETTINGS } from '../../../experiments/settings';
import { axesOf, gridOf, parseSearch, parseTarget, parseValues } from '../../../experiments/values';
import { freshName } from '../../../net/edit/fresh';
import { unlessInvalid } from '../../../net/errors';
import { formatNumber } from '../../../net/numbers';
import { moduleOf } from '../../../net/edit/instances';
import { givenParameters } from '../../../net/modules/library';
import { quoteName } from '../../../net/expression/tokens';
import { parameterValues, settableNames } from '../../../net/overrides';
import type { Experiment, Net } from '../../../net/types';
import { useFiles } from '../../files/state';
import { currentNet, editNet, onNetOpened } from '../../store/editor';
import { openKey } from '../../files/autosave';
import { formStore } from '../../files/form-store';
import { notify } from '../../store/toasts';
import { createNetSettings } from '../net-settings';
import { runsOf } from './ownership';
import { useRuns } from './runs';
import type { StoredRun } from './stored-run';
import { asSentence } from '../../../net/words';
import { POINT_SCHEMAS } from '../../../options/experiments';

// The experiment in the form. It joins the net at its first change or run.

/** Its position among the net's experiments. Past the end it is a new one, which may be that of an old run. */
export const useChosen = createNetSettings<{ index: number; unsaved?: Experiment }>({ index: 0 });

/** The values of an experiment's sweep and the range of its goal, each kept while the other is in the form. */
const useOtherValues = formStore<Partial<Record<string, Experiment['vary']>>>('experiment values', {});

function valuesKey(name: string, ofGoal: boolean): string {
  return JSON.stringify([openKey(), name, ofGoal]);
}

/** Runs are known by their experiment's name, so one that is empty or taken is refused, with the reason. */
export function renameExperiment(experiment: Experiment, name: string): string | undefined {
  if (name === '') return 'The name is empty.';
  if (name === experiment.name) return undefined;
  if (currentNet().experiments?.some((each) => each.name === name)) return 'Another experiment has this name.';
  for (const ofGoal of [false, true])
    useOtherValues.setState((kept) => ({ [valuesKey(name, ofGoal)]: kept[valuesKey(experiment.name, ofGoal)] }));
  changeExperiment({ name }, 'name');
  return undefined;
}

export function chosenExperiment(net: Net, index: number): Experiment {
  const { experiments = [] } = net;
  const saved = experiments.at(index);
  const { unsaved } = useChosen.getState();
  if (saved) return saved;
  if (unsaved && experiments.every(({ name }) => name !== unsaved.name)) return unsaved;
  const named = [...experiments, ...useRuns.getState().runs.map((run) => run.experiment)];
  const name = freshName('Experiment 1', new Set(named.map((each) => each.name)));
  const vary = [suggestedAxis(net, variableNames(net).at(0) ?? 'run.time')];
  return { name, kind: 'sweep', run: 'solve', vary, options: [] };
}

/** Shows a run under the form of its own experiment, even of one that was deleted. */
export function showRun(run: StoredRun): void {
  const net = currentNet();
  const { experiments = [] } = net;
  const { runs } = useRuns.getState();
  const index = experiments.findIndex((each) => runsOf(each, net, runs).includes(run));
  useChosen.setState(index < 0 ? { index: experiments.length, unsaved: run.experiment } : { index });
  useRuns.setState({ shown: run.id });
}

export function changeKind(experiment: Experiment, kind: Experiment['kind']): void {
  const net = currentNet();
  const changed = { ...experiment, kind };
  const keyOf = (each: Experiment): string | undefined =>
    each.kind === 'sensitivity' ? undefined : valuesKey(each.name, isGoal(each));
  const [left, entered] = [keyOf(experiment), keyOf(changed)];
  if (left !== undefined) useOtherValues.setState({ [left]: experiment.vary });
  const measure = net.measures.at(0)?.name;
  const target = experiment.target ?? (isGoal(changed) && measure ? `${measure} < 0.01` : undefined);
  // A sweep's values and a goal's range are written differently.
  const first = experiment.vary.at(0)?.name;
  const suggested = isGoal(changed) ? [suggestedSearch(net, first)] : first ? [suggestedAxis(net, first)] : [];
  const fitting = mistakesIn(changed).values.some(Boolean) ? suggested : experiment.vary;
  const kept = entered === undefined ? undefined : useOtherValues.getState()[entered];
  changeExperiment({ kind, target, vary: kept ?? fitting });
}

/** The net's own parameters, and then those of its instances. */
export function variableNames(net: Net): string[] {
  const inner = (net.instances ?? []).flatMap((instance) => {
    const module = moduleOf(net, instance);
    return module ? givenParameters(module).map(({ name }) => `${quoteName(instance.name)}.${quoteName(name)}`) : [];
  });
  return [...settableNames(net), ...inner];
}

/** NaN for a setting, and for a parameter with a mistake. */
function presentValue(net: Net, name: string): number {
  return unlessInvalid(() => parameterValues(net)(name)) ?? NaN;
}

/** Some values around the parameter's own. */
export function suggestedAxis(net: Net, name: string): Experiment['vary'][number] {
  const value = Number(presentValue(net, name).toPrecision(6));
  const sample = Number.isNaN(value) ? SETTINGS.get(name)?.sample : undefined;
  if (sample) return { name, values: sample };
  const small = Number.isInteger(value) && value >= 1 && value <= 10;
  const around = value > 0 ? `${value / 2}..${2 * value}${Number.isInteger(value) ? ':lin4' : ':lin7'}` : '1..10';
  return { name, values: small ? `1..${2 * value + 2}` : around };
}

/** A range in which to seek a goal: wider than a sweep's, since the search stops at the answer. */
export function suggestedSearch(net: Net, wanted?: string): Experiment['vary'][number] {
  const names = variableNames(net);
  const name = names.find((each) => each === wanted) ?? names.at(0) ?? '';
  const value = presentValue(net, name);
  const own = value > 0 ? value : 10;
  const [from, to] = Number.isInteger(own) ? [1, 10 * own] : [own / 10, 10 * own];
  return { name, values: `${formatNumber(from)}..${formatNumber(to)}` };
}

function setExperiments(label: string, experiments: Experiment[], gesture?: string): void {
  editNet(label, (net) => ({ ...net, experiments: experiments.length > 0 ? experiments : undefined }), { gesture });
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

/** Its runs stay, in the list of runs. */
export function deleteExperiment(): void {
  const [{ index }, { experiments = [] }] = [useChosen.getState(), currentNet()];
  const deleted = experiments.at(index);
  if (!deleted) return;
  setExperiments('Delete the experiment', experiments.toSpliced(index, 1));
  useChosen.setState({ index: 0, unsaved: undefined });
  const restore = (): void => {
    const { experiments: now = [] } = currentNet();
    if (now.some(({ name }) => name === deleted.name)) return;
    setExperiments('Restore the experiment', now.toSpliced(index, 0, deleted));
    useChosen.setState({ index: Math.min(index, now.length) });
  };
  const dismiss = notify({
    message: `Deleted the experiment ${deleted.name}.`,
    action: { label: 'Undo', run: restore },
  });
  // It must not come back in another net.
  const stop = onNetOpened(() => {
    dismiss();
    stop();
  });
}

/** Of the options, only the time means the same to two methods. */
export function withRun(experiment: Experiment, run: Experiment['run']): Experiment {
  return {
    ...experiment,
    run,
    options: experiment.options.filter(({ name }) => name === 'time' && name in POINT_SCHEMAS[run].options),
  };
}

export function isGoal({ kind }: Experiment): boolean {
  return kind === 'least' || kind === 'greatest';
}

function faultIn(read: () => unknown): string | undefined {
  return unlessInvalid(
    () => void read(),
    ({ message }) => asSentence(message),
  );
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
