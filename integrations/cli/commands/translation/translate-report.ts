// What the translate command prints, and the payload of its envelope.
import { CuesmithError } from '../../../../src/errors.ts'
import { STANDARD_STREAM } from '../../../../src/inputs/collect.ts'
import type {
  TranslateContext,
  TranslatedFile,
  TranslatePathsResult,
} from '../../../../src/operations/translate/index.ts'
import { englishName } from '../../../../src/text/language.ts'
import { count } from '../../../../src/text/words.ts'
import type { CommandContext } from '../../command.ts'
import type { Payloads } from '../../envelope-schema.ts'
import { toItemError } from '../../envelope.ts'
import { describeEstimate, describeUsage, toUsageFields } from '../../usage.ts'
import { reportMuxed, toMuxFields } from '../media/mux.ts'

interface Printer extends Pick<TranslateContext, 'onTranslated' | 'onMuxed' | 'onCannotMux'> {
  printSummary: (result: TranslatePathsResult) => void
}

type Status = 'ok' | 'skipped' | 'error'

function statusOf({ errors, skipped }: TranslatedFile): Status {
  if (errors?.length) return 'error'
  return skipped === undefined ? 'ok' : 'skipped'
}

/** Such as `talk.srt → talk.fr.srt (40 cues from English, 2 sent)`. */
function describeFile(file: TranslatedFile): string {
  const { input, output, cues = 0, translated = 0, edited, estimate, from = 'und', noun = 'cue' } = file
  const parts = [`${count(cues, noun)}${from === 'und' ? '' : ` from ${englishName(from)}`}`]
  if (estimate) parts.push(`${translated} to send`)
  else if (translated < cues) parts.push(`${translated} sent`)
  if (edited) parts.push(`${edited} with your corrections`)
  return `${input} → ${output} (${parts.join(', ')})`
}

/** Such as `3 translated, 1 skipped, 4 requests`. */
function describeResult({ files, failed, usage, estimate }: TranslatePathsResult): string {
  const countOf = (status: Status): number => files.filter((file) => statusOf(file) === status).length
  const parts = [`${countOf('ok')} ${estimate ? 'to translate' : 'translated'}`]
  if (countOf('skipped') > 0) parts.push(`${countOf('skipped')} skipped`)
  if (failed > 0) parts.push(`${failed} failed`)
  parts.push(estimate ? describeEstimate(estimate) : describeUsage(usage))
  return parts.join(', ')
}

export function createPrinter(isDryRun: boolean, context: CommandContext): Printer {
  const { terminal } = context
  const shownReasons = new Set<CuesmithError | string>()
  // Once a translation has gone to standard output, status lines there would corrupt it.
  let isPiped = false

  /** When the engine fails, all the files in progress fail with the same cause, which is shown once. */
  function printError(error: CuesmithError): void {
    const reason = error.cause instanceof CuesmithError ? error.cause : error.message
    if (!shownReasons.has(reason)) terminal.error(error)
    shownReasons.add(reason)
  }

  return {
    onTranslated(file) {
      isPiped ||= !isDryRun && file.output === STANDARD_STREAM
      if (file.errors?.length) return file.errors.forEach(printError)
      if (isPiped) return
      if (file.skipped !== undefined) terminal.note(`- ${file.skipped}`)
      else if (isDryRun) terminal.note(`○ ${describeFile(file)}`)
      else terminal.success(describeFile(file))
    },
    onMuxed({ video, muxed, error }) {
      if (muxed) reportMuxed(video, muxed, isDryRun, context)
      if (error) printError(error)
    },
    onCannotMux(video) {
      terminal.note(`- ${video} is no MKV, so its translation stays beside it`)
    },
    printSummary(result) {
      if (!isPiped) terminal.note(describeResult(result))
    },
  }
}

export function toPayload(
  { files, videos, usage, estimate }: TranslatePathsResult,
  isDryRun: boolean,
): Payloads['translate'] {
  return {
    translated_files: files.map((file) => ({
      input: file.input,
      output: file.output,
      applied: statusOf(file) === 'ok' && !isDryRun,
      status: statusOf(file),
      error: file.errors?.[0] && toItemError(file.errors[0]),
      source_language: file.from,
      target_language: file.to,
      cues: file.cues,
      translated: file.translated,
    })),
    muxed: videos.map(({ video, muxed, error }) => toMuxFields(video, muxed, error, isDryRun)),
    dry_run: isDryRun,
    usage: toUsageFields(usage),
    estimate: estimate && toUsageFields(estimate),
  }
}
