import { createVitePlugin } from 'unplugin'
import type { Plugin } from 'vite'
import type { PluginOptions } from './options.ts'
import { createPlugin } from './plugin.ts'

export type { PluginOptions }

/** The Vite plugin: `import tracks from './talk.en.srt'`. Options override the configuration file. */
export default function cuesmith(options?: PluginOptions): Plugin {
  return createVitePlugin(createPlugin)(options) as Plugin
}
