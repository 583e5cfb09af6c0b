import type { Plugin } from 'esbuild'
import { createEsbuildPlugin } from 'unplugin'
import type { PluginOptions } from '../../src/operations/bundler/index.ts'
import { createEsbuildAdapter } from './esbuild-adapter.ts'

export type { PluginOptions }

/** The esbuild plugin: `import tracks from './talk.en.srt'`. Options override the configuration file. */
export default function cuesmith(options?: PluginOptions): Plugin {
  return createEsbuildPlugin(createEsbuildAdapter)(options)
}

// What `require` returns, for a configuration in CommonJS.
export { cuesmith as 'module.exports' }
