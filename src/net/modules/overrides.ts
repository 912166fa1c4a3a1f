import type { Declarations } from '../declarations';
import { byName } from '../elements';
import { InputError, unlessInvalid } from '../errors';
import { parseExpression } from '../expression/parse';
import { quoteName } from '../expression/tokens';
import type { Instance, Module, Net, Parameter, Source } from '../types';
import { argumentFaults, givenParameters } from './library';
import { ends } from './size';

/** `web.mttf` is an argument of an instance of the net, and `Server.mttf` a module's own value, which is its default. */
interface InnerParameter {
  instance?: Instance;
  module: Module;
  parameter: Parameter;
}

/** Undefined unless the name is that of such a parameter. */
export function ofModule(net: Net, name: string): InnerParameter | undefined {
  const syntax =
    net.modules && !byName(net.parameters).has(name) ? unlessInvalid(() => parseExpression(name)) : undefined;
  if (syntax?.kind !== 'name' || syntax.indices || syntax.path?.length !== 1) return undefined;
  const [{ name: owner, indices, given }] = syntax.path;
  const instance = byName(net.instances).get(owner);
  const module = byName(net.modules).get(instance?.module ?? owner);
  const parameter = byName(module?.body.parameters).get(syntax.name);
  return module && parameter && !indices && !given ? { instance, module, parameter } : undefined;
}

/** The names of the parameters of the net's instances whose values are plain numbers. Any other follows what it reads. */
export function innerNames(net: Net): string[] {
  return (net.instances ?? []).flatMap((instance) => {
    const module = byName(net.modules).get(instance.module);
    return (module ? givenParameters(module) : []).flatMap(({ name, value }) => {
      const text = instance.arguments.find((each) => each.name === name)?.value ?? value;
      return text !== '' && Number.isFinite(Number(text)) ? `${quoteName(instance.name)}.${quoteName(name)}` : [];
    });
  });
}

export function withInnerValue(net: Net, { instance, module, parameter }: InnerParameter, value: Source): Net {
  const { name } = parameter;
  if (!instance) {
    const parameters = module.body.parameters.map((each) => (each === parameter ? { ...each, value } : each));
    return {
      ...net,
      modules: net.modules?.map((each) => (each === module ? { ...each, body: { ...each.body, parameters } } : each)),
    };
  }
  const fault = [...argumentFaults(module, [name])].find(([at]) => at === 0);
  if (fault) throw new InputError(`${fault[1]}; set ${quoteName(module.name)}.${quoteName(name)}`);
  const given = [...instance.arguments.filter((each) => each.name !== name), { name, value }];
  return {
    ...net,
    instances: net.instances?.map((each) => (each === instance ? { ...each, arguments: given } : each)),
  };
}

/** In a row, that of the first member. */
export function innerValue(
  { library, members }: Declarations,
  { instance, module, parameter }: InnerParameter,
): number {
  const row = instance && members.rowOf(instance);
  const level = row ? row.at(ends(row.domain)[0]) : library.level(module, new Map());
  return level.constant(quoteName(parameter.name));
}
