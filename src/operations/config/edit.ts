// Shows, sets and resets options in cuesmith.config.json, for `cuesmith config`.
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { createWarning, CuesmithError, type Warning } from '../../errors.ts'
import { exists, unlessMissing, writeAtomic } from '../../fs/files.ts'
import { findRoot } from '../../project/config/locate.ts'
import { openProject } from '../../project/config/project.ts'
import { envFilesOf, readConfigFile, readEnvironment } from '../../project/config/read-config.ts'
import { checkConfig, findProblems, OPTION_NAMES, resolveConfig } from '../../project/config/schema.ts'
import { describeAccess } from '../../translate/engines/endpoint.ts'
import type { EngineOptions, Environment } from '../../translate/engines/options.ts'
import { takesField, toLocalModel } from './engine-fields.ts'

const JSON_FILE = 'cuesmith.config.json'
const API_KEY_OPTION = 'engine.apiKey'
const MASK = '****'
/** Options whose value may be given as a comma-separated list. */
const LIST_OPTIONS = new Set([
  'include',
  'locales',
  'formats',
  'bilingual',
  'transcripts',
  'doNotTranslate',
  'removeWords',
])
/** Options whose value is parsed as JSON: numbers and booleans. */
const JSON_OPTIONS =
  /^(?:fps|concurrency|sync|bilingual|batchSize|requestsPerMinute|tokenBudget|passes\..*|engine\.(?:temperature|\w+Tokens|timeoutMs))$/
