import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { GraphView } from '../../../engine/states/graph-view';
import { markingText } from '../../../engine/states/as-text';
import { countOf } from '../../../net/numbers';
import { isBusy } from '../../store/job-store';
import { notify } from '../../store/toasts';
import { Button } from '../../ui/Button';
import { download } from '../../ui/download';
import { ErrorNotice } from '../../ui/Notice';
import { Section } from '../../ui/Section';
import { GraphDrawing } from './GraphDrawing';
import { GraphLegend } from './StateGraph';
import { centreGraph, useDot, useGraph, useStates } from './store';
import { chooseMarking, useChosenMarking } from '../../report/chosen-marking';

const KINDS = { tangible: 'tangible', vanishing: 'vanishing', dead: 'dead' } as const;

useDot.subscribe(({ result }, before) => {
  if (!result || result === before.result) return;
  download(' graph.dot', result.text, 'text/vnd.graphviz');
  if (result.complete) return;
  notify({
    tone: 'warning',
    message: `The file holds only the ${countOf(result.nodes, 'marking')} nearest to the initial one.`,
  });
});

export function Graph(): ReactNode {
  const { result, input, error } = useGraph();
  const dot = useDot();
  const net = useStates((job) => job.input?.net);
  const covering = useStates((job) => job.result?.bounded === false);
  const failure = error ?? dot.error;
  return (
    <Section
      title={covering ? 'Coverability graph' : 'Reachability graph'}
      hint={`Click a marking to see it on the net.${covering ? ' ω stands for as many tokens as one likes.' : ''}`}
      actions={
        <Button look="quiet" icon={Download} disabled={isBusy(dot.status)} onClick={() => net && dot.start({ net })}>
          DOT
        </Button>
      }
    >
      {failure !== undefined && <ErrorNotice error={failure} />}
      {result ? (
        <Neighbourhood view={result} moved={input?.centre !== undefined} />
      ) : (
        <div className="state-graph waiting" />
      )}
    </Section>
  );
}

function Neighbourhood({ view: { nodes, complete }, moved }: { view: GraphView; moved: boolean }): ReactNode {
  const marking = useChosenMarking(({ chosen }) => chosen?.tokens);
  const text = marking && markingText(marking);
  const chosen = nodes.findIndex((node) => markingText(node.marking) === text);
  const choose = (node: number): void => {
    const { marking: tokens, kind } = nodes[node];
    const { input, result } = useStates.getState();
    const next = input && {
      tokens,
      caption: `A ${kind} marking of the graph`,
      net: input.net,
      origins: result?.origins,
    };
    chooseMarking(node === chosen ? undefined : next);
  };
  const partial = moved || !complete;
  return (
    <>
      <GraphDrawing
        nodes={nodes}
        chosen={chosen}
        onChoose={choose}
        onCentre={(node) => partial && centreGraph(nodes[node].marking)}
      />
      <GraphLegend shapes={KINDS}>{!complete && <span>+ has more successors</span>}</GraphLegend>
      {chosen >= 0 && (
        <p>
          Marking {chosen}: <span className="mono">{text}</span>
        </p>
      )}
      {partial && (
        <div className="row">
          <span className="hint">
            The {countOf(nodes.length, 'marking')} nearest to {moved ? 'marking 0' : 'the initial one'}.
          </span>
          {chosen > 0 && <Button onClick={() => centreGraph(marking)}>Go on from {chosen}</Button>}
          {moved && <Button onClick={() => centreGraph()}>Back to the start</Button>}
        </div>
      )}
    </>
  );
}
