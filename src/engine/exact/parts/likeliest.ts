import type { Marking } from '../../model/model';
import type { Moment } from './courses';
import type { Member } from './part';
import type { Split } from './split';

/** Token counts, in all the markings that are listed. */
const MOST_COUNTS = 2e7;

/** A marking, by the parts that are not in their likeliest one. `share` is its probability beside that of all being so. */
interface Departure {
  share: number;
  last?: { member: number; state: number; earlier: Departure };
}

/** The likeliest first. Undefined unless each marking is one marking of each listed part. */
export function likeliestOf(split: Split, moment: Moment, wanted: number): [Marking, number][] | undefined {
  const { initial } = split.model;
  const members = split.groups.flatMap((group) => split.whole(group));
  const listings = members.flatMap(({ part }) => part.listing.found ?? []);
  if (listings.length < members.length || !haveOwnPlaces(split, members)) return undefined;
  if (moment.time === undefined && members.filter(({ source }) => source.mayCycle()).length > 1) return undefined;
  const count = Math.min(wanted, Math.ceil(MOST_COUNTS / initial.length));
  const put = (marking: Marking, member: number, state: number): void => {
    const { space, markings } = listings[member].tangible;
    const own = space.marking(markings[state]);
    for (const [place, at] of members[member].changes) marking[place] = own[at];
  };
  const usual = initial.slice();
  let [found, most]: [Departure[], number] = [[{ share: 1 }], 1];
  for (const [member, listing] of listings.entries()) {
    const shares = moment.probabilities(listing);
    const [best, ...others] = [...shares.keys()].sort((a, b) => shares[b] - shares[a]);
    const [least, more] = [found.at(count - 1)?.share ?? 0, [] as Departure[]];
    for (const [rank, state] of others.entries()) {
      for (let at = 0; at < found.length && (at + 1) * (rank + 2) <= count; at++) {
        const share = (found[at].share * shares[state]) / shares[best];
        if (!(share > least)) break;
        more.push({ share, last: { member, state, earlier: found[at] } });
      }
    }
    if (more.length > 0) found = [...found, ...more].sort((a, b) => b.share - a.share).slice(0, count);
    put(usual, member, best);
    most *= shares[best];
  }
  return found.map((each) => {
    const marking = usual.slice();
    for (let { last } = each; last; { last } = last.earlier) put(marking, last.member, last.state);
    return [marking, most * each.share];
  });
}

/** Otherwise different markings of the parts may be one of the net. */
export function haveOwnPlaces({ gates }: Split, members: Member[]): boolean {
  const changed = members.flatMap(({ changes }) => changes.map(([place]) => place));
  return gates.length === 0 && new Set(changed).size === changed.length && members.every(({ copies }) => copies === 1);
}
