import type { ReactNode } from 'react';
import { edit, useEditor } from '../store/editor';
import { Notice } from '../ui/Notice';
import { asSentence } from '../../net/words';

/** How the open net differs from the file that it came from. It stands above every result. */
export function Caveats(): ReactNode {
  const caveats = useEditor(({ net }) => net.caveats);
  if (!caveats?.length) return null;
  const remove = (): void => edit('Remove the import warning', (net) => ({ ...net, caveats: undefined }));
  return (
    <div className="caveats">
      <Notice tone="warning">
        <strong>These results may not be those of the imported file.</strong>
        <ul className="findings">
          {caveats.map((caveat) => (
            <li key={caveat}>{asSentence(caveat)}</li>
          ))}
        </ul>
        <button type="button" className="link" onClick={remove}>
          I have dealt with this: remove the warning
        </button>
      </Notice>
    </div>
  );
}

/** A result's own warnings. The net's caveats are among them, and stand above the tab already. */
export function ResultWarnings({ warnings }: { warnings: string[] }): ReactNode {
  const caveats = useEditor(({ net }) => net.caveats);
  return warnings
    .filter((warning) => !caveats?.includes(warning))
    .map((warning) => (
      <Notice key={warning} tone="warning">
        {asSentence(warning)}
      </Notice>
    ));
}