export const SETTABLE_OPTIONS = [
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
    'prompt',
    'formality',
  ].map((name) => `engine.${name}`),
  ...['scan', 'speakers', 'review'].map((name) => `passes.${name}`),
  'sync.mediaDir',
]
/** The names that subx-cli, another subtitle tool, has for the same options. */
const ALIASES = new Map([
  ['ai.provider', 'engine.provider'],
  ['ai.model', 'engine.model'],
  ['ai.base_url', 'engine.baseUrl'],
  ['ai.api_key', API_KEY_OPTION],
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
  if (SETTABLE_OPTIONS.includes(name)) return name.split('.')
  throw new CuesmithError('E_CONFIG', `There is no option "${key}".`, {
    hint: `The options are ${SETTABLE_OPTIONS.join(', ')}.`,
  })
}

/** The environment variable that holds an engine's API key. Returns undefined if the engine has none. */
function keyVariable(engine: unknown, env: Environment): string | undefined {
  if (!isOptions(engine) || findProblems({ engine }).some(({ field }) => field === 'engine.provider'))
    return undefined
  // The engine may be incomplete, and only these two fields bear on the key.
  const { provider, apiKeyEnv } = engine
  const options = { provider, apiKeyEnv: typeof apiKeyEnv === 'string' ? apiKeyEnv : undefined }
  return describeAccess(options as EngineOptions, env)?.keyName
}

/** A URL may carry a password, or a key in its query. */
const maskUrl = (url: string): string =>
  url.replace(/(?<=\/\/)[^/]*@/, `${MASK}@`).replace(/\?.*/, `?${MASK}`)

/** The engine as it is safe to print. Only known fields are kept, since an unknown one may hold a key. */
function maskEngine(engine: unknown, env: Environment): unknown {
  if (typeof engine === 'function') return 'a function'
  if (!isOptions(engine)) return engine
  const {
    provider,
    model,
    baseUrl,
    apiKeyEnv,
    temperature,
    maxTokens,
    contextTokens,
    timeoutMs,
    prompt,
    formality,
  } = engine
  const variable = keyVariable(engine, env)
  return {
    provider,
    model,
    baseUrl: typeof baseUrl === 'string' ? maskUrl(baseUrl) : undefined,
    apiKeyEnv,
    temperature,
    maxTokens,
    contextTokens,
    timeoutMs,
    prompt,
    formality,
    apiKey: variable && env[variable] ? MASK : undefined,
  }
}

/**
 * Returns the options with their defaults. An incomplete engine in a JSON file is shown too, because
 * `config set` builds one up field by field.
 */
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
  const engine = maskEngine(isIncomplete ? raw.engine : config.engine, env)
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

/** Writes the API key to `.env`, and never to the config file, which is committed. */
async function setApiKey(cwd: string, key: string): Promise<Change> {
  const { root } = findRoot(cwd)
  const { engine = { provider: 'openai' } } = (await showConfig(cwd)).config
  const variable = keyVariable(
    isOptions(engine) ? { provider: engine.provider ?? 'openai', apiKeyEnv: engine.apiKeyEnv } : engine,
    await readEnvironment(envFilesOf(root)),
  )
  if (variable === undefined)
    throw new CuesmithError('E_CONFIG', 'This engine takes no key.', {
      hint:
        isOptions(engine) && takesField(engine.provider, 'apiKeyEnv')
          ? 'To give it one, set engine.apiKeyEnv first.'
          : 'Set engine.provider first.',
    })
  // Printable ASCII, without the quotes and `#` that are special in a `.env` file.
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
  if (JSON_OPTIONS.test(name) || /^\s*[[{]/.test(value)) {
    try {
      return JSON.parse(value)
    } catch {
      // Not JSON. It may be a glob that starts with a bracket, and otherwise validation reports it.
    }
  }
  return LIST_OPTIONS.has(name)
    ? value
        .split(/,(?![^{]*\})/)
        .map((item) => item.trim())
        .filter(Boolean)
    : value
}

/** Keeps the fields that mean the same to the new provider. */
function switchProvider(engine: Options, provider: unknown): Options {
  // `openai-compatible` names no other provider: the key goes on to the same address.
  const isSameServer =
    provider === 'openai-compatible' && engine.baseUrl !== undefined && engine.provider !== 'deepl'
  function isKept(field: string): boolean {
    if (field === 'provider' || !takesField(provider, field)) return false
    if (field === 'baseUrl' || field === 'apiKeyEnv') return isSameServer
    return field !== 'model' || (provider !== 'local' && engine.provider !== 'local')
  }
  return { provider, ...Object.fromEntries(Object.entries(engine).filter(([field]) => isKept(field))) }
}

/** Returns the engine with one field set. A new engine is OpenAI's, unless only DeepL takes the field. */
function withEngineField(engine: Options, field: string, value: unknown, cwd: string): Options {
  const { provider = field === 'formality' ? 'deepl' : 'openai' } = engine
  if (field === 'provider')
    return value === provider ? { provider, ...engine } : switchProvider(engine, value)
  if (!takesField(provider, field))
    throw new CuesmithError('E_CONFIG', `engine.${field} does not apply to ${String(provider)}.`, {
      hint: 'Nothing was changed. Set engine.provider first.',
    })
  const isLocalModel = provider === 'local' && typeof value === 'string'
  return { provider, ...engine, [field]: isLocalModel ? toLocalModel(value, cwd) : value }
}

export async function setOption(cwd: string, key: string, value: string): Promise<Change> {
  const [name = '', inner] = toOptionPath(key)
  const field = inner === undefined ? name : `${name}.${inner}`
  if (field === API_KEY_OPTION) return setApiKey(cwd, value)
  const { root, text } = await openJsonFile(cwd)
  const stored = text === undefined ? {} : await readConfigFile(root, JSON_FILE, {})
  const options: Options = isOptions(stored) ? stored : {}
  const parsed = parseValue(field, value)
  const before = isOptions(options[name]) ? options[name] : {}
  const isEngineField = name === 'engine' && inner !== undefined
  if (isEngineField) options[name] = withEngineField(before, inner, parsed, cwd)
  else options[name] = inner === undefined ? parsed : { ...before, [inner]: parsed }
  const problems = findProblems(options)
  const ownProblem = problems.find(
    (problem) =>
      problem.field === field ||
      problem.field.startsWith(`${field}[`) ||
      problem.field.startsWith(`${field}.`) ||
      problem.field === name,
  )
  if (ownProblem)
    throw new CuesmithError('E_CONFIG', `${ownProblem.field}: ${ownProblem.message}.`, {
      hint: 'Nothing was changed.',
    })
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
  const { engine } = options
  const dropped =
    isEngineField && isOptions(engine) ? Object.keys(before).filter((each) => !(each in engine)) : []
  if (dropped.length > 0) {
    const message = `Removed what was set for ${String(before.provider)}: ${dropped.map((each) => `engine.${each}`).join(', ')}.`
    warnings.unshift(createWarning('W_CONFIG', message, { file: JSON_FILE }))
  }
  return { shown: field === 'engine.baseUrl' ? maskUrl(value) : value, path, warnings }
}

/** Empties the config file. Returns the name of the backup, or undefined if there was nothing to reset. */
export async function resetConfig(cwd: string): Promise<string | undefined> {
  const { root, text } = await openJsonFile(cwd)
  if (text === undefined || text.trim() === '{}') return undefined
  let backup = `${JSON_FILE}.bak`
  for (let number = 2; await exists(join(root, backup)); number++) backup = `${JSON_FILE}.${number}.bak`
  await writeAtomic(join(root, backup), text, { durable: true, exclusive: true })
  await writeAtomic(join(root, JSON_FILE), '{}\n')
  return backup
}
