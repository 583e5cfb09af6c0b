import type { LoaderContext } from 'webpack'
import type { LoaderOptions } from './webpack-adapter.ts'

/** webpack and Rspack take a loader only as a file. The plugin does the work. */
export default function load(this: LoaderContext<LoaderOptions>): Promise<string> {
  return this.getOptions().load(this)
}
