// Importing a translation gives the tracks of its whole video, so a glob that matches it beside its source would
// list that video twice.
import { join, relative, resolve, sep } from 'node:path'
import glob from 'fast-glob'
import { type Project, toProjectFile } from '../../project/config/project.ts'
import { assignTracks, expectedTracks } from '../../project/discover/assign-tracks.ts'
import { createDiscovery, membersOf } from '../../project/discover/track-sets.ts'
import { diskFiles } from '../../store/project-files.ts'

/** Returns a glob for each other track of each source that `globs` match, also those yet to be written. All paths are from `folder`. */
export async function findGlobRepeats(project: Project, folder: string, globs: string[]): Promise<string[]> {
  const found = await diskFiles(folder).glob(
    globs.filter((pattern) => !pattern.startsWith('!')),
    globs.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1)),
  )
  const matched = new Set(found.map((file) => toProjectFile(project.root, resolve(folder, file))))
  const repeats = (await createDiscovery(project)([...matched])).flatMap((set) => {
    const { source } = set
    // A translation that has lost its source imports as no track at all.
    if (!source)
      return assignTracks(project, set)
        .rest.filter(({ isRecorded }) => isRecorded)
        .map(({ name }) => name)
    if (!matched.has(source.file)) return []
    return [...membersOf(set), ...expectedTracks(project, set)].filter(({ file }) => file !== source.file)
  })
  return [
    ...new Set(
      repeats.map(({ file }) =>
        glob.escapePath(relative(folder, join(project.root, file)).replaceAll(sep, '/')),
      ),
    ),
  ]
}
