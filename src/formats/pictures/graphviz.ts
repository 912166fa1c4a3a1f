import { flowOf } from '../../drawing/boxes';
import { along, centreOf, directionTo, plus, type Box, type Size } from '../../drawing/geometry';
import { isBox, isPlace, isTransition, nodeSize } from '../../drawing/nodes';
import { endsOf } from '../../drawing/routes';
import type { ArcItem, Item, NodeItem } from '../../drawing/scene';
import { boundsOf, LINE_WIDTH, PRINT_COLOURS, type Shape } from '../../drawing/shapes';
import type { ArcKind, Id, Net, Point } from '../../net/types';
import { plainText, type Attributes } from '../xml/write';
import { rounded, stackedSheets, type PageSheet } from './sheet';

const POINTS_PER_INCH = 72;
const FONT = { fontname: 'Helvetica', fontsize: 11, fontcolor: PRINT_COLOURS.ink };
const STROKE = { color: PRINT_COLOURS.ink, penwidth: LINE_WIDTH };
const ENDS: Record<ArcKind, Attributes> = {
  input: {},
  output: {},
  inhibitor: { arrowhead: 'odot' },
  read: { dir: 'both' },
  reset: { arrowhead: 'normalnormal' },
};
const DIRECTIONS = { in: 'forward', out: 'back', both: 'both' };
/** The room that a line leaves for one head. */
const HEAD_LENGTH = 9;

/** The net as a graph, with every node, bend and label where the canvas has it. */
export function writeGraphviz(net: Net, module?: Id): string {
  const { sheets, height } = stackedSheets(net, module);
  const lines = [
    '// Remove the next line to have Graphviz lay the net out.',
    'layout=nop2;',
    statement('graph', { pad: 0.2, outputorder: 'edgesfirst', splines: 'true' }),
    statement('node', { ...FONT, ...STROKE, fixedsize: 'true', style: 'filled' }),
    statement('edge', { ...FONT, ...STROKE, arrowsize: 0.8 }),
    ...sheets.flatMap((sheet, index) => new PageWriter(sheet, index + 1, height).lines()),
  ];
  return `digraph net {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;
}

class PageWriter {
  /** The labels and tokens of each element. */
  private readonly parts = new Map<string, Item>();

  constructor(
    private readonly sheet: PageSheet,
    private readonly number: number,
    private readonly height: number,
  ) {
    for (const item of sheet.items) this.parts.set(`${item.kind} ${item.id}`, item);
  }

  lines(): string[] {
    const { heading, items } = this.sheet;
    const notes = items.filter(({ kind }) => kind === 'note');
    return [
      ...heading.map((text) => this.textBox('', [text], boundsOf(text), { fontsize: text.size, style: '' })),
      ...notes.map(({ id, shapes, bounds }) => this.textBox(id, shapes, bounds, { fillcolor: PRINT_COLOURS.note })),
      ...items.filter((item) => item.kind === 'node').map((item) => this.node(item)),
      ...items.filter((item) => item.kind === 'arc').map((item) => this.edge(item)),
    ];
  }

  private node({ id, node, at, shapes }: NodeItem): string {
    const { width, height } = nodeSize(node);
    const lying = !isBox(node) && Math.round((at.rotation ?? 0) / 90) % 2 !== 0;
    const label = this.parts.get(`label ${id}`);
    return statement(this.name(id), {
      shape: isPlace(node)
        ? shapes.length > 1
          ? 'doublecircle'
          : 'circle'
        : isBox(node) && node.instance.row !== undefined
          ? 'box3d'
          : 'box',
      ...inches(lying ? { width: height, height: width } : { width, height }),
      fillcolor: PRINT_COLOURS[shapes[0].fill ?? 'paper'],
      pos: this.point(at),
      label: isBox(node) ? textOf(shapes) : tokensLabel(this.parts.get(`tokens ${id}`)?.shapes ?? []),
      // Graphviz cannot draw a calendar's clock face, so a character stands for it.
      ...(isTransition(node) && shapes.length > 1 && { label: '◷', fontcolor: PRINT_COLOURS.paper }),
      xlabel: label && textOf(label.shapes),
      xlp: label && this.point(centreOf(label.bounds)),
    });
  }

  private edge({ id, arc, line, route: { points } }: ArcItem): string {
    const [from, to] = endsOf(arc);
    const [start, tip] = [points[0], points[points.length - 1]];
    const owner = this.parts.get(`node ${to}`);
    const flow = owner?.kind === 'node' && isBox(owner.node) ? flowOf(owner.node, arc.port) : undefined;
    const [hasTail, hasHead] = [arc.kind === 'read' || (flow !== undefined && flow !== 'in'), flow !== 'out'];
    const room = HEAD_LENGTH * (arc.kind === 'reset' ? 2 : 1);
    const end = hasHead ? along(tip, directionTo(tip, line[line.length - 2]), room) : tip;
    const begin = hasTail ? along(start, directionTo(start, line[1]), room) : start;
    // Graphviz takes only Bézier curves, and one whose controls are its ends is straight.
    const curve = [begin, ...line.slice(1, -1), end].flatMap((point) => [point, point, point]).slice(1, -1);
    const heads = [...(hasTail ? [`s,${this.point(start)}`] : []), ...(hasHead ? [`e,${this.point(tip)}`] : [])];
    const label = this.parts.get(`label ${id}`);
    return statement(`${this.name(from)} -> ${this.name(to)}`, {
      ...ENDS[arc.kind],
      ...(flow && { dir: DIRECTIONS[flow], color: PRINT_COLOURS.muted, tooltip: escaped(arc.port ?? '') }),
      pos: [...heads, ...curve.map((point) => this.point(point))].join(' '),
      label: label && textOf(label.shapes),
      lp: label && this.point(centreOf(label.bounds)),
    });
  }

  private textBox(id: Id, shapes: Shape[], box: Box, look: Attributes): string {
    const place = { pos: this.point(centreOf(box)), ...inches(box), fixedsize: 'shape' };
    return statement(this.name(id), { shape: 'box', penwidth: 0, label: textOf(shapes), ...place, ...look });
  }

  /** A shared place is a node on each of its pages. */
  private name(id: Id): string {
    return `"${id}@${this.number}"`;
  }

  private point(point: Point): string {
    const { x, y } = plus(point, this.sheet.offset);
    return `${rounded(x)},${rounded(this.height - y)}`;
  }
}

function inches({ width, height }: Size): Attributes {
  return { width: (width / POINTS_PER_INCH).toFixed(3), height: (height / POINTS_PER_INCH).toFixed(3) };
}

function tokensLabel(shapes: Shape[]): string {
  if (shapes.some(({ kind }) => kind === 'text')) return textOf(shapes);
  return shapes.length <= 2 ? '●'.repeat(shapes.length) : String(shapes.length);
}

/** In a label, Graphviz reads a backslash as a command and an ampersand as an entity. */
function escaped(text: string): string {
  return plainText(text).replace(/[\\"]/g, '\\$&').replaceAll('&', '&amp;');
}

function textOf(shapes: Shape[]): string {
  return shapes.flatMap((shape) => (shape.kind === 'text' ? [escaped(shape.text)] : [])).join('\\n');
}

/** The values are escaped already. */
function statement(subject: string, attributes: Attributes): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return `${subject} [${given.map(([key, value]) => `${key}="${String(value)}"`).join(', ')}];`;
}
