// Translations into the records, and out of them.
import manifest from '../../../../package.json' with { type: 'json' }
import { STANDARD_STREAM } from '../../../../src/inputs/collect.ts'
import { writeOutput } from '../../../../src/inputs/outputs.ts'
import { exportMemory, formatTmx } from '../../../../src/operations/cache/export-memory.ts'
import { hydrateRecords } from '../../../../src/operations/cache/hydrate.ts'
import { extensionOf } from '../../../../src/text/paths.ts'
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
  { output = STANDARD_STREAM, format, force = false }: ExportFlags,
  { terminal, isJson }: CommandContext,
): Promise<CommandResult<'cache'>> {
  const memory = await exportMemory(process.cwd())
  const translations = memory.map(({ file, from, to, ...texts }) => ({
    file,
    source_language: from,
    target_language: to,
    ...texts,
  }))
  const isPiped = output === STANDARD_STREAM
  if (isPiped && isJson) return { data: { exported: memory.length, translations } }
  const content =
    (format ?? extensionOf(output)) === 'tmx'
      ? formatTmx(memory, manifest.version)
      : `${JSON.stringify({ translations }, undefined, 2)}\n`
  await writeOutput({ path: output, isInPlace: false }, content, force, process.stdout)
  if (!isPiped) terminal.success(`${count(memory.length, 'translation')} → ${output}`)
  return { data: { exported: memory.length, output } }
}
