import { binary, constant, type Formula } from '../../../net/expression/formula';
import { isLinearInOperands } from '../../../net/expression/linear';
import { groupBy, remembered } from '../../../net/groups';
import { mapQuery } from '../../../net/map-query';
import type { Impulse, Query } from '../../../net/query';
import { sumOf } from '../../model/totals';
import { mapOperands } from '../../symmetry/gathering';
import type { Group, Owner } from '../../symmetry/group';

// The initial marking is symmetric, and so a query has the same value as each of its images, at every time.

/** Turns a query about one member into one that the symmetries keep, with the same value. */
export class Averages {
  private readonly means = new Map<number, Formula | undefined>();
  private readonly impulseOrbits = new Map<number, Impulse[] | undefined>();

  constructor(private readonly group: Group) {}

  /** Undefined if its value is not the mean of its images'. */
  of(query: Query): Query | undefined {
    if (this.group.keepsQuery(query)) return query;
    switch (query.observation) {
      case 'until':
      case 'state':
      case 'accumulated': {
        const value = this.ofFormula(query.value);
        return value && this.ifKept({ ...query, statistic: 'mean', value });
      }
      case 'impulses-until':
      case 'impulse-rate':
      case 'impulse-total':
      case 'each-firing': {
        const impulses = this.ofImpulses(query.impulses);
        return impulses && this.ifKept({ ...query, impulses });
      }
      case 'throughput':
      case 'firings':
      case 'reach':
      case 'run':
      case 'state-quantile':
      case 'firing-quantile':
      case 'run-quantile':
      case 'mistake':
        return undefined;
    }
  }

  /** A goal may still single a member out. */
  private ifKept(query: Query): Query | undefined {
    return !('goal' in query) || this.group.ownerOf(query.goal) === 'none' ? query : undefined;
  }

  private ofFormula(formula: Formula): Formula | undefined {
    const { group, means } = this;
    const owner = group.ownerOf(formula);
    if (owner === 'none') return formula;
    const node = group.terms.ofFormula(formula);
    if (owner !== 'several' && !means.has(node)) {
      const images = group.orbitOfFormula(formula);
      const mean = images && binary(sumOf([...images.values()]), '/', constant(images.size));
      for (const each of images?.keys() ?? [node]) means.set(each, mean);
    }
    const mean = means.get(node);
    if (mean || !('operands' in formula) || !isLinearInOperands(formula)) return mean;
    const parts = new Map(formula.operands.map((operand) => [operand, this.ofFormula(operand)]));
    return [...parts.values()].every(Boolean) ? mapOperands(formula, (each) => parts.get(each) ?? each) : undefined;
  }

  private ofImpulses(impulses: Impulse[]): Impulse[] | undefined {
    const shared: Impulse[] = [];
    for (const [images, { length }] of groupBy(impulses, (each) => this.imagesOf(each))) {
      if (!images) return undefined;
      const share = constant(length / images.length);
      for (const { transition, value } of images) shared.push({ transition, value: binary(value, '*', share) });
    }
    return Array.from(
      groupBy(shared, ({ transition }) => transition),
      ([transition, parts]) => ({ transition, value: sumOf(parts.map(({ value }) => value)) }),
    );
  }

  private imagesOf(impulse: Impulse): Impulse[] | undefined {
    const { group, impulseOrbits } = this;
    return remembered(impulseOrbits, group.terms.ofSample(impulse), () => {
      const owner = group.ownerOfSample(impulse);
      if (owner === 'several') return undefined;
      const orbit = group.orbit(
        impulse,
        owner === 'none' ? [] : [owner.row],
        (each) => group.terms.ofSample(each),
        (each, moved) => group.movedSample(each, moved),
      );
      const images = orbit && [...orbit.values()];
      for (const node of orbit?.keys() ?? []) impulseOrbits.set(node, images);
      return images;
    });
  }
}

/** The same query about the first members of their rows, so that those about others need no nets of their own. */
export function aboutFirstMembers(group: Group, query: Query): Query {
  const first = group.model.places.length;
  const named = new Set<Owner>();
  const note = (formula: Formula): Formula =>
    group.substituted(formula, (place) => constant(named.add(group.ownerOfPlace(place)).size));
  mapQuery(query, {
    formula: note,
    firings: (samples) => {
      for (const { transition, value, condition = value } of samples) {
        named.add(group.ownerOfTransition(transition));
        [value, condition].forEach(note);
      }
      return samples;
    },
  });
  const moved = new Map<number, number>();
  const members = [...named].filter((owner) => typeof owner !== 'string');
  for (const [row, own] of groupBy(members, (each) => each.row)) {
    for (const [position, { member }] of own.entries()) {
      const [from, to] = [row.members[member], row.members[position]];
      for (const [at, place] of from.places.entries()) moved.set(place, to.places[at]);
      for (const [at, t] of from.transitions.entries()) moved.set(first + t, first + to.transitions[at]);
    }
  }
  return mapQuery(query, {
    formula: (formula) => group.movedFormula(formula, moved),
    firings: (samples) => samples.map((each) => group.movedSample(each, moved)),
  });
}
