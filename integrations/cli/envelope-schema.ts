// The envelope: the JSON that a command writes in JSON mode. The published types and JSON Schema are both
// generated from this file. Commands import only its types, so that it does not make them load zod.
import { z } from 'zod'
import { ERROR_KINDS } from './error-kinds.ts'

const count = z.int().nonnegative()
const text = z.string()
const location = { file: text.optional(), line: count.optional() }

const warning = z.object({ code: text, message: text, ...location })
const errorFields = {
  category: text,
  code: z.enum(Object.keys(ERROR_KINDS)),
  message: text,
  hint: text.optional(),
}
const itemError = z.object({ ...errorFields, ...location })
/** In a batch, each item succeeds or fails by itself. */
const outcome = { status: z.enum(['ok', 'error']), error: itemError.optional() }
const correction = {
  rate: z.number(),
  segments: z.array(z.object({ from_ms: z.number(), offset_ms: z.number() })),
}

const usage = z.object({
  requests: count,
  prompt_tokens: count.describe('For DeepL, characters'),
  completion_tokens: count,
})
const estimate = usage.optional().describe('In a dry run: about what the real one would use')

const translation = z
  .object({ translated: count, pending: count, missing: count, drafts: count, edited: count, flagged: count })
  .optional()

const build = z.object({
  dry_run: z.boolean(),
  frozen: z.boolean(),
  tracks: z.array(
    z.object({
      file: text,
      locale: text,
      role: z.enum(['source', 'translation', 'sibling']),
      cues: count,
      sync: z
        .object({ status: z.enum(['in-sync', 'corrected', 'declined', 'due']), ...correction })
        .optional(),
      translation,
      deliveries: z.array(text),
    }),
  ),
  catalogs: z.array(z.object({ file: text, source: text, locale: text, messages: count, translation })),
  stale: z.array(z.object({ file: text, reason: text })),
  usage,
  estimate,
  errors: z.array(itemError),
})

const hook = build
  .omit({ dry_run: true, frozen: true })
  .extend({ check: z.boolean(), staged: z.array(text), removed: z.array(text) })

const init = z.object({
  written: z.array(text),
  subtitles: count,
  bundler: text.optional(),
  package_manager: text,
  next_steps: z.array(text),
  sources: z.array(z.object({ file: text, kind: text, locales: z.array(text), media: text.optional() })),
  leftovers: z.array(z.object({ file: text, reason: text })),
})

const approve = z.object({ files: z.array(z.object({ file: text, approved: count, remaining: count })) })

const doctor = z.object({
  checks: z.array(
    z.object({
      name: z.enum(['configuration', 'ffmpeg', 'engine', 'hook', 'records']),
      status: z.enum(['ok', 'warning', 'error']),
      message: text,
    }),
  ),
})

const convert = z.object({
  conversions: z.array(
    z.object({
      input: text,
      output: text,
      source_format: text.optional(),
      target_format: text,
      encoding: text.describe("The output's encoding"),
      applied: z.boolean(),
      entry_count: count.optional(),
      ...outcome,
    }),
  ),
})

const detectEncoding = z.object({
  files: z.array(
    z.object({
      path: text,
      encoding: text.optional(),
      confidence: z.number().optional(),
      has_bom: z.boolean().optional(),
      bytes_sampled: count.optional(),
      sample: text.optional(),
      ...outcome,
    }),
  ),
})

const sync = z.object({
  method: z.enum(['vad', 'manual', 'auto']),
  inputs: z.array(
    z.object({
      subtitle_path: text,
      audio_path: text.optional(),
      reference_path: text.optional(),
      detected_offset_ms: z.number().describe('What is added to the first cues'),
      confidence: z.number().optional(),
      rate: correction.rate.optional(),
      segments: correction.segments.optional(),
      vad: z
        .object({
          sensitivity: z.number(),
          padding_ms: count,
          segments: z
            .array(z.object({ start: z.number(), end: z.number(), duration: z.number() }))
            .describe('Speech, in seconds'),
        })
        .optional(),
      ...outcome,
    }),
  ),
  operations: z.array(
    z.object({
      subtitle_path: text,
      output_path: text.optional(),
      applied: z.boolean(),
      dry_run: z.boolean(),
      ...outcome,
    }),
  ),
})

