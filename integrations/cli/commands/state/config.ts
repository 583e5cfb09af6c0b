import { resetConfig, setOption, showConfig, toOptionPath } from '../../../../src/project/config/edit.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { formatTable } from '../../table.ts'

type Result = Promise<CommandResult<'config'>>

const show = (value: unknown): string => (typeof value === 'string' ? value : (JSON.stringify(value) ?? ''))

function flatten(value: unknown, key: string): string[][] {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    return value === undefined ? [] : [[key, show(value)]]
  return Object.entries(value).flatMap(([name, inner]) => flatten(inner, key ? `${key}.${name}` : name))
}

export async function runConfigList({ terminal }: CommandContext): Result {
  const data = await showConfig(process.cwd())
  terminal.answer(formatTable(['Option', 'Value'], flatten(data.config, '')))
  return { data }
}

export async function runConfigGet(key: string, { terminal }: CommandContext): Result {
  const { config, path } = await showConfig(process.cwd())
  const value = toOptionPath(key).reduce<unknown>(
    (outer, name) => (typeof outer === 'object' && outer !== null ? Reflect.get(outer, name) : undefined),
    config,
  )
  terminal.answer(show(value))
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
