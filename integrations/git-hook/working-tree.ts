// Keeps the working tree in step with what the hook makes of the index, and never at the cost of unstaged work.
import { CATALOG_RECORDS, withoutEdits } from '../../src/pipeline/catalogs/records.ts'
import { withSpareWork } from '../../src/pipeline/plan/spare-work.ts'
import { loadSpare, type RecordKind } from '../../src/pipeline/update/keep-translation.ts'
import { TRANSLATION_RECORDS } from '../../src/pipeline/update/update-translation.ts'
import type { Files } from '../../src/store/project-files.ts'
import {
  idOfRecord,
  isOfCatalog,
  type RecordId,
  SYNC,
  writeRecordText,
} from '../../src/store/record-files.ts'

const withoutReturns = (content: Buffer | undefined): string | undefined =>
  content?.toString('latin1').replaceAll('\r\n', '\n')

/** Whether a file is the same in two views, but for its line ends. */
export async function isSameIn(a: Files, b: Files, file: string): Promise<boolean> {
  const [one, other] = await Promise.all([a.read(file), b.read(file)])
  return withoutReturns(one) === withoutReturns(other)
}

/**
 * Each write to `staged` also goes to a working file that was the same. A working record that differs gets
 * only the new translations. That happens at once, so that a killed hook has lost nothing paid for.
 */
export function writingThrough(staged: Files, disk: Files): Files {
  async function lend<R>(
    records: RecordKind<R>,
    id: RecordId,
    enrich: (working: R, ours: R) => R | undefined,
  ): Promise<void> {
    const [working, ours] = await Promise.all([loadSpare(records, disk, id), loadSpare(records, staged, id)])
    const richer = working && ours && enrich(working, ours)
    if (richer) await writeRecordText(disk, id, records.format(richer))
  }
  return {
    ...staged,
    async write(file, content, options) {
      const wasSame = await isSameIn(staged, disk, file)
      await staged.write(file, content, options)
      const id = idOfRecord(file)
      if (wasSame) await disk.write(file, content, options)
      else if (id && isOfCatalog(id))
        await lend(CATALOG_RECORDS, id, (working, ours) =>
          CATALOG_RECORDS.combine(working, withoutEdits(ours)),
        )
      else if (id && id.subject !== SYNC) await lend(TRANSLATION_RECORDS, id, withSpareWork)
    },
    async remove(file) {
      if (await isSameIn(staged, disk, file)) await disk.remove(file)
      await staged.remove(file)
    },
  }
}
