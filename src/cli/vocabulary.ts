import type { Vocabulary } from '../net/errors';
import { flagOf, type Options } from '../options/schema';

let flags: Options = {};

/** Advice names only flags that the running command has. */
export const TERMINAL: Vocabulary = {
  option(key, value) {
    if (!Object.hasOwn(flags, key)) return undefined;
    const { choices } = flags[key].type;
    if (value !== undefined && choices && !Object.hasOwn(choices, value)) return undefined;
    return [flagOf(key, flags[key]), value].filter((part) => part !== undefined).join(' ');
  },
  job: (name) => ('run' in flags ? `give --run ${name}` : `try sojourn ${name}`),
};

export function speakOf(commandFlags: Options): Vocabulary {
  flags = commandFlags;
  return TERMINAL;
}
