import { defineConfig } from 'tsdown'
import { listLicences } from './scripts/list-licences.js'

const BUNDLERS = ['vite', 'rollup', 'rolldown', 'webpack', 'rspack', 'esbuild']
const entryOf = (bundler: string): string => `integrations/unplugin/${bundler}.ts`
const common = { fixedExtension: false, dts: true, checks: { pluginTimings: false } }

export default defineConfig([
  {
    ...common,
    entry: {
      index: 'src/index.ts',
      cli: 'integrations/cli/main.ts',
      envelope: 'integrations/cli/envelope-types.ts',
      ...Object.fromEntries(BUNDLERS.map((name) => [name, entryOf(name)])),
      'webpack-loader': 'integrations/unplugin/webpack-loader.ts',
      'detector/worker': 'src/sync/worker.ts',
    },
    dts: { entry: ['src/index.ts', 'integrations/cli/envelope-types.ts', ...BUNDLERS.map(entryOf)] },
    platform: 'node',
    target: 'node20.19',
    // What is imported from devDependencies is bundled, because little of it is used: `openai` would add 20 MB
    // to an install, and Markdown's parser ninety packages.
    deps: { onlyBundle: false },
    plugins: [listLicences()],
  },
  {
    ...common,
    entry: { browser: 'integrations/browser/index.ts' },
    tsconfig: 'integrations/browser/tsconfig.json',
    platform: 'browser',
    target: 'es2020',
    minify: true,
  },
  {
    ...common,
    entry: { subtitles: 'src/subtitles/index.ts' },
    platform: 'browser',
    target: 'es2023',
    minify: true,
    alias: { './xml-parser.ts': './xml-parser.browser.ts' },
    // One file with no imports, so that a page can load it without a bundler.
    deps: { alwaysBundle: [/./], onlyBundle: ['@rgrove/parse-xml', 'color-name', 'entities'] },
    plugins: [
      listLicences(),
      {
        // The Node build writes LICENSES.txt into the same folder.
        name: 'rename-licences',
        generateBundle(_, { 'LICENSES.txt': licences }) {
          if (licences) licences.fileName = 'subtitles.LICENSES.txt'
        },
      },
    ],
  },
])
