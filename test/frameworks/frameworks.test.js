import { describeSite } from './suite.js'

const ADDRESS = '--host 127.0.0.1 --port PORT'

describeSite('docusaurus', {
  publicDir: 'static',
  build: 'docusaurus build --no-minify',
  preview: `docusaurus serve --no-open ${ADDRESS}`,
  dev: `docusaurus start --no-open ${ADDRESS}`,
  // Both are Vite's alone.
  hasTag: false,
  hasStudio: false,
})

describeSite('nuxt', {
  env: { NUXT_APP_BASE_URL: '/site/' },
  build: 'nuxt build',
  preview: 'node .output/server/index.mjs',
  dev: `nuxt dev --no-fork ${ADDRESS}`,
})
