// Splits a message into the pieces that an engine translates, and composes their translations into a message.
import type { Syntax, Token } from '../model.ts'
import { cldrForms, describeForm, sourceFormFor, typicalCount } from '../plural-forms.ts'
import { restoreAccelerator, removeAccelerator } from './accelerator.ts'
import { type IcuChoice, escapeIcu, maskParts, type IcuPart, isChoice, parseIcu, unmaskParts } from './icu.ts'
import { splitLongText, tagTokens } from './pieces.ts'
import { isIcu, placeholdersOf } from './placeholders.ts'
import { isPrintfFormat, numberArguments, printfArguments, unnumberArguments } from './printf.ts'
import { joinTokens, mapText, plainTextOf } from './tokens.ts'

export interface Piece {
  /** With numbered tags in place of markup. */
  text: string
  /** Notes for the engine, such as the plural form, or what each tag stands for. */
  hints: string[]
  /** The tags that stand for numbers, and in a plural's option a number that it is for. */
  numberTags: string[]
  count?: number
  lineBreakTags: string[]
}

export interface Template {
  pieces: Piece[]
  /** Takes a translation for each piece. A piece without one keeps its source text. */
  compose(translations: (string | undefined)[]): string
  /** Returns why this translation of a piece would break the app, or undefined if it is usable. */
  findFault(index: number, translation: string): string | undefined
}

interface Languages {
  from: string
  /** If undefined, the message keeps its own plural forms. */
  to?: string
}

/** Each `add…` function appends to `pieces`, and returns the function that composes their translations. */
interface Builder extends Languages {
  source: string
  syntax: Syntax
  pieces: Piece[]
  count?: number
}

type Composer = (translations: (string | undefined)[]) => string

/** In characters: how much of a tag's markup its hint quotes. */
const MAX_HINT_MARKUP = 40
/**
 * A message with more pieces is long prose. Composing it once for each piece would be slow, so it is not
 * checked.
 */
const MAX_CHECKED_PIECES = 100

/** A placeholder that is formatted or named as a number. */
const NUMBER_MARKUP = /^%[\d$.lL]*[dfinu]$|count|num(?:ber)?\b|total|amount|^\W*n\W*$/i

const isLineBreak = (markup: string): boolean => /^(?:\s|\\n)+$/.test(markup)

/** Whether a token at either end of a piece is kept from the engine. */
const isPadding = (token: Token): boolean =>
  typeof token === 'object' &&
  !token.children &&
  (token.isPinned === true || /^(?:\s|\\[nt])+$/.test(token.open))

/** Whitespace at either end is not sent, and is restored afterwards. A text with no letters adds no piece. */
function addPiece(
  tokens: Token[],
  hints: string[],
  describeMarkup: (markup: string) => string,
  builder: Builder,
): (translations: (string | undefined)[]) => Token[] {
  const { tokens: plain, accelerator } = removeAccelerator(tokens, builder.syntax.accelerators)
  if (!/\p{L}/u.test(plainTextOf(plain))) return () => tokens
  const start = plain.findIndex((token) => !isPadding(token))
  const end = plain.findLastIndex((token) => !isPadding(token)) + 1
  const tagged = tagTokens(plain.slice(start, end))
  const text = tagged.text.trim()
  const leadingSpace = tagged.text.slice(0, tagged.text.indexOf(text))
  const trailingSpace = tagged.text.slice(tagged.text.trimEnd().length)
  const tagHints = tagged.legend.map(([tag, markup]) => {
    return `${tag} is ${isLineBreak(markup) ? 'a line break' : describeMarkup(markup).slice(0, MAX_HINT_MARKUP)}`
  })
  const numberTags = tagged.legend.flatMap(([tag, markup]) =>
    NUMBER_MARKUP.test(describeMarkup(markup)) ? tag : [],
  )
  const index =
    builder.pieces.push({
      text,
      hints: [...hints, ...tagHints],
      numberTags,
      count: builder.count,
      lineBreakTags: tagged.legend.flatMap(([tag, markup]) => (isLineBreak(markup) ? tag : [])),
    }) - 1
  return (translations) => {
    const restored = tagged.restore(translations[index] ?? text)
    return [
      ...plain.slice(0, start),
      leadingSpace,
      ...(accelerator ? restoreAccelerator(restored, accelerator) : restored),
      trailingSpace,
      ...plain.slice(end),
    ]
  }
}

function addText(
  text: string,
  hints: string[],
  builder: Builder,
  describeMarkup = (markup: string): string => markup,
): Composer {
  const { syntax, source } = builder
  const composers = splitLongText(syntax.parse(text), text.length).map((tokens) =>
    addPiece(tokens, hints, describeMarkup, builder),
  )
  const isPrintf = isPrintfFormat(source, syntax)
  const escape = (plain: string): string => {
    const safe = isPrintf ? plain.replaceAll('%', '%%') : plain
    return syntax.escape?.(safe, source) ?? safe
  }
  return (translations) =>
    joinTokens(
      mapText(
        composers.flatMap((compose) => compose(translations)),
        escape,
      ),
    )
}

