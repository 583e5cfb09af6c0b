// A page may ask for any name, and a cloned repository may hold a link to anywhere.
import { realpath } from 'node:fs/promises'
import { resolve, sep } from 'node:path'
import { catalogFormatOf } from '../../catalogs/format-names.ts'
import { CuesmithError } from '../../errors.ts'
import { unlessMissing } from '../../fs/files.ts'
import { isMediaFile } from '../../inputs/media-files.ts'
import { catalogFoldersOf } from '../../project/config/catalog-rules.ts'
import type { Project } from '../../project/config/project.ts'
import { projectScope } from '../../project/discover/scope.ts'
import { isSubtitleFile } from '../../subtitles/format-names.ts'

const kindOf = (file: string): string | boolean =>
  catalogFormatOf(file) ?? (isMediaFile(file) ? 'media' : isSubtitleFile(file))

type OwnFiles = (files: string[]) => Promise<void>

/** Refuses a file that leads outside the project and what its configuration names, or to another kind of file. */
export function guardOwnFiles(project: Project): OwnFiles {
  const { root, config } = project
  const { mediaDir = [], sources = {} } = typeof config.sync === 'object' ? config.sync : {}
  const media = Object.values(sources).flatMap((source) => (source && source.media) || [])
  const named = ['.', projectScope(project).folders, catalogFoldersOf(config), mediaDir, media].flat()
  const realOf = (file: string): Promise<string | undefined> => unlessMissing(realpath(resolve(root, file)))
  let allowed: Promise<(string | undefined)[]> | undefined
  return async (files) => {
    const places = await (allowed ??= Promise.all(named.map(realOf)))
    for (const file of files) {
      const real = await realOf(file)
      if (real === undefined) continue
      const isInside = places.some(
        (place) => place && (real + sep).startsWith(place.endsWith(sep) ? place : place + sep),
      )
      if (isInside && kindOf(real) === kindOf(file)) continue
      throw new CuesmithError(
        'E_INVALID_PATH',
        "It is a link to something other than the project's own files.",
        {
          file,
          hint: 'To use it, name the folder that it leads to in include or sync.mediaDir.',
        },
      )
    }
  }
}
