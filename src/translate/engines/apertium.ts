import { execFile } from 'node:child_process'
import { mkdtemp, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { decodeHTMLStrict } from 'entities/decode'
import { CuesmithError, messageOf, systemCode } from '../../errors.ts'
import { removeFolder } from '../../fs/files.ts'
import { baseLanguage, canonicalTag, englishName } from '../../text/language.ts'
import { hasSameTags, stripTags } from '../../text/numbered-tags.ts'
import { type Engine, LanguageError } from '../engine.ts'
import { sumUsage } from '../usage.ts'
import type { EngineContext } from './options.ts'

async function apertium(args: string[], signal: AbortSignal): Promise<string> {
  try {
    return (await promisify(execFile)('apertium', args, { signal, maxBuffer: 2 ** 26 })).stdout
  } catch (error) {
    if (systemCode(error) !== 'ENOENT')
      throw new CuesmithError('E_AI_SERVICE', `Apertium failed: ${messageOf(error)}`, { cause: error })
    throw new CuesmithError('E_AI_SERVICE', 'Apertium was not found.', {
      hint: 'Install it with a language pair ("apt install apertium apertium-eng-spa"), or choose another engine.',
      cause: error,
    })
  }
}

/** Pairs are named with two-letter codes or three: `en-gl`, `eng-spa`. */
function findPair(installed: string[], from: string, to: string): string {
  const languages = (pair: string): string =>
    pair
      .split('-')
      .map((code) => baseLanguage(canonicalTag(code) ?? code))
      .join()
  const pair = installed.find(
    (name) => !name.includes('_') && languages(name) === `${baseLanguage(from)},${baseLanguage(to)}`,
  )
  if (pair) return pair
  throw new LanguageError(
    'E_AI_SERVICE',
    `Apertium has no pair for ${englishName(from)} to ${englishName(to)}.`,
    {
      hint: `Install one ("apt search apertium-" lists them) or use a model. Installed: ${installed.join(', ') || 'none'}.`,
    },
  )
}

/** A paragraph for each cue keeps words from crossing between cues, and inline tags follow their words. */
function toHtml(text: string): string {
  const escaped = text.replaceAll('&', '&amp;').replace(/<\/?\d+\/?>|[<>]/g, (token) => {
    if (token.length === 1) return token === '<' ? '&lt;' : '&gt;'
    const number = token.replace(/\D/g, '')
    return token.startsWith('</')
      ? '</span>'
      : token.endsWith('/>')
        ? `<img id="${number}"/>`
        : `<span id="${number}">`
  })
  // Its dictionaries know only the straight apostrophe.
  return `<p>${escaped.replaceAll('’', "'")}</p>\n`
}

function fromHtml(html: string): string {
  const open: string[] = []
  const tagged = html.replace(
    /<(\/?)(\w+)(?: id="(\d+)")?\/?>/g,
    (_, closing: string, name: string, number: string) => {
      if (name === 'img') return `<${number}/>`
      if (closing) return `</${open.pop()}>`
      open.push(number)
      return `<${number}>`
    },
  )
  return decodeHTMLStrict(tagged).replace(/ {2,}/g, ' ')
}

/** Reordering words can split a span in two or lose it. A draft then keeps its words, and the tags stand empty at its end. */
function mendTags(source: string, translation: string): string {
  if (hasSameTags(source, translation)) return translation
  const joined = translation.replace(/<\/(\d+)>(\s*)<\1>/g, '$2')
  return hasSameTags(source, joined)
    ? joined
    : stripTags(translation) + (source.match(/<\/?\d+\/?>/g) ?? []).join('')
}

/** It drops the space beside a tag that has no words, which would join two. */
function mendSpaces(source: string, translation: string): string {
  return translation.replace(/(?<=[\p{L}\p{P}])(?:<\/?\d+\/?>)+(?=\p{L})/gu, (tags) => {
    const at = source.indexOf(tags.slice(tags.lastIndexOf('<')))
    const space = /\s$/.exec(source.slice(0, at))?.[0] ?? /^<[^>]*>(\s)/.exec(source.slice(at))?.[1] ?? ''
    return tags.replace(/(?=<\d|$)/, space)
  })
}

/** It starts each sentence with a capital, also where a placeholder or the cue before has begun it. */
function mendCapitals(source: string, translation: string): string {
  const goesOn = (tag: string): boolean => /^\P{L}*\p{Ll}/u.test(source.slice(source.indexOf(tag)))
  return translation.replace(
    /(?:^|[.?!]\s+(?:<\d+>)*(<\d+\/>))\P{L}*(\p{Lu}\p{Ll}*)(?!\p{L})/gu,
    (whole, tag: string | undefined, word: string) =>
      goesOn(tag ?? '') && word !== 'I' && !source.split(/\P{L}+/u).includes(word)
        ? whole.slice(0, -word.length) + word.toLowerCase()
        : whole,
  )
}

export function createApertiumEngine({ signal }: EngineContext): Engine {
  const usage = sumUsage()
  let installed: Promise<string[]> | undefined
  return {
    name: 'apertium',
    isDraft: true,
    // Starting it costs more than translating a few hundred cues.
    batchUnits: 500,
    batchTokens: 12_000,
    usage,
    async translate({ from, to, units }) {
      usage.requests++
      installed ??= apertium(['-l'], signal).then((list) => list.match(/\w+-[\w-]+/g) ?? [])
      const pair = findPair(await installed, from, to)
      const folder = await mkdtemp(join(tmpdir(), 'cuesmith-'))
      try {
        // It reads nothing from the kind of pipe that Node gives a child.
        const input = join(folder, 'cues.html')
        await writeFile(input, units.map(({ text }) => toHtml(text)).join(''))
        const paragraphs = [
          ...(await apertium(['-u', '-f', 'html-noent', pair, input], signal)).matchAll(/<p>(.*?)<\/p>/gs),
        ]
        if (paragraphs.length !== units.length)
          return { problem: 'Apertium did not give one paragraph for each cue' }
        return {
          texts: units.map(({ text }, index) => {
            const draft = mendSpaces(text, mendTags(text, fromHtml(paragraphs[index]?.[1] ?? '')))
            // In German the capital may be a noun's.
            return baseLanguage(to) === 'de' ? draft : mendCapitals(text, draft)
          }),
        }
      } finally {
        await removeFolder(folder)
      }
    },
  }
}
