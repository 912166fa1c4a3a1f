import type { ReactNode } from 'react';
import { showDialog } from '../files/state';
import { useEditor } from '../store/editor';
import { LinkButton } from '../ui/Button';

export function useNoNet(): boolean {
  return useEditor(({ net }) => net.places.length + net.transitions.length === 0 && !net.instances);
}

/** What every tab shows while the canvas is empty. */
export function NoNet(): ReactNode {
  return (
    <p className="empty">
      Draw a net first, or <LinkButton onClick={() => showDialog('examples')}>open an example</LinkButton>.
    </p>
  );
}
