// Validates options, and fills in their defaults.
import { z } from 'zod'
import { CuesmithError } from '../../errors.ts'
import { OUTPUT_FORMATS } from '../../subtitles/format-names.ts'
import { READABILITY_PRESETS } from '../../subtitles/readability.ts'
import { TRACK_KINDS } from '../../subtitles/track-kinds.ts'
import { canonicalTag } from '../../text/language.ts'
import type { TranslateFunction } from '../../translate/engine.ts'
import { isChatModel } from '../../translate/engines/options.ts'
import { PRESET_NAMES, presetOf } from '../../translate/engines/presets.ts'
import { findPatternProblem } from './catalog-rules.ts'
import type { Config } from './define.ts'
import { findRuleProblem } from './subtitle-rules.ts'

const locale = z.string().transform((tag, context) => {
  const canonical = canonicalTag(tag)
  if (canonical === undefined) context.addIssue(`"${tag}" is not a language tag such as "fr" or "pt-BR"`)
  return canonical ?? tag
})
const baseUrl = z.url({ protocol: /^https?$/, error: 'expected an http or https URL' })
const model = z.string({ error: "expected the model's name" }).min(1)
// The message must not repeat the value, which is a key if someone misread the option.
const apiKeyEnv = z
  .string()
  .regex(/^[A-Za-z_]\w{0,60}$/, 'expected the name of an environment variable, not the key')
  .optional()
const modelFields = {
  model,
  apiKeyEnv,
  prompt: z.string().includes('{text}', { error: 'expected a message with {text} in it' }).optional(),
  temperature: z.number().min(0).max(2).optional(),
  maxTokens: z.int().min(100).optional(),
  contextTokens: z.int().min(1000).optional(),
  timeoutMs: z
    .number()
    .min(1)
    .max(2 ** 31 - 1)
    .optional(),
  extraBody: z
    .record(z.string(), z.json())
    .refine(
      (fields) => !['model', 'messages', 'stream'].some((name) => name in fields),
      'model, messages and stream cannot be set',
    )
    .optional(),
}
const engineObject = z.discriminatedUnion(
  'provider',
  [
    z.strictObject({ provider: z.enum(PRESET_NAMES), baseUrl: baseUrl.optional(), ...modelFields }),
    z.strictObject({ provider: z.literal('openai-compatible'), baseUrl, ...modelFields }),
    z.strictObject({ provider: z.literal('apertium') }),
    z.strictObject({ provider: z.literal('local'), model: model.optional() }),
    z.strictObject({
      provider: z.literal('deepl'),
      baseUrl: baseUrl.optional(),
      apiKeyEnv,
      formality: z.enum(['formal', 'informal']).optional(),
    }),
  ],
  `expected one of ${PRESET_NAMES.join(', ')}, openai-compatible, local, deepl or apertium`,
)

/**
 * Accepts a value that passes `isOther`, and validates any other with `object`. A zod union would report only
 * that neither matched, and not which field is wrong.
 */
function objectOr<Other, T>(isOther: (value: unknown) => value is Other, object: z.ZodType<T>) {
  return z.unknown().transform((value, context): Other | T => {
    if (isOther(value)) return value
    const result = object.safeParse(value)
    for (const { path, message } of result.error?.issues ?? [])
      context.addIssue({ code: 'custom', path, message })
    return result.data ?? z.NEVER
  })
}

const engine = objectOr((value): value is TranslateFunction => typeof value === 'function', engineObject)
const sourceSync = z
  .strictObject({
    media: z.string().min(1),
    audioTrack: z.int().min(0),
    offsetMs: z.number(),
    rate: z.number().min(0.1).max(10),
  })
  .partial()
const sources = z.record(
  z.string(),
  objectOr((value) => value === false, sourceSync),
)
const syncOption = objectOr(
  (value) => typeof value === 'boolean',
  z
    .strictObject({ mediaDir: z.string().min(1), sources }, 'expected true, false or { mediaDir, sources }')
    .partial(),
)

const nonEmptyText = z.string().trim().min(1)
const isText = (value: unknown): value is string => typeof value === 'string' && value.trim() !== ''
const perLocale = objectOr(
  isText,
  z.record(z.union([z.literal('*'), locale]), nonEmptyText, 'expected text, or texts by language tag'),
)
const replaceWords = z
  .record(
    nonEmptyText,
    z.union(
      [z.string(), z.record(nonEmptyText, z.string())],
      'expected text, or replacements for one language',
    ),
  )
  .transform((rules, context) => {
    const keyOf = (key: string): string => {
      if (typeof rules[key] === 'string') return key
      if (canonicalTag(key) === undefined) context.addIssue(`"${key}" is not a language tag`)
      return canonicalTag(key) ?? key
    }
    return Object.fromEntries(Object.entries(rules).map(([key, value]) => [keyOf(key), value]))
  })
const positive = z.number().positive()
const readability = objectOr(
  (value): value is (typeof READABILITY_PRESETS)[number] =>
    READABILITY_PRESETS.some((name) => name === value),
  z
    .strictObject(
      {
        lineLength: z.number().min(5),
        lines: z.int().min(1),
        charactersPerSecond: positive,
        wordsPerMinute: positive,
        minDurationMs: positive,
        maxDurationMs: positive,
        minGapMs: positive,
      },
      {
        error: ({ code }) =>
          code === 'invalid_type'
            ? `expected ${READABILITY_PRESETS.join(', ')} or your own limits`
            : undefined,
      },
    )
    .partial(),
)

