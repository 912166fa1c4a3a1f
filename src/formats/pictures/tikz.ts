import { LINE_WIDTH, PRINT_COLOURS, type Path, type Shape } from '../../drawing/shapes';
import type { Id, Net, Point } from '../../net/types';
import type { Written } from '../written';
import { lackingCharacters, pageSheets, printScale, rounded, shapesOn, type PageSheet } from './sheet';
import { texText } from './tex-text';

const ANCHORS = { start: 'base west', middle: 'base', end: 'base east' };
/** Text is set at this size and scaled, since TeX's own fonts come in a few sizes only. */
const FONT_POINTS = 10;

/** A `tikzpicture` for each page, to be put in a document that uses TikZ. */
export function writeTikz(net: Net, module?: Id): Written<string> {
  return pictures(pageSheets(net, module), '\n\n');
}

/** A whole LaTeX document, with a page for each page of the net. */
export function writeTex(net: Net, module?: Id): Written<string> {
  const sheets = pageSheets(net, module);
  const { content, warnings } = pictures(sheets, '\n\\newpage\n');
  const [width, height] = (['width', 'height'] as const).map(
    (side) => Math.ceil(Math.max(...sheets.map((sheet) => sheet[side] * printScale(sheet)))) + 1,
  );
  const preamble = [
    '\\documentclass{article}',
    `\\usepackage[papersize={${width}pt,${height}pt},margin=0pt]{geometry}`,
    '\\usepackage{tikz}',
    '\\pagestyle{empty}',
    '\\setlength{\\parindent}{0pt}',
  ];
  return { content: `${preamble.join('\n')}\n\\begin{document}\n${content}\\end{document}\n`, warnings };
}

function pictures(sheets: PageSheet[], separator: string): Written<string> {
  const lacking = new Set<string>();
  const content = `${sheets.map((sheet) => picture(sheet, lacking)).join(separator)}\n`;
  return { content, warnings: lackingCharacters(lacking, 'plain LaTeX has a code in place of') };
}

function picture(sheet: PageSheet, lacking: Set<string>): string {
  const scale = printScale(sheet);
  const length = (pixels: number): number => rounded(pixels * scale);
  const point = ({ x, y }: Point): string => `(${length(x)},${length(y)})`;
  const way = ({ start, segments, closed }: Path): string => {
    const steps = segments.map(({ to, controls }) =>
      controls ? `.. controls ${controls.map(point).join(' and ')} .. ${point(to)}` : `-- ${point(to)}`,
    );
    return [point(start), ...steps, ...(closed ? ['-- cycle'] : [])].join(' ');
  };
  const command = (shape: Shape): string => {
    if (shape.kind === 'text') {
      const options = `anchor=${ANCHORS[shape.anchor]}, text=net ${shape.fill}, scale=${((shape.size * scale) / FONT_POINTS).toFixed(3)}`;
      return `\\node[${options}] at ${point(shape)} {${texText(shape.text, lacking)}};`;
    }
    const paint = [shape.fill && `fill=net ${shape.fill}`, shape.stroke && `draw=net ${shape.stroke}`].filter(Boolean);
    const figure = shape.kind === 'path' ? way(shape) : `${point(shape)} circle[radius=${length(shape.radius)}pt]`;
    return `\\path[${paint.join(', ')}] ${figure};`;
  };
  const lines = [
    ...Object.entries(PRINT_COLOURS).map(
      ([role, hex]) => `\\definecolor{net ${role}}{HTML}{${hex.slice(1).toUpperCase()}}`,
    ),
    `\\useasboundingbox (0,0) rectangle ${point({ x: sheet.width, y: sheet.height })};`,
    ...shapesOn(sheet).map(command),
  ];
  const font = `font=\\sffamily\\fontsize{${FONT_POINTS}}{${FONT_POINTS}}\\selectfont`;
  const options = `x=1pt, y=-1pt, line width=${length(LINE_WIDTH)}pt, line join=round, inner sep=0pt, ${font}`;
  return [`\\begin{tikzpicture}[${options}]`, ...lines.map((line) => `  ${line}`), '\\end{tikzpicture}'].join('\n');
}
