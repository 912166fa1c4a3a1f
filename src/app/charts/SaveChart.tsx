import type { ReactNode } from 'react';
import type { Figure } from '../../formats/charts/types';
import { XML_DECLARATION } from '../../formats/xml/write';
import { inBackground } from '../files/background';
import { notify } from '../store/toasts';
import { download } from '../ui/download';
import { asSentence } from '../../net/words';
import { SaveButtons } from '../ui/Save';

/** The pictures are drawn afresh, on white and at a size for print, whatever the theme and the panel's width. */
export function SaveChart({ figure }: { figure: Figure }): ReactNode {
  const svg = async (): Promise<string> => {
    const { chartSvg } = await import('../../formats/charts/svg');
    return `${XML_DECLARATION}\n${chartSvg(figure)}\n`;
  };
  const formats = {
    SVG: async (): Promise<void> => download(` ${figure.label}.svg`, await svg(), 'image/svg+xml'),
    async PDF(): Promise<void> {
      const written = await inBackground('Exporting…', 'chartPdf', { figure });
      if (!written) return;
      download(` ${figure.label}.pdf`, written.content, 'application/pdf');
      for (const warning of written.warnings) notify({ tone: 'warning', message: asSentence(warning) });
    },
    async PNG(): Promise<void> {
      const { paint } = await import('../files/export');
      download(` ${figure.label}.png`, await paint(await svg()), 'image/png');
    },
  };
  return <SaveButtons formats={formats} />;
}
