import { createVitePlugin } from 'unplugin'
import type { Plugin } from 'vite'
import type { PluginOptions } from '../../src/operations/bundler/index.ts'
import { createViteAdapter } from './vite-adapter.ts'

export type { PluginOptions }

/** The Vite plugin: `import tracks from './talk.en.srt'`. Options override the configuration file. */
export default function cuesmith(options?: PluginOptions): Plugin {
  return createVitePlugin(() => createViteAdapter(options))() as Plugin
}

// What `require` returns, for a configuration in CommonJS.
export { cuesmith as 'module.exports' }
