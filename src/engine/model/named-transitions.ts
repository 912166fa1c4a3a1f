import { InputError } from '../../net/errors';
import { isName, isSymbol, quoteName, type Token } from '../../net/expression/tokens';
import { tokenizeFlat, withoutIndices } from '../../net/modules/flat-names';
import type { Family } from '../../net/unfolding/folding';
import type { Model } from './model';

/** The transitions of a model that a name stands for: one, or some bindings of a coloured one. */
export interface NamedTransitions {
  name: string;
  indices: number[];
}

/** Finds transitions by their names, by their unfolded names, by bindings as in `send[x = 1, y = red]`, and by rows as in `web.fail`. */
export class TransitionNames {
  private readonly indices: Map<string, number>;
  private readonly families: Map<string, Family>;

  constructor({ transitions, folding }: Model) {
    this.indices = new Map(transitions.map(({ name }, index) => [name, index]));
    this.families = new Map(folding?.transitions.map((family) => [family.name, family]));
  }

  /** A whole text, in which a name needs no quotes unless a binding follows it. */
  find(text: string): NamedTransitions {
    if (this.indices.has(text) || this.families.has(text) || !text.endsWith(']')) return this.select(text, []);
    const tokens = tokenizeFlat(text).filter((token) => !isSymbol(token, ','));
    const { found, next } = this.read(tokens, 0);
    if (tokens[next].kind !== 'end') throw new InputError(`there is no transition named ${quoteName(text)}`);
    return { ...found, name: text };
  }

  /** Reads from tokens that have lost their commas. */
  read(tokens: Token[], at: number): { found: NamedTransitions; next: number } {
    const name = tokens[at].text;
    const wanted: [string, string][] = [];
    let next = at + 1;
    if (!isSymbol(tokens[next], '[')) return { found: this.select(name, wanted), next };
    for (next++; !isSymbol(tokens[next], ']'); next++) {
      const variable = tokens[next];
      if (!isName(variable) || !isSymbol(tokens[next + 1], '=') || tokens[next + 2].kind === 'end') {
        throw new InputError(`a binding is written as in ${quoteName(name)}[x = 1, y = red]`);
      }
      const minus = isSymbol(tokens[next + 2], '-') && tokens[next + 3].kind === 'number';
      next += minus ? 3 : 2;
      wanted.push([variable.text, (minus ? '-' : '') + tokens[next].text]);
    }
    return { found: this.select(name, wanted), next: next + 1 };
  }

  private select(name: string, wanted: [variable: string, colour: string][]): NamedTransitions {
    const [index, family] = [this.indices.get(name), this.families.get(name)];
    if (index !== undefined && wanted.length === 0) return { name, indices: [index] };
    const row =
      index === undefined && !family ? [...this.families.keys()].filter((each) => withoutIndices(each) === name) : [];
    if (row.length > 0) return { name, indices: row.flatMap((member) => this.select(member, wanted).indices) };
    if (index === undefined && !family) throw new InputError(`there is no transition named ${quoteName(name)}`);
    const { first = 0, positions = [], colours = [] } = family ?? {};
    const tests = wanted.map(([variable, colour]) => {
      const position = positions.indexOf(variable);
      if (position < 0) throw new InputError(`transition ${quoteName(name)} has no variable ${quoteName(variable)}`);
      return (tuple: string[]): boolean => [colour, quoteName(colour), `"${colour}"`].includes(tuple[position]);
    });
    const indices = colours.flatMap((tuple, at) => (tests.every((test) => test(tuple)) ? first + at : []));
    if (indices.length > 0) return { name, indices };
    const binding = wanted.map((pair) => pair.join(' = ')).join(', ');
    throw new InputError(
      `the classes and the guard of ${quoteName(name)} allow no binding${binding && ` with ${binding}`}`,
    );
  }
}
