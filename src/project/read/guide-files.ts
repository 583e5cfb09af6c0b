// Finds and reads the glossaries and style guides that the configuration names.
import { stat } from 'node:fs/promises'
import { posix, resolve } from 'node:path'
import { CuesmithError, toCuesmithError } from '../../errors.ts'
import { unlessMissing } from '../../fs/files.ts'
import { type Files, listUnder } from '../../store/project-files.ts'
import { findConflictMarker } from '../../text/conflict-markers.ts'
import { decodeText } from '../../text/decode.ts'
import { baseLanguage, tagFromNamePart } from '../../text/language.ts'
import { extensionOf } from '../../text/paths.ts'
import type { GlossaryEntry } from '../../translate/glossary/entries.ts'
import { GLOSSARY_EXTENSIONS, readGlossary } from '../../translate/glossary/read.ts'
import { type Project, toProjectFile } from '../config/project.ts'

/** Always read if it exists, and overrides the other glossaries. `cuesmith terms add` writes it. */
export const OWN_GLOSSARY = 'cuesmith.glossary.json'
const MAX_BYTES = 50 * 2 ** 20

export interface GuideFile {
  file: string
  /** The language in its name or in a folder's name. */
  locale: string | undefined
}

const stemOf = (file: string): string => posix.basename(file, posix.extname(file))

/** The language in a name such as `terms.fr.txt`. */
export function suffixLocale(file: string): string | undefined {
  return stemOf(file).includes('.') ? tagFromNamePart(stemOf(file).replace(/.*\./, '')) : undefined
}

async function listFolder(files: Files, folder: string, extensions: string[]): Promise<GuideFile[]> {
  const paths = await listUnder(files, folder, (name) => /^(?:\.|readme\.|node_modules$)/i.test(name))
  return paths
    .filter((path) => extensions.includes(extensionOf(path)))
    .sort()
    .map((path) => {
      const parts = [stemOf(path), ...path.split('/').slice(0, -1).reverse()]
      return {
        file: posix.join(folder, path),
        locale: suffixLocale(path) ?? parts.map((part) => tagFromNamePart(part)).find(Boolean),
      }
    })
}

/** Lists a folder's files, or one file with its versions for each language: `style.md` and `style.fr.md`. */
async function listGuideFiles(
  { root, files, config }: Project,
  path: string,
  option: string,
  extensions: string[],
): Promise<GuideFile[]> {
  const named = toProjectFile(root, path)
  const stats = await unlessMissing(stat(resolve(root, named)))
  if (stats?.isDirectory()) return listFolder(files, named, extensions)
  // A bare name counts as a language only if that one is configured: `my.txt` is rarely Burmese.
  const tag = tagFromNamePart(stemOf(named))
  const isTarget = config.locales.some((locale) => tag && baseLanguage(locale) === baseLanguage(tag))
  const siblings = (await files.list(posix.dirname(named))).files
    .filter(
      (name) =>
        suffixLocale(name) &&
        stemOf(stemOf(name)) === stemOf(named) &&
        extensionOf(name) === extensionOf(named),
    )
    .map((name) => ({ file: posix.join(posix.dirname(named), name), locale: suffixLocale(name) }))
  if (stats)
    return [{ file: named, locale: suffixLocale(named) ?? (isTarget ? tag : undefined) }, ...siblings]
  if (siblings.length > 0) return siblings
  throw new CuesmithError('E_CONFIG', `The ${option} does not exist.`, {
    file: named,
    hint: 'Create it, or correct the path.',
  })
}

export async function listGlossaries(project: Project): Promise<GuideFile[]> {
  const paths = [project.config.glossary ?? []].flat()
  const lists = await Promise.all(
    paths.map((path) => listGuideFiles(project, path, 'glossary', GLOSSARY_EXTENSIONS)),
  )
  const own = (await project.files.read(OWN_GLOSSARY)) ? [{ file: OWN_GLOSSARY, locale: undefined }] : []
  return [...new Map([...lists.flat(), ...own].map((found) => [found.file, found])).values()]
}

export async function listStyleGuides(project: Project): Promise<GuideFile[]> {
  const { styleGuide } = project.config
  return styleGuide === undefined ? [] : listGuideFiles(project, styleGuide, 'style guide', ['md', 'txt'])
}

/** Whether a change to `file` may change a glossary. */
export function affectsGlossary({ root, config }: Project, file: string): boolean {
  const named = [config.glossary ?? [], OWN_GLOSSARY].flat().map((path) => toProjectFile(root, path))
  return named.some(
    (path) =>
      file === path || file.startsWith(`${path}/`) || file.replace(/\.[^./]*(\.[^./]*)$/, '$1') === path,
  )
}

/** Reads a file in any encoding, and returns its text with `\n` line ends. */
export async function readGuideText({ root, files }: Project, { file, locale }: GuideFile): Promise<string> {
  const path = resolve(root, file)
  try {
    if ((await stat(path)).size > MAX_BYTES)
      throw new CuesmithError('E_CONFIG', 'The file is over the limit of 50 MiB.', {
        file,
        hint: 'Keep only what you need of it.',
      })
    const text = (
      await decodeText((await files.read(file)) ?? Buffer.alloc(0), { language: locale })
    ).text.replace(/\r+\n|\r/g, '\n')
    const damaged = text.split('\n').findIndex((candidate) => candidate.includes('\ufffd'))
    if (damaged >= 0)
      throw new CuesmithError('E_CONFIG', 'A character on this line is damaged.', {
        file,
        line: damaged + 1,
        hint: 'Type it again, and save the file as UTF-8.',
      })
    const line = findConflictMarker(text)
    if (line === undefined) return text
    throw new CuesmithError('E_CONFIG', 'The file has git conflict markers.', {
      file,
      line,
      hint: 'Resolve the conflict.',
    })
  } catch (error) {
    throw toCuesmithError(error, file)
  }
}

/** Returns the terms of all languages. Later entries override earlier ones. */
export async function loadGlossaries(
  project: Project,
  files: GuideFile[],
  from: string,
): Promise<(GlossaryEntry & { file: string })[]> {
  const lists = files.map(async (found) => {
    const entries = await readGlossary(await readGuideText(project, found), found.file, from)
    return entries.map((entry) => ({ ...entry, locale: entry.locale ?? found.locale, file: found.file }))
  })
  return (await Promise.all(lists)).flat()
}
