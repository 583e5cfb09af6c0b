// Turns the flags of the commands that translate into options on top of the configuration file's.
import { resolve } from 'node:path'
import { CuesmithError } from '../../../../src/errors.ts'
import type { Config } from '../../../../src/project/config/define.ts'
import { checkConfig, findProblems } from '../../../../src/project/config/schema.ts'

export interface TranslationFlags {
  targetLanguage?: string[]
  provider?: string
  model?: string
  baseUrl?: string
  apiKeyEnv?: string
  temperature?: number
  timeout?: number
  concurrency?: number
  requestsPerMinute?: number
  tokenBudget?: number
  batchSize?: number
  glossary?: string[]
  doNotTranslate?: string[]
  styleGuide?: string
  context?: string
  tone?: string
  readability?: string
  scan?: boolean
  speakers?: boolean
  review?: boolean
  removeWord?: string[]
  replaceWord?: [string, string][]
  credit?: string
}

const defined = (fields: object): object =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined))

function engineOf(flags: TranslationFlags, configured: Config['engine']): unknown {
  const { model, baseUrl, apiKeyEnv, temperature, timeout } = flags
  const own = typeof configured === 'object' ? configured : undefined
  const isModelAsked = model !== undefined && (!own || own.provider === 'apertium')
  const provider =
    flags.provider ??
    (baseUrl === undefined ? (isModelAsked ? 'openai' : own?.provider) : 'openai-compatible')
  if (provider === undefined) return undefined
  if (provider === 'apertium') return { provider }
  // The configured key belongs to the configured server.
  const isSameServer =
    provider === own?.provider && (baseUrl === undefined || ('baseUrl' in own && baseUrl === own.baseUrl))
  return {
    ...(isSameServer && own),
    ...defined({ provider, model, baseUrl, apiKeyEnv, temperature, timeoutMs: timeout && 1000 * timeout }),
  }
}

function readabilityOf(flag: string | undefined): unknown {
  if (!flag?.includes('=')) return flag
  return Object.fromEntries(
    flag.split(',').map((limit) => [limit.replace(/=.*/, '').trim(), Number(limit.replace(/.*=/, ''))]),
  )
}

/** Lists add to the file's, and the rest replaces it. */
export function withFlags(flags: TranslationFlags): (file: Config) => Config {
  const added = (own: string | string[] = [], more: string[] | undefined): string[] | undefined =>
    more && [own, more].flat()
  return (file) => {
    const options = {
      locales: flags.targetLanguage,
      engine: engineOf(flags, file.engine),
      concurrency: flags.concurrency,
      requestsPerMinute: flags.requestsPerMinute,
      tokenBudget: flags.tokenBudget,
      batchSize: flags.batchSize,
      glossary: added(
        file.glossary,
        flags.glossary?.map((path) => resolve(path)),
      ),
      doNotTranslate: added(file.doNotTranslate, flags.doNotTranslate),
      styleGuide: flags.styleGuide && resolve(flags.styleGuide),
      context: flags.context || undefined,
      tone: flags.tone || undefined,
      readability: readabilityOf(flags.readability),
      passes: {
        ...file.passes,
        ...defined({ scan: flags.scan && undefined, speakers: flags.speakers, review: flags.review }),
      },
      removeWords: added(file.removeWords, flags.removeWord),
      replaceWords: flags.replaceWord && { ...file.replaceWords, ...Object.fromEntries(flags.replaceWord) },
      credit: flags.credit || undefined,
    }
    const [problem] = findProblems(options)
    if (!problem) return checkConfig(options, 'flags')
    const flag = problem.field
      .replace(/^engine\.|[.[].*/g, '')
      .replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)
    throw new CuesmithError('E_CONFIG', `--${flag}: ${problem.message}.`)
  }
}
