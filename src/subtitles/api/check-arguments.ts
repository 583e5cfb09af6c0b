// Checks the arguments of `parse` and `stringify`, whose callers may have no type checker.
import { CuesmithError } from '../../errors.ts'
import { quote } from '../../text/words.ts'
import { FORMAT_NAMES } from '../format-names.ts'

function describe(value: unknown): string {
  if (typeof value === 'string') return `the string ${quote(value, 30)}`
  if (typeof value === 'number' || value === undefined || value === null) return String(value)
  if (Array.isArray(value)) return 'an array'
  if (value instanceof Promise) return 'a promise'
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`
}

function invalid(name: string, expected: string, value: unknown, hint: string): CuesmithError {
  const message = `${name} must be ${expected}, but it is ${describe(value)}.`
  return new CuesmithError('E_ARGUMENT_PARSING', message, { hint })
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

export function checkText(text: unknown): void {
  if (typeof text === 'string') return
  const isBytes = ArrayBuffer.isView(text) || text instanceof ArrayBuffer
  const hint = isBytes
    ? 'Decode the bytes first: parse(new TextDecoder().decode(bytes)).'
    : "Pass the file's content, as in parse(await file.text())."
  throw invalid('The text to parse', 'a string', text, hint)
}

export function checkOptions(options: unknown): void {
  const hint = "Call it as parse(text, { name: 'talk.sub', fps: 25 }). Both options may be left out."
  if (!isObject(options)) throw invalid('The second argument', 'an object', options, hint)
  const { name, fps, ...others } = options
  const [unknown] = Object.keys(others)
  if (unknown !== undefined)
    throw new CuesmithError('E_ARGUMENT_PARSING', `${quote(unknown)} is not an option of parse.`, { hint })
  if (name !== undefined && typeof name !== 'string') throw invalid('name', 'a string', name, hint)
  if (fps !== undefined && !(typeof fps === 'number' && Number.isFinite(fps) && fps > 0))
    throw invalid('fps', 'a number above 0', fps, hint)
}

export function checkFormat(format: unknown): void {
  if (FORMAT_NAMES.some((name) => name === format)) return
  throw invalid(
    'The format',
    'the name of a subtitle format',
    format,
    `Use one of ${FORMAT_NAMES.join(', ')}.`,
  )
}

function checkCue(cue: unknown, name: string): void {
  const hint = "Write a cue as { startMs: 1000, endMs: 2500, text: 'Hello' }."
  if (!isObject(cue)) throw invalid(name, 'an object', cue, hint)
  for (const key of ['startMs', 'endMs']) {
    const ms = cue[key]
    if (typeof ms !== 'number' || !Number.isSafeInteger(Math.round(ms)))
      throw invalid(`${name}.${key}`, 'a number of milliseconds', ms, hint)
  }
  if (typeof cue.text !== 'string') throw invalid(`${name}.text`, 'a string', cue.text, hint)
}

export function checkDocument(document: unknown): void {
  const hint = 'Pass the document of "const { document } = parse(text)", or { cues: [...] }.'
  if (!isObject(document)) throw invalid('The document', 'an object', document, hint)
  if (!Array.isArray(document.cues)) throw invalid('document.cues', 'an array', document.cues, hint)
  for (const [index, cue] of document.cues.entries()) checkCue(cue, `cues[${index}]`)
}
