// Most commits hold no subtitle or catalog. This finds that out before the rest of cuesmith is loaded.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { catalogFormatOf } from '../../catalogs/format-names.ts'
import { isMediaFile } from '../../inputs/media-files.ts'
import { findRoot } from '../../project/config/locate.ts'
import { isSubtitleFile } from '../../subtitles/format-names.ts'

export { RECORDS_FOLDER } from '../../fs/folders.ts'
export { findRoot }

const OWN_FILE = /(?:^|\/)(?:\.cuesmith\/|cuesmith\.(?:config|glossary|manifest)\.)/
const MAY_BE_GLOSSARY = /\.(?:json|txt|csv|tsv|po|tbx|xml)$/i
/** The options of a file with imports may come from elsewhere, so its text does not tell what they are. */
const MAY_NAME_INPUTS = /glossary|catalogs|json|\b(?:from|import|require)[\s(]*['"`](?!cuesmith['"])/

export const NAMED_INPUTS_CACHE = 'index/hook-inputs'

export interface NamedInputs {
  configText: string
  /** The names that the configured glossaries start with. */
  glossaries: string[]
  /** Regular expressions for the ends of the catalogs' paths. */
  catalogs: string[]
}

async function holdsNamedInput(cwd: string, paths: string[]): Promise<boolean> {
  const { root, configFile } = findRoot(cwd)
  if (paths.length === 0 || configFile === undefined) return false
  const configText = readFileSync(join(root, configFile), 'utf8')
  if (!MAY_NAME_INPUTS.test(configText)) return false
  const bytes = await (await import('../../fs/cache.ts')).readCached(root, NAMED_INPUTS_CACHE)
  const known = bytes && (JSON.parse(bytes.toString()) as NamedInputs)
  return (
    known?.configText !== configText ||
    paths.some(
      (path) =>
        known.glossaries.some((name) => `/${path}`.includes(`/${name}`)) ||
        known.catalogs.some((source) => new RegExp(`(?:^|/)${source}$`).test(path)),
    )
  )
}

/** `paths` are those that a commit changes. Returns false only if none of them can change a build. */
export async function mayAffectBuild(cwd: string, paths: string[]): Promise<boolean> {
  if (paths.some((path) => isSubtitleFile(path) || isMediaFile(path) || OWN_FILE.test(path))) return true
  return holdsNamedInput(
    cwd,
    paths.filter((path) => MAY_BE_GLOSSARY.test(path) || catalogFormatOf(path)),
  )
}
