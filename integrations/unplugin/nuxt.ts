// Nuxt serves `public/` through Nitro and not through Vite, so the Vite plugin needs a module to reach it.
import { join, resolve } from 'node:path'
import { createVitePlugin } from 'unplugin'
import type { PluginOptions } from '../../src/operations/bundler/index.ts'
import { describeStudio } from './dev-studio.ts'
import { createViteAdapter } from './vite-adapter.ts'

export type { PluginOptions }

/** The part of Nuxt that the module uses. */
interface Nuxt {
  options: {
    dev: boolean
    rootDir: string
    buildDir: string
    dir: { public: string }
    app: { baseURL: string }
    vite: { plugins?: unknown[] }
  }
  hook(name: 'nitro:config', listener: (config: { publicAssets?: unknown[] }) => void): void
  hook(name: 'prepare:types', listener: (types: { references: unknown[] }) => void): void
  hook(name: 'listen', listener: (server: unknown, address: { url: string }) => void): void
}

const OUTPUT_FOLDER = 'cuesmith-public'

/** The Nuxt module: `modules: ['cuesmith/nuxt']`. Options override the configuration file. */
export default function cuesmith(options: PluginOptions | undefined, given: unknown): void {
  const nuxt = given as Nuxt
  const { dev, rootDir, dir, app, vite } = nuxt.options
  const site = { folder: resolve(rootDir, dir.public), base: app.baseURL, outputFolder: OUTPUT_FOLDER }
  vite.plugins = [...(vite.plugins ?? []), createVitePlugin(() => createViteAdapter(options, site))()]
  nuxt.hook('nitro:config', (config) => {
    // Of two files with one path, Nitro keeps the one whose folder comes first.
    if (!dev) config.publicAssets?.unshift({ dir: join(nuxt.options.buildDir, 'dist/client', OUTPUT_FOLDER) })
  })
  nuxt.hook('prepare:types', ({ references }) => void references.push({ types: 'cuesmith/client' }))
  nuxt.hook('listen', (_, { url }) => console.info(describeStudio(url)))
}
