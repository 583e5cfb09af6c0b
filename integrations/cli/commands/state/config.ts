import { getOption, resetConfig, setOption, showConfig } from '../../../../src/operations/config/index.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { formatTable } from '../../table.ts'

type Result = Promise<CommandResult<'config'>>

const formatValue = (value: unknown): string =>
  typeof value === 'string' ? value : (JSON.stringify(value) ?? '')

/** Returns a row for each option, with a key such as `engine.model`. */
function flatten(value: unknown, key: string): string[][] {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    return value === undefined ? [] : [[key, formatValue(value)]]
  return Object.entries(value).flatMap(([name, inner]) => flatten(inner, key ? `${key}.${name}` : name))
}

export async function runConfigList({ terminal }: CommandContext): Result {
  const data = await showConfig(process.cwd())
  terminal.answer(formatTable(['Option', 'Value'], flatten(data.config, '')))
  return { data }
}

export async function runConfigGet(key: string, { terminal }: CommandContext): Result {
  const { value, path } = await getOption(process.cwd(), key)
  terminal.answer(formatValue(value))
  return { data: { config: { [key]: value ?? null }, path } }
}

export async function runConfigSet(key: string, value: string, { terminal, warn }: CommandContext): Result {
  const { shown, path, warnings } = await setOption(process.cwd(), key, value)
  warnings.forEach(warn)
  terminal.success(`${key} is ${shown} in ${path}`)
  return { data: { key, value: shown, path } }
}

export async function runConfigReset({ terminal }: CommandContext): Result {
  const backup = await resetConfig(process.cwd())
  terminal.success(
    backup === undefined
      ? 'The options are the defaults already.'
      : `The options are the defaults again. The earlier ones are in ${backup}.`,
  )
  return { data: await showConfig(process.cwd()) }
}
