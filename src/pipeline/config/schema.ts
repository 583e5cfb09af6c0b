import { z } from 'zod'
import { CuesmithError } from '../../errors.ts'
import { OUTPUT_FORMATS } from '../../subtitles/format-names.ts'
import { canonicalTag } from '../../text/language.ts'
import type { TranslateFunction } from '../../translate/engine.ts'
import { PRESET_NAMES } from '../../translate/engines/presets.ts'
import type { Config } from './define.ts'

const locale = z.string().transform((tag, context) => {
  const canonical = canonicalTag(tag)
  if (canonical === undefined) context.addIssue(`"${tag}" is not a language tag such as "fr" or "pt-BR"`)
  return canonical ?? tag
})
const baseUrl = z.url({ protocol: /^https?$/, error: 'expected an http or https URL' })
const model = {
  model: z.string({ error: "expected the model's name" }).min(1),
  // The message must not repeat the value, which is a key if someone misread the option.
  apiKeyEnv: z
    .string()
    .regex(/^[A-Za-z_]\w{0,60}$/, 'expected the name of an environment variable, not the key')
    .optional(),
}
const engineObject = z.discriminatedUnion('provider', [
  z.strictObject({ provider: z.enum(PRESET_NAMES), baseUrl: baseUrl.optional(), ...model }),
  z.strictObject({ provider: z.literal('openai-compatible'), baseUrl, ...model }),
  z.strictObject({ provider: z.literal('apertium') }),
])

/** A value that `isOther` accepts, or else one that fits `object`. A union would report only that neither matched. */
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
const syncing = objectOr(
  (value) => typeof value === 'boolean',
  z
    .strictObject({ mediaDir: z.string().min(1), sources }, 'expected true, false or { mediaDir, sources }')
    .partial(),
)

const schema = z
  .strictObject({
    include: z.array(z.string().min(1)),
    sourceLocale: locale,
    locales: z.array(locale),
    engine,
    formats: z.array(z.enum(OUTPUT_FORMATS)).min(1),
    outDir: z.string().min(1),
    sync: syncing,
    onMissing: z.enum(['error', 'warn']),
    encoding: z.string().min(1),
    fps: z.number().min(1).max(1000),
    concurrency: z.int().min(1).max(64),
  })
  .partial()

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
  const problems = findProblems(options).map(({ field, message }) => `\n  ${field}: ${message}`)
  throw new CuesmithError('E_CONFIG', `The configuration is wrong:${problems.join('')}`, {
    file: origin,
    hint: `The options are ${OPTION_NAMES.join(', ')}.`,
  })
}

export function resolveConfig(config: Config): ResolvedConfig {
  const {
    sourceLocale = 'en',
    locales = [],
    formats = ['vtt'],
    sync = true,
    onMissing = 'error',
    concurrency = 4,
  } = config
  // Sites keep one list of all their languages, so the source's may be in it.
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
