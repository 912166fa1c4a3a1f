import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { failure } from '../files/state';
import { Button } from './Button';
import './save.css';

type Save = () => Promise<void> | void;

function attempt(save: Save): void {
  Promise.resolve().then(save).catch(failure('It was not saved'));
}

/** `what` is for screen readers, such as "the trace". */
export function SaveButton({ what, format, save }: { what: string; format: string; save: Save }): ReactNode {
  return (
    <Button look="quiet" icon={Download} aria-label={`Save ${what} as ${format}`} onClick={() => attempt(save)}>
      {format}
    </Button>
  );
}

/** The buttons in the corner of a table or a chart, whose parent has the class `savable`. */
export function SaveButtons({ formats }: { formats: Record<string, Save> }): ReactNode {
  return (
    <div className="save-buttons">
      {Object.entries(formats).map(([format, save]) => (
        <button key={format} type="button" aria-label={`Download ${format}`} onClick={() => attempt(save)}>
          <Download size={11} aria-hidden />
          {format}
        </button>
      ))}
    </div>
  );
}
