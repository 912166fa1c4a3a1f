import { checkFileSize } from '../../formats/limits';
import { beginsGreatSpnNet, defBeside, questionIn, unboundParameters } from '../../formats/questions';
import type { ReadOptions } from '../../options/reading';
import type { Opened } from '../../jobs/files';
import { bodiesOf, emptyNet } from '../../net/elements';
import type { Net } from '../../net/types';
import { listOf } from '../../net/words';
import { setTexts } from '../panels/simulate/settings';
import { currentNet } from '../store/editor';
import { notify } from '../store/toasts';
import { beginSession, LINK_PREFIX } from './autosave';
import { inBackground } from './background';
import { PAPER_EXAMPLES } from './examples';
import { ask, closeDialog, reportFailure, showDialog } from './state';

export function newNet(): void {
  beginSession(emptyNet(), 'new');
}

export function openExample(example: string, net: Net): void {
  beginSession(net, { example });
  if (PAPER_EXAMPLES.includes(example)) setTexts({ stop: 'matrix' });
}

/** Opens the plain net that the open, coloured one stands for, as a net of its own. */
export async function openUnfolded(): Promise<void> {
  const net = currentNet();
  const unfolded = await inBackground('Unfolding the net…', 'unfold', { net });
  if (!unfolded) return;
  const open = (): void => beginSession(unfolded.net, 'new');
  if (currentNet() === net) open();
  else
    notify({
      tone: 'warning',
      message: `“${net.name}” is unfolded as it was when you asked.`,
      action: { label: 'Open it', run: open },
    });
}

/** Asks for files. Any name will do, since a format is known by its content. */
export function chooseFiles(onChosen: (files: File[]) => unknown, multiple = false): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple });
  input.onchange = (): void => void onChosen([...(input.files ?? [])]);
  input.click();
}

/**
 * Reads a file in a worker, and asks what it leaves open. `beside` are the files that came with it. Undefined if the
 * user cancels, or after a report of why it cannot be read.
 */
export async function readFile(file: File, beside: File[] = []): Promise<Opened | undefined> {
  try {
    const content = await bytesOf(file);
    if (!beginsGreatSpnNet(content)) return await readAsking(file.name, content, {});
    const known = defOf(file, beside);
    const defs = known ? [known] : await ask<File[]>((answer) => ({ asks: 'def', source: file.name, answer }));
    return defs && (await readAsking(file.name, content, defs.length > 0 ? { def: await bytesOf(defs[0]) } : {}));
  } catch (error) {
    reportFailure(file.name, error);
    return undefined;
  }
}

async function bytesOf(file: File): Promise<Uint8Array> {
  checkFileSize(file.size);
  return new Uint8Array(await file.arrayBuffer());
}

function defOf(file: File, files: File[]): File | undefined {
  const name = defBeside(
    file.name,
    files.map((each) => each.name),
  );
  return files.find((each) => each.name === name);
}

async function readAsking(source: string, content: Uint8Array, options: ReadOptions): Promise<Opened | undefined> {
  try {
    const opened = await inBackground(`Reading ${source}…`, 'open', { content, fileName: source, options });
    const names = opened ? unboundParameters(opened.net).map(({ name }) => name) : [];
    // Our own files keep unfinished work as it is.
    if (names.length === 0 || opened?.format === 'json') return opened;
    const set = await ask<Record<string, string>>((answer) => ({ asks: 'values', source, names, answer }));
    return set && (await readAsking(source, content, { ...options, set }));
  } catch (error) {
    const question = questionIn(error);
    if (!question) throw error;
    const choice = await ask<string>((answer) => ({ asks: 'choice', source, question, answer }));
    return choice === undefined ? undefined : readAsking(source, content, { ...options, [question.option]: choice });
  }
}

/** Each file joins the user's nets, and the last stays open. The first that needs a report ends the row. */
export async function openFiles(chosen: File[]): Promise<void> {
  const companions = chosen.filter(({ name }) => /\.net$/i.test(name)).map((file) => defOf(file, chosen));
  const files = chosen.filter((file) => !companions.includes(file));
  for (const [index, file] of files.entries()) {
    const opened = await readFile(file, chosen);
    if (opened && accept(file.name, opened)) continue;
    const rest = files.slice(index + 1).map(({ name }) => name);
    if (rest.length > 0) notify({ tone: 'warning', message: `Not opened: ${listOf(rest)}.` });
    return;
  }
}

/** True if there was nothing to report. */
function accept(source: string, { net, format, problems, report }: Opened): boolean {
  const open = (): void => {
    beginSession(net, 'new');
    showDialog(report.length > 0 ? { source, problems: [], findings: report } : undefined);
  };
  if (problems.length > 0) showDialog({ source, problems, findings: [], openAnyway: open });
  else open();
  const untimed = bodiesOf(net)
    .flatMap(({ transitions }) => transitions)
    .every(({ timing }) => timing.kind === 'exponential' && timing.rate === '1');
  if (['pnml', 'tapaal', 'tina'].includes(format) && untimed && problems.length === 0) {
    notify({ message: 'This file has no rates, so every transition starts with rate 1.' });
  }
  return problems.length + report.length === 0;
}

/** Opens the net in the address, if there is one, beside the user's own. True if it did. */
export async function openLink(): Promise<boolean> {
  if (!location.hash.startsWith(LINK_PREFIX)) return false;
  try {
    const { unpackNet } = await import('../../formats/link');
    const content = await unpackNet(location.hash.slice(LINK_PREFIX.length));
    const opened = await inBackground('Opening the link…', 'open', { content });
    if (!opened) return false;
    beginSession(opened.net, 'link');
    closeDialog();
    return true;
  } catch (error) {
    reportFailure('The link', error);
    return false;
  }
}
