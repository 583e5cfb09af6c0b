// Looks over a whole project: its videos, and what all of them depend on.
import { CuesmithError } from '../../errors.ts'
import { observe, type Observation, stillHold } from '../../store/observations.ts'
import { createPresence } from '../../store/project-files.ts'
import { isOfCatalog, isTranslationRecord, listRecords, recordFile } from '../../store/record-files.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { type CatalogSet, findCatalogs } from '../catalogs/find-catalogs.ts'
import type { Project } from '../config/project.ts'
import { listGlossaries, listStyleGuides } from '../read/guide-files.ts'
import { loadRecord } from '../read/load-files.ts'
import { recordedFileOf } from '../read/load-translation.ts'
import { type Asset, isCatalog } from './assets.ts'
import { checkCoverage } from './coverage.ts'
import { listMediaLibrary } from './find-media.ts'
import { projectScope } from './scope.ts'
import { createDiscovery, membersOf, type TrackSet } from './track-sets.ts'

export interface Survey {
  sets: TrackSet[]
  catalogs: CatalogSet[]
  /** The subtitles that no rule names, where only rules say which are built. */
  unmatched: string[]
  /** An error if the records show that a plugin builds more than these. */
  uncovered: CuesmithError | undefined
  /** Changes with a set's file names, with `written` among them, and with anything that all sets share. */
  shapeOf(set: Asset, written?: Iterable<string>): string
  /** All that this survey rests on. */
  seen: Observation[]
  stillHolds(): Promise<boolean>
}

/** The glossaries, the media library, and the work that renamed sources have left behind. */
async function fingerprintShared(project: Project): Promise<string> {
  const { files } = project
  const isPresent = createPresence(files)
  const shared = (await listGlossaries(project)).map(({ file }) => file)
  for (const id of await listRecords(files)) {
    if (await isPresent(id.source)) continue
    shared.push(recordFile(id))
    if (isTranslationRecord(id) && !isOfCatalog(id))
      shared.push(recordedFileOf(project, id, (await loadRecord(files, id))?.record))
  }
  const contents: string[] = []
  for (const file of shared) contents.push(fingerprint((await files.read(file)) ?? '', 16))
  return fingerprint(
    JSON.stringify([shared, contents, await listStyleGuides(project), await listMediaLibrary(project)]),
    16,
  )
}

export async function surveyProject(given: Project): Promise<Survey> {
  const observer = observe(given.files)
  const project = { ...given, files: observer.files }
  const scope = projectScope(project)
  const sets = await createDiscovery(project)(await scope.list())
  const unmatched = await scope.listUnmatched()
  // The sets that need the file at fault will name it.
  const shared = await fingerprintShared(project).catch((error: unknown) => {
    if (error instanceof CuesmithError) return error.message
    throw error
  })
  const catalogs = await findCatalogs(project)
  const uncovered = await checkCoverage(project, sets, catalogs)
  const seen = observer.seen()
  return {
    sets,
    catalogs,
    unmatched,
    uncovered,
    seen,
    stillHolds: () => stillHold(project.root, seen),
    shapeOf(set, written = []) {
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
