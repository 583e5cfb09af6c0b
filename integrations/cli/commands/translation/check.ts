import { join, relative, sep } from 'node:path'
import { CuesmithError } from '../../../../src/errors.ts'
import type { Finding } from '../../../../src/index.ts'
import { checkProject } from '../../../../src/operations/check/check.ts'
import { count } from '../../../../src/text/words.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { showProgress } from '../../show-progress.ts'
import { describeUsage, toUsageFields } from '../../usage.ts'
import { type TranslationFlags, withFlags } from './translation-options.ts'

export interface CheckFlags extends TranslationFlags {
  source?: string
  language?: string
  strict?: boolean
  ai?: boolean
}

type Rated = Finding & { severity: 'error' | 'warning' }

/** A file often has the same fault in every cue, so only this many are printed. JSON has them all. */
const SHOWN_PER_KIND = 10

const placeOf = ({ file, line }: Finding): string =>
  file === undefined ? '' : `${file}${line === undefined ? '' : `:${line}`}: `

/** A workflow command, which GitHub Actions shows beside that line of a pull request. */
function toAnnotation({ severity, code, file, line, message }: Rated, root: string): string {
  const escape = (text: string, marks: RegExp): string => text.replace(marks, encodeURIComponent)
  const path =
    file && relative(process.env.GITHUB_WORKSPACE || process.cwd(), join(root, file)).replaceAll(sep, '/')
  const properties = Object.entries({ file: path, line, title: code }).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${escape(String(value), /[%\r\n:,]/g)}`,
  )
  return `::${severity} ${properties.join(',')}::${escape(message, /[%\r\n]/g)}`
}

function print(findings: Rated[], root: string, { terminal, isQuiet }: CommandContext): void {
  const seen = new Map<string, number>()
  for (const finding of findings.filter(({ severity }) => severity === 'error' || !isQuiet)) {
    const kind = `${finding.code} in ${finding.file}`
    seen.set(kind, (seen.get(kind) ?? 0) + 1)
    if ((seen.get(kind) ?? 0) > SHOWN_PER_KIND) continue
    const isOnGitHub = process.env.GITHUB_ACTIONS === 'true'
    const message = isOnGitHub ? finding.message.replaceAll('\n', ' ') : finding.message
    terminal.answer(`${placeOf(finding)}${finding.severity} ${finding.code}: ${message}`)
    if (isOnGitHub) terminal.answer(toAnnotation(finding, root))
  }
  for (const [kind, total] of seen)
    if (total > SHOWN_PER_KIND)
      terminal.note(`… and ${total - SHOWN_PER_KIND} more ${kind}; --json lists them all`)
}

export async function runCheck(
  paths: string[],
  flags: CheckFlags,
  context: CommandContext,
): Promise<CommandResult<'check'>> {
  const { terminal, signal } = context
  const { root, files, usage, ...result } = await checkProject({
    cwd: process.cwd(),
    paths,
    config: withFlags(flags),
    source: flags.source,
    language: flags.language,
    ai: flags.ai ?? false,
    signal,
    onProgress: showProgress(terminal.progress, 'cues reviewed'),
  })
  terminal.progress.stop()
  const findings = result.findings.map((finding): Rated => ({
    ...finding,
    severity: flags.strict || finding.code.startsWith('E_') ? 'error' : 'warning',
  }))
  print(findings, root, context)
  const errors = findings.filter(({ severity }) => severity === 'error')
  const warnings = findings.length - errors.length
  const summary = [
    `${count(files, 'file')} checked: ${count(errors.length, 'error')}`,
    count(warnings, 'warning'),
    usage && describeUsage(usage),
  ]
    .filter(Boolean)
    .join(', ')
  if (findings.length === 0 && !result.error) terminal.success(summary)
  else terminal.note(summary)
  if (result.error) terminal.error(result.error)

  const [first] = errors
  const failure =
    first &&
    new CuesmithError(
      'E_CHECK',
      `${count(errors.length, 'error')}, the first: ${placeOf(first)}${first.message}`,
    )
  return {
    data: { files, errors: errors.length, warnings, findings, usage: usage && toUsageFields(usage) },
    error: result.error ?? failure,
  }
}
