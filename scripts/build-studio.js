// Builds the studio's page into dist/studio, under the names that its server knows.
import { build } from 'vite'
import { listLicences } from './list-licences.js'

await build({
  configFile: false,
  root: 'integrations/studio/page',
  base: './',
  logLevel: 'warn',
  plugins: [listLicences()],
  build: {
    outDir: '../../../dist/studio',
    emptyOutDir: true,
    modulePreload: false,
    // An older target would turn light-dark() into rules that the page's own choice of theme cannot switch.
    cssTarget: ['chrome123', 'firefox120', 'safari17.5'],
    rolldownOptions: { output: { entryFileNames: 'studio.js', assetFileNames: 'studio[extname]' } },
  },
})
