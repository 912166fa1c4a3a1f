import { lazy, Suspense, useRef, type ComponentProps, type ReactNode } from 'react';
import { useLoaded } from '../shell/first-use';
import { useEditor, onlySelected } from '../store/editor';
import './canvas.css';
import { SURFACE_ID } from './focus';
import { Hints, ProblemTip } from './Hints';
import { listen } from './input/listen';
import { POINTER_HANDLERS } from './input/pointers';
import { Layers } from './Layers';
import { Minimap } from './Minimap';
import { PageTabs } from './PageTabs';
import { Spoken, spokenId } from './Spoken';
import { useCanvas } from './state';
import { TextBox } from './TextBox';
import { Toolbar, ZoomBar } from './Toolbar';

const Breadcrumb = lazy(() => import('./Breadcrumb'));

export function Canvas(): ReactNode {
  const isInside = useEditor(({ inside }) => inside.length > 0);
  return (
    <section className="canvas" aria-label="Drawing">
      <div className="canvas-top">
        <Toolbar />
        <Suspense>{isInside && <Breadcrumb />}</Suspense>
        <Hints />
      </div>
      <Surface />
      <TextBox />
      <ProblemTip />
      <Minimap />
      <div className="canvas-bottom">
        <PageTabs />
        <ZoomBar />
      </div>
    </section>
  );
}

function WithMenus({ children }: { children: ReactNode }): ReactNode {
  const { parts } = useLoaded();
  const menu = useRef<ComponentProps<'div'>>(null);
  return (
    <>
      <div
        onContextMenu={(event) => menu.current?.onContextMenu?.(event)}
        onKeyDown={(event) => menu.current?.onKeyDown?.(event)}
        onPointerDown={(event) => menu.current?.onPointerDown?.(event)}
        onPointerMove={(event) => menu.current?.onPointerMove?.(event)}
        onPointerUp={(event) => menu.current?.onPointerUp?.(event)}
        onPointerCancel={(event) => menu.current?.onPointerCancel?.(event)}
      >
        {children}
      </div>
      {parts && <parts.CanvasMenu handlers={menu} />}
      {parts && <parts.ChoiceMenu />}
    </>
  );
}

function Surface(): ReactNode {
  const cursor = useCanvas((canvas) => (canvas.panning ? 'grab' : canvas.cursor));
  const active = useEditor(onlySelected);
  return (
    <WithMenus>
      <div
        id={SURFACE_ID}
        ref={listen}
        className="canvas-surface"
        role="application"
        aria-label="Canvas"
        aria-description="J and K step through the elements. A question mark lists all keys."
        aria-activedescendant={active && spokenId(active)}
        tabIndex={0}
        style={{ cursor }}
        {...POINTER_HANDLERS}
      >
        <Layers />
        <Spoken />
      </div>
    </WithMenus>
  );
}
