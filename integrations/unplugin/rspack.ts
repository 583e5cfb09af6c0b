import type { RspackPluginInstance } from '@rspack/core'
import { createRspackPlugin } from 'unplugin'
import type { PluginOptions } from '../../src/operations/bundler/index.ts'
import { createWebpackAdapter } from './webpack-adapter.ts'

export type { PluginOptions }

/** The Rspack plugin: `import tracks from './talk.en.srt'`. Options override the configuration file. */
export default function cuesmith(options?: PluginOptions): RspackPluginInstance {
  return createRspackPlugin(createWebpackAdapter)(options)
}

// What `require` returns, for a configuration in CommonJS.
export { cuesmith as 'module.exports' }
