import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { messageOf } from '../../net/errors';
import { notify } from '../store/toasts';
import './save.css';

// The buttons in the corner of a table or a chart, whose parent has the class `savable`.

export function SaveButtons({ formats }: { formats: Record<string, () => Promise<void> | void> }): ReactNode {
  const fail = (error: unknown): void =>
    void notify({ tone: 'error', message: `It was not saved: ${messageOf(error)}` });
  return (
    <div className="save-buttons">
      {Object.entries(formats).map(([format, save]) => (
        <button
          key={format}
          type="button"
          aria-label={`Download ${format}`}
          onClick={() => void Promise.resolve().then(save).catch(fail)}
        >
          <Download size={11} aria-hidden />
          {format}
        </button>
      ))}
    </div>
  );
}
