// Takes a message apart into the texts that an engine translates, and puts their translations together.
import type { Syntax, Token } from '../model.ts'
import { cldrForms, describeForm, sourceFormFor } from '../plural-forms.ts'
import { putAccelerator, takeAccelerator } from './accelerator.ts'
import { type Choice, escapeIcu, holdParts, type IcuPart, isChoice, parseIcu, releaseParts } from './icu.ts'
import { splitLong, tagTokens } from './pieces.ts'
import { isIcu, placeholdersOf } from './placeholders.ts'
import { goesThroughPrintf, numberArguments, printfArguments, unnumberArguments } from './printf.ts'
import { joinTokens, mapWords, wordsIn } from './tokens.ts'

export interface Piece {
  /** With numbered tags. */
  text: string
  /** What an engine should know of it. */
  hints: string[]
}

export interface Template {
  pieces: Piece[]
  /** From one translation for each piece. */
  compose(translations: (string | undefined)[]): string
  /** Why the app could not use this translation of a piece, if it could not. */
  findFault(index: number, translation: string): string | undefined
}

export interface Languages {
  from: string
  /** Absent to keep a message's own plural forms. */
  to?: string
}

interface Building extends Languages {
  source: string
  syntax: Syntax
  pieces: Piece[]
}

type Composer = (translations: (string | undefined)[]) => string

const SHOWN_MARK = 40

/** Blank space at the ends is no business of the engine's. */
function addPiece(
  tokens: Token[],
  hints: string[],
  name: (mark: string) => string,
  building: Building,
): (translations: (string | undefined)[]) => Token[] {
  const { tokens: plain, accelerator } = takeAccelerator(tokens, building.syntax.accelerators)
  const isBlank = (token: Token): boolean =>
    typeof token === 'object' &&
    !token.children &&
    (token.isPinned === true || /^(?:\s|\\[nt])+$/.test(token.open))
  const [first, end] = [
    plain.findIndex((token) => !isBlank(token)),
    plain.findLastIndex((token) => !isBlank(token)) + 1,
  ]
  if (!/\p{L}/u.test(wordsIn(plain))) return () => tokens
  const tagged = tagTokens(plain.slice(first, end))
  const text = tagged.text.trim()
  const [before, after] = [
    tagged.text.slice(0, tagged.text.indexOf(text)),
    tagged.text.slice(tagged.text.trimEnd().length),
  ]
  const marks = tagged.marks.map(
    ([tag, mark]) =>
      `${tag} is ${/^(?:\s|\\n)+$/.test(mark) ? 'a line break' : name(mark).slice(0, SHOWN_MARK)}`,
  )
  const index = building.pieces.push({ text, hints: [...hints, ...marks] }) - 1
  return (translations) => {
    const restored = tagged.restore(translations[index] ?? text)
    return [
      ...plain.slice(0, first),
      before,
      ...(accelerator ? putAccelerator(restored, accelerator) : restored),
      after,
      ...plain.slice(end),
    ]
  }
}

function addText(
  text: string,
  hints: string[],
  building: Building,
  name = (mark: string): string => mark,
): Composer {
  const { syntax, source } = building
  const runs = splitLong(syntax.parse(text), text.length).map((run) => addPiece(run, hints, name, building))
  const isPrintf = goesThroughPrintf(source, syntax)
  const escape = (words: string): string => {
    const safe = isPrintf ? words.replaceAll('%', '%%') : words
    return syntax.escape?.(safe, source) ?? safe
  }
  return (translations) =>
    joinTokens(
      mapWords(
        runs.flatMap((run) => run(translations)),
        escape,
      ),
    )
}

