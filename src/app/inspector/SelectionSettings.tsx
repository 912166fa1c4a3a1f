import { ArrowLeft } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { transitionVariables } from '../../net/colours/references';
import { conflictAround } from '../../net/edit/conflict';
import { quoteName } from '../../net/expression/tokens';
import { countOf } from '../../net/numbers';
import type { Net, Transition } from '../../net/types';
import { listOf } from '../../net/words';
import { ElementCaveats } from '../files/Caveats';
import type { SelectionProps } from '../shell/first-use';
import { openModule, select } from '../store/editor';
import { Button } from '../ui/Button';
import { Section } from '../ui/Section';
import { ArcFields } from './ArcFields';
import { Bags } from './Bags';
import { EDITING } from './commands';
import { CommentField, NameField } from './fields';
import { InstanceFields } from './modules/InstanceFields';
import { IndexField, RowFields } from './modules/RowFields';
import { NodeArcs, NodeUses } from './NodeLinks';
import { PlaceFields } from './PlaceFields';
import { isOfRecords } from './records/declarations';
import { focusInspector, idsOf } from './state';
import { TransitionFields } from './TransitionFields';

/** A section for each kind of element that is selected. A field sets its property on all of that kind. */
export function SelectionSettings({ net, places, transitions, arcs, instances, bindings }: SelectionProps): ReactNode {
  const isSingle = places.length + transitions.length + arcs.length + instances.length + bindings.length === 1;
  const node = isSingle ? (places.at(0) ?? transitions.at(0)) : undefined;
  const conflict = conflictAround(net, idsOf([...places, ...transitions]));
  const section = (noun: string, { length }: unknown[], fields: ReactNode): ReactNode =>
    length > 0 && (
      <Section title={isSingle ? noun : countOf(length, noun.toLowerCase())}>
        {node && <NameField id={node.id} name={node.name} />}
        {node && <ElementCaveats id={node.id} />}
        {fields}
        {node && 'timing' in node && net.colours && <Variables net={net} transition={node} />}
        {node && <CommentField id={node.id} comment={node.comment} />}
      </Section>
    );
  return (
    <>
      <Button className="small to-net" look="quiet" icon={ArrowLeft} title="Parameters and measures" onClick={showNet}>
        {openModule() === undefined ? 'Whole net' : 'Whole module'}
      </Button>
      {section(
        'Place',
        places,
        <>
          <PlaceFields net={net} places={places} />
          <RowFields places={places} />
        </>,
      )}
      {section('Transition', transitions, <TransitionFields net={net} transitions={transitions} />)}
      {section(
        'Arc',
        arcs,
        <>
          <ArcFields net={net} arcs={arcs} />
          <IndexField net={net} arcs={arcs} />
        </>,
      )}
      {instances.length + bindings.length > 0 && (
        <InstanceFields net={net} instances={instances} bindings={bindings} isSingle={isSingle} />
      )}
      {node && <NodeArcs net={net} node={node.id} />}
      {node && 'timing' in node && <Bags net={net} transition={node} />}
      {node && <NodeUses node={node} />}
      {conflict && (
        <Section
          title="Conflict"
          hint={`${conflict.transitions.length} timed transitions race for the same tokens. Preselection lets each token choose first, by weight.`}
        >
          <Button icon={EDITING.preselect.icon} onClick={EDITING.preselect.run}>
            {EDITING.preselect.label}
          </Button>
        </Section>
      )}
    </>
  );
}

function Variables({ net, transition }: { net: Net; transition: Transition }): ReactNode {
  const names = useMemo(() => {
    const ofColours = (name: string): boolean =>
      !net.colours?.some((each) => each.name === name && isOfRecords(net, each));
    return (transitionVariables(net).get(transition.id) ?? []).filter(ofColours);
  }, [net, transition]);
  if (names.length === 0) return null;
  return (
    <p className="hint">
      Each colour of {listOf(names)} fires on its own. Rates, weights and guards may test{' '}
      {names.length > 1 ? 'them' : 'it'}: <code className="unbroken">if({quoteName(names[0])} = 1, 4, 2)</code>
    </p>
  );
}

function showNet(): void {
  select([]);
  focusInspector('properties', '[aria-label="Add a parameter"]');
}
