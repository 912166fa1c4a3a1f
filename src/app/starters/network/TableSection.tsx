import { ClipboardPaste, FolderOpen } from 'lucide-react';
import { useState, type ClipboardEvent, type ReactNode } from 'react';
import type { DecimalMark, TableOptions } from '../../../formats/table';
import { messageOf } from '../../../net/errors';
import { chooseFiles } from '../../files/open';
import { Button } from '../../ui/Button';
import { Field } from '../../ui/Field';
import { asSentence } from '../../../net/words';
import { Section } from '../../ui/Section';
import { DecimalField } from '../parts/DecimalField';
import { readText } from '../parts/read-file';

interface TableSectionProps {
  title: string;
  hint: string;
  /** A table of the right shape, shown while nothing is pasted. */
  sample: string;
  /** Throws if the text is no such table. */
  read: (text: string, options: TableOptions) => void;
  actions?: ReactNode;
  children: ReactNode;
}

/** A grid that can also be filled from a file or the clipboard. Text that cannot be read stays, to be mended. */
export function TableSection({ title, hint, sample, read, actions, children }: TableSectionProps): ReactNode {
  const [pasted, setPasted] = useState<{ text: string; error?: string }>();
  const [decimal, setDecimal] = useState<DecimalMark>();
  const name = title.toLowerCase();
  const take = (text: string): void => {
    try {
      read(text, { decimal });
      setPasted(undefined);
      setDecimal(undefined);
    } catch (error) {
      setPasted({ text, error: asSentence(messageOf(error)) });
    }
  };
  const pasteOverGrid = (event: ClipboardEvent): void => {
    const text = event.clipboardData.getData('text');
    if (!text.trim().includes('\n')) return;
    event.preventDefault();
    take(text);
  };
  const buttons = (
    <>
      {actions}
      <Button
        icon={ClipboardPaste}
        aria-label={`Paste ${name}`}
        aria-expanded={pasted !== undefined}
        onClick={() => setPasted(pasted ? undefined : { text: '' })}
      >
        Paste
      </Button>
      <Button
        icon={FolderOpen}
        aria-label={`Open ${name}`}
        onClick={() => chooseFiles(([file]) => readText(file, take))}
      >
        Open…
      </Button>
    </>
  );
  return (
    <Section title={title} hint={hint} actions={buttons}>
      {pasted && (
        <>
          <Field label={`${title} as text`} error={pasted.error}>
            {(control) => (
              <textarea
                {...control}
                className="starter-text"
                rows={5}
                wrap="off"
                autoFocus
                spellCheck={false}
                placeholder={sample}
                value={pasted.text}
                onChange={({ target }) => setPasted({ text: target.value })}
              />
            )}
          </Field>
          <div className="row network-reading">
            <DecimalField value={decimal} onChange={setDecimal} />
            <Button look="primary" onClick={() => take(pasted.text)}>
              Use this table
            </Button>
          </div>
        </>
      )}
      <div onPaste={pasteOverGrid}>{children}</div>
    </Section>
  );
}
