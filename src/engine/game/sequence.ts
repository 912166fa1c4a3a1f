import { InputError } from '../../net/errors';
import { isName, isSymbol, quoteName } from '../../net/expression/tokens';
import { tokenizeFlat } from '../../net/modules/flat-names';
import { countOf } from '../../net/numbers';
import { bindingLabel, familyOf, spellNode } from '../../net/unfolding/folding';
import { listOf } from '../../net/words';
import type { Model } from '../model/model';
import { TransitionNames, type NamedTransitions } from '../model/named-transitions';
import type { Choice } from '../simulation/run';
import type { TokenGame } from './game';

/** One of these transitions, which is to be the only one of them that is enabled. */
interface OpenChoice {
  among: NamedTransitions;
  bag?: number;
  tokens?: number[];
}

/** Reads names apart by commas or spaces. `t:2` asks for the second output bag of `t`, `t[x = 1]` for a binding, and `t(4, 7)` for those tokens. */
export function parseSequence(model: Model, text: string): (Choice | OpenChoice)[] {
  const names = new TransitionNames(model);
  const tokens = tokenizeFlat(text).filter((token) => !isSymbol(token, ','));
  const choices: (Choice | OpenChoice)[] = [];
  for (let at = 0; tokens[at].kind !== 'end';) {
    if (!isName(tokens[at]))
      throw new InputError(
        `the sequence has ${tokens[at].text} where a transition should be; an unusual name goes in double quotes`,
      );
    const { found, next } = names.read(tokens, at);
    const choice: Choice | OpenChoice =
      found.indices.length === 1 ? { transition: found.indices[0] } : { among: found };
    at = next;
    if (isSymbol(tokens[at], '(')) {
      const end = tokens.findIndex((token, index) => index > at && token.kind !== 'number');
      choice.tokens = tokens.slice(at + 1, end).map((token) => Number(token.text));
      const wanted = model.transitions[found.indices[0]].binds?.length ?? 0;
      if (wanted === 0)
        throw new InputError(`${quoteName(found.name)} takes no tokens with data, so none can be picked`);
      if (!isSymbol(tokens[end], ')') || choice.tokens.length !== wanted)
        throw new InputError(`${quoteName(found.name)}(…) must hold the numbers of ${countOf(wanted, 'token')}`);
      at = end + 1;
    }
    if (!isSymbol(tokens[at], ':')) {
      choices.push(choice);
      continue;
    }
    const { text: bag } = tokens[at + 1];
    if (!/^[1-9]\d*$/.test(bag))
      throw new InputError(`${quoteName(found.name)}: must be followed by the number of an output bag, from 1`);
    choices.push({ ...choice, bag: Number(bag) - 1 });
    at += 2;
  }
  return choices;
}

function narrowed(game: TokenGame, { among: { name, indices }, ...rest }: OpenChoice): Choice {
  const wanted = new Set(indices);
  const enabled = game.enabled().transitions.flatMap(({ transition }) => (wanted.has(transition) ? transition : []));
  if (enabled.length === 1) return { transition: enabled[0], ...rest };
  const where = `transition ${quoteName(name)}`;
  if (enabled.length === 0) throw new InputError({ where, message: 'no such binding is enabled' });
  const bindings = enabled.map((t) => {
    const family = familyOf(game.model.folding?.transitions ?? [], t);
    return spellNode(family) + (family.positions.length > 0 ? `[${bindingLabel(family, t - family.first)}]` : '');
  });
  throw new InputError({ where, message: `several bindings are enabled, so name one: ${listOf(bindings)}` });
}

/** A mistake says at which step the sequence broke off. */
export function fireSequence(game: TokenGame, choices: (Choice | OpenChoice)[]): void {
  try {
    for (const choice of choices) game.fire('among' in choice ? narrowed(game, choice) : choice);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.problems.map((each) => ({ ...each, where: `step ${game.cursor + 1}, ${each.where ?? ''}` })),
    );
  }
}
