// Resolves a model's URL, key and request fields from its options, its preset and the environment.
import { CuesmithError } from '../../errors.ts'
import type { Address } from './http.ts'
import type { Environment, ModelOptions } from './options.ts'
import { presetOf } from './presets.ts'

export interface Endpoint extends Address {
  model: string
  /** The environment variable that holds the key. */
  keyName: string | undefined
  timeoutMs: number
  /** Sent with `model` and `messages`. A field that the provider rejects is dropped. */
  fields: Record<string, unknown>
}

/** Local models are slow, but Node's fetch never waits more than five minutes for a response. */
const DEFAULT_TIMEOUT_MS = { local: 290_000, hosted: 180_000 }

function baseUrlFromEnv(provider: ModelOptions['provider'], env: Environment): string | undefined {
  if (provider === 'openai') return env.OPENAI_BASE_URL
  if (provider !== 'azure') return undefined
  // People often paste the endpoint with `/openai/v1` already on it.
  const endpoint = env.AZURE_OPENAI_ENDPOINT?.replace(/(?:\/openai(?:\/v1)?)?\/*$/, '')
  return endpoint ? `${endpoint}/openai/v1` : undefined
}

function findBaseUrl({ provider, baseUrl }: ModelOptions, env: Environment): string {
  const url = baseUrl ?? (baseUrlFromEnv(provider, env) || presetOf(provider).baseUrl)
  // Check the scheme too: "localhost:8080" parses as a URL with the scheme "localhost".
  if (url !== undefined && /^https?:/i.test(url) && URL.canParse(url)) return url
  throw new CuesmithError(
    'E_AI_SERVICE',
    `The address of ${provider} is ${url === undefined ? 'not known' : 'not an http or https URL'}.`,
    {
      hint: `Set engine.baseUrl or ${provider === 'azure' ? 'AZURE_OPENAI_ENDPOINT' : 'OPENAI_BASE_URL'}.`,
    },
  )
}

export function findEndpoint(options: ModelOptions, env: Environment): Endpoint {
  const preset = presetOf(options.provider)
  const keyName = options.apiKeyEnv ?? preset.apiKeyEnv
  const key = (keyName === undefined ? undefined : env[keyName]?.trim()) || undefined
  if (key === undefined && keyName !== undefined && (options.apiKeyEnv !== undefined || !preset.isLocal)) {
    throw new CuesmithError(
      'E_AI_SERVICE',
      `${keyName} is not set, so ${options.provider} cannot translate.`,
      {
        hint: 'Set it in the environment or in .env.',
      },
    )
  }
  if (key !== undefined && !/^[!-~]+$/.test(key)) {
    throw new CuesmithError('E_AI_SERVICE', `${keyName} holds spaces or characters that no key has.`, {
      hint: 'Copy the key again.',
    })
  }
  const { temperature, maxTokens, extraBody } = options
  const workspace = options.provider === 'anthropic' ? env.ANTHROPIC_WORKSPACE_ID?.trim() : undefined
  return {
    baseUrl: findBaseUrl(options, env),
    model: options.model,
    key,
    keyName,
    headers: workspace ? { 'anthropic-workspace-id': workspace } : {},
    timeoutMs: options.timeoutMs ?? DEFAULT_TIMEOUT_MS[preset.isLocal ? 'local' : 'hosted'],
    fields: {
      ...preset.fields,
      ...(temperature !== undefined && { temperature }),
      ...(maxTokens !== undefined && { [preset.limitField ?? 'max_tokens']: maxTokens }),
      ...extraBody,
    },
  }
}
