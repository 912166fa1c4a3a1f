import { OUTPUTS, type OutputFormat } from '../../formats/outputs';
import type { Finding } from '../../formats/report';
import { hasCode } from '../../net/errors';
import { currentNet, openModule } from '../store/editor';
import { notify } from '../store/toasts';
import { download } from '../ui/download';
import { asSentence } from '../../net/words';
import { inBackground } from './background';
import { closeDialog, failure, showDialog } from './state';

/** Pixels to each of the drawing's, for print and for dense screens. */
const PNG_SCALE = 3;
/** What every browser can paint. */
const LARGEST_CANVAS = { side: 16_384, area: 4096 * 4096 };

const PICTURES = ['svg', 'png', 'pdf', 'tex', 'dot'];

export async function exportNet(format: OutputFormat | 'png', acceptChanges = false): Promise<void> {
  const net = currentNet();
  // A picture is of the module that is open.
  const module = PICTURES.includes(format) ? net.modules?.find(({ id }) => id === openModule())?.name : undefined;
  const name = module === undefined ? net.name : `${net.name} ${module}`;
  const input = { net, format: format === 'png' ? 'svg' : format, acceptChanges, module };
  const written = await inBackground('Exporting…', 'write', input).catch((error: unknown) => {
    if (!hasCode(error, 'unaccepted-change')) throw error;
    const exportAnyway = (): void => {
      closeDialog();
      exportNet(format, true).catch(failure('The export failed'));
    };
    const problems = error.problems.map((problem) => ({ ...problem, advice: [] }));
    showDialog({ source: net.name, problems, findings: [], exported: true, exportAnyway });
  });
  if (!written) return;
  if (format === 'png') download('.png', await paint(written.content), 'image/png', name);
  else download(OUTPUTS[format].ending, written.content, OUTPUTS[format].mediaType, name);
  const findings = written.warnings.map((message): Finding => ({ kind: 'changed', message, elements: [] }));
  if (findings.length > 1) showDialog({ source: net.name, problems: [], findings, exported: true });
  else for (const warning of written.warnings) notify({ tone: 'warning', message: asSentence(warning) });
}

export async function paint(svg: BlobPart): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: OUTPUTS.svg.mediaType }));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const { width, height } = image;
  const { side, area } = LARGEST_CANVAS;
  const scale = Math.min(PNG_SCALE, side / Math.max(width, height), Math.sqrt(area / (width * height)));
  const canvas = new OffscreenCanvas(Math.floor(width * scale), Math.floor(height * scale));
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  if (scale < 1)
    notify({ tone: 'warning', message: 'This net was scaled down to fit a PNG. SVG and PDF keep every detail.' });
  return canvas.convertToBlob();
}
