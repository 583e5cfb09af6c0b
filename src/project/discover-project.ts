// Finds all assets of a project, and what all of them depend on.
import { CuesmithError } from '../errors.ts'
import { createExistsCheck } from '../store/project-files.ts'
import { isTranslationRecord, listRecords, recordFile } from '../store/record-files.ts'
import { holdsMessages } from '../store/record-kind.ts'
import { areUnchanged, type FileSnapshot } from '../store/snapshots.ts'
import { fingerprint } from '../text/fingerprint.ts'
import { trackStored } from './config/package-records.ts'
import type { Project } from './config/project.ts'
import { type Asset, isCatalog } from './discover/assets.ts'
import { checkCoverage } from './discover/coverage.ts'
import { type CatalogSet, findCatalogs } from './discover/find-catalogs.ts'
import { listMediaLibrary } from './discover/find-media.ts'
import { recordedFileOf } from './discover/recorded-file.ts'
import { projectScope } from './discover/scope.ts'
import { createDiscovery, membersOf, type TrackSet } from './discover/track-sets.ts'
import { listGlossaries, listStyleGuides } from './read/guide-files.ts'
import { loadRecord } from './read/records.ts'

export interface DiscoveredProject {
  sets: TrackSet[]
  catalogs: CatalogSet[]
  /** The subtitles that no rule names, where only rules say which are built. */
  unmatched: string[]
  /** An error if the records show that a plugin builds more than these. */
  uncovered: CuesmithError | undefined
  /** A hash of an asset's file names, `written` included, and of what all assets share. */
  cacheKeyOf: (set: Asset, written?: Iterable<string>) => string
  /** The files and folders that discovery read. */
  dependencies: FileSnapshot[]
  isUnchanged(): Promise<boolean>
}

/** The glossaries, the media library, and the records and translations that renamed sources have left behind. */
async function fingerprintShared(project: Project): Promise<string> {
  const { files } = project
  const isPresent = createExistsCheck(files)
  const shared = (await listGlossaries(project)).map(({ file }) => file)
  for (const id of await listRecords(files)) {
    if (await isPresent(id.source)) continue
    shared.push(recordFile(id))
    if (isTranslationRecord(id) && !(await holdsMessages(files, id)))
      shared.push(recordedFileOf(project, id, (await loadRecord(files, id))?.record))
  }
  const contents: string[] = []
  for (const file of shared) contents.push(fingerprint((await files.read(file)) ?? '', 16))
  return fingerprint(
    JSON.stringify([shared, contents, await listStyleGuides(project), await listMediaLibrary(project)]),
    16,
  )
}

export async function discoverProject(given: Project): Promise<DiscoveredProject> {
  const observer = trackStored(given.files)
  const project = { ...given, files: observer.files }
  const scope = projectScope(project)
  const sets = await createDiscovery(project)(await scope.list())
  const unmatched = await scope.listUnmatched()
  // The assets that need a file which cannot be read report it themselves.
  const shared = await fingerprintShared(project).catch((error: unknown) => {
    if (error instanceof CuesmithError) return error.message
    throw error
  })
  const catalogs = await findCatalogs(project)
  const uncovered = await checkCoverage(project, sets, catalogs)
  const seen = observer.dependencies()
  return {
    sets,
    catalogs,
    unmatched,
    uncovered,
    dependencies: seen,
    isUnchanged: () => areUnchanged(project.root, seen),
    cacheKeyOf(set, written = []) {
      if (isCatalog(set)) return fingerprint(JSON.stringify([shared, set.targets]), 16)
      const names = [
        ...membersOf(set).map(({ file }) => file),
        ...set.records.map(recordFile),
        ...set.media,
        ...written,
      ]
      return fingerprint(
        [shared, set.source?.file, Boolean(set.nearbyMedia?.length), ...[...new Set(names)].sort()].join(
          '\0',
        ),
        16,
      )
    },
  }
}
