import { createRollupPlugin } from 'unplugin'
import type { Plugin } from 'rollup'
import type { PluginOptions } from './options.ts'
import { createPlugin } from './plugin.ts'

export type { PluginOptions }

/** The Rollup plugin: `import tracks from './talk.en.srt'`. Options override the configuration file. */
export default function cuesmith(options?: PluginOptions): Plugin {
  return createRollupPlugin(createPlugin)(options) as Plugin
}
