import { useEffect, useMemo, type ReactNode } from 'react';
import { describeProgress, estimateText } from '../../../reports/states';
import { isColoured } from '../../../net/colours/references';
import { meaningHash } from '../../../net/meaning';
import { currentNet, useEditor } from '../../store/editor';
import { useStale } from '../../store/job-store';
import { useShown } from '../../store/overlay';
import { useProblems } from '../../store/problems';
import { SelectField, TextField } from '../../ui/Field';
import { Fold } from '../../ui/Section';
import { useFolding } from '../folding';
import { JobFrame } from '../JobFrame';
import { shownMarking } from '../shown-marking';
import { Reach } from './Reach';
import { Results } from './Results';
import './states.css';
import { limitFault, startStates, useChosenMarking, useEstimate, useSettings, useStates } from './store';

const METHODS = { auto: 'Automatic', explicit: 'List the markings', symbolic: 'Decision diagram' };
/** So that typing does not start a worker for each key. */
const MILLISECONDS_BEFORE_ESTIMATE = 300;

export function StatesPanel(): ReactNode {
  const job = useStates();
  const { progress, result } = job;
  const folding = useFolding(job.input?.net);
  const blocked = useSettings(({ limit }) => limitFault(limit) !== undefined);
  const stale = useStale(job.hash);
  const estimate = useEstimate((each) => each.result);
  const expected = estimate?.method === 'exact' ? Number(estimate.states) : undefined;
  return (
    <div className="stack">
      <JobFrame
        job={job}
        action="Explore"
        onStart={() => startStates('small')}
        blocked={blocked}
        doing={progress && describeProgress(progress)}
        share={progress?.stage === 'listing' && expected ? progress.found / expected : undefined}
        invitation="Finds every marking that the net can reach: bounds, deadlocks, liveness and the reachability graph."
        settings={
          <>
            {(!result || stale) && <Estimate />}
            <Settings />
          </>
        }
      >
        {result && <Results result={result} folding={folding} />}
      </JobFrame>
      <Reach />
      <ChosenMarking />
    </div>
  );
}

function Estimate(): ReactNode {
  const { result, hash, status } = useEstimate();
  const meaning = useEditor(({ net }) => meaningHash(net));
  const drawn = useEditor(({ net }) => net.places.length > 0);
  const wanted = useProblems().length === 0 && drawn;
  useEffect(() => {
    if (!wanted || hash === meaning) return undefined;
    const timer = setTimeout(() => useEstimate.getState().start({ net: currentNet() }), MILLISECONDS_BEFORE_ESTIMATE);
    return () => clearTimeout(timer);
  }, [wanted, hash, meaning]);
  if (!wanted || (status === 'failed' && hash === meaning)) return null;
  return <p className="hint">Expected size: {result && hash === meaning ? estimateText(result) : '…'}</p>;
}

function Settings(): ReactNode {
  const { method, limit } = useSettings();
  return (
    <Fold title="More settings">
      <div className="fields">
        <SelectField
          label="Method"
          hint="A decision diagram counts far more markings, but gives no liveness."
          options={METHODS}
          value={method}
          onChange={(chosen) => useSettings.setState({ method: chosen })}
        />
        <TextField
          label="Limit on markings"
          hint="The most markings to list one by one."
          placeholder="20000000"
          inputMode="numeric"
          error={limitFault(limit)}
          value={limit}
          onChange={(text) => useSettings.setState({ limit: text })}
        />
      </div>
    </Fold>
  );
}

/** Shows the chosen marking on the net, if it is a marking of that net. */
function ChosenMarking(): ReactNode {
  const { marking, caption, net } = useChosenMarking();
  const stale = useStale(net && meaningHash(net));
  const folding = useFolding(stale ? undefined : net);
  useEffect(() => () => useChosenMarking.setState({}, true), []);
  const tokens = useMemo(() => {
    if (!marking || !net || stale || (isColoured(net) && !folding)) return undefined;
    const names = folding?.places.flatMap((family) => family.names) ?? net.places.map(({ name }) => name);
    return shownMarking(
      net,
      names.map((name) => (Object.hasOwn(marking, name) ? marking[name] : 0)),
    );
  }, [marking, net, stale, folding]);
  useShown('marking', tokens);
  useShown('caption', tokens && caption);
  return null;
}
