import type { Vocabulary } from '../net/errors';
import { flagOf, type Options } from '../options/schema';

/** Advice names only flags that the running command has. */
export function terminalVocabulary(flags: Options): Vocabulary {
  return {
    option(key, value) {
      if (!Object.hasOwn(flags, key)) return undefined;
      const { choices } = flags[key].type;
      if (value !== undefined && choices && !Object.hasOwn(choices, value)) return undefined;
      const word =
        typeof value === 'string' && /[^\p{L}\d.,:=/+%_-]/u.test(value) ? `'${value.replaceAll("'", "'\\''")}'` : value;
      return [flagOf(key, flags[key]), word].filter((part) => part !== undefined).join(' ');
    },
    job: (name) => ('run' in flags ? `--run ${name}` : `sojourn ${name}`),
  };
}
