import { FolderOpen } from 'lucide-react';
import { useRef, type DragEvent, type ReactNode } from 'react';
import { SojournError } from '../../../net/errors';
import { formatCount } from '../../../net/numbers';
import { chooseFiles } from '../../files/open';
import { Button, LinkButton } from '../../ui/Button';
import { TextArea } from '../../ui/Field';
import { Examples } from './Examples';
import { readText } from './read-file';

/** A longer text would make the box sluggish, so it stays out of it. */
const CHARACTERS_SHOWN = 200_000;

interface SourceProps {
  label: string;
  hint: string;
  text: string;
  rows: number;
  /** What the last run threw. Its first line can be gone to. */
  error: unknown;
  onChange: (text: string) => void;
  /** For a text that replaces the old one whole, so that the choices made for that one can be dropped. */
  onReplace: (text: string) => void;
  /** By title. */
  examples: Record<string, string>;
}

/** A model or a table as text: typed, pasted, opened, dropped or taken from the examples. */
export function Source({ label, hint, text, rows, error, onChange, onReplace, examples }: SourceProps): ReactNode {
  const area = useRef<HTMLTextAreaElement>(null);
  const pastedOverAll = useRef(false);
  const hidden = text.length > CHARACTERS_SHOWN;
  const line = error instanceof SojournError && !hidden ? error.problems[0].line : undefined;
  const select = (number: number): void => {
    const lines = area.current?.value.split('\n').slice(0, number) ?? [];
    const end = lines.join('\n').length;
    area.current?.setSelectionRange(end - (lines.at(-1)?.length ?? 0), end);
    area.current?.focus();
  };
  const change = (typed: string): void => {
    (hidden || typed === '' || pastedOverAll.current ? onReplace : onChange)(typed);
    pastedOverAll.current = false;
  };
  const drop = (event: DragEvent): void => {
    if (event.dataTransfer.files.length === 0) return;
    event.preventDefault();
    readText(event.dataTransfer.files[0], onReplace);
  };
  return (
    <>
      <Examples examples={examples} model={text} onChoose={onReplace}>
        <Button icon={FolderOpen} onClick={() => chooseFiles(([file]) => readText(file, onReplace))}>
          Open a file…
        </Button>
        {line !== undefined && <LinkButton onClick={() => select(line)}>Go to line {line}</LinkButton>}
      </Examples>
      <TextArea
        label={label}
        hint={hint}
        ref={area}
        className="starter-text"
        rows={rows}
        wrap="off"
        spellCheck={false}
        value={hidden ? '' : text}
        placeholder={hidden ? `${formatCount(text.length)} characters are in use, too many to show.` : undefined}
        onDrop={drop}
        onPaste={({ currentTarget: box }) => {
          pastedOverAll.current = box.selectionEnd - box.selectionStart === box.value.length;
        }}
        onChange={change}
      />
    </>
  );
}