const keyPatterns = z.array(nonEmptyText, 'expected a list of keys').optional()
const catalog = z
  .strictObject({
    source: nonEmptyText,
    target: nonEmptyText,
    lockedKeys: keyPatterns,
    skippedKeys: keyPatterns,
  })
  .superRefine((options, context) => {
    const problem = findPatternProblem(options)
    if (problem) context.addIssue({ code: 'custom', path: [problem.field], message: problem.message })
  })

const subtitleRule = z
  .strictObject({
    source: nonEmptyText,
    target: objectOr(isText, z.array(nonEmptyText, 'expected a path or a list of paths')).optional(),
    media: nonEmptyText.optional(),
    kind: z.enum(TRACK_KINDS).optional(),
  })
  .superRefine((options, context) => {
    const problem = findRuleProblem(options)
    if (problem) context.addIssue({ code: 'custom', path: [problem.field], message: problem.message })
  })

const schema = z
  .strictObject({
    include: z.array(z.string().min(1)),
    sourceLocale: locale,
    locales: z.array(locale),
    subtitles: z.array(subtitleRule),
    catalogs: z.array(catalog),
    engine,
    unit: z.enum(['cue', 'sentence']),
    formats: z.array(z.enum(OUTPUT_FORMATS)).min(1),
    outDir: z.string().min(1),
    publicDir: z.union(
      [z.literal(false), nonEmptyText, z.array(nonEmptyText)],
      'expected a folder, a list of folders or false',
    ),
    bilingual: objectOr(
      (value) => typeof value === 'boolean',
      z.array(locale, 'expected true, false or a list of languages'),
    ),
    transcripts: z.array(z.enum(['html', 'json'])),
    sync: syncOption,
    onMissing: z.enum(['error', 'warn']),
    encoding: z.string().min(1),
    fps: z.number().min(1).max(1000),
    concurrency: z.int().min(1).max(64),
    batchSize: z.int().min(1).max(1000),
    requestsPerMinute: positive,
    tokenBudget: z.int().min(1),
    glossary: objectOr(isText, z.array(nonEmptyText, 'expected a path or a list of paths')),
    doNotTranslate: z.array(nonEmptyText),
    styleGuide: nonEmptyText,
    context: nonEmptyText,
    tone: perLocale,
    passes: z.strictObject({ scan: z.boolean(), speakers: z.boolean(), review: z.boolean() }).partial(),
    removeWords: z.array(nonEmptyText),
    replaceWords,
    credit: perLocale,
    readability,
  })
  .partial()

/** A local server handles one or two requests at a time, and any more would time out in its queue. */
const DEFAULT_CONCURRENCY = { local: 2, hosted: 8 }

type Defaulted = 'sourceLocale' | 'locales' | 'formats' | 'sync' | 'onMissing' | 'concurrency'

export type ResolvedConfig = Config & Required<Pick<Config, Defaulted>>

export const OPTION_NAMES = Object.keys(schema.shape)

export function findProblems(options: unknown): { field: string; message: string }[] {
  return (schema.safeParse(options).error?.issues ?? []).map(({ path, message }) => ({
    field: z.core.toDotPath(path) || 'options',
    message,
  }))
}

/** `origin` names where the options came from. The error lists every wrong field. */
export function checkConfig(options: unknown, origin: string): Config {
  const { data } = schema.safeParse(options)
  if (data) return Object.fromEntries(Object.entries(data).filter(([, value]) => value !== undefined))
  const found = findProblems(options)
  const problems = found.map(({ field, message }) => `\n  ${field}: ${message}`)
  const isInRules = found.every(({ field }) => field.startsWith('subtitles['))
  throw new CuesmithError('E_CONFIG', `The configuration is wrong:${problems.join('')}`, {
    file: origin,
    hint: isInRules
      ? "A rule looks like { source: 'subtitles/en/*.srt', target: 'subtitles/[locale]/*.srt' }."
      : `The options are ${OPTION_NAMES.join(', ')}.`,
  })
}

function isLocalEngine(options: Config['engine']): boolean {
  if (isChatModel(options)) return presetOf(options.provider).isLocal === true
  // `local` runs one batch at a time whatever it is given, and fills them better with several files at once.
  return typeof options === 'object' && options.provider === 'apertium'
}

export function resolveConfig(config: Config): ResolvedConfig {
  const {
    sourceLocale = 'en',
    locales = [],
    formats = ['vtt'],
    sync = true,
    onMissing = 'error',
    concurrency = DEFAULT_CONCURRENCY[isLocalEngine(config.engine) ? 'local' : 'hosted'],
  } = config
  // Sites often pass one list of all their languages, which includes the source language.
  const targets = [...new Set(locales)].filter((tag) => tag !== sourceLocale)
  return {
    ...config,
    sourceLocale,
    locales: targets,
    formats: [...new Set(formats)],
    sync,
    onMissing,
    concurrency,
  }
}