const match = z.object({
  dry_run: z.boolean(),
  confidence_threshold: count,
  candidates: z.array(
    z.object({
      video: text,
      subtitle: text,
      confidence: count,
      accepted: z.boolean(),
      reason: z.enum(['below_threshold', 'id_not_found']).optional(),
    }),
  ),
  operations: z.array(
    z.object({
      kind: z.enum(['rename', 'copy', 'move']),
      source: text,
      target: text,
      applied: z.boolean(),
      ...outcome,
    }),
  ),
  unmatched: z.array(text).describe('The subtitles that were left alone'),
  summary: z.object({
    total_candidates: count,
    accepted: count,
    applied: count,
    skipped: count,
    failed: count,
  }),
})

const stream = { index: count, codec: text, language: text.optional() }
const extract = z.object({
  dry_run: z.boolean(),
  videos: z.array(
    z.object({
      input: text,
      tracks: z.array(
        z.object({
          ...stream,
          flags: z.array(text),
          output: text.optional(),
          skipped: z.enum(['bitmap', 'empty', 'unsupported']).optional(),
          applied: z.boolean(),
          ...outcome,
        }),
      ),
      ...outcome,
    }),
  ),
})

const muxed = z.array(
  z.object({
    input: text,
    added: z.array(z.object({ path: text, language: text.optional(), flags: z.array(text) })),
    dropped: z.array(z.object(stream)),
    applied: z.boolean(),
    ...outcome,
  }),
)
const mux = z.object({ dry_run: z.boolean(), videos: muxed })

const translate = z.object({
  translated_files: z.array(
    z.object({
      input: text,
      output: text,
      applied: z.boolean(),
      ...outcome,
      status: z.enum(['ok', 'error', 'skipped']),
      source_language: text.optional().describe('"und" where it is not known'),
      target_language: text,
      cues: count.optional(),
      translated: count.optional().describe('Cues translated in this run, or in a dry run to be sent'),
    }),
  ),
  muxed,
  dry_run: z.boolean(),
  usage,
  estimate,
})

const share = z.number().min(0).max(1).optional()
const readable = z
  .object({ cues: count, line_length: share, line_count: share, reading_speed: share })
  .describe('The shares of the cues that are within each limit')
const figures = {
  target_language: text,
  chrf: z.number().optional().describe('From 0 to 100'),
  readability: z.object({ translation: readable, reference: readable }).optional(),
  missing: count.optional().describe('Source cues during which the translation shows nothing'),
  translated: count.optional().describe('Cues translated in this run, or in a dry run to be sent'),
  usage: usage.optional(),
  duration_ms: count.optional(),
  estimate,
}
const score = z.object({
  dry_run: z.boolean(),
  engine: text.optional().describe('Absent where existing translations were scored'),
  files: z.array(
    z.object({
      source: text.optional(),
      reference: text,
      translation: text.optional(),
      ...outcome,
      ...figures,
    }),
  ),
  totals: z.array(z.object({ files: count, ...figures })).describe('One for each language'),
  unpaired: z.array(z.object({ file: text, role: z.enum(['source', 'reference', 'translation']) })),
  usage,
})

const check = z.object({
  files: count,
  errors: count,
  warnings: count,
  findings: z.array(warning.extend({ severity: z.enum(['error', 'warning']) })),
  usage: usage.optional(),
})

const revise = z.object({
  dry_run: z.boolean(),
  revisions: z.array(
    z.object({
      input: text,
      output: text.optional(),
      applied: z.boolean(),
      changes: z.array(z.object({ line: count.optional(), before: text, after: text, why: text })),
      ...outcome,
    }),
  ),
  usage,
})

const terms = z.object({
  terms: z.array(
    z.object({
      source: text,
      target: text.optional().describe('The same as the source for a term that stays'),
      locale: text.optional().describe('Absent where it holds for every language'),
      note: text.optional(),
      file: text.optional(),
      occurrences: count.optional(),
    }),
  ),
  changed_files: z.array(text),
  usage: usage.optional(),
})

