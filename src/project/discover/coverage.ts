// Checks that the config file covers everything that a bundler plugin builds. Otherwise the command line
// could pass a project that the plugin fails.
import { CuesmithError } from '../../errors.ts'
import { createExistsCheck } from '../../store/project-files.ts'
import {
  isTranslationRecord,
  listRecords,
  readRecordText,
  recordFile,
  SYNC,
} from '../../store/record-files.ts'
import { count } from '../../text/words.ts'
import { findStored } from '../config/package-records.ts'
import type { Project } from '../config/project.ts'
import type { CatalogSet } from './find-catalogs.ts'
import type { TrackSet } from './track-sets.ts'

/** Returns an error if a record was made for a plugin's inline options, and `sets` and `catalogs` omit it. */
export async function checkCoverage(
  { root, files, config, configFile }: Project,
  sets: TrackSet[],
  catalogs: CatalogSet[],
): Promise<CuesmithError | undefined> {
  const sources = new Set([
    ...sets.map(({ source }) => source?.file),
    ...catalogs.map(({ source }) => source),
  ])
  const isPresent = createExistsCheck(files)
  const siblings = new Set(sets.flatMap(({ others }) => others.map(({ file }) => file)))
  // A new rule may have turned a source with records into a translation, or into another format of a source.
  const placed = new Set(
    sets.flatMap(({ others }) => others.filter(({ isPlaced }) => isPlaced).map(({ file }) => file)),
  )
  const missed = []
  for (const id of await listRecords(files)) {
    const { source, suffix } = id
    const isCovered = isTranslationRecord(id)
      ? (sources.has(source) && config.locales.includes(suffix)) || placed.has(source)
      : sources.has(source) || siblings.has(source)
    if (isCovered || !(await isPresent(source))) continue
    // Any app of the workspace may have asked for a record that is stored in another package.
    if (findStored(root, files, recordFile(id)).startsWith('../')) continue
    if (/^inline: true$/m.test((await readRecordText(files, id)) ?? '')) missed.push(id)
  }
  const [first] = missed
  if (!first) return undefined
  const locales = [...new Set(missed.map(({ suffix }) => suffix))].filter(
    (suffix) => suffix !== SYNC && !config.locales.includes(suffix),
  )
  const uncovered = [...new Set(missed.map(({ source }) => source))].filter((source) => !sources.has(source))
  const parts = [
    locales.length > 0 && `the locales ${locales.join(', ')}`,
    uncovered.length > 0 && `${count(uncovered.length, 'source')} (such as ${uncovered[0]})`,
  ]
  return new CuesmithError(
    'E_CONFIG',
    `The bundler plugin builds ${parts.filter(Boolean).join(' and ')}, which this configuration leaves out.`,
    {
      file: findStored(root, files, recordFile(first)),
      hint: `Move the plugin's inline options (include, subtitles, catalogs, sourceLocale, locales) into ${configFile ?? 'cuesmith.config.ts'}. If that work is no longer wanted, delete its records.`,
    },
  )
}
