import { variable, type Formula } from '../../net/expression/formula';
import { remembered } from '../../net/groups';
import { placesOf, transitionsOf, type FiringSample, type Query } from '../../net/query';
import { identity } from '../graph/arrays';
import { closure } from '../graph/sets';
import type { Model } from '../model/model';
import { gatheringOf, mapOperands } from './gathering';
import { generatorsOf, nodesOf, type Row } from './rows';
import { Terms, type Permutation } from './terms';

/** What a formula or an element is about: no member in particular, one member, or several. */
export type Owner = 'none' | 'several' | { row: Row; member: number };

/** The symmetries that some rows give a model, and what they do to formulas and queries. */
export class Group {
  readonly terms: Terms;
  /** By node: the first of those that it can be moved to, and how many they are. */
  readonly orbits: Int32Array;
  readonly orbitSizes: Int32Array;
  readonly generators: Map<Row, Permutation[]>;
  private readonly elements: Owner[];
  private readonly owners = new WeakMap<Formula, Owner>();

  constructor(
    readonly model: Model,
    readonly rows: Row[],
  ) {
    const first = model.places.length;
    this.terms = new Terms(model);
    this.elements = Array<Owner>(first + model.transitions.length).fill('none');
    this.generators = new Map(rows.map((row) => [row, generatorsOf(row, first)]));
    this.orbits = identity(this.elements.length);
    this.orbitSizes = new Int32Array(this.elements.length).fill(1);
    for (const [row, generators] of this.generators) {
      for (const [member, own] of row.members.entries()) {
        const owner = { row, member };
        for (const node of nodesOf(own, first)) this.elements[node] = owner;
      }
      for (const node of nodesOf(row.members[0], first)) {
        if (this.orbitSizes[node] > 1) continue;
        const orbit = closure([node], (each) => generators.map((moved) => moved.get(each) ?? each));
        for (const each of orbit) [this.orbits[each], this.orbitSizes[each]] = [node, orbit.size];
      }
    }
  }

  ownerOfPlace(place: number): Owner {
    return this.elements[place];
  }

  ownerOfTransition(t: number): Owner {
    return this.elements[this.model.places.length + t];
  }

  /** A formula that every symmetry keeps, such as a count over a row, has none. */
  ownerOf(formula: Formula): Owner {
    if (formula.kind === 'variable') return this.elements[formula.index];
    if (!('operands' in formula)) return 'none';
    return remembered(this.owners, formula, () => {
      const owner = jointOwner(formula.operands.map((operand) => this.ownerOf(operand)));
      const mayBeKept = owner === 'several' || (owner !== 'none' && owner.row.members.length === 1);
      if (!mayBeKept || !gatheringOf(formula)) return owner;
      const isKept = this.keeps(this.rowsIn(formula), (moved) => this.terms.ofFormula(formula, moved));
      return isKept ? 'none' : owner;
    });
  }

  ownerOfSample({ transition, value, condition = value }: FiringSample): Owner {
    return jointOwner([this.ownerOfTransition(transition), this.ownerOf(value), this.ownerOf(condition)]);
  }

  /** Whether every symmetry leaves the query as it is. */
  keepsQuery(query: Query): boolean {
    const owners = [
      ...Array.from(placesOf(query), (place) => this.ownerOfPlace(place)),
      ...transitionsOf(query).map((t) => this.ownerOfTransition(t)),
    ];
    const rows = new Set(owners.flatMap((owner) => (typeof owner === 'string' ? [] : owner.row)));
    return this.keeps(rows, (moved) => this.terms.ofQuery(query, moved));
  }

  /** The rows whose symmetries may change a formula's operands. */
  rowsIn(formula: Formula, rows = new Set<Row>()): Set<Row> {
    for (const operand of 'operands' in formula ? formula.operands : [formula]) {
      const owner = this.ownerOf(operand);
      if (owner === 'several') this.rowsIn(operand, rows);
      else if (owner !== 'none') rows.add(owner.row);
    }
    return rows;
  }

  /** The formula with others for the places of members, except within the parts that have no owner. */
  substituted(formula: Formula, replacement: (place: number) => Formula): Formula {
    if (this.ownerOf(formula) === 'none') return formula;
    if (formula.kind === 'variable') return replacement(formula.index);
    return mapOperands(formula, (operand) => this.substituted(operand, replacement));
  }

  movedFormula(formula: Formula, moved: Permutation): Formula {
    return this.substituted(formula, (place) => variable(moved.get(place) ?? place));
  }

  movedSample({ transition, value, condition }: FiringSample, moved: Permutation): FiringSample {
    const first = this.model.places.length;
    return {
      transition: (moved.get(first + transition) ?? first + transition) - first,
      value: this.movedFormula(value, moved),
      ...(condition && { condition: this.movedFormula(condition, moved) }),
    };
  }

  /** By its node, each image of something under the symmetries of these rows. Undefined if they outnumber the elements. */
  orbit<Item>(
    item: Item,
    rows: Iterable<Row>,
    nodeOf: (item: Item) => number,
    move: (item: Item, moved: Permutation) => Item,
  ): Map<number, Item> | undefined {
    const generators = [...rows].flatMap((row) => this.generators.get(row) ?? []);
    const images = new Map([[nodeOf(item), item]]);
    for (const each of images.values()) {
      for (const image of generators.map((moved) => move(each, moved))) remembered(images, nodeOf(image), () => image);
      if (images.size > this.elements.length) return undefined;
    }
    return images;
  }

  orbitOfFormula(formula: Formula): Map<number, Formula> | undefined {
    return this.orbit(
      formula,
      this.rowsIn(formula),
      (each) => this.terms.ofFormula(each),
      (each, moved) => this.movedFormula(each, moved),
    );
  }

  private keeps(rows: Set<Row>, nodeOf: (moved?: Permutation) => number): boolean {
    const node = nodeOf();
    return [...rows].every((row) => this.generators.get(row)?.every((moved) => nodeOf(moved) === node));
  }
}

function jointOwner(owners: Owner[]): Owner {
  return owners.reduce((a, b) => (a === 'none' || a === b ? b : b === 'none' ? a : 'several'), 'none');
}
