// Most commits hold nothing of ours. This finds that out before anything else is loaded, and so it is the
// one place that starts git by itself.
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { catalogFormatOf } from '../../src/catalogs/format-names.ts'
import { isMediaFile } from '../../src/inputs/media-files.ts'
import { findRoot } from '../../src/project/config/locate.ts'
import { isSubtitleFile } from '../../src/subtitles/format-names.ts'
import { gitEnvironment } from './environment.ts'

const OWN_FILE = /(?:^|\/)(?:\.cuesmith\/|cuesmith\.(?:config|glossary|manifest)\.)/
const MAY_BE_GLOSSARY = /\.(?:json|txt|csv|tsv|po|tbx|xml)$/i
/** The options of a file with imports may come from elsewhere, so its text does not tell what they are. */
const MAY_NAME_INPUTS = /glossary|catalogs|\b(?:from|import|require)[\s(]*['"`](?!cuesmith['"])/

export const HOOK_CACHE = 'index/hook-inputs'

export interface HookCache {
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
  const bytes = await (await import('../../src/fs/cache.ts')).readCached(root, HOOK_CACHE)
  const known = bytes && (JSON.parse(bytes.toString()) as HookCache)
  return (
    known?.configText !== configText ||
    paths.some(
      (path) =>
        known.glossaries.some((name) => `/${path}`.includes(`/${name}`)) ||
        known.catalogs.some((source) => new RegExp(`(?:^|/)${source}$`).test(path)),
    )
  )
}

/** False only if it is sure. Where git fails, the hook proper says why. */
export async function mayConcernUs(cwd: string): Promise<boolean> {
  const args = ['diff', '--cached', '--name-only', '-z', '--no-renames', '--no-relative']
  const { status, stdout } = spawnSync('git', args, {
    cwd,
    env: gitEnvironment(),
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  })
  if (status !== 0) return true
  const paths = stdout.split('\0')
  return (
    paths.some((path) => isSubtitleFile(path) || isMediaFile(path) || OWN_FILE.test(path)) ||
    holdsNamedInput(
      cwd,
      paths.filter((path) => MAY_BE_GLOSSARY.test(path) || catalogFormatOf(path)),
    )
  )
}
