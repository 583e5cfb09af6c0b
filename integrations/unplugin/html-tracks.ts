// `<track src="./talk.en.srt">` in a page. Left alone, the SRT would ship as it is, and no cue would show.
import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { decodeHTML } from 'entities/decode'
import type { TrackAttributes } from '../../src/operations/bundler/index.ts'
import { escapeAttribute } from '../../src/text/escape-xml.ts'
import { TRACKS_ID, TRACKS_QUERY } from './track-module.ts'

/** Comments and scripts are matched too, so that tags inside them are skipped. */
const TAGS =
  /<!--[^]*?-->|<(script|style|textarea)\b[^]*?<\/\1\s*>|(<track(?=\s)(?:"[^"]*"|'[^']*'|[^"'>])*>)/gi
const ATTRIBUTES = /(\s)([^\s"'>/=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+)))?/g

export type PageTrack = TrackAttributes & { src: string }

/** A page may declare any encoding, or none. */
const toEntity = (character: string): string => `&#${character.codePointAt(0)};`

function toPath(url: string, page: string, siteFolders: string[]): string | undefined {
  if (!TRACKS_ID.test(url) || /^(?:[a-z][\w+.-]*:|\/\/)/i.test(url)) return undefined
  const name = url
    .replace(TRACKS_QUERY, '')
    .replace(/(?:%[\da-f]{2})+/gi, (bytes) => Buffer.from(bytes.replaceAll('%', ''), 'hex').toString())
  if (!name.startsWith('/')) return resolve(dirname(page), name)
  const candidates = siteFolders.map((folder) => join(folder, name))
  return candidates.find(existsSync) ?? candidates[0]
}

/**
 * Points each such tag at the track that `find` returns for its file, and fills in its language and label. A
 * tag whose translation has no cue yet is left out. `siteFolders` are where `/` leads.
 */
export async function rewriteTrackTags(
  html: string,
  page: string,
  siteFolders: string[],
  find: (path: string) => Promise<PageTrack | undefined>,
): Promise<string> {
  async function rewrite(tag: string): Promise<string> {
    const attributes = new Map(
      Array.from(tag.matchAll(ATTRIBUTES), (match) => [match[2]?.toLowerCase(), match]),
    )
    const src = attributes.get('src')
    const path =
      src && !attributes.has('vite-ignore')
        ? toPath(decodeHTML(src[3] ?? src[4] ?? src[5] ?? '').trim(), page, siteFolders)
        : undefined
    if (!src || path === undefined) return tag
    const track = await find(path)
    if (!track) return ''
    const names = (['src', 'srclang', 'label', 'kind'] as const).filter(
      (name) => name === 'src' || !attributes.has(name),
    )
    const written = names
      .map((name) => ` ${name}="${escapeAttribute(track[name]).replace(/\P{ASCII}/gu, toEntity)}"`)
      .join('')
    return tag.slice(0, src.index) + written + tag.slice(src.index + src[0].length)
  }
  const rewritten = await Promise.all(
    Array.from(html.matchAll(TAGS), async ([whole, , tag]) => (tag ? rewrite(tag) : whole)),
  )
  return html.replace(TAGS, () => rewritten.shift() ?? '')
}
