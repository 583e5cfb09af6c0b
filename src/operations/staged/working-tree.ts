// Copies what a staged build writes into the working tree, without touching unstaged work.
import { buildTracks } from '../../pipeline/build-tracks.ts'
import { createRun } from '../../pipeline/run.ts'
import { withFallback } from '../../plan/cues/reuse-fallback.ts'
import { withoutEdits } from '../../plan/messages/combine-records.ts'
import { idOfStoredRecord, storedPathOf, wrapStored } from '../../project/config/package-records.ts'
import type { Project } from '../../project/config/project.ts'
import { assignTracks } from '../../project/discover/assign-tracks.ts'
import type { TrackSet } from '../../project/discover/track-sets.ts'
import {
  CATALOG_RECORDS,
  type RecordKind,
  TRANSLATION_RECORDS,
  tryLoadRecord,
} from '../../project/read/records.ts'
import type { Files } from '../../store/project-files.ts'
import { isTranslationRecord, recordFile, type RecordId, writeRecordText } from '../../store/record-files.ts'
import { holdsMessages } from '../../store/record-kind.ts'
import type { StagedFiles } from './staged-files.ts'

const withoutReturns = (content: Buffer | undefined): string | undefined =>
  content?.toString('latin1').replaceAll('\r\n', '\n')

/** Whether a file is the same in two views, but for its line ends. */
export async function isSameIn(a: Files, b: Files, file: string): Promise<boolean> {
  const [one, other] = await Promise.all([a.read(file), b.read(file)])
  return withoutReturns(one) === withoutReturns(other)
}

/** A view in which every path is `file`. A record's id gives its real path only outside a workspace. */
const pinnedTo = (files: Files, file: string): Files => ({
  ...files,
  read: () => files.read(file),
  write: (_, content, options) => files.write(file, content, options),
})

/**
 * Each write to `staged` also goes to a working file that was the same. A working record that differs gets
 * only the new translations. That happens at once, so that a killed hook has lost nothing paid for.
 */
export function writingThrough(staged: Files, disk: Files): Files {
  async function addTranslations<R>(
    records: RecordKind<R>,
    id: RecordId,
    file: string,
    enrich: (working: R, ours: R) => R | undefined,
  ): Promise<void> {
    const [working, ours] = await Promise.all([
      tryLoadRecord(records, pinnedTo(disk, file), id),
      tryLoadRecord(records, pinnedTo(staged, file), id),
    ])
    const richer = working && ours && enrich(working, ours)
    if (richer) await writeRecordText(pinnedTo(disk, file), id, records.format(richer))
  }
  return {
    ...staged,
    async write(file, content, options) {
      const wasSame = await isSameIn(staged, disk, file)
      await staged.write(file, content, options)
      const id = idOfStoredRecord(file)
      if (wasSame) await disk.write(file, content, options)
      else if (id && (await holdsMessages(pinnedTo(staged, file), id)))
        await addTranslations(CATALOG_RECORDS, id, file, (working, ours) =>
          CATALOG_RECORDS.combine(working, withoutEdits(ours)),
        )
      else if (id && isTranslationRecord(id))
        await addTranslations(TRANSLATION_RECORDS, id, file, withFallback)
    },
    async remove(file) {
      if (await isSameIn(staged, disk, file)) await disk.remove(file)
      await staged.remove(file)
    },
  }
}

/**
 * A dev server has usually updated the working record already, in more steps and so with a different
 * history. Where the source and the translation have nothing unstaged, that record is the one to commit.
 */
export async function preferWorkingRecords(
  project: Project,
  staged: StagedFiles,
  disk: Files,
  set: TrackSet,
): Promise<void> {
  const { source } = set
  if (!source || !(await isSameIn(staged, disk, source.file))) return
  const ours = new Map<string, Buffer | undefined>()
  for (const { locale, name } of assignTracks(project, set).languages) {
    const file = storedPathOf(project.files, recordFile({ source: source.file, suffix: locale }))
    const working =
      staged.outputs.has(file) && !(await isSameIn(staged, disk, file)) ? await disk.read(file) : undefined
    if (!working || !(await isSameIn(staged, disk, name.file))) continue
    ours.set(file, staged.outputs.get(file))
    staged.outputs.set(file, working)
  }
  if (ours.size === 0) return
  const run = createRun({ ...project, files: wrapStored(project.files, () => staged) }, { mode: 'plan' })
  const { stale, errors } = await buildTracks(run, (await run.discover([source.file]))[0] ?? set)
  if (stale.length + errors.length > 0) for (const [file, content] of ours) staged.outputs.set(file, content)
}
