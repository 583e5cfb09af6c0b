// Keeps the working tree in step with what the hook makes of the index, and never at the cost of unstaged work.
import { CuesmithError } from '../../src/errors.ts'
import { withSpareWork } from '../../src/pipeline/plan/spare-work.ts'
import { loadRecord } from '../../src/pipeline/read-project-files.ts'
import type { Files } from '../../src/store/project-files.ts'
import { idOfRecord, type RecordId, SYNC, writeRecordText } from '../../src/store/record-files.ts'
import { formatTranslationRecord, type TranslationRecord } from '../../src/store/translation-record.ts'

const withoutReturns = (content: Buffer | undefined): string | undefined =>
  content?.toString('latin1').replaceAll('\r\n', '\n')

/** Whether a file is the same in two views, but for its line ends. */
export async function isSameIn(a: Files, b: Files, file: string): Promise<boolean> {
  const [one, other] = await Promise.all([a.read(file), b.read(file)])
  return withoutReturns(one) === withoutReturns(other)
}

/** A damaged working record is not this commit's concern. */
export async function readWorkingRecord(disk: Files, id: RecordId): Promise<TranslationRecord | undefined> {
  try {
    const loaded = await loadRecord(disk, id)
    return loaded?.wasConflicted ? undefined : loaded?.record
  } catch (error) {
    if (error instanceof CuesmithError) return undefined
    throw error
  }
}

/**
 * Each write to `staged` also goes to a working file that was the same. A working record that differs gets
 * only the new translations. That happens at once, so that a killed hook has lost nothing paid for.
 */
export function writingThrough(staged: Files, disk: Files): Files {
  async function lend(id: RecordId): Promise<void> {
    const [working, ours] = await Promise.all([readWorkingRecord(disk, id), loadRecord(staged, id)])
    const richer = working && ours && withSpareWork(working, ours.record)
    if (richer) await writeRecordText(disk, id, formatTranslationRecord(richer))
  }
  return {
    ...staged,
    async write(file, content, options) {
      const wasSame = await isSameIn(staged, disk, file)
      await staged.write(file, content, options)
      const id = idOfRecord(file)
      if (wasSame) await disk.write(file, content, options)
      else if (id && id.subject !== SYNC) await lend(id)
    },
    async remove(file) {
      if (await isSameIn(staged, disk, file)) await disk.remove(file)
      await staged.remove(file)
    },
  }
}
