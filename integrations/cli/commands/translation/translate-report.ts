// What `translate` says, as it goes and at the end.
import { CuesmithError } from '../../../../src/errors.ts'
import { STANDARD_STREAM } from '../../../../src/inputs/collect.ts'
import type { Muxed } from '../../../../src/operations/video-library/mux-video.ts'
import { englishName } from '../../../../src/text/language.ts'
import { count } from '../../../../src/text/words.ts'
import { LanguageError, type Usage } from '../../../../src/translate/engine.ts'
import { sumUsage } from '../../../../src/translate/usage.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import type { Payloads } from '../../envelope-schema.ts'
import { toItemError } from '../../envelope.ts'
import { describeEstimate, describeUsage, toUsageFields } from '../../usage.ts'
import { reportMuxed, toMuxFields } from '../media/mux.ts'
import type { Done } from './translate-job.ts'

/** `order` is the place of its task, since tasks end in any order. */
export interface Item extends Done {
  order: number
  input: string
  output: string
  to: string
}

export interface Report {
  add(item: Item): void
  addMuxed(video: string, muxed: Muxed | undefined, error: CuesmithError | undefined): void
  /** Whether something has failed that every later file would fail on too. */
  isHopeless(): boolean
  finish(usage: Usage): CommandResult<'translate'>
}

function describeItem({
  input,
  output,
  cues = 0,
  translated = 0,
  edited,
  estimate,
  from = 'und',
  noun = 'cue',
}: Item): string {
  const parts = [
    `${count(cues, noun)}${from === 'und' ? '' : ` from ${englishName(from)}`}`,
    (estimate ?? translated < cues) && `${translated} ${estimate ? 'to send' : 'sent'}`,
    edited && `${edited} with your corrections`,
  ]
  return `${input} → ${output} (${parts.filter(Boolean).join(', ')})`
}

const isEngines = ({ code, cause }: CuesmithError): boolean =>
  code === 'E_CONFIG' || (code === 'E_AI_SERVICE' && cause !== undefined)

export function createReport(isDryRun: boolean, context: CommandContext): Report {
  const { terminal } = context
  const items: Item[] = []
  const videos: Payloads['mux']['videos'] = []
  const failures: CuesmithError[] = []
  const shownErrors = new Set<unknown>()
  const isPiped = (): boolean => !isDryRun && items.some(({ output }) => output === STANDARD_STREAM)

  function fail(errors: CuesmithError[]): void {
    failures.push(...errors.slice(0, 1))
    // When the engine fails, every file after it fails for the same reason.
    for (const error of errors) {
      const reason = error.cause instanceof CuesmithError ? error.cause : error.message
      if (!shownErrors.has(reason)) terminal.error(error)
      shownErrors.add(reason)
    }
  }

  /** The engine's own failure decides the exit code. Otherwise one file's error is its own, and several's a summary. */
  function chooseError(): CuesmithError | undefined {
    const [first] = failures
    if (!first || failures.some(isEngines) || new Set(items.map(({ input }) => input)).size === 1)
      return failures.find(isEngines) ?? first
    return new CuesmithError(
      'E_COMMAND_EXECUTION',
      `${failures.length} of ${count(items.length, 'translation')} failed. ${first.message}`,
      { hint: first.hint },
    )
  }

  return {
    isHopeless: () => failures.some((error) => isEngines(error) && !(error.cause instanceof LanguageError)),
    add(item) {
      items.push(item)
      if (item.errors?.length) fail(item.errors)
      else if (isPiped()) return
      else if (item.skipped !== undefined) terminal.note(`- ${item.skipped}`)
      else if (isDryRun) terminal.note(`○ ${describeItem(item)}`)
      else terminal.success(describeItem(item))
    },
    addMuxed(video, muxed, error) {
      videos.push(toMuxFields(video, muxed, error, isDryRun))
      if (muxed) reportMuxed(video, muxed, isDryRun, context)
      if (error) fail([error])
    },
    finish(usage) {
      const estimate = isDryRun ? sumUsage(items.flatMap((item) => item.estimate ?? [])) : undefined
      const files = items
        .sort((a, b) => a.order - b.order)
        .map(({ input, output, to, errors, skipped, from, cues, translated }) => {
          const status = errors?.[0]
            ? ('error' as const)
            : skipped === undefined
              ? ('ok' as const)
              : ('skipped' as const)
          const error = errors?.[0] && toItemError(errors[0])
          return {
            input,
            output,
            applied: status === 'ok' && !isDryRun,
            status,
            error,
            source_language: from,
            target_language: to,
            cues,
            translated,
          }
        })
      const having = (status: string): number => files.filter((file) => file.status === status).length
      const summary = [
        `${having('ok')} ${estimate ? 'to translate' : 'translated'}`,
        having('skipped') && `${having('skipped')} skipped`,
        failures.length && `${failures.length} failed`,
        estimate ? describeEstimate(estimate) : describeUsage(usage),
      ]
      if (!isPiped()) terminal.note(summary.filter(Boolean).join(', '))
      const data = {
        translated_files: files,
        muxed: videos,
        dry_run: isDryRun,
        usage: toUsageFields(usage),
        estimate: estimate && toUsageFields(estimate),
      }
      return { data, error: chooseError() }
    },
  }
}
