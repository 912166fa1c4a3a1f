import { test } from 'vitest';

/** For a test of many seconds whose code quicker tests run too. It runs when SOJOURN_SLOW is set. */
export const slowTest = test.runIf(Boolean(process.env.SOJOURN_SLOW));
