// Imports point one way. Each layer may import those that it lists, and all that they may.
const layers = {
  net: [],
  options: ['net'],
  runtime: ['net'],
  drawing: ['net'],
  engine: ['options'],
  formats: ['drawing', 'options'],
  generators: ['engine', 'formats'],
  jobs: ['generators', 'runtime'],
  experiments: ['jobs'],
  reports: ['experiments'],
  dispatch: ['reports'],
  cli: ['dispatch'],
  library: ['dispatch'],
  app: ['dispatch'],
};
const below = (layer) => [layer, ...layers[layer].flatMap(below)];
// A writer asks the model what features a net has.
const also = { formats: ['engine/model'] };
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    ...Object.keys(layers).map((layer) =>
      forbid(
        `${layer}-imports-downwards`,
        { path: `^src/${layer}/` },
        { path: '^src/', pathNot: `^src/(${[...new Set(below(layer)), ...(also[layer] ?? [])].join('|')})/` },
      ),
    ),
    forbid(
      'numerics-know-no-nets',
      { path: '^src/engine/(graph|numerics)/' },
      { path: '^src/', pathNot: '^src/(engine/(graph/|numerics/|stats/random)|net/(errors|groups|numbers))' },
    ),
    forbid(
      'node-only-under-node',
      { pathNot: '^src/(cli/|(dispatch|runtime)/node/|index\\.node)' },
      { dependencyTypes: ['core'] },
    ),
    forbid('interface-only-in-app', { pathNot: '^src/app/' }, { path: 'node_modules/(react|konva|zustand)' }),
    forbid('no-cycles', {}, { circular: true }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '\\.test\\.tsx?$|^src/testing/' },
    tsPreCompilationDeps: true,
  },
};
