// The engine for Apertium, a rule-based translator that runs as a local program.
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

const MAX_OUTPUT_BYTES = 2 ** 26

async function runApertium(args: string[], signal: AbortSignal): Promise<string> {
  try {
    return (await promisify(execFile)('apertium', args, { signal, maxBuffer: MAX_OUTPUT_BYTES })).stdout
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

/** Apertium reads HTML. It never moves words between paragraphs, and keeps inline tags with their words. */
function toHtml(text: string): string {
  const escaped = text.replaceAll('&', '&amp;').replace(/<\/?\d+\/?>|[<>]/g, (token) => {
    if (token.length === 1) return token === '<' ? '&lt;' : '&gt;'
    const number = token.replace(/\D/g, '')
    if (token.startsWith('</')) return '</span>'
    return token.endsWith('/>') ? `<img id="${number}"/>` : `<span id="${number}">`
  })
  // Apertium's dictionaries have only the straight apostrophe.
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

/**
 * Reordering words can split a span in two, or lose it. A split span is joined again. If the tags are still
 * wrong, they are all put at the end, empty.
 */
function repairTags(source: string, translation: string): { text: string; doubt?: string } {
  if (hasSameTags(source, translation)) return { text: translation }
  const joined = translation.replace(/<\/(\d+)>(\s*)<\1>/g, '$2')
  if (hasSameTags(source, joined)) return { text: joined }
  const text = stripTags(translation) + (source.match(/<\/?\d+\/?>/g) ?? []).join('')
  return { text, doubt: 'its markup lost its words' }
}

/** Apertium drops the space beside an empty tag, which would join two words. */
function repairSpaces(source: string, translation: string): string {
  return translation.replace(/(?<=[\p{L}\p{P}])(?:<\/?\d+\/?>)+(?=\p{L})/gu, (tags) => {
    const at = source.indexOf(tags.slice(tags.lastIndexOf('<')))
    const space = /\s$/.exec(source.slice(0, at))?.[0] ?? /^<[^>]*>(\s)/.exec(source.slice(at))?.[1] ?? ''
    return tags.replace(/(?=<\d|$)/, space)
  })
}

/**
 * Apertium capitalises the first word that it sees, even if a placeholder or the previous cue began the
 * sentence.
 */
function repairCapitals(source: string, translation: string): string {
  const continuesSentence = (tag: string): boolean => /^\P{L}*\p{Ll}/u.test(source.slice(source.indexOf(tag)))
  return translation.replace(
    /(?:^|[.?!]\s+(?:<\d+>)*(<\d+\/>))\P{L}*(\p{Lu}\p{Ll}*)(?!\p{L})/gu,
    (whole, tag: string | undefined, word: string) =>
      continuesSentence(tag ?? '') && word !== 'I' && !source.split(/\P{L}+/u).includes(word)
        ? whole.slice(0, -word.length) + word.toLowerCase()
        : whole,
  )
}

export function createApertiumEngine({ signal }: EngineContext): Engine {
  const usage = sumUsage()
  let installed: Promise<string[]> | undefined
  return {
    name: 'apertium',
    grade: 'gist',
    method: 'rules',
    // Starting the program takes longer than translating a few hundred cues.
    batchUnits: 500,
    batchTokens: 12_000,
    usage,
    async translate({ from, to, units }) {
      usage.requests++
      installed ??= runApertium(['-l'], signal).then((list) => list.match(/\w+-[\w-]+/g) ?? [])
      const pair = findPair(await installed, from, to)
      const folder = await mkdtemp(join(tmpdir(), 'cuesmith-'))
      try {
        // The input is a file, because Apertium cannot read the kind of pipe that Node gives a child process.
        const input = join(folder, 'cues.html')
        await writeFile(input, units.map(({ text }) => toHtml(text)).join(''))
        const paragraphs = [
          ...(await runApertium(['-u', '-f', 'html-noent', pair, input], signal)).matchAll(/<p>(.*?)<\/p>/gs),
        ]
        if (paragraphs.length !== units.length)
          return { problem: 'Apertium did not give one paragraph for each cue' }
        const drafts = units.map(({ text: source }, index) => {
          const { text, doubt } = repairTags(source, fromHtml(paragraphs[index]?.[1] ?? ''))
          const spaced = repairSpaces(source, text)
          // German capitalises nouns, so the capital may be right.
          return { text: baseLanguage(to) === 'de' ? spaced : repairCapitals(source, spaced), doubt }
        })
        return { texts: drafts.map(({ text }) => text), doubts: drafts.map(({ doubt }) => doubt) }
      } finally {
        await removeFolder(folder)
      }
    },
  }
}
