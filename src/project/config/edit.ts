// Reading and changing the configuration from the command line.
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { createWarning, CuesmithError, type Warning } from '../../errors.ts'
import { exists, unlessMissing, writeAtomic } from '../../fs/files.ts'
import { presetOf } from '../../translate/engines/presets.ts'
import { findRoot } from './locate.ts'
import { openProject } from './project.ts'
import { envFilesOf, readConfigFile, readEnvironment } from './read-config.ts'
import { checkConfig, findProblems, OPTION_NAMES, resolveConfig } from './schema.ts'

const JSON_FILE = 'cuesmith.config.json'
const KEY = 'engine.apiKey'
const MASK = '****'
const LISTS = new Set(['include', 'locales', 'formats', 'doNotTranslate', 'removeWords'])
const NUMBERS_AND_SWITCHES =
  /^(?:fps|concurrency|sync|batchSize|requestsPerMinute|tokenBudget|passes\..*|engine\.(?:temperature|\w+Tokens|timeoutMs))$/
const KEYS = [
  ...OPTION_NAMES,
  ...[
    'provider',
    'model',
    'baseUrl',
    'apiKeyEnv',
    'apiKey',
    'temperature',
    'maxTokens',
    'contextTokens',
    'timeoutMs',
  ].map((name) => `engine.${name}`),
  ...['scan', 'speakers', 'review'].map((name) => `passes.${name}`),
  'sync.mediaDir',
]
/** subx-cli's names for the options that we have too. */
const ALIASES = new Map([
  ['ai.provider', 'engine.provider'],
  ['ai.model', 'engine.model'],
  ['ai.base_url', 'engine.baseUrl'],
  ['ai.api_key', KEY],
  ['ai.temperature', 'engine.temperature'],
  ['ai.max_tokens', 'engine.maxTokens'],
  ['translation.batch_size', 'batchSize'],
  ['formats.default_output', 'formats'],
  ['formats.default_encoding', 'encoding'],
  ['translation.default_target_language', 'locales'],
  ['general.max_concurrent_jobs', 'concurrency'],
])

type Options = Record<string, unknown>

const isOptions = (value: unknown): value is Options =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

export function toOptionPath(key: string): string[] {
  const name = ALIASES.get(key) ?? key
  if (KEYS.includes(name)) return name.split('.')
  throw new CuesmithError('E_CONFIG', `There is no option "${key}".`, {
    hint: `The options are ${KEYS.join(', ')}.`,
  })
}

function keyVariable(engine: unknown): string | undefined {
  if (
    !isOptions(engine) ||
    findProblems({ engine }).some(({ field }) => field === 'engine.provider') ||
    engine.provider === 'apertium'
  )
    return undefined
  return typeof engine.apiKeyEnv === 'string'
    ? engine.apiKeyEnv
    : presetOf(engine.provider as Parameters<typeof presetOf>[0]).apiKeyEnv
}

/** A URL may carry a password, or a key in its query. */
const maskUrl = (url: string): string =>
  url.replace(/(?<=\/\/)[^/]*@/, `${MASK}@`).replace(/\?.*/, `?${MASK}`)

/** The options with their defaults. A JSON file is shown even while it is incomplete, since `set` builds it up. */
export async function showConfig(cwd: string): Promise<{ config: Options; path: string | undefined }> {
  const { root, configFile } = findRoot(cwd)
  const raw = configFile === JSON_FILE ? await readConfigFile(root, configFile, {}) : undefined
  const isIncomplete = isOptions(raw) && findProblems(raw).some(({ field }) => field.startsWith('engine'))
  const { config, env } = isIncomplete
    ? {
        config: resolveConfig(checkConfig({ ...raw, engine: undefined }, JSON_FILE)),
        env: await readEnvironment(envFilesOf(root)),
      }
    : await openProject({ cwd })
  let engine: unknown = isIncomplete ? raw.engine : config.engine
  if (typeof engine === 'function') engine = 'a function'
  else if (isOptions(engine)) {
    // Only known fields are shown: in an incomplete file, another may be a key.
    const { provider, model, baseUrl, apiKeyEnv, temperature, maxTokens, contextTokens, timeoutMs } = engine
    const variable = keyVariable(engine)
    engine = {
      provider,
      model,
      baseUrl: typeof baseUrl === 'string' ? maskUrl(baseUrl) : undefined,
      apiKeyEnv,
      temperature,
      maxTokens,
      contextTokens,
      timeoutMs,
      apiKey: variable && env[variable] ? MASK : undefined,
    }
  }
  return { config: { ...config, engine }, path: configFile && join(root, configFile) }
}