/** The options that the target has, each with the source's that it is made from. */
function optionsFor(
  { name, plural, options }: Choice,
  { from, to }: Languages,
): { key: string; parts: IcuPart[]; hint: string }[] {
  const given = [...options].map(([key, parts]) => ({
    key,
    parts,
    hint: `for ${name} = ${key.replace('=', '')}`,
  }))
  if (!plural || to === undefined) return given
  const keys = Object.fromEntries(given.map(({ key }) => [key, key]))
  const variablesOf = (key: string): string[] =>
    (options.get(key) ?? []).flatMap((part) => (typeof part === 'string' ? [] : (part.name ?? name)))
  const forms = cldrForms(to, plural).map((form) => ({
    key: form.name,
    parts: options.get(sourceFormFor(form, keys, cldrForms(from, plural), variablesOf)) ?? [],
    hint: `${plural === 'ordinal' ? 'ordinal ' : ''}${describeForm(form)}`,
  }))
  return [...given.filter(({ key }) => key.startsWith('=')), ...forms]
}

function addChoice(
  choice: Choice,
  around: [IcuPart[], IcuPart[]],
  hints: string[],
  building: Building,
): Composer {
  const options = optionsFor(choice, building).map(({ key, parts, hint }) => ({
    key,
    compose: addIcu([...around[0], ...parts, ...around[1]], [...hints, hint], choice, building),
  }))
  return (translations) =>
    `{${choice.head} ${options.map(({ key, compose }) => `${key} {${compose(translations)}}`).join(' ')}}`
}

/**
 * The words around a choice go into each of its options, since they may have to agree with it. With several
 * choices in a sentence that would multiply, so each is then translated by itself.
 */
function addIcu(parts: IcuPart[], hints: string[], inside: Choice | undefined, building: Building): Composer {
  const choices = parts.filter(isChoice)
  const [only] = choices
  // Inside another choice, # would count something else.
  const hasPound = parts.some((part) => typeof part === 'object' && part.name === undefined)
  if (only && choices.length === 1 && !hasPound && building.to !== undefined) {
    const at = parts.indexOf(only)
    return addChoice(only, [parts.slice(0, at), parts.slice(at + 1)], hints, building)
  }
  const show = (index: number): string => {
    const part = parts[index] ?? ''
    return typeof part === 'string' ? part : isChoice(part) ? `words that depend on ${part.name}` : part.raw
  }
  const text = addText(holdParts(parts), hints, building, (mark) =>
    releaseParts(mark, show).replace(/^#$/, 'the number'),
  )
  const inner = parts.map((part) =>
    isChoice(part) ? addChoice(part, [[], []], [...hints, 'part of a sentence'], building) : undefined,
  )
  const icu = inside || choices.length > 0 ? 'sure' : (building.syntax.icu ?? 'sure')
  return (translations) =>
    releaseParts(
      escapeIcu(text(translations), inside?.plural !== undefined, icu),
      (index) => inner[index]?.(translations) ?? show(index),
    )
}

/** A message that is not the valid ICU that it should be is taken for plain text. */
export function toTemplate(source: string, syntax: Syntax, languages: Languages): Template {
  const building: Building = { ...languages, source, syntax, pieces: [] }
  const [, before = '', core = source, after = ''] = syntax.wrapper?.exec(source) ?? []
  const parts = isIcu(core, syntax) ? parseIcu(core) : undefined
  // Numbered, the arguments can be told apart wherever a translation puts them.
  const numbered = Array.isArray(parts) || printfArguments(core).length < 2 ? core : numberArguments(core)
  const composer = Array.isArray(parts)
    ? addIcu(parts, [], undefined, building)
    : addText(numbered, [], building)
  const { pieces } = building

  function compose(translations: (string | undefined)[]): string {
    if (pieces.length === 0) return source
    const composed = composer(translations)
    const text = before + (numbered === core ? composed : (unnumberArguments(composed) ?? composed)) + after
    return syntax.finish?.(text) ?? text
  }

  function findFault(index: number, translation: string): string | undefined {
    // Such a text has no placeholders to speak of, and is long to put together.
    if (pieces.length > 100) return undefined
    const translations = pieces.map((_, other) => (other === index ? translation : undefined))
    if (numbered !== core && !syntax.canNumber && unnumberArguments(composer(translations)) === undefined)
      return 'the placeholders must stay in their order'
    const [own, wanted] = [translations, []].map((texts) => placeholdersOf(compose(texts), syntax).join(' '))
    return own === wanted ? undefined : 'the translation changed its placeholders'
  }
  return { pieces, compose, findFault }
}
