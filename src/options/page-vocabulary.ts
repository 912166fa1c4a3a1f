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
      if (value === undefined) return `“${label}”`;
      if (!type.choices) return `“${label}: ${value}”`;
      if (Object.hasOwn(type.choices, value)) return `“${label}: ${type.choices[value].label}”`;
    }
    return undefined;
  },
  job: (name) => `the ${TABS[name]} tab`,
  verbs: { give: 'use', omit: 'clear' },
};
