// Takes translations that cuesmith did not write into the records, as a person's work.
import { catalogFormatOf } from '../../catalogs/format-names.ts'
import { createWarning, type Warning } from '../../errors.ts'
import { withLock } from '../../store/lock.ts'
import { locksFolder, readRecordText, recordFile, writeRecordText } from '../../store/record-files.ts'
import { formatTranslationRecord } from '../../store/translation-record.ts'
import { pairCues } from '../../subtitles/pairing.ts'
import { englishName } from '../../text/language.ts'
import { openProject } from '../config/project.ts'
import { listNamed } from '../discover/named-tracks.ts'
import type { SubtitleFile } from '../discover/track-sets.ts'
import { planTranslation } from '../plan/plan-translation.ts'
import { requireSubtitle } from '../read/load-files.ts'
import { inFormat } from '../read/load-translation.ts'
import { createRun, type Run } from '../run.ts'
import { forEachSet } from '../settle-sets.ts'
import { asPattern } from '../update/update-translation.ts'

export interface Adopted {
  file: string
  /** The source's cues that it has a translation for, and those that a build will send. */
  cues: number
  missing: number
}

/** Of a file's cues, so many must be timed like its source's. Otherwise words would be recorded for the wrong cues. */
const LEAST_ALIGNMENT = 0.8

/** Gives the reason where the file cannot be adopted. */
async function adopt(
  run: Run,
  source: SubtitleFile,
  sibling: SubtitleFile,
  dryRun: boolean,
): Promise<Adopted | string> {
  const { project } = run
  const { file, locale } = sibling
  if (!project.config.locales.includes(locale))
    return `${englishName(locale)} (${locale}) is not among the locales.`
  if (sibling.extension.toLowerCase() !== source.extension.toLowerCase())
    return `A translation has its source's format. Convert it to .${source.extension} and remove this file.`
  const pattern = asPattern((await requireSubtitle(project, source.file)).document, locale)
  const translation = inFormat((await requireSubtitle(project, file)).document, pattern.format, file)
  if (pairCues(pattern.cues, translation.cues).alignment < LEAST_ALIGNMENT)
    return `Its cues are not timed like those of ${source.file}. If it is only shifted, this mends it: cuesmith sync ${file} --reference ${source.file} -o ${file} --force`

  const guide = await run.guides(source.locale, locale)
  const { record, slots, missing, warnings } = planTranslation({
    source: pattern,
    record: undefined,
    translation,
    file,
    guide,
  })
  if (warnings.some(({ code }) => code === 'W_SOURCE_COPIED')) return "It holds the source's own words."
  const id = { source: source.file, subject: locale }
  const save = async (): Promise<void> => {
    if ((await readRecordText(project.files, id)) === undefined)
      await writeRecordText(project.files, id, formatTranslationRecord(record))
  }
  if (!dryRun) await withLock(locksFolder(project.root), recordFile(id), save, run)
  return { file, cues: slots.length - missing.length, missing: missing.length }
}

/** Changes no subtitle and makes no request. */
export async function hydrateRecords(
  cwd: string,
  { paths, dryRun, signal }: { paths: string[]; dryRun: boolean; signal: AbortSignal },
): Promise<{ adopted: Adopted[]; warnings: Warning[] }> {
  const project = await openProject({ cwd })
  const run = createRun(project, { mode: 'plan', signal })
  const named = new Set((await listNamed(project, cwd, paths)).filter((file) => !catalogFormatOf(file)))
  const results = await forEachSet(
    run,
    await run.discover([...named]),
    async ({ source, others, records }) => {
      const found: (Adopted | Warning)[] = []
      for (const sibling of others) {
        const { file, locale } = sibling
        const isWanted =
          paths.length === 0
            ? project.config.locales.includes(locale)
            : named.has(file) || named.has(source?.file ?? '')
        if (!isWanted || records.some(({ subject }) => subject === locale)) continue
        const result = source ? await adopt(run, source, sibling, dryRun) : 'It has no source beside it.'
        found.push(
          typeof result === 'string'
            ? createWarning('W_NOT_ADOPTED', `Not adopted. ${result}`, { file })
            : result,
        )
      }
      return found
    },
  )
  return {
    adopted: results.flat().filter((result) => 'cues' in result),
    warnings: results.flat().filter((result) => 'code' in result),
  }
}
