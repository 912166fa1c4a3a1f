import { dot } from '../numerics/arithmetic';
import { cellShares, FAMILIES, type FamilyMember } from './families';

const NUDGE = 1e-6;
/** A direction that has less than this left of its length is one that the others already give. */
const INDEPENDENT = 1e-4;

/** What is left of a vector beside orthonormal directions. */
export function without(vector: number[], directions: number[][]): number[] {
  return directions.reduce((rest, direction) => {
    const along = dot(rest, direction);
    return rest.map((x, at) => x - along * direction[at]);
  }, vector);
}

/**
 * The ways in which standardised cell counts cannot stray from a fitted law, as orthonormal vectors: one since their
 * total is fixed, and one for each of the family's first `size` parameters that moves the cells' probabilities.
 */
export function fittedDirections(law: FamilyMember, edges: number[], size: number): number[][] {
  const shares = cellShares(law, edges);
  const directions = [shares.map(Math.sqrt)];
  for (let axis = 0; axis < size; axis++) {
    const parameters = FAMILIES[law.distribution].move(law.parameters, [0, 0, 0].with(axis, NUDGE));
    const slope = cellShares({ ...law, parameters }, edges).map((share, cell) =>
      shares[cell] > 1e-12 ? (share - shares[cell]) / NUDGE / Math.sqrt(shares[cell]) : 0,
    );
    const rest = without(slope, directions);
    const length = Math.sqrt(dot(rest, rest));
    if (length > INDEPENDENT * Math.sqrt(dot(slope, slope)) + 1e-8) directions.push(rest.map((x) => x / length));
  }
  return directions;
}
