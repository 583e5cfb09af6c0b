// `<track src="./talk.en.srt">` in a page or a component. Left alone, it would be a 404 or raw SRT, and no cue
// would show.
import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { decodeHTML } from 'entities/decode'
import type { TrackAttributes } from '../../src/operations/bundler/index.ts'
import { TRACKS_ID, TRACKS_QUERY } from './track-module.ts'

/** The files whose tags are rewritten. A query marks a part of a component, which has been through here whole. */
export const PAGE_ID = /^[^\0?]*\.(?:html|vue|svelte|astro|[jt]sx|mdx?)$/

const TRACK_TAG = String.raw`(?<tag><track(?=\s)(?:"[^"]*"|'[^']*'|=>|[^"'>])*>)`
const NOT_MARKUP = String.raw`<!--[^]*?-->|<(?<element>script|style|textarea)\b[^]*?<\/\k<element>\s*>`
const MARKDOWN_CODE = '(?<fence>`+|~{3,})[^]*?\\k<fence>'
/** Comments, scripts and code samples are matched too, so that tags inside them are skipped. */
const TAGS = new RegExp(`${NOT_MARKUP}|${TRACK_TAG}`, 'gi')
const TAGS_IN_MARKDOWN = new RegExp(`${MARKDOWN_CODE}|${NOT_MARKUP}|${TRACK_TAG}`, 'gi')
const ATTRIBUTES = /(\s)([^\s"'>/=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+)))?/g
const PUBLIC_URL = /^\/[^/].*\.vtt$/

export type PageTrack = TrackAttributes & { src: string; isAwaited: boolean }

export interface Page {
  path: string
  /** Where `/` leads. */
  siteFolders: string[]
  find: (path: string) => Promise<PageTrack | undefined>
  /** The URL of the track at a path from the site's root. Absent where the URL in the tag is already right. */
  findPublic?: (publicPath: string) => Promise<string | undefined>
  warn: (message: string) => void
}

/** A page may declare any encoding, or none, and in a component a quote or a brace may be syntax. */
const escape = (text: string): string =>
  text.replace(/[^\w\s!#-%(-;=?@[\]^|~]|[^\0-\x7f]/gu, (character) => `&#${character.codePointAt(0)};`)

const decodePath = (url: string): string =>
  url.replace(/(?:%[\da-f]{2})+/gi, (bytes) => Buffer.from(bytes.replaceAll('%', ''), 'hex').toString())

function toPath(url: string, { path, siteFolders }: Page): string | undefined {
  if (!TRACKS_ID.test(url) || /^(?:[a-z][\w+.-]*:|\/\/)/i.test(url)) return undefined
  const name = decodePath(url.replace(TRACKS_QUERY, ''))
  if (!name.startsWith('/')) return resolve(dirname(path), name)
  const candidates = siteFolders.map((folder) => join(folder, name))
  return candidates.find(existsSync) ?? candidates[0]
}

/** A component may bind an attribute, as in `:label="…"` or `{label}`, or spread several. */
const mayBind = (tag: string, name: string): boolean =>
  new RegExp(String.raw`[:{]\s*${name}\b|,\s*"${name}"\)|\{\s*\.\.\.|\sv-bind=|spreadAttributes`, 'i').test(
    tag,
  )

async function rewriteTag(tag: string, page: Page): Promise<string> {
  const isHtml = page.path.endsWith('.html')
  const attributes = new Map(
    Array.from(tag.matchAll(ATTRIBUTES), (match) => [match[2]?.toLowerCase(), match]),
  )
  const src = attributes.get('src')
  if (!src || attributes.has('vite-ignore')) return tag
  const url = decodeHTML(src[3] ?? src[4] ?? src[5] ?? '').trim()
  const replaceSrc = (written: string): string =>
    tag.slice(0, src.index) + written + tag.slice(src.index + src[0].length)
  const publicUrl = PUBLIC_URL.test(url) && (await page.findPublic?.(decodePath(url.slice(1))))
  if (publicUrl) return replaceSrc(` src="${publicUrl}"`)
  const path = toPath(url, page)
  if (path === undefined) return tag
  // A component's tag may be a sample in a string, or have a URL that is only complete at run time.
  const isComputed = !isHtml && /[{}]/.test(url)
  const track = isComputed
    ? undefined
    : await page.find(path).catch((error: unknown) => {
        if (isHtml || (error as { code?: string }).code !== 'E_FILE_NOT_FOUND') throw error
      })
  if (isHtml && (!track || track.isAwaited)) return ''
  if (!track) {
    const problem = isComputed ? 'is only known at run time' : 'names no file'
    page.warn(`${page.path}: <track src="${url}"> ${problem}, so it is not converted. Import the subtitle.`)
    return tag
  }
  const quote = src[4] === undefined ? '"' : "'"
  const isJsx = /\.(?:[jt]sx|mdx)$/.test(page.path)
  const written = (['src', 'srclang', 'label', 'kind'] as const)
    .filter((name) => name === 'src' || !(attributes.has(name) || mayBind(tag, name)))
    .map(
      (name) => ` ${isJsx && name === 'srclang' ? 'srcLang' : name}=${quote}${escape(track[name])}${quote}`,
    )
  return replaceSrc(written.join(''))
}

/**
 * Points each such tag at the track that `find` returns for its file, and fills in its language and label. In
 * HTML, a tag whose translation has no cue yet is left out.
 */
export async function rewriteTrackTags(code: string, page: Page): Promise<string> {
  if (!/<track\s/i.test(code)) return code
  const tags = /\.mdx?$/.test(page.path) ? TAGS_IN_MARKDOWN : TAGS
  const rewritten = await Promise.all(
    Array.from(code.matchAll(tags), async ({ 0: whole, groups }) =>
      groups?.tag ? rewriteTag(groups.tag, page) : whole,
    ),
  )
  return code.replace(tags, () => rewritten.shift() ?? '')
}
