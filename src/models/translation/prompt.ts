// How each type of model is told which languages to translate between.
import { baseLanguage, englishName, knownName } from '../../text/language.ts'
import { listSome } from '../../text/words.ts'
import { PairError } from '../model.ts'
import type { ModelDescription } from './describe-model.ts'
import { findLanguage, type Pair, toLocale } from './languages.ts'

export interface Prompt {
  /** Words before the sentence. */
  prefix?: string
  /** The id of a token before the sentence. */
  sourceToken?: number
  /** The id of a token that the translation is made to start with. */
  targetToken?: number
}

/** Opus-MT's names for groups that have no ISO code. */
const GROUPS: Record<string, string> = {
  ROMANCE: 'an ca co es fr frp fur gl it la lad lij lld lmo mwl nap oc pt rm ro sc scn vec wa',
}

function unsupported(name: string, { from, to }: Pair, offer: string): PairError {
  return new PairError(`The model ${name} does not translate ${englishName(from)} to ${englishName(to)}.`, {
    hint: `${offer} Name another model, or leave "model" out to get one for each language.`,
  })
}

/** Maps the codes in a vocabulary's language tokens to those tokens' ids. */
function languageTokens(pieces: string[], pattern: RegExp): Map<string, number> {
  const tokens = new Map<string, number>()
  pieces.forEach((piece, id) => {
    const code = pattern.exec(piece)?.[1]
    if (code) tokens.set(code, id)
  })
  return tokens
}

function findToken(tokens: Map<string, number>, tag: string, side: 'source' | 'target'): number | undefined {
  return tokens.get(findLanguage([...tokens.keys()], tag, side) ?? '')
}

/** Whether one side of a Marian model may be `tag`. A family such as `gem` or `mul` is taken on trust. */
function mayBe(declared: string | null | undefined, tag: string, side: 'source' | 'target'): boolean {
  if (!declared) return true
  const codes = (GROUPS[declared] ?? declared).split(/[ +]/)
  const isLanguage = (code: string): boolean => {
    const language = toLocale(code)?.language
    return language !== undefined && language !== 'mul' && knownName(language) !== undefined
  }
  return findLanguage(codes, tag, side) !== undefined || !codes.some(isLanguage)
}

function marianPrompt({ name, languages, pieces }: ModelDescription, pair: Pair): Prompt {
  const { source_lang: source, target_lang: target } = languages
  const tokens = languageTokens(pieces, /^>>(\w+)<<$/)
  const sourceToken = findToken(tokens, pair.to, 'target')
  // A model for one target may still have tokens for other languages, from its training data.
  const isOnlyTarget = findLanguage([target ?? ''], pair.to, 'target') !== undefined
  const hasTarget =
    tokens.size > 0 ? sourceToken !== undefined || isOnlyTarget : mayBe(target, pair.to, 'target')
  if (hasTarget && mayBe(source, pair.from, 'source')) return { sourceToken }
  const targets = tokens.size > 0 ? listSome([...tokens.keys()]) : target
  throw unsupported(name, pair, `It translates ${source ?? 'a language'} to ${targets ?? 'another'}.`)
}

function m2m100Prompt({ name, pieces }: ModelDescription, pair: Pair): Prompt {
  const tokens = languageTokens(pieces, /^__([a-z]+)__$/)
  const sourceToken = findToken(tokens, pair.from, 'source')
  const targetToken = findToken(tokens, pair.to, 'target')
  if (sourceToken !== undefined && targetToken !== undefined) return { sourceToken, targetToken }
  const missing = englishName(sourceToken === undefined ? pair.from : pair.to)
  throw unsupported(name, pair, `It has no token for ${missing}.`)
}

function t5Prompt({ name, config }: ModelDescription, pair: Pair): Prompt {
  const tasks = Object.entries(config.task_specific_params ?? {}).flatMap(([task, { prefix }]) => {
    const [, from, to] = /^translation_(\w+?)_to_(\w+)$/.exec(task) ?? []
    return from && to && prefix !== undefined ? { from, to, prefix } : []
  })
  const fitting = tasks.filter(({ from }) => findLanguage([from], pair.from, 'source'))
  const target = findLanguage(
    fitting.map(({ to }) => to),
    pair.to,
    'target',
  )
  const task = fitting.find(({ to }) => to === target)
  if (task) return { prefix: task.prefix }
  const pairs = tasks.map(({ from, to }) => `${baseLanguage(from)} to ${to}`).join(', ')
  const offer = pairs
    ? `It translates ${pairs}.`
    : 'Its config.json has no translation in "task_specific_params".'
  throw unsupported(name, pair, offer)
}

const PROMPTS = { marian: marianPrompt, m2m_100: m2m100Prompt, t5: t5Prompt }

/** Throws if the model lacks the pair. */
export function createPrompt(model: ModelDescription, pair: Pair): Prompt {
  return PROMPTS[model.config.model_type](model, pair)
}
