import { claimName } from '../../net/edit/fresh';

/** Words that would be taken for part of a tuple or a declaration. */
const KEYWORD = /^(all|in|of|ordered)$/i;

/** Classes, subclasses, variables and named colours share one set of names with the parameters. */
export class ColourNames {
  private readonly taken: Set<string>;
  /** The last name that each stem gave, from which the numbering goes on. */
  private readonly latest = new Map<string, string>();

  constructor(parameters: string[] = []) {
    this.taken = new Set(parameters);
  }

  /** `wanted` if it is free, or else `otherwise`, numbered if need be. */
  claim(wanted: string, otherwise = wanted): string {
    const stem = this.taken.has(wanted) ? otherwise : wanted;
    const name = claimName(this.latest.get(stem) ?? (KEYWORD.test(stem) ? `${stem}_` : stem), this.taken);
    this.latest.set(stem, name);

    return name;
  }
}
