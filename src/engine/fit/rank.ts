import { FAMILIES, type FamilyName, type FamilyMember } from './families';
import { likeliest } from './likelihood';
import type { Sample } from './sample';

export interface RankedFit extends FamilyMember {
  logLikelihood: number;
  /** Schwarz's criterion. Lower is better. */
  bic: number;
}

export interface Ranking {
  ranked: RankedFit[];
  skipped: { distribution: FamilyName; reason: string }[];
}

/**
 * A parameter costs twice the logarithm of the precision to which the data fix it. That is √n as a rule, but n for the
 * ends of a uniform law and √(n ln n) for those of a triangular one. Whole stages cost as if their prior were 1/k.
 */
function penalty({ distribution, parameters }: FamilyMember, count: number): number {
  const each = Math.log(count);
  if (distribution === 'erlang') return each + 2 * Math.log(parameters[0]);
  if (distribution === 'uniform') return 4 * each;
  if (distribution === 'triangular') return 3 * each + 2 * Math.log(each);
  return FAMILIES[distribution].size * each;
}

/** Fits every family to values that are not all alike. Best first. */
export function rankFamilies(sample: Sample): Ranking {
  const { ranked, skipped }: Ranking = { ranked: [], skipped: [] };
  for (const distribution of Object.keys(FAMILIES) as FamilyName[]) {
    const law = likeliest(distribution, sample);
    if (typeof law === 'string') skipped.push({ distribution, reason: law });
    else ranked.push({ ...law, bic: penalty(law, sample.count) - 2 * law.logLikelihood });
  }
  return { ranked: ranked.sort((a, b) => a.bic - b.bic), skipped };
}
