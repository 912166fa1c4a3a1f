import { Tabs } from 'radix-ui';
import { lazy, Suspense, useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { focusCanvas } from '../canvas/focus';
import { OnLevel } from '../expression/ExpressionField';
import { Boundary } from '../shell/Boundary';
import { wantParts, useLoaded } from '../shell/first-use';
import { endGesture, openModule, useEditor } from '../store/editor';
import './inspector.css';
import { NetSettings } from './NetSettings';
import { ProblemList } from './ProblemList';
import { stopAsking, useInspector, useUndrawnNet, type InspectorView } from './state';

const Questions = lazy(() => import('./questions/Questions'));
const InsertDialog = lazy(() => import('./InsertDialog'));

export function Inspector(): ReactNode {
  const { view, focus, inserting } = useInspector();
  const frame = useRef<HTMLDivElement>(null);
  const { parts, failure } = useLoaded();
  const isWanted = useEditor(({ selection }) => selection.size > 0) || view === 'list' || focus !== undefined;
  useEffect(() => {
    if (isWanted) wantParts();
  }, [isWanted]);
  useEffect(() => {
    if (!focus || !(parts ?? failure)) return;
    const matches = focus.selectors.map((selector) => frame.current?.querySelector<HTMLElement>(selector));
    const target = matches.find(Boolean);
    target?.focus();
    if (target instanceof HTMLInputElement) target.select();
    useInspector.setState({ focus: undefined });
  }, [focus, parts, failure]);
  if (failure && isWanted) throw failure;
  const tab = view === 'list' ? view : 'properties';
  return (
    <Tabs.Root
      ref={frame}
      className="inspector"
      value={tab}
      onValueChange={(value) => useInspector.setState({ view: value as InspectorView })}
      onKeyDown={leaveField}
    >
      <Tabs.List className="tab-list" aria-label="Inspector views">
        <Tabs.Trigger className="tab" value="properties">
          Properties
        </Tabs.Trigger>
        <Tabs.Trigger className="tab" value="list">
          List
        </Tabs.Trigger>
      </Tabs.List>
      {/* One panel for both, so that a view is there, to take the focus, in the render that asks for it. */}
      <Tabs.Content className="inspector-view" value={tab} tabIndex={-1}>
        <OnLevel value>
          {view === 'properties' && <Properties />}
          {view === 'list' && parts && <parts.NetList />}
          {view === 'questions' && (
            <Boundary>
              <Questions />
            </Boundary>
          )}
        </OnLevel>
      </Tabs.Content>
      <ProblemList />
      <Suspense>{inserting && <InsertDialog what={inserting} />}</Suspense>
    </Tabs.Root>
  );
}

function Properties(): ReactNode {
  const net = useUndrawnNet();
  const { parts } = useLoaded();
  const selection = useEditor((state) => state.selection);
  const opened = useEditor((state) => `${state.opened} ${openModule(state)}`);
  const chosen = <Item extends { id: string }>(list: Item[]): Item[] => list.filter(({ id }) => selection.has(id));
  const [places, transitions, arcs] = [chosen(net.places), chosen(net.transitions), chosen(net.arcs)];
  const [instances, bindings] = [chosen(net.instances ?? []), chosen(net.bindings ?? [])];
  const selected = { places, transitions, arcs, instances, bindings };
  const isWhole = Object.values(selected).every(({ length }) => length === 0);
  // Each selection starts at the top with fields of its own, so that typing in them is a new undo step.
  return (
    <div key={[opened, ...(isWhole ? [] : selection)].join()} className="inspector-body" data-edits-net>
      {isWhole ? <NetSettings net={net} /> : parts && <parts.SelectionSettings net={net} {...selected} />}
    </div>
  );
}

/** Escape hands the keyboard back to the canvas, and keeps the selection. It ends a question. */
function leaveField(event: KeyboardEvent): void {
  const { key, target, defaultPrevented } = event;
  if (key !== 'Escape' || defaultPrevented || !(target instanceof HTMLElement)) return;
  event.preventDefault();
  if (useInspector.getState().view === 'questions') stopAsking();
  else focusCanvas();
  endGesture();
}
