import { defineConfig } from 'tsdown'

export default defineConfig({
  entry: {
    index: 'src/index.ts',
    cli: 'integrations/cli/main.ts',
    envelope: 'integrations/cli/envelope-types.ts',
    vite: 'integrations/unplugin/vite.ts',
    rollup: 'integrations/unplugin/rollup.ts',
    'detector/worker': 'src/sync/worker.ts',
  },
  platform: 'node',
  target: 'node20.19',
  fixedExtension: false,
  dts: true,
  checks: { pluginTimings: false },
})
