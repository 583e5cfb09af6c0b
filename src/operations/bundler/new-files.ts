// A bundler watches the files that a build used. This notices those that the next build would use besides.
import { trackStored } from '../../project/config/package-records.ts'
import type { Project } from '../../project/config/project.ts'
import { type Asset, filesOf, isCatalog } from '../../project/discover/assets.ts'
import { findCatalogs } from '../../project/discover/find-catalogs.ts'
import { projectScope } from '../../project/discover/scope.ts'
import { createDiscovery } from '../../project/discover/track-sets.ts'
import { recordFile } from '../../store/record-files.ts'
import { areUnchanged, type FileSnapshot } from '../../store/snapshots.ts'

export interface NewFiles {
  /** Notes what the build found. `request` is the file that was asked for, and is absent for the whole scope. */
  note(assets: Asset[], request?: string): void
  /** Whether asking again finds another file. While no folder changes, this costs a `stat` for each. */
  exist(): Promise<boolean>
}

const namesOf = (asset: Asset): string[] =>
  isCatalog(asset) ? [asset.source] : [...filesOf(asset), ...asset.media, ...asset.records.map(recordFile)]

/** `catalogs` are those that the build found. */
export function watchForNewFiles(project: Project, catalogs: Asset[]): NewFiles {
  const known = new Set(catalogs.flatMap(namesOf))
  const requests = new Set<string>()
  let hasScope = false
  let folders: FileSnapshot[] | undefined
  return {
    note(assets, request) {
      for (const name of assets.flatMap(namesOf)) known.add(name)
      if (request === undefined) hasScope = true
      else requests.add(request)
    },
    async exist() {
      if (folders && (await areUnchanged(project.root, folders))) return false
      const tracker = trackStored(project.files)
      const tracked = { ...project, files: tracker.files }
      const files = [...requests, ...(hasScope ? await projectScope(tracked).list() : [])]
      const assets = [
        ...(await createDiscovery(tracked)(files)),
        ...(project.isBorrowed ? [] : await findCatalogs(tracked)),
      ]
      folders = tracker.dependencies()
      return assets.flatMap(namesOf).some((name) => !known.has(name))
    },
  }
}
