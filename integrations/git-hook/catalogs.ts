import { createWarning, type Warning } from '../../src/errors.ts'
import type { CatalogSet } from '../../src/pipeline/catalogs/find-catalogs.ts'
import type { Project } from '../../src/pipeline/config/project.ts'
import { filesOf } from '../../src/pipeline/discover/assets.ts'
import { bearsOnGlossary } from '../../src/pipeline/read/guide-files.ts'
import type { Files } from '../../src/store/project-files.ts'
import { idOfRecord, recordFile } from '../../src/store/record-files.ts'
import type { StagedFiles } from './staged-files.ts'

/** The catalogs that the commit bears on. A person's own translation that is not staged yet must not be paid for. */
export async function findAffectedCatalogs(
  project: Project,
  catalogs: CatalogSet[],
  { staged, disk }: { staged: StagedFiles; disk: Files },
  warnings: Warning[],
): Promise<CatalogSet[]> {
  const changed = new Set(staged.changed.map((file) => idOfRecord(file)?.source ?? file))
  const bearsOnAll = staged.changed.some(
    (file) => file === project.configFile || bearsOnGlossary(project, file),
  )
  const affected: CatalogSet[] = []
  for (const set of catalogs) {
    if (!(bearsOnAll || filesOf(set).some((file) => changed.has(file))) || !(await staged.read(set.source)))
      continue
    const targets: CatalogSet['targets'] = []
    for (const target of set.targets) {
      const { file, locale } = target
      const isTheirs =
        !(await staged.read(file)) &&
        (await disk.read(file)) &&
        !(await disk.read(recordFile({ source: set.source, subject: locale })))
      if (isTheirs)
        warnings.push(
          createWarning('W_NOT_STAGED', 'This translation is not staged, so the commit lacks its language.', {
            file,
          }),
        )
      else targets.push(target)
    }
    affected.push({ ...set, targets })
  }
  return affected
}
