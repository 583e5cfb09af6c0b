// `import.meta.glob('./media/*.srt')` would also match translations once they exist, and so list each video twice.
// This adds a negative pattern for each of them, before Vite expands the glob.
import { dirname, posix, relative, sep } from 'node:path'
import { TRACKS_EXTENSIONS } from './track-module.ts'

const STRING = String.raw`'[^'\\\n]*'|"[^"\\\n]*"`
const CALL = new RegExp(
  String.raw`(?<start>import\.meta\.glob(?:<[^()]{0,200}>)?\(\s*)(?<globs>${STRING}|\[(?:\s*(?:${STRING})\s*,?)+\s*\])(?=\s*(?<options>,[^)]{0,500})?\))`,
  'g',
)
const SUBTITLES = new RegExp(String.raw`[.{,](?:${TRACKS_EXTENSIONS})\b`, 'i')

interface Importer {
  path: string
  /** Where `/` leads. */
  root: string
  /** Takes and returns globs from the importer's folder. */
  findRepeats: (folder: string, globs: string[]) => Promise<string[]>
}

/** With `?raw` or `?url`, and for a plain `.vtt`, each file stands for itself. With `base`, paths start elsewhere. */
function givesTracks(globs: string[], options = ''): boolean {
  if (/\b(?:as|base)\s*:/.test(options) || !globs.some((glob) => SUBTITLES.test(glob))) return false
  if (/\bquery\s*:/.test(options)) return /\bquery\s*:\s*\{?\s*['"]?\??(?:tracks|transcript)\b/.test(options)
  return !globs.some((glob) => /\bvtt\b/i.test(glob))
}

async function rewriteGlobs(
  literal: string,
  options: string | undefined,
  importer: Importer,
): Promise<string> {
  const strings = literal.match(new RegExp(STRING, 'g')) ?? []
  const globs = strings.map((string) => string.slice(1, -1))
  // An alias is known only to Vite.
  if (!givesTracks(globs, options) || !globs.every((glob) => /^!?(?:\.{0,2}\/|\*\*)/.test(glob)))
    return literal
  const folder = dirname(importer.path)
  const toRoot = posix.join('.', relative(folder, importer.root).replaceAll(sep, '/'), '/')
  const fromFolder = globs.map((glob) => glob.replace(/(?<=^!?)\//, () => toRoot))
  const excluded = (await importer.findRepeats(folder, fromFolder)).map((glob) =>
    JSON.stringify(`!${glob.startsWith('../') ? '' : './'}${glob}`),
  )
  return excluded.length > 0 ? `[${[...strings, ...excluded].join(', ')}]` : literal
}

export async function rewriteGlobImports(code: string, importer: Importer): Promise<string> {
  if (!code.includes('import.meta.glob')) return code
  const rewritten = await Promise.all(
    Array.from(code.matchAll(CALL), async ({ groups: { start, globs = '', options } = {} }) => {
      return `${start}${await rewriteGlobs(globs, options, importer)}`
    }),
  )
  return code.replace(CALL, () => rewritten.shift() ?? '')
}
