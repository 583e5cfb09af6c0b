// Turns the engine and guidance flags into options that override the configuration file.
import { resolve } from 'node:path'
import { CuesmithError } from '../../../../src/errors.ts'
import type { Config } from '../../../../src/index.ts'
import { checkConfig, findProblems } from '../../../../src/operations/translate/index.ts'
import { type EngineFlags, toEngineOption, toFlagName, withoutUndefined } from './engine-option.ts'

export interface TranslationFlags extends EngineFlags {
  targetLanguage?: string[]
  unit?: string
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

/** The flag is a preset's name, or limits such as `lineLength=37,charactersPerSecond=15`. */
function toReadabilityOption(flag: string | undefined): unknown {
  if (!flag?.includes('=')) return flag
  return Object.fromEntries(
    flag.split(',').map((limit) => [limit.replace(/=.*/, '').trim(), Number(limit.replace(/.*=/, ''))]),
  )
}

/** Returns undefined if there is nothing to append, which leaves the configured value as it is. */
function append(configured: string | string[] = [], added: string[] | undefined): string[] | undefined {
  return added && [configured, added].flat()
}

/** Guidance lists are appended to the configuration file's. Other flags replace its values. */
export function withFlags(flags: TranslationFlags): (file: Config) => Config {
  return (file) => {
    // Commander sets `scan` to true unless --no-scan is given, and that default must not override the file.
    const scan = flags.scan === false ? false : undefined
    const options = {
      locales: flags.targetLanguage,
      engine: toEngineOption(flags, file.engine),
      unit: flags.unit,
      concurrency: flags.concurrency,
      requestsPerMinute: flags.requestsPerMinute,
      tokenBudget: flags.tokenBudget,
      batchSize: flags.batchSize,
      glossary: append(
        file.glossary,
        flags.glossary?.map((path) => resolve(path)),
      ),
      doNotTranslate: append(file.doNotTranslate, flags.doNotTranslate),
      styleGuide: flags.styleGuide && resolve(flags.styleGuide),
      context: flags.context || undefined,
      tone: flags.tone || undefined,
      readability: toReadabilityOption(flags.readability),
      passes: {
        ...file.passes,
        ...withoutUndefined({ scan, speakers: flags.speakers, review: flags.review }),
      },
      removeWords: append(file.removeWords, flags.removeWord),
      replaceWords: flags.replaceWord && { ...file.replaceWords, ...Object.fromEntries(flags.replaceWord) },
      credit: flags.credit || undefined,
    }
    const [problem] = findProblems(options)
    if (problem) throw new CuesmithError('E_CONFIG', `${toFlagName(problem.field)}: ${problem.message}.`)
    return checkConfig(options, 'flags')
  }
}
