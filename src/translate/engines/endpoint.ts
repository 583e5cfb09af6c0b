// Resolves an engine's URL, key and request fields from its options, its preset and the environment.
import { CuesmithError } from '../../errors.ts'
import { createFetch } from '../../net/fetch.ts'
import type { Failure } from './diagnose.ts'
import type { NoReply } from './http.ts'
import type { DeeplOptions, EngineOptions, Environment, ModelOptions } from './options.ts'
import { presetOf } from './presets.ts'

interface Credentials {
  baseUrl: string
  key: string | undefined
  /** The environment variable that holds the key. */
  keyName: string | undefined
}

/** How to reach a provider. */
export interface Account extends Credentials {
  fetch: typeof fetch
  timeoutMs: number
  /** This provider's own advice for some kinds of failure. */
  hints: Partial<Record<(Failure | NoReply)['kind'], string>>
}

/** How to reach a chat model. */
export interface Endpoint extends Account {
  model: string
  headers: Record<string, string>
  /** The `extraBody` that may stop the model from thinking. Undefined if `fields` asks for that already. */
  thinkingOff: string | undefined
  /** Sent with `model` and `messages`. A field that the provider rejects is dropped. */
  fields: Record<string, unknown>
}

/** What an engine needs to reach its provider. It never holds the key itself. */
export interface Access {
  /** The environment variable that holds the key, or should. Undefined if no key is sent. */
  keyName?: string
  isKeyRequired: boolean
  hasKey: boolean
  /** Undefined if the address is missing, or is not a URL. */
  origin?: string
}

type RemoteOptions = ModelOptions | DeeplOptions

/** Local models are slow, but Node's fetch never waits more than five minutes for a response. */
const DEFAULT_TIMEOUT_MS = { local: 290_000, hosted: 180_000, deepl: 60_000 }
const DEEPL_URLS = { free: 'https://api-free.deepl.com', paid: 'https://api.deepl.com' }

export const isFreeDeeplKey = (key: string | undefined): boolean => key?.endsWith(':fx') === true

function keyNameOf(options: RemoteOptions, env: Environment): string | undefined {
  if (options.apiKeyEnv !== undefined) return options.apiKeyEnv
  if (options.provider !== 'deepl') return presetOf(options.provider).apiKeyEnv
  // DeepL's own tools read the second name.
  return ['DEEPL_API_KEY', 'DEEPL_AUTH_KEY'].find((name) => env[name]?.trim()) ?? 'DEEPL_API_KEY'
}

function defaultBaseUrl(
  provider: RemoteOptions['provider'],
  key: string | undefined,
  env: Environment,
): string | undefined {
  if (provider === 'deepl') return isFreeDeeplKey(key) ? DEEPL_URLS.free : DEEPL_URLS.paid
  if (provider === 'openai' && env.OPENAI_BASE_URL) return env.OPENAI_BASE_URL
  if (provider !== 'azure') return presetOf(provider).baseUrl
  // People often paste the endpoint with `/openai/v1` already on it.
  const endpoint = env.AZURE_OPENAI_ENDPOINT?.replace(/(?:\/openai(?:\/v1)?)?\/*$/, '')
  return endpoint ? `${endpoint}/openai/v1` : undefined
}

/** The scheme is checked too, because "localhost:8080" parses as a URL with the scheme "localhost". */
const isHttpUrl = (url: string | undefined): url is string =>
  url !== undefined && /^https?:/i.test(url) && URL.canParse(url)

/** Reads what is configured, complete or not. */
function readCredentials(
  options: RemoteOptions,
  env: Environment,
): Partial<Credentials> & Pick<Access, 'isKeyRequired'> {
  const { provider } = options
  const keyName = keyNameOf(options, env)
  const key = (keyName === undefined ? undefined : env[keyName]?.trim()) || undefined
  const isLocal = provider !== 'deepl' && presetOf(provider).isLocal === true
  return {
    baseUrl: options.baseUrl ?? defaultBaseUrl(provider, key, env),
    key,
    keyName,
    isKeyRequired: keyName !== undefined && (options.apiKeyEnv !== undefined || !isLocal),
  }
}

/** Never throws. Returns undefined for an engine that calls no provider. */
export function describeAccess(engine: EngineOptions | undefined, env: Environment): Access | undefined {
  if (typeof engine !== 'object' || engine.provider === 'apertium' || engine.provider === 'local')
    return undefined
  const { baseUrl, key, keyName, isKeyRequired } = readCredentials(engine, env)
  const origin = isHttpUrl(baseUrl) ? new URL(baseUrl).origin : undefined
  return { keyName, isKeyRequired, hasKey: key !== undefined, origin }
}

/** Throws if the key or the address is missing or malformed. */
function findCredentials(options: RemoteOptions, env: Environment): Credentials {
  const { provider } = options
  const { baseUrl, key, keyName, isKeyRequired } = readCredentials(options, env)
  if (key === undefined && isKeyRequired) {
    throw new CuesmithError('E_AI_SERVICE', `${keyName} is not set, so ${provider} cannot translate.`, {
      hint: 'Set it in the environment or in .env.',
    })
  }
  if (key !== undefined && !/^[!-~]+$/.test(key)) {
    throw new CuesmithError('E_AI_SERVICE', `${keyName} holds spaces or characters that no key has.`, {
      hint: 'Copy the key again.',
    })
  }
  if (isHttpUrl(baseUrl)) return { baseUrl, key, keyName }
  throw new CuesmithError(
    'E_AI_SERVICE',
    `The address of ${provider} is ${baseUrl === undefined ? 'not known' : 'not an http or https URL'}.`,
    { hint: `Set engine.baseUrl or ${provider === 'azure' ? 'AZURE_OPENAI_ENDPOINT' : 'OPENAI_BASE_URL'}.` },
  )
}

export function findDeeplAccount(options: DeeplOptions, env: Environment): Account {
  return {
    ...findCredentials(options, env),
    fetch: createFetch(env),
    timeoutMs: DEFAULT_TIMEOUT_MS.deepl,
    hints: {
      credit:
        "Raise the key's limit of characters in your DeepL account, or wait for the next billing period.",
      denied: "That reason is DeepL's own. Check what the account's plan allows.",
      timeout: 'Try again later, or with a smaller batchSize.',
    },
  }
}

export function findEndpoint(options: ModelOptions, env: Environment): Endpoint {
  const preset = presetOf(options.provider)
  const { temperature, maxTokens, extraBody } = options
  const workspace = options.provider === 'anthropic' ? env.ANTHROPIC_WORKSPACE_ID?.trim() : undefined
  const fields: Endpoint['fields'] = {
    ...preset.fields,
    ...(temperature !== undefined && { temperature }),
    ...(maxTokens !== undefined && { [preset.limitField ?? 'max_tokens']: maxTokens }),
    ...extraBody,
  }
  const effortOff = fields.reasoning_effort === 'none' ? undefined : "{ reasoning_effort: 'none' }"
  return {
    ...findCredentials(options, env),
    fetch: createFetch(env),
    hints: {
      model: `Check the model ("${options.model}") and the base URL.`,
      unreachable:
        (options.baseUrl ?? preset.baseUrl) === preset.baseUrl ? preset.unreachableHint : undefined,
    },
    model: options.model,
    thinkingOff: preset.thinkingOff ?? effortOff,
    headers: workspace ? { 'anthropic-workspace-id': workspace } : {},
    timeoutMs: options.timeoutMs ?? DEFAULT_TIMEOUT_MS[preset.isLocal ? 'local' : 'hosted'],
    fields,
  }
}
