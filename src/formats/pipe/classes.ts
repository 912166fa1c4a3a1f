import { InputError } from '../../net/errors';
import type { Syntax } from '../../net/expression/syntax';
import { quoteName } from '../../net/expression/tokens';
import { number, reference } from '../../net/expression/trees';
import type { Source } from '../../net/types';
import type { NetBuilder } from '../builder';
import { ColourNames } from '../foreign/colour-names';
import { oneOf, printMultiset, scaled } from '../foreign/multisets';

/** The class of a bare count. */
const DEFAULT = 'Default';

/** A net that uses several of PIPE's token classes becomes a coloured net, with a colour for each. */
export class TokenClasses {
  /** Of every place. Undefined in a net without colours. */
  readonly domain?: Source;
  private readonly colours = new Map<string, string>();

  /** `texts` are all the markings and weights, and `taken` the names of the net's rates. */
  constructor(texts: string[], taken: string[], builder: NetBuilder) {
    const names = new ColourNames(taken);
    // A bare count suits a net of any one class.
    for (const [label] of texts.filter(isList).flatMap(countsIn))
      if (!this.colours.has(label)) this.colours.set(label, names.claim(label));
    if (this.colours.size < 2) return;
    const definition = `{${[...this.colours.values()].map(quoteName).join(', ')}}`;
    this.domain = builder.colour({ kind: 'class', name: names.claim('Token'), definition }).name;
  }

  /** A marking or a weight, of which `read` reads each count. */
  tokens(text: string, read: (count: string) => Syntax): Source {
    const tuples = countsIn(text).flatMap(([label, count]) => {
      const colours = this.domain === undefined ? [] : [{ kind: 'fixed' as const, syntax: this.colour(label) }];
      return scaled(oneOf(...colours), read(count));
    });
    return printMultiset(tuples, this.domain === undefined ? 0 : 1);
  }

  /** The tokens of one class in a place. */
  tokensOf(place: string, label: string): Syntax {
    const all = reference('place', place);
    if (this.colours.size > 0 && !this.colours.has(label)) return number(0);
    if (this.domain === undefined) return all;
    return { ...all, tuple: [[{ sign: 1, colour: this.colour(label), start: 0, end: 0 }]] };
  }

  private colour(label: string): Syntax {
    const name = this.colours.get(label);
    if (name === undefined) throw new InputError('the net has several token classes, so a count needs its class');
    return reference('name', name);
  }
}

/** A comma inside brackets belongs to an expression. PIPE saves that one as an at sign. */
function partsOf(text: string): string[] {
  return text.replace(/(#\([^(),]*),/g, '$1@').split(',');
}

function isList(text: string): boolean {
  const parts = partsOf(text);
  return parts.length > 1 && parts.length % 2 === 0 && !/^[-+\d\s.]+$/.test(parts[0]);
}

/** The counts that are not 0, in a list such as `Default,2,Red,0` or a bare count. */
function countsIn(text: string): [label: string, count: string][] {
  const parts = partsOf(text).map((part) => part.trim().replaceAll('@', ','));
  if (!isList(text) && parts.length > 1 && !/^[-+\d\s.]+$/.test(parts[0]))
    throw new InputError(`expected pairs of a class and a whole number, found "${text}"`);
  const pairs = isList(text) ? parts : [DEFAULT, parts.join(',')];
  return pairs.flatMap((count, at) =>
    at % 2 === 1 && !/^0*$/.test(count) ? [[pairs[at - 1], count] as [string, string]] : [],
  );
}
