import { givenParameters } from '../../net/modules/library';
import { byName } from '../../net/elements';
import { quoteName } from '../../net/expression/tokens';
import type { Module, Net } from '../../net/types';
import { definesOf, NAME, namesOf } from './names';
import type { Suggestion, Suggestions } from './suggestion';
import { openTerm, wantsTransition } from './terms';

/** Brackets may hold one more level of them. */
const BRACKETS = String.raw`[[(](?:[^[\]()]|[[(][^[\]()]*[\])])*[\])]`;
const STEP = String.raw`(?<!\p{ID_Continue})(${NAME})(${BRACKETS})?\.`;
const PATH = new RegExp(String.raw`((?:${STEP})+)(?<typed>"[^"]*|\p{ID_Continue}*)$`, 'u');
const ARGUMENT = new RegExp(String.raw`(?<!\p{ID_Continue})(${NAME})\((?:[^()]*,)?\s*(\p{ID_Continue}*)$`, 'u');
/** No path is longer, and the patterns then take no time. */
const REACH = 300;

function spelt<Item extends { name: string }>(list: Item[] | undefined, spelling: string): Item | undefined {
  return list?.find(({ name }) => quoteName(name) === spelling);
}

/** They lead on to what is in them. */
export function instancesOf({ instances = [] }: Net): Suggestion[] {
  return instances.map(({ name, module, row }) => ({
    label: quoteName(name),
    detail: row === undefined ? `: ${module}` : `[${row}]: ${module}`,
  }));
}

/** For a parameter that is the result of a module. */
export function resultsOf({ modules = [] }: Net): Suggestion[] {
  return modules.flatMap(({ name, body }) =>
    body.measures.map((measure) => {
      const [call, result] = [name, measure.name].map(quoteName);
      const [start, end] = [call, result].map((text) => text.replace(/[{}]/g, '\\$&'));
      return { label: `${call}(…).${result}`, detail: 'solved alone', template: `${start}(\${}).${end}` };
    }),
  );
}

/** After the dot of a path, as in `#web[2].`, and among the arguments of a module. Undefined elsewhere. */
export function suggestInModules(net: Net, whole: string): Suggestions | undefined {
  const before = whole.slice(-REACH);
  const [, called = '', begun = ''] = ARGUMENT.exec(before) ?? [];
  const callee = spelt(net.modules, called);
  if (callee) return { typed: begun, options: argumentsOf(callee), eager: true };
  const path = PATH.exec(before);
  if (!path?.groups) return undefined;
  const { typed } = path.groups;
  let level: Net | undefined = net;
  for (const [, name, brackets = ''] of path[1].matchAll(new RegExp(STEP, 'gu'))) {
    if (brackets.startsWith('(')) {
      const measures = spelt(net.modules, name)?.body.measures;
      return measures && { typed, options: namesOf(measures, 'measure'), eager: true };
    }
    level = byName(net.modules).get(spelt(level?.instances, name)?.module ?? '')?.body;
  }
  if (!level) return undefined;
  const lead = whole.slice(0, whole.length - path[0].length);
  const term = openTerm(lead);
  const own = /#\s*$/.test(lead)
    ? namesOf(level.places, 'place')
    : term && wantsTransition(term)
      ? namesOf(level.transitions, 'transition')
      : [...definesOf(level), ...(term ? [] : namesOf(level.measures, 'measure'))];
  return { typed, options: [...own, ...instancesOf(level)], eager: true };
}

function argumentsOf(module: Module): Suggestion[] {
  return givenParameters(module).map(({ name, value }) => ({
    label: quoteName(name),
    detail: value === '' ? 'no default' : `= ${value}`,
  }));
}
