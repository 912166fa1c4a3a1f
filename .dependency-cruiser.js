// Imports point one way: app, cli, library -> jobs -> engine, formats -> drawing -> net.
const mayImport = {
  net: [],
  drawing: ['net'],
  formats: ['drawing', 'net'],
  engine: ['net'],
  jobs: ['engine', 'formats', 'drawing', 'net'],
  cli: ['jobs', 'engine', 'formats', 'drawing', 'net'],
  library: ['jobs', 'engine', 'formats', 'drawing', 'net'],
  app: ['jobs', 'engine', 'formats', 'drawing', 'net'],
};
const portable = '^src/(net|drawing|formats|engine)/';
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    ...Object.entries(mayImport).map(([layer, below]) =>
      forbid(
        `${layer}-imports-downwards`,
        { path: `^src/${layer}/` },
        { path: '^src/', pathNot: `^src/(${[layer, ...below].join('|')})/` },
      ),
    ),
    forbid('node-only-in-cli', { pathNot: '^src/(cli/|(jobs|runtime)/node/|index\\.node)' }, { dependencyTypes: ['core'] }),
    forbid('no-interface-in-core', { path: portable }, { path: 'node_modules/(react|konva|zustand)' }),
    forbid('no-cycles', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '\\.test\\.tsx?$|^src/testing/' },
    tsPreCompilationDeps: true,
  },
};
