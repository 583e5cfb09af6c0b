// `cuesmith config`: showing and changing a project's options.
import { showConfig, toOptionPath } from './edit.ts'

export { resetConfig, setOption, SETTABLE_OPTIONS, showConfig } from './edit.ts'

/** Returns one option as `showConfig` has it, by a key such as `engine.model`. `path` is the configuration file. */
export async function getOption(
  cwd: string,
  key: string,
): Promise<{ value: unknown; path: string | undefined }> {
  const { config, path } = await showConfig(cwd)
  let value: unknown = config
  for (const name of toOptionPath(key))
    value = typeof value === 'object' && value !== null ? Reflect.get(value, name) : undefined
  return { value, path }
}
