import { CuesmithError } from '../../errors.ts'
import type { Engine } from '../engine.ts'
import { createMessages } from '../prompt.ts'
import { readLines } from '../wire.ts'
import type { Chat, Endpoint } from './chat.ts'
import type { Environment, ModelOptions } from './index.ts'
import { presetOf } from './presets.ts'

function findBaseUrl({ provider, baseUrl }: ModelOptions, env: Environment): string {
  const azure = env.AZURE_OPENAI_ENDPOINT?.replace(/\/+$/, '')
  const fromEnv =
    provider === 'openai'
      ? env.OPENAI_BASE_URL
      : provider === 'azure' && azure
        ? `${azure}/openai/v1`
        : undefined
  const url = baseUrl ?? (fromEnv || presetOf(provider).baseUrl)
  if (url !== undefined && URL.canParse(url)) return url
  throw new CuesmithError(
    'E_AI_SERVICE',
    `The address of ${provider} is ${url === undefined ? 'not known' : 'not a URL'}.`,
    {
      hint: `Set engine.baseUrl${provider === 'azure' ? ' or AZURE_OPENAI_ENDPOINT' : ''}.`,
    },
  )
}

function findEndpoint(options: ModelOptions, env: Environment): Endpoint {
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
  // Node's fetch gives up after five minutes without a response, whatever we ask for.
  return {
    baseUrl: findBaseUrl(options, env),
    model: options.model,
    key,
    keyName,
    timeoutMs: preset.isLocal ? 290_000 : 120_000,
  }
}

export function createModelEngine(options: ModelOptions, env: Environment): Engine {
  const { isLocal } = presetOf(options.provider)
  let chat: Promise<Chat> | undefined
  return {
    name: `${options.provider}/${options.model}`,
    isDraft: false,
    // Local servers default to a context of 4,000 tokens, and cut what is longer without a word.
    batchUnits: isLocal ? 20 : 50,
    batchCharacters: isLocal ? 1200 : 5000,
    async translate(batch, signal) {
      chat ??= import('./chat.ts').then(({ createChat }) => createChat(findEndpoint(options, env)))
      const { content, problem, usage } = await (await chat)(createMessages(batch), signal)
      return { ...(content === undefined ? { problem } : readLines(content, batch.units.length)), usage }
    },
  }
}
