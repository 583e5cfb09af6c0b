import type { Plugin } from 'rollup'
import { createRollupPlugin } from 'unplugin'
import type { PluginOptions } from '../../src/operations/bundler/index.ts'
import { createRollupAdapter } from './rollup-adapter.ts'

export type { PluginOptions }

/** The Rollup plugin: `import tracks from './talk.en.srt'`. Options override the configuration file. */
export default function cuesmith(options?: PluginOptions): Plugin {
  return createRollupPlugin(createRollupAdapter)(options) as Plugin
}

// What `require` returns, for a configuration in CommonJS.
export { cuesmith as 'module.exports' }
