import { describeSite } from './suite.js'

const ADDRESS = '--host 127.0.0.1 --port PORT'

describeSite('astro', {
  build: 'astro build --base /site/',
  preview: `astro preview --base /site/ ${ADDRESS}`,
  dev: `astro dev --base /site/ ${ADDRESS}`,
})

describeSite('sveltekit', {
  publicDir: 'static',
  build: 'vite build',
  preview: `vite preview ${ADDRESS}`,
  dev: `vite dev ${ADDRESS}`,
  hasServerImport: true,
})

describeSite('vitepress', {
  build: 'vitepress build --base /site/',
  // VitePress' own preview cannot be kept to loopback.
  preview: `vite preview --base /site/ --outDir .vitepress/dist ${ADDRESS}`,
  dev: `vitepress dev --base /site/ ${ADDRESS}`,
})
