import { createWebpackPlugin } from 'unplugin'
import type { WebpackPluginInstance } from 'webpack'
import type { PluginOptions } from '../../src/operations/bundler/index.ts'
import { createWebpackAdapter } from './webpack-adapter.ts'

export type { PluginOptions }

/** The webpack plugin: `import tracks from './talk.en.srt'`. Options override the configuration file. */
export default function cuesmith(options?: PluginOptions): WebpackPluginInstance {
  return createWebpackPlugin(createWebpackAdapter)(options)
}

// What `require` returns, for a configuration in CommonJS.
export { cuesmith as 'module.exports' }
