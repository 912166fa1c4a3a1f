import { readyModules } from '../../formats/ready-modules';
import { writeSpn } from '../../formats/spn/write';
import { insertModule } from '../../net/edit/insert-module';
import { emptyNet } from '../../net/elements';
import { InputError } from '../../net/errors';
import { quoteName } from '../../net/expression/tokens';
import { givenParameters } from '../../net/modules/library';
import type { Module, Net } from '../../net/types';
import { listNames } from '../../net/words';
import { given } from '../../options/conditions';
import { input, output } from '../../options/values';
import { tableLines } from '../../reports/render/text';
import { defineCommand } from '../command';
import { JSON_FLAG } from '../flags';
import { loadUnchecked } from '../load';
import { printResult, printWarning } from '../output';
import { saveNet, withNetOutput } from '../write-net';

const FLAGS = {
  from: {
    type: input,
    label: 'From',
    argument: 'file',
    help: 'the net that has the modules, in place of those that come ready',
  },
  into: {
    type: input,
    label: 'Net',
    argument: 'file',
    help: 'the net that gets the modules',
    needs: [given('output')],
  },
  output: {
    type: output,
    label: 'Output',
    argument: 'file',
    help: 'write the net with the modules, and with what they need',
  },
  ...JSON_FLAG,
};

export const command = defineCommand({
  name: 'module',
  description: 'list the modules that come ready or those of a net, print some, or insert them into a net',
  arguments: { '[names]': 'the modules to print or insert, with commas between them' },
  schema: { options: {} },
  shared: FLAGS,
  files: withNetOutput,
  async action({ args, flags }) {
    const source = flags.from === undefined ? readyModules() : await loadUnchecked(flags.from);
    const [modules, names] = [source.modules ?? [], args.at(0)];
    if (names === undefined && flags.output === undefined) {
      const list = modules.map(summaryOf);
      printResult(flags, { modules: list }, () =>
        list.length > 0
          ? tableLines(
              list.flatMap(({ heading, description }) => [[heading], ...(description ? [[`  ${description}`]] : [])]),
            )
          : ['there are no modules'],
      );
      return;
    }
    let net = flags.into === undefined ? emptyNet('Modules') : await loadUnchecked(flags.into);
    const inserted = (names?.split(',').map((name) => named(source, name.trim())) ?? modules).map(({ id, name }) => {
      const grown = insertModule(net, source, id);
      net = grown.net;
      if (grown.module.name !== name)
        printWarning(`the net has another module ${quoteName(name)}, so this one is ${quoteName(grown.module.name)}`);
      return grown.module.name;
    });
    await saveNet(flags, () => net);
    const text = flags.output === undefined ? writeSpn(net, { layout: false }) : undefined;
    printResult(flags, { modules: inserted, output: flags.output, text }, () => [
      text?.trimEnd() ?? `wrote ${flags.output}, with ${listNames(inserted)}`,
    ]);
  },
});

function named({ modules = [] }: Net, name: string): Module {
  const found =
    modules.find((each) => each.name === name) ??
    modules.find((each) => each.name.toLowerCase() === name.toLowerCase());
  if (found) return found;
  const known = modules.length > 0 ? `there are ${listNames(modules.map((each) => each.name))}` : 'there are none';
  throw new InputError(`there is no module named ${quoteName(name)}; ${known}`);
}

function summaryOf(module: Module): { name: string; heading: string; description: string } {
  const { name, body } = module;
  const defaults = givenParameters(module).map((each) =>
    [quoteName(each.name), each.value].filter(Boolean).join(' = '),
  );
  const ports = body.places.flatMap((each) => (each.port ? `; port ${quoteName(each.name)}` : []));
  return {
    name,
    heading: `${quoteName(name)}(${defaults.join(', ')})${ports.join('')}`,
    description: body.description,
  };
}
