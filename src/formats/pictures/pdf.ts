import fontAddress from 'dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf?inline';
import { GState, jsPDF } from 'jspdf';
import { LINE_WIDTH } from '../../drawing/shapes';
import type { Id, Net } from '../../net/types';
import { drawFigure, CHART_PRINT_COLOURS, PRINT_WIDTH } from '../charts/draw';
import { FONT_SIZE, Marks } from '../charts/marks';
import type { Figure } from '../charts/types';
import type { Written } from '../written';
import { plainText } from '../xml/write';
import { lackingCharacters, pageSheets, printScale, shapesOn } from './sheet';
import { elementOf } from './svg';
import type { SvgElement } from './svg-element';

// PDF's own fonts have no Greek. This one has the widths of Helvetica, near enough, and only the used glyphs are embedded.
const FONT = 'DejaVuSansCondensed';
const ALIGNMENTS = { start: 'left', middle: 'center', end: 'right' } as const;

/** A vector picture, with a page of its own size for each page of the net. */
export function writePdf(net: Net, module?: Id): Written {
  const painter = new PdfPainter();
  for (const sheet of pageSheets(net, module))
    painter.page(sheet.width, sheet.height, shapesOn(sheet).map(elementOf), LINE_WIDTH, printScale(sheet));
  return painter.written();
}

/** A chart as a vector page of its own size. It has no title, since a paper gives it a caption. */
export function chartPdf(figure: Figure): Written {
  const [painter, marks] = [new PdfPainter(), new Marks(PRINT_WIDTH, CHART_PRINT_COLOURS)];
  painter.page(PRINT_WIDTH, Math.ceil(drawFigure(marks, figure)), marks.elements);
  return painter.written();
}

/** svg2pdf.js would do this, but it needs a DOM, which neither a worker nor Node has. */
class PdfPainter {
  private readonly pdf = new jsPDF({
    unit: 'pt',
    compress: true,
    putOnlyUsedFonts: true,
    floatPrecision: 3,
  }).deletePage(1);
  private readonly lacking = new Set<string>();

  constructor() {
    this.pdf.addFileToVFS(FONT, fontAddress.slice(fontAddress.indexOf(',') + 1));
    this.pdf.addFont(FONT, FONT, 'normal', 'normal', 'Identity-H');
    this.pdf.setFont(FONT);
  }

  /** `scale` is the points to each unit of the elements. */
  page(width: number, height: number, elements: SvgElement[], lineWidth = 1, scale = 1): void {
    this.pdf.addPage([width * scale, height * scale], width > height ? 'landscape' : 'portrait').setLineJoin('round');
    for (const element of elements) {
      const attributes = { 'stroke-width': lineWidth, 'font-size': FONT_SIZE, ...element.attributes };
      const lengths = (...keys: string[]): number[] =>
        keys.flatMap((key) => numbersIn((attributes as SvgElement['attributes'])[key])).map((each) => each * scale);
      this.pdf.saveGraphicsState();
      if (element.name === 'text') this.text(element, lengths('x', 'y', 'font-size'));
      else this.shape(element, lengths);
      this.pdf.restoreGraphicsState();
    }
  }

  written(): Written {
    const content = new Uint8Array(this.pdf.output('arraybuffer'));
    return { content, warnings: lackingCharacters(this.lacking, "the PDF's font has a mark in place of") };
  }

  private text({ attributes, text = '' }: SvgElement, [x, y, size]: number[]): void {
    const { pdf } = this;
    const font = pdf.getFont().metadata as { characterToGlyph: (code: number) => number };
    // jsPDF silently ends a text at the first character that its font lacks.
    const shown = plainText(text).replace(/./gu, (character) => {
      if (character.length === 1 && font.characterToGlyph(character.charCodeAt(0)) !== 0) return character;
      this.lacking.add(character);
      return '\ufffd';
    });
    pdf.setFontSize(size).setTextColor(...channels(attributes.fill));
    // The only text that is turned is that of `uprightText`. jsPDF would centre it as if it were level.
    const lift = Marks.BASELINE;
    if (attributes.transform) pdf.text(shown, x + lift, y - lift + pdf.getTextWidth(shown) / 2, { angle: 90 });
    else pdf.text(shown, x, y, { align: ALIGNMENTS[attributes['text-anchor'] as keyof typeof ALIGNMENTS] });
  }

  private shape({ name, attributes }: SvgElement, lengths: (...keys: string[]) => number[]): void {
    const { pdf } = this;
    const { stroke, fill = 'none', 'fill-opacity': opacity } = attributes;
    if (fill !== 'none') pdf.setFillColor(...channels(fill));
    if (stroke)
      pdf
        .setDrawColor(...channels(stroke))
        .setLineWidth(lengths('stroke-width')[0])
        .setLineDashPattern(lengths('stroke-dasharray'), 0);
    // oxlint-disable-next-line typescript/no-unsafe-class-instance-assignment -- jsPDF types the options as the class
    if (opacity) pdf.setGState(new GState({ opacity: Number(opacity) }));

    const values = lengths('x', 'y', 'width', 'height', 'cx', 'cy', 'r', 'x1', 'y1', 'x2', 'y2', 'points', 'd');
    if (name === 'rect') pdf.rect(values[0], values[1], values[2], values[3], null);
    else if (name === 'circle') pdf.circle(values[0], values[1], values[2], null);
    else {
      const steps = String(attributes.d ?? `M${'L'.repeat(Math.max(0, values.length / 2 - 1))}`).match(/[MLCZ]/g) ?? [];
      let at = 0;
      pdf.path(
        steps.map((step) => ({
          op: step === 'Z' ? 'h' : step.toLowerCase(),
          c: values.slice(at, (at += step === 'C' ? 6 : 2)),
        })),
      );
    }
    if (stroke && fill !== 'none') pdf.fillStroke();
    else if (stroke) pdf.stroke();
    else pdf.fill();
  }
}

function numbersIn(list: string | number | undefined = ''): number[] {
  return Array.from(String(list).matchAll(/-?[\d.]+/g), ([digits]) => Number(digits));
}

/** Of `#rgb`, `#rrggbb` or `rgb(r,g,b)`. */
function channels(colour: string | number | undefined): [number, number, number] {
  const text = String(colour);
  const digits = text.slice(1).match(text.length === 4 ? /./g : /../g) ?? [];
  const [red, green, blue] = text.startsWith('#')
    ? digits.map((each) => parseInt(each.padEnd(2, each), 16))
    : numbersIn(text);
  return [red, green, blue];
}