const cacheStatus = z.object({
  path: text,
  exists: z.boolean(),
  size_bytes: count,
  journal_present: z.boolean(),
  records: count,
  total: count.describe('Cues in the translation records'),
  pending: count.describe('Those with no translation yet'),
  applied: count.describe('Those with one'),
})
const cacheList = z.object({
  entries: z.array(
    z.object({
      id: text,
      kind: z.enum(['translation', 'sync', 'speech']),
      created_at: count.describe('Unix seconds'),
      summary: text,
    }),
  ),
})
const cacheClear = z.object({
  removed: count.describe('Files'),
  kind: z.enum(['cache', 'journal', 'all']),
  cache_path: text,
  cache_removed: z.boolean(),
  journal_path: text,
  journal_removed: z.boolean(),
})
const cachePrune = z.object({ dry_run: z.boolean(), removed_records: z.array(text), removed_cues: count })
const cacheHydrate = z.object({
  dry_run: z.boolean(),
  adopted: z.array(
    z.object({
      file: text,
      cues: count,
      missing: count,
      own_timing: z
        .literal(true)
        .optional()
        .describe('It keeps its own cues, and a build only names the outdated ones'),
    }),
  ),
})
const cacheExport = z.object({
  exported: count,
  output: text.optional(),
  translations: z
    .array(
      z.object({
        file: text,
        source_language: text,
        target_language: text,
        source: text,
        translation: text,
        origin: z.enum(['person', 'engine', 'draft']),
      }),
    )
    .optional()
    .describe('Where no output was named'),
})
const cacheApply = z.object({
  applied: count,
  failed: count,
  items: z.array(z.object({ id: text, ...outcome })),
})
const cacheRollback = z.object({ rolled_back: count })

const configShown = z.object({ config: z.record(text, z.unknown()), path: text.optional() })
const configSet = z.object({ key: text, value: text, path: text })

const scan = z.object({
  dry_run: z.boolean(),
  library: z.enum(['next-intl', 'react-i18next']),
  catalog: text,
  added: count.describe('Messages that are new to the catalog'),
  updated: z.array(text).describe("Keys whose text now follows the code's"),
  texts: z.array(
    z.object({
      file: text,
      line: count,
      text,
      key: text.optional().describe('Absent for text that cannot be a message'),
      added: z.boolean(),
      left: text.optional().describe('Why codegen does not replace it'),
    }),
  ),
})
const codegen = scan.extend({
  replaced: count,
  files: z.array(
    z.object({ path: text, created: z.boolean(), diff: text.optional().describe('In a dry run') }),
  ),
})

const PAYLOADS = {
  init,
  build,
  hook,
  doctor,
  convert,
  'detect-encoding': detectEncoding,
  sync,
  translate,
  score,
  check,
  approve,
  revise,
  terms,
  match,
  extract,
  mux,
  scan,
  codegen,
  cache: z.union([
    cacheStatus,
    cacheList,
    cacheClear,
    cachePrune,
    cacheHydrate,
    cacheExport,
    cacheApply,
    cacheRollback,
  ]),
  config: z.union([configShown, configSet]),
}

const common = { schema_version: text.regex(/^1\./), warnings: z.array(warning).optional() }

const errorEnvelope = z.object({
  ...common,
  command: text,
  status: z.literal('error'),
  error: z.object({
    ...errorFields,
    exit_code: count,
    details: z
      .object({ path: text.optional(), line: count.optional(), partial_results: z.unknown().optional() })
      .optional(),
  }),
})

export const envelopeSchema = z.union([
  errorEnvelope,
  ...Object.entries(PAYLOADS).map(([command, data]) =>
    z.object({ ...common, command: z.literal(command), status: z.literal('ok'), data }),
  ),
])

/** The `data` of each command's envelope. */
export type Payloads = { [Command in keyof typeof PAYLOADS]: z.infer<(typeof PAYLOADS)[Command]> }

/** What a command writes when it fails. */
export type ErrorEnvelope = z.infer<typeof errorEnvelope>

/** What a command writes when it succeeds, if only for some of its items. */
export type SuccessEnvelope<Command extends keyof Payloads = keyof Payloads> = Command extends unknown
  ? Omit<ErrorEnvelope, 'command' | 'status' | 'error'> & {
      command: Command
      status: 'ok'
      data: Payloads[Command]
    }
  : never

/** The one JSON document that a command writes in JSON mode. */
export type Envelope<Command extends keyof Payloads = keyof Payloads> =
  | SuccessEnvelope<Command>
  | ErrorEnvelope

export type ItemError = z.infer<typeof itemError>
