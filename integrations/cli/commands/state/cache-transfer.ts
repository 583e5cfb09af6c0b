// `cache hydrate` and `cache export`, which bring translations into the records and out of them.
import manifest from '../../../../package.json' with { type: 'json' }
import { STANDARD_STREAM } from '../../../../src/inputs/collect.ts'
import { hydrateRecords, readMemory, writeMemory } from '../../../../src/operations/cache/index.ts'
import { count } from '../../../../src/text/words.ts'
import type { CommandContext, CommandResult } from '../../command.ts'

export interface ExportFlags {
  output?: string
  format?: 'json' | 'tmx'
  force?: boolean
}

export async function runCacheHydrate(
  paths: string[],
  { dryRun = false }: { dryRun?: boolean },
  { terminal, signal, warn }: CommandContext,
): Promise<CommandResult<'cache'>> {
  const { adopted, warnings } = await hydrateRecords(process.cwd(), { paths, dryRun, signal })
  warnings.forEach(warn)
  for (const { file, cues, missing, hasOwnTiming } of adopted) {
    const parts = [
      `${file}: ${count(cues, 'cue')} ${dryRun ? 'would be ' : ''}adopted`,
      hasOwnTiming && ' as they are; builds will name those that become outdated',
      missing > 0 && `, and ${missing} left for a build to translate`,
    ]
    terminal.success(parts.filter(Boolean).join(''))
  }
  if (adopted.length === 0) terminal.note('No translation was adopted.')
  return {
    data: {
      dry_run: dryRun,
      adopted: adopted.map(({ hasOwnTiming, ...counts }) => ({ ...counts, own_timing: hasOwnTiming })),
    },
  }
}

export async function runCacheExport(
  { output = STANDARD_STREAM, format, force }: ExportFlags,
  { terminal, isJson }: CommandContext,
): Promise<CommandResult<'cache'>> {
  const translations = await readMemory(process.cwd())
  const exported = translations.length
  const isPiped = output === STANDARD_STREAM
  if (isPiped && isJson) return { data: { exported, translations } }
  await writeMemory(translations, {
    output,
    stdout: process.stdout,
    format,
    force,
    version: manifest.version,
  })
  if (!isPiped) terminal.success(`${count(exported, 'translation')} → ${output}`)
  return { data: { exported, output } }
}
