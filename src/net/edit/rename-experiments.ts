import type { Named } from '../elements';
import { unlessInvalid } from '../errors';
import { isName, quoteName, tokenize } from '../expression/tokens';
import { ofModule } from '../modules/overrides';
import { declaredName } from '../overrides';
import type { Experiment, Id, Net, Source } from '../types';
import { respell, usageFinder } from './usages';

/** The options whose values name elements. */
const EXPRESSIONS = ['facts', 'importance'];
const MARKINGS = ['watch', 'probabilityOf'];

/** Rewrites drafts of experiments that use the names of this net. */
export function renameInExperiments(experiments: Experiment[], net: Net, names: ReadonlyMap<Id, string>): void {
  if (experiments.length === 0) return;
  const usagesIn = usageFinder(net);
  const renamed = (list: Named[], old: string): string =>
    names.get(list.find(({ name }) => name === old)?.id ?? '') ?? old;
  const inExpression = (source: Source): Source =>
    usagesIn({ quantity: 'measure', source }).reduceRight(
      (text, usage) => respell(text, usage, names.get(usage.target) ?? usage.name),
      source,
    );
  const inMarking = (source: Source): Source =>
    namesIn(source).reduceRight((text, each) => respell(text, each, renamed(net.places, each.name)), source);
  for (const experiment of experiments) {
    for (const each of experiment.vary) {
      const [isEntry, inner] = [declaredName(net, each.name) !== each.name, ofModule(net, each.name)];
      if (inner)
        each.name = [inner.instance ?? inner.module, inner.parameter]
          .map(({ id, name }) => quoteName(names.get(id) ?? name))
          .join('.');
      else each.name = isEntry ? inExpression(each.name) : renamed(net.parameters, each.name);
    }
    // A target begins with the name of its measure, which may be in quotes, or with an expression.
    experiment.target &&= experiment.target.replace(
      /^(\s*"?)(.*?)("?)(?=\s*[<>][^<>]*$)/s,
      (whole, opening: string, name: string, closing: string) =>
        net.measures.some((each) => each.name === name)
          ? opening + renamed(net.measures, name) + closing
          : inExpression(whole),
    );
    for (const option of experiment.options) {
      if (EXPRESSIONS.includes(option.name)) option.value = inExpression(option.value);
      if (MARKINGS.includes(option.name)) option.value = inMarking(option.value);
    }
  }
}

/** None if the text cannot be read. */
function namesIn(source: Source): { name: string; start: number; end: number }[] {
  return (unlessInvalid(() => tokenize(source)) ?? []).filter(isName).map((token) => ({ ...token, name: token.text }));
}
