/**
 * Families of random streams: a replication's stream comes from the seed, its index and its family. Each rare-event
 * experiment takes the next family from `rare` on, each series for distributions the next from `runs` on, and each goal
 * of an `until` query the next from `goal` on.
 */
export const FAMILY = {
  main: 0,
  walk: 1,
  pilot: 2,
  calibration: 3,
  fate: 4,
  diagnosis: 5,
  skipping: 6,
  forcing: 7,
  quantiles: 8,
  quantileFate: 9,
  dates: 16,
  rarePilot: 32,
  rareTuning: 33,
  rare: 64,
  runs: 512,
  goal: 1024,
} as const;
