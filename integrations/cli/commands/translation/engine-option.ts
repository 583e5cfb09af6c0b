// Turns the engine flags into the `engine` option.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { CuesmithError } from '../../../../src/errors.ts'
import type { Config } from '../../../../src/index.ts'
import { takesField, toLocalModel } from '../../../../src/operations/translate/index.ts'

export interface EngineFlags {
  provider?: string
  model?: string
  baseUrl?: string
  apiKeyEnv?: string
  temperature?: number
  timeout?: number
  prompt?: string
  formality?: string
}

const HINTS: Record<string, string> = {
  formality: 'It is for --provider deepl. A chat model takes --tone.',
  prompt: 'It is for a chat model that only translates, such as --provider ollama --model NAME.',
}

export const withoutUndefined = (fields: object): object =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined))

/** `engine.baseUrl` becomes `--base-url`, and `glossary[0]` becomes `--glossary`. */
export function toFlagName(field: string): string {
  const option = field.replace(/^engine\.|[.[].*|Ms$/g, '')
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`
}

function chooseProvider(flags: EngineFlags, configured: string | undefined): string | undefined {
  const { provider, baseUrl, model } = flags
  if (provider !== undefined) return provider
  if (baseUrl !== undefined) return 'openai-compatible'
  if (model === undefined || (configured !== undefined && takesField(configured, 'model'))) return configured
  return existsSync(join(model, 'config.json')) ? 'local' : 'openai'
}

function rejectUnusedFlags(provider: string | undefined, fields: object): void {
  // With Apertium or no engine, the general flags are passed over, so that a script can always give them.
  const isLenient = provider === undefined || provider === 'apertium'
  const unused = Object.keys(fields).find(
    (field) => (!isLenient || field in HINTS) && (provider === undefined || !takesField(provider, field)),
  )
  if (unused === undefined) return
  const problem = provider === undefined ? 'needs a provider' : `does not apply to ${provider}`
  throw new CuesmithError('E_CONFIG', `${toFlagName(unused)} ${problem}.`, {
    hint: HINTS[unused] ?? 'Leave it out, or name another engine with --provider.',
  })
}

/** Returns undefined to leave the configured engine as it is. */
export function toEngineOption(flags: EngineFlags, engine: Config['engine']): unknown {
  const { baseUrl, apiKeyEnv, temperature, timeout, prompt, formality } = flags
  const configured = typeof engine === 'object' ? engine : undefined
  const provider = chooseProvider(flags, configured?.provider)
  const model = provider === 'local' && flags.model ? toLocalModel(flags.model, process.cwd()) : flags.model
  const timeoutMs = timeout && 1000 * timeout
  const fields = withoutUndefined({ model, baseUrl, apiKeyEnv, temperature, timeoutMs, prompt, formality })
  rejectUnusedFlags(provider, fields)
  if (provider === undefined) return undefined
  if (provider === 'apertium') return { provider }
  // For another server, the configured options are dropped, so that the configured key is not sent there.
  const isSameServer =
    provider === configured?.provider &&
    (baseUrl === undefined || ('baseUrl' in configured && baseUrl === configured.baseUrl))
  return { ...(isSameServer && configured), provider, ...fields }
}
