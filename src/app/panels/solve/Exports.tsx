import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { SolveInput, TextFile } from '../../../jobs/solve/types';
import { inBackground } from '../../files/background';
import { failure } from '../../files/state';
import { Button } from '../../ui/Button';
import { download } from '../../ui/download';

export function MarkingsButton({ input: { net, method, time, maxStates, phases } }: { input: SolveInput }): ReactNode {
  const input = { net, method, time, maxStates, phases, markingsCsv: true };
  const write = async (): Promise<TextFile | undefined> =>
    (await inBackground('Writing the markings…', 'solve', input))?.markingsCsv;
  return <FileButton label="All markings (CSV)" ending=" markings.csv" netName={net.name} write={write} />;
}

export function GeneratorButton({ input: { net, maxStates } }: { input: SolveInput }): ReactNode {
  const write = async (): Promise<TextFile | undefined> =>
    (await inBackground('Writing the generator…', 'generator', { net, maxStates }))?.matrixMarket;
  return <FileButton label="Generator (Matrix Market)" ending=".mtx" netName={net.name} write={write} />;
}

interface FileButtonProps {
  label: string;
  ending: string;
  netName: string;
  /** Gives nothing if it is cancelled. */
  write: () => Promise<TextFile | undefined>;
}

/** These files can be huge, so a job of their own makes them when they are asked for. It outlives the button. */
function FileButton({ label, ending, netName, write }: FileButtonProps): ReactNode {
  const [busy, setBusy] = useState(false);
  const save = (): void => {
    if (busy) return;
    setBusy(true);
    write()
      .then((file) => file && download(ending, new Blob(file), 'text/plain', netName))
      .catch(failure('The file was not written'))
      .finally(() => setBusy(false));
  };
  return (
    <Button icon={Download} aria-busy={busy} onClick={save}>
      {label}
    </Button>
  );
}