/** Returns the options that the target language needs, each with the source parts to translate it from. */
function optionsFor(
  { name, plural, options }: IcuChoice,
  { from, to }: Languages,
): { key: string; parts: IcuPart[]; hint: string; count?: number }[] {
  const sourceOptions = [...options].map(([key, parts]) => ({
    key,
    parts,
    hint: `for ${name} = ${key.replace('=', '')}`,
  }))
  if (!plural || to === undefined) return sourceOptions
  const keys = Object.fromEntries(sourceOptions.map(({ key }) => [key, key]))
  const variablesOf = (key: string): string[] =>
    (options.get(key) ?? []).flatMap((part) => (typeof part === 'string' ? [] : (part.name ?? name)))
  const forms = cldrForms(to, plural).map((form) => ({
    key: form.name,
    parts: options.get(sourceFormFor(form, keys, cldrForms(from, plural), variablesOf)) ?? [],
    hint: `${plural === 'ordinal' ? 'ordinal ' : ''}${describeForm(form)}`,
    count: typicalCount(form),
  }))
  return [...sourceOptions.filter(({ key }) => key.startsWith('=')), ...forms]
}

function addChoice(
  choice: IcuChoice,
  { before, after }: { before: IcuPart[]; after: IcuPart[] },
  hints: string[],
  builder: Builder,
): Composer {
  const options = optionsFor(choice, builder).map(({ key, parts, hint, count }) => ({
    key,
    compose: addIcu([...before, ...parts, ...after], [...hints, hint], choice, { ...builder, count }),
  }))
  return (translations) =>
    `{${choice.head} ${options.map(({ key, compose }) => `${key} {${compose(translations)}}`).join(' ')}}`
}

/**
 * The text around a single choice moves into each of its options, since its grammar may depend on the option.
 * With several choices the combinations would multiply, so each is translated separately.
 */
function addIcu(
  parts: IcuPart[],
  hints: string[],
  parentChoice: IcuChoice | undefined,
  builder: Builder,
): Composer {
  const choices = parts.filter(isChoice)
  const [only] = choices
  // A `#` cannot move into a nested choice, where it would refer to a different number.
  const hasPound = parts.some((part) => typeof part === 'object' && part.name === undefined)
  if (only && choices.length === 1 && !hasPound && builder.to !== undefined) {
    const at = parts.indexOf(only)
    return addChoice(only, { before: parts.slice(0, at), after: parts.slice(at + 1) }, hints, builder)
  }
  const describePart = (index: number): string => {
    const part = parts[index] ?? ''
    if (typeof part === 'string') return part
    return isChoice(part) ? `words that depend on ${part.name}` : part.raw
  }
  const composeText = addText(maskParts(parts), hints, builder, (markup) =>
    unmaskParts(markup, describePart).replace(/^#$/, 'the number'),
  )
  const choiceComposers = parts.map((part) =>
    isChoice(part)
      ? addChoice(part, { before: [], after: [] }, [...hints, 'part of a sentence'], builder)
      : undefined,
  )
  const icu = parentChoice || choices.length > 0 ? 'sure' : (builder.syntax.icu ?? 'sure')
  return (translations) =>
    unmaskParts(
      escapeIcu(composeText(translations), parentChoice?.plural !== undefined, icu),
      (index) => choiceComposers[index]?.(translations) ?? describePart(index),
    )
}

/** A message that should be ICU but does not parse is treated as plain text. */
export function toTemplate(source: string, syntax: Syntax, languages: Languages): Template {
  const builder: Builder = { ...languages, source, syntax, pieces: [] }
  const [, before = '', body = source, after = ''] = syntax.wrapper?.exec(source) ?? []
  const parts = isIcu(body, syntax) ? parseIcu(body) : undefined
  // Number printf arguments, so that they can be told apart wherever the translation puts them.
  const numbered = Array.isArray(parts) || printfArguments(body).length < 2 ? body : numberArguments(body)
  const composer = Array.isArray(parts)
    ? addIcu(parts, [], undefined, builder)
    : addText(numbered, [], builder)
  const { pieces } = builder

  function compose(translations: (string | undefined)[]): string {
    if (pieces.length === 0) return source
    const composed = composer(translations)
    const text = before + (numbered === body ? composed : (unnumberArguments(composed) ?? composed)) + after
    return syntax.finish?.(text) ?? text
  }

  function findFault(index: number, translation: string): string | undefined {
    if (pieces.length > MAX_CHECKED_PIECES) return undefined
    const translations = pieces.map((_, other) => (other === index ? translation : undefined))
    if (
      numbered !== body &&
      !syntax.allowsNumberedArguments &&
      unnumberArguments(composer(translations)) === undefined
    )
      return 'the placeholders must stay in their order'
    const actual = placeholdersOf(compose(translations), syntax).join(' ')
    const expected = placeholdersOf(compose([]), syntax).join(' ')
    return actual === expected ? undefined : 'the translation changed its placeholders'
  }
  return { pieces, compose, findFault }
}
