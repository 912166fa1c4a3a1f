import type { GeneralTiming } from '../../net/edit/timing';
import { describeElement } from '../../net/elements';
import { InputError } from '../../net/errors';
import { parseExpression } from '../../net/expression/parse';
import { Unspellable } from '../../net/expression/print';
import type { Syntax } from '../../net/expression/syntax';
import { contains } from '../../net/expression/trees';
import { Scope } from '../../net/scope';
import type { Id, Measure, Net, NodeLayout, Point, Source } from '../../net/types';
import type { Findings } from '../report';
import { keepMeasure } from './kept-measures';
import { plainNumber } from './writing';

/** Writes a lowered net, which has one page, as the XML of another tool. */
export abstract class ToolWriter {
  protected abstract readonly tool: string;
  protected readonly scope: Scope;

  constructor(
    protected readonly net: Net,
    protected readonly report: Findings,
  ) {
    this.scope = new Scope(net);
  }

  /** The lines of each element. What the tool has no form for would change the net, so it is an error that names the element. */
  protected each<Item extends { id: Id }>(items: Item[], write: (item: Item) => string | string[]): string[] {
    return items.flatMap((item) => {
      try {
        return write(item);
      } catch (error) {
        if (!(error instanceof Unspellable)) throw error;
        const message = `${this.tool} has no form for ${error.message}, so the net cannot be written for it`;
        throw new InputError({ where: describeElement(this.net, item.id), message });
      }
    });
  }

  /** Each measure's element, or a comment that keeps it for us when the tool has no form for it. */
  protected measures(write: (syntax: Syntax, measure: Measure) => string | string[]): string[] {
    return this.net.measures.flatMap((measure) => {
      try {
        return write(parseExpression(measure.expression), measure);
      } catch (error) {
        if (!(error instanceof Unspellable)) throw error;
        this.report.warn(
          `measures that ${this.tool} has no form for are in comments, which only Sojourn reads`,
          measure,
        );
        return keepMeasure(measure);
      }
    });
  }

  /** For where the tool takes only a number. The report names an expression that no longer follows its parameters. */
  protected presentValue(source: Source, name: string): string {
    if (contains(parseExpression(source), ({ kind }) => kind === 'name'))
      this.report.warn('expressions were replaced by their present values', { name });
    return plainNumber(this.scope.constant(source));
  }

  /** Reports the servers of a general delay, and its memory if `lack` says why the tool cannot keep that. */
  protected reportDelay({ servers }: GeneralTiming, name: string, lack: string | false): void {
    for (const reason of [servers !== '1' && `a general delay has one server in ${this.tool}`, lack])
      if (reason) this.report.warn(`results will differ, since ${reason}`, { name }, 'behaviour');
  }

  protected layoutOf(id: Id): NodeLayout {
    const { nodes } = this.net.pages[0];
    return id in nodes ? nodes[id] : { x: 0, y: 0 };
  }

  protected bendsOf(id: Id): Point[] {
    const { arcs } = this.net.pages[0];
    return (id in arcs && arcs[id].bends) || [];
  }
}