async function openJsonFile(cwd: string): Promise<{ root: string; text: string | undefined }> {
  const { root, configFile = JSON_FILE } = findRoot(cwd)
  if (configFile !== JSON_FILE) {
    throw new CuesmithError('E_CONFIG', 'The configuration is code, which this command does not rewrite.', {
      file: configFile,
      hint: 'Change it in your editor.',
    })
  }
  return { root, text: await unlessMissing(readFile(join(root, JSON_FILE), 'utf8')) }
}

interface Change {
  shown: string
  path: string
  warnings: Warning[]
}

/** A key never goes into the configuration, which is committed. */
async function setKey(cwd: string, key: string): Promise<Change> {
  const { root } = findRoot(cwd)
  const { engine = { provider: 'openai' } } = (await showConfig(cwd)).config
  const variable = keyVariable(
    isOptions(engine) ? { provider: engine.provider ?? 'openai', apiKeyEnv: engine.apiKeyEnv } : engine,
  )
  if (variable === undefined)
    throw new CuesmithError('E_CONFIG', 'This engine takes no key.', {
      hint: 'To give it one, set engine.apiKeyEnv first.',
    })
  if (!/^[!$-&(-_a-~]+$/.test(key))
    throw new CuesmithError('E_CONFIG', 'The key holds spaces or characters that no key has.', {
      hint: 'Copy it again.',
    })
  const path = join(root, '.env')
  const lines = ((await unlessMissing(readFile(path, 'utf8'))) ?? '')
    .split(/(?<=\n)/)
    .filter((line) => line && !new RegExp(`^\\s*(?:export )?${variable}\\s*=`).test(line))
  await writeAtomic(path, `${lines.join('').replace(/[^\n]$/, '$&\n')}${variable}=${key}\n`, {
    durable: true,
    mode: 0o600,
  })
  const isIgnored = /^\/?\*?\.env\*?\s*$/m.test(
    (await unlessMissing(readFile(join(root, '.gitignore'), 'utf8'))) ?? '',
  )
  return {
    shown: MASK,
    path,
    warnings: isIgnored
      ? []
      : [createWarning('W_API_KEY_FILE', 'Make sure that git ignores this file.', { file: '.env' })],
  }
}

function parseValue(name: string, value: string): unknown {
  if (NUMBERS_AND_SWITCHES.test(name) || /^\s*[[{]/.test(value)) {
    try {
      return JSON.parse(value)
    } catch {
      // A glob may start with a bracket. If it is no glob either, the check says what was expected.
    }
  }
  return LISTS.has(name)
    ? value
        .split(/,(?![^{]*\})/)
        .map((item) => item.trim())
        .filter(Boolean)
    : value
}

export async function setOption(cwd: string, key: string, value: string): Promise<Change> {
  const [name = '', inner] = toOptionPath(key)
  const field = inner === undefined ? name : `${name}.${inner}`
  if (field === KEY) return setKey(cwd, value)
  const { root, text } = await openJsonFile(cwd)
  const stored = text === undefined ? {} : await readConfigFile(root, JSON_FILE, {})
  const options: Options = isOptions(stored) ? stored : {}
  const [parsed, before] = [parseValue(field, value), options[name]]
  if (inner === undefined) options[name] = parsed
  else if (name !== 'engine') options[name] = { ...(isOptions(before) && before), [inner]: parsed }
  else {
    const engine = { provider: 'openai', ...(isOptions(before) && before), [inner]: parsed }
    options.engine = engine.provider === 'apertium' && inner === 'provider' ? { provider: value } : engine
  }
  const problems = findProblems(options)
  const own = problems.find(
    (problem) =>
      problem.field === field ||
      problem.field.startsWith(`${field}[`) ||
      problem.field.startsWith(`${field}.`) ||
      problem.field === name,
  )
  if (own)
    throw new CuesmithError('E_CONFIG', `${own.field}: ${own.message}.`, { hint: 'Nothing was changed.' })
  const path = join(root, JSON_FILE)
  await writeAtomic(
    path,
    `${JSON.stringify(options, undefined, /^([ \t]+)"/m.exec(text ?? '')?.[1] ?? 2)}\n`,
    { durable: true },
  )
  const warnings = problems.map((problem) =>
    createWarning('W_CONFIG', `Still to set or correct: ${problem.field} (${problem.message}).`, {
      file: JSON_FILE,
    }),
  )
  return { shown: field === 'engine.baseUrl' ? maskUrl(value) : value, path, warnings }
}

/** Gives the name of the copy that it keeps, if there was anything to reset. */
export async function resetConfig(cwd: string): Promise<string | undefined> {
  const { root, text } = await openJsonFile(cwd)
  if (text === undefined || text.trim() === '{}') return undefined
  let backup = `${JSON_FILE}.bak`
  for (let number = 2; await exists(join(root, backup)); number++) backup = `${JSON_FILE}.${number}.bak`
  await writeAtomic(join(root, backup), text, { durable: true, exclusive: true })
  await writeAtomic(join(root, JSON_FILE), '{}\n')
  return backup
}
