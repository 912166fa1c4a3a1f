import type { Marking } from '../model/model';
import { arrange, renumbered, type Image, type Row } from './rows';
import { OrbitSizes, orderOf } from './sizes';

/** For a member whose symmetries are those of the rows in it. */
export class SortedImage implements Image {
  readonly order: bigint;
  /** On the positions of the member's places, and so of use for every member like it. */
  private readonly rows: Row[];
  private readonly tokens: Marking;
  private readonly sizes = new OrbitSizes();

  constructor(rows: Row[], places: number[]) {
    const positions = new Map(places.map((place, at) => [place, at]));
    this.rows = rows.map((row) => renumbered(row, positions));
    this.order = orderOf(rows);
    this.tokens = new Float64Array(places.length);
  }

  choose(marking: Marking, places: number[]): bigint {
    const { rows, tokens, sizes } = this;
    let images = 1n;
    for (let at = 0; at < places.length; at++) tokens[at] = marking[places[at]];
    for (const row of rows) {
      arrange(row, tokens);
      images *= sizes.ofRow(row, tokens);
    }
    for (let at = 0; at < places.length; at++) marking[places[at]] = tokens[at];
    return this.order / images;
  }
}
