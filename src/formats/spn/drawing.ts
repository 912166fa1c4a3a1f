import { mistake, type Token } from '../../net/expression/tokens';
import type { ArcKind, ArcLayout, Commented, Id, NodeLayout, Page, Point } from '../../net/types';
import type { NetBuilder } from '../builder';
import { joinComments } from './comments';
import type { Line } from './line';

export type NodeKind = 'place' | 'transition' | 'instance';

const DRAWN = ['place', 'transition', 'instance', 'binding', 'input', 'output', 'inhibitor', 'read', 'reset'] as const;

/** Reads the statements of the drawing. Each method gives what the statement's comment belongs to. */
export class DrawingReader {
  /** `later` runs a step once all nodes and arcs are there, since statements come in any order. */
  constructor(
    private readonly builder: NetBuilder,
    private readonly idOf: (kind: NodeKind, name: Token) => Id,
    private readonly later: (run: () => void) => void,
  ) {}

  page(line: Line): Commented {
    return this.builder.page(line.name('the name of the page').text);
  }

  note(line: Line): Commented {
    const { text } = line.name('the text of the note, in double quotes');
    line.keyword(['at'], '"at"');
    const page = this.currentPage();
    this.builder.note(page, { ...line.point(), text });
    return page.notes[page.notes.length - 1];
  }

  draw(line: Line): Commented {
    const kind = line.keyword(DRAWN);
    const page = this.currentPage();
    if (kind === 'binding') return this.drawBinding(line, page);
    return kind === 'place' || kind === 'transition' || kind === 'instance'
      ? this.drawNode(line, kind, page)
      : this.drawArc(line, kind, page);
  }

  private drawNode(line: Line, kind: NodeKind, page: Page): Commented {
    const name = line.name(`the name of the ${kind}`);
    const layout = readNodeLayout(line);
    this.later(() => {
      const id = this.idOf(kind, name);
      if (kind !== 'place' && this.builder.net.pages.some(({ nodes }) => id in nodes)) {
        throw mistake(
          `${kind === 'instance' ? 'an' : 'a'} ${kind} is drawn once; only places are shared between pages`,
          name,
        );
      }
      page.nodes[id] = replacing(page.nodes[id], layout);
    });
    return layout;
  }

  private drawArc(line: Line, kind: ArcKind, page: Page): Commented {
    const [source, before] = [line.name('a name'), line.index()];
    line.expect('->');
    const [target, after] = [line.name('a name'), line.index()];
    const [place, transition] = kind === 'output' ? [target, source] : [source, target];
    const { layout, bag } = readArcLayout(line);
    this.later(() => {
      const ends = { kind, place: this.idOf('place', place), transition: this.idOf('transition', transition), bag };
      const arc = this.builder.arcBetween({ ...ends, index: (before ?? after)?.source });
      if (!arc) throw mistake(`there is no such ${kind} arc to draw`, { start: source.start, end: target.end });
      page.arcs[arc.id] = replacing(page.arcs[arc.id], layout);
    });
    return layout;
  }

  private drawBinding(line: Line, page: Page): Commented {
    const name = line.name('the name of an instance');
    line.expect('.', '"." and a port');
    const port = line.name('the name of a port');
    const { layout } = readArcLayout(line);
    this.later(() => {
      const binding = this.builder.bindingOf(this.idOf('instance', name), port.text);
      if (!binding) throw mistake('there is no such binding to draw', { start: name.start, end: port.end });
      page.arcs[binding.id] = replacing(page.arcs[binding.id], layout);
    });
    return layout;
  }

  private currentPage(): Page {
    return this.builder.net.pages.at(-1) ?? this.builder.page('Main');
  }
}

/** Of two statements that draw one thing the later counts, with the comments of both. */
function replacing<Layout extends Commented>(earlier: Layout | undefined, layout: Layout): Layout {
  return earlier?.comment ? { ...layout, comment: joinComments(earlier.comment, layout.comment) } : layout;
}

/** Reads `at (x, y)` and the clauses after it. */
function readNodeLayout(line: Line): NodeLayout {
  line.keyword(['at'], '"at"');
  const layout: NodeLayout = line.point();
  while (line.nextClause()) {
    if (line.keyword(['rotate', 'label']) === 'rotate') layout.rotation = line.signedNumber();
    else layout.label = line.point();
  }
  return layout;
}

/** Reads the clauses after an arc's ends. `bag` counts from 0, and from 1 in the text. */
function readArcLayout(line: Line): { layout: ArcLayout; bag: number } {
  const layout: ArcLayout = {};
  let bag = 0;
  while (line.nextClause()) {
    const clause = line.keyword(['bag', 'via', 'curved', 'label']);
    if (clause === 'bag') bag = line.signedNumber() - 1;
    else if (clause === 'via') layout.bends = readPoints(line);
    else if (clause === 'curved') layout.curved = true;
    else layout.label = line.point();
  }
  return { layout, bag };
}

function readPoints(line: Line): Point[] {
  const points = [line.point()];
  while (line.sees('(')) points.push(line.point());
  return points;
}
