import type { Vocabulary } from '../net/errors';
import { SCHEMAS } from './jobs';
import type { Schema } from './schema';

const TABS = { solve: 'Solve', simulate: 'Simulate', bounds: 'Bounds' };

/** The page names options by their labels. It is here since the page's workers speak it too. */
export const PAGE_VOCABULARY: Vocabulary = {
  option(key, value) {
    // Its button stands above the tab.
    if (key === 'acceptChanges') return undefined;
    for (const { options } of Object.values<Schema>(SCHEMAS)) {
      if (!Object.hasOwn(options, key)) continue;
      const { label, type } = options[key];
      const shown = value !== undefined && type.choices ? type.choices[value]?.label : value;
      if (value === undefined) return `“${label}”`;
      if (shown !== undefined) return `“${label}: ${shown}”`;
    }
    return undefined;
  },
  job: (name) => `the ${TABS[name]} tab`,
  verbs: { give: 'use', omit: 'clear' },
};
