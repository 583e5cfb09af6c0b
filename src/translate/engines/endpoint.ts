// Where a model is and what it is sent, from its options, its preset and the environment.
import { CuesmithError } from '../../errors.ts'
import type { Address } from './http.ts'
import type { Environment, ModelOptions } from './options.ts'
import { presetOf } from './presets.ts'

export interface Endpoint extends Address {
  model: string
  /** The variable that the key comes from. */
  keyName: string | undefined
  timeoutMs: number
  /** Sent beside `model` and `messages`, as long as the provider takes them. */
  fields: Record<string, unknown>
}

function findBaseUrl({ provider, baseUrl }: ModelOptions, env: Environment): string {
  // The endpoint is often pasted with the path that a client is to be given.
  const azure = env.AZURE_OPENAI_ENDPOINT?.replace(/(?:\/openai(?:\/v1)?)?\/*$/, '')
  const fromEnv =
    provider === 'openai'
      ? env.OPENAI_BASE_URL
      : provider === 'azure' && azure
        ? `${azure}/openai/v1`
        : undefined
  const url = baseUrl ?? (fromEnv || presetOf(provider).baseUrl)
  // "localhost:8080" is a URL too, of the scheme "localhost".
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
    // Node's fetch gives up after five minutes without a response, whatever we ask for.
    timeoutMs: options.timeoutMs ?? (preset.isLocal ? 290_000 : 180_000),
    fields: {
      ...preset.fields,
      ...(temperature !== undefined && { temperature }),
      ...(maxTokens !== undefined && { [preset.limitField ?? 'max_tokens']: maxTokens }),
      ...extraBody,
    },
  }
}
