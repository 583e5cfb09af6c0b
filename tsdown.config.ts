import { defineConfig } from 'tsdown'
import { listLicences } from './scripts/list-licences.js'

const BUNDLERS = ['vite', 'rollup', 'rolldown', 'webpack', 'rspack', 'esbuild', 'nuxt']
const entryOf = (bundler: string): string => `integrations/unplugin/${bundler}.ts`
const common = { fixedExtension: false, dts: true, checks: { pluginTimings: false } }

/**
 * The devDependencies that are bundled, because little of each is used: `openai` would add 20 MB to an install,
 * and Markdown's parser ninety packages. Importing any other package that users do not install fails the build.
 */
const BUNDLED = [
  'openai',
  'undici',
  'yaml',
  'diff',
  '@formatjs/icu-messageformat-parser',
  '@formatjs/icu-skeleton-parser',
  // The parser of Markdown and MDX, and what it imports.
  'mdast-util-*',
  'micromark',
  'micromark-*',
  'unist-util-*',
  'estree-util-*',
  'acorn',
  'acorn-jsx',
  'ccount',
  'character-entities',
  'character-entities-legacy',
  'character-reference-invalid',
  'decode-named-character-reference',
  'devlop',
  'escape-string-regexp',
  'is-alphabetical',
  'is-alphanumerical',
  'is-decimal',
  'is-hexadecimal',
  'parse-entities',
  'vfile-message',
]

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
      'models-worker': 'src/models/worker.ts',
    },
    dts: { entry: ['src/index.ts', 'integrations/cli/envelope-types.ts', ...BUNDLERS.map(entryOf)] },
    platform: 'node',
    target: 'node20.19',
    deps: { onlyBundle: BUNDLED },
    plugins: [listLicences()],
  },
  {
    ...common,
    entry: { browser: 'integrations/browser/index.ts' },
    tsconfig: 'integrations/browser/tsconfig.json',
    platform: 'browser',
    target: 'es2020',
    minify: true,
    deps: { onlyBundle: [] },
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
