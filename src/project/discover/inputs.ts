import { isMediaFile } from '../../inputs/media-files.ts'
import { idOfRecord } from '../../store/record-files.ts'
import { isSubtitleFile } from '../../subtitles/format-names.ts'
import { isCatalogFile } from '../config/catalog-rules.ts'
import { CONFIG_FILES } from '../config/locate.ts'
import { type Project, toProjectFile } from '../config/project.ts'
import { affectsGlossary } from '../read/guide-files.ts'

/** Whether a change to `file` can affect the result of a build. */
export function isInput(project: Project, file: string): boolean {
  if (isSubtitleFile(file) || isMediaFile(file) || idOfRecord(file) || isCatalogFile(project.config, file))
    return true
  return (
    CONFIG_FILES.includes(file) ||
    project.envFiles.some((path) => toProjectFile(project.root, path) === file) ||
    affectsGlossary(project, file)
  )
}
