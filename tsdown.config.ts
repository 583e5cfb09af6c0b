import { defineConfig } from 'tsdown'
import { listLicences } from './scripts/list-licences.js'

const BUNDLERS = ['vite', 'rollup', 'rolldown', 'webpack', 'rspack', 'esbuild']
const common = { fixedExtension: false, dts: true, checks: { pluginTimings: false } }

export default defineConfig([
  {
    ...common,
    entry: {
      index: 'src/index.ts',
      cli: 'integrations/cli/main.ts',
      envelope: 'integrations/cli/envelope-types.ts',
      ...Object.fromEntries(BUNDLERS.map((name) => [name, `integrations/unplugin/${name}.ts`])),
      'webpack-loader': 'integrations/unplugin/webpack-loader.ts',
      'detector/worker': 'src/sync/worker.ts',
    },
    platform: 'node',
    target: 'node20.19',
    // The parsers of catalogs are bundled: Markdown's alone is ninety packages, of which a tenth of the bytes are used.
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
])
