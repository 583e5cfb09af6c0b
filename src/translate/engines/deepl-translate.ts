// Translates a batch with DeepL, and learns from its refusals what it can do for each language.
import { z } from 'zod'
import { englishName } from '../../text/language.ts'
import { memoise } from '../../text/memoise.ts'
import { quote } from '../../text/words.ts'
import { type Batch, LanguageError, type Reply, type Unit } from '../engine.ts'
import { termsIn } from '../glossary/find-terms.ts'
import { createGlossary, usesTerm } from '../glossary/terms.ts'
import { createDeeplApi, type Refusal } from './deepl-api.ts'
import { createGlossaries, type Glossary } from './deepl-glossaries.ts'
import { targetCodesOf } from './deepl-languages.ts'
import { countCharacters, createRequestBody, type Target } from './deepl-request.ts'
import { fromXml } from './deepl-xml.ts'
import type { Failure } from './diagnose.ts'
import { findDeeplAccount } from './endpoint.ts'
import type { DeeplOptions, EngineContext } from './options.ts'
import { quoteDetail } from './provider-errors.ts'

interface TranslateContext extends EngineContext {
  /** Called for each request that DeepL bills. */
  onAnswer(characters: number): void
}

/** What DeepL does for one pair of languages, as far as this run knows. */
interface Pair {
  refusedCodes: Set<string>
  takesXml: boolean
  error?: LanguageError
}

const QUOTA_SPENT = 456
const answerSchema = z.object({ translations: z.array(z.object({ text: z.string() })) })

const isUnsupported = ({ detail }: Refusal, field: RegExp): boolean =>
  field.test(detail) && /support|invalid|available/i.test(detail)

function toFailure({ status, detail }: Refusal): Failure | undefined {
  if (status === QUOTA_SPENT) return { kind: 'credit', detail }
  if (status === 401 || status === 403) return { kind: 'key', detail }
  // A glossary that is gone is a 404 too. The batch gets a new one when it is sent again.
  const isWrongPath = (status === 404 || status === 405) && !/glossary/i.test(detail)
  return isWrongPath ? { kind: 'model', detail } : undefined
}

/** What a translation lacks that DeepL had no way to keep. */
function findDoubt(batch: Batch, unit: Unit, text: string, { whyNot }: Glossary): string | undefined {
  const terms = whyNot === undefined ? [] : termsIn(createGlossary(batch.terms), [unit.text])
  const missing = terms.find((term) => !usesTerm(text, term))
  if (missing) return `it lacks the glossary's ${quote(missing.target)} because ${whyNot}`
  // Subtitles get their line breaks anew.
  const keepsLines = (batch.genre ?? 'subtitles') !== 'subtitles'
  return keepsLines && text.split('\n').length < unit.text.split('\n').length
    ? 'it lost a line break'
    : undefined
}

export function createTranslate(
  options: DeeplOptions,
  context: TranslateContext,
): (batch: Batch) => Promise<Reply> {
  const api = createDeeplApi(findDeeplAccount(options, context.env), context)
  const withGlossary = createGlossaries(api, context.signal)
  const pairs = memoise((): Pair => ({ refusedCodes: new Set(), takesXml: true }))
  const pairOf = ({ from, to }: Batch): Pair => pairs(`${from} ${to}`)

  async function send(batch: Batch, target: Target, glossaryId?: string): Promise<string[] | Refusal> {
    const body = createRequestBody(batch, target, { formality: options.formality, glossaryId })
    const answer = await api.call({ method: 'POST', path: '/v2/translate', body }, answerSchema, toFailure)
    if (!('data' in answer)) return answer
    api.client.noteAnswer()
    context.onAnswer(countCharacters(batch.units))
    return answer.data.translations.map(({ text }, index) =>
      target.takesXml ? fromXml(text, batch.units[index]?.text ?? '') : text,
    )
  }

  function languageError(side: 'from' | 'into', tag: string, { detail }: Refusal): LanguageError {
    const message = `DeepL does not translate ${side} ${englishName(tag)} (${tag}): ${quoteDetail(api.account, detail)}.`
    const hint =
      side === 'from'
        ? 'Check sourceLocale or --source-language, or use another engine.'
        : `Take ${tag} out of the languages to translate into, or translate it in a run with another engine.`
    return new LanguageError('E_AI_SERVICE', message, { hint })
  }

  /** Notes what a refusal says that DeepL lacks for these languages. Returns whether it said any such thing. */
  function learn(refusal: Refusal, batch: Batch, target: Target): boolean {
    const pair = pairOf(batch)
    if (target.takesXml && /tag.handling/i.test(refusal.detail) && /support/i.test(refusal.detail))
      pair.takesXml = false
    else if (isUnsupported(refusal, /source.lang/i)) pair.error = languageError('from', batch.from, refusal)
    else if (isUnsupported(refusal, /target.lang|language/i)) {
      pair.refusedCodes.add(target.code)
      if (targetCodesOf(batch.to).every((code) => pair.refusedCodes.has(code)))
        pair.error = languageError('into', batch.to, refusal)
    } else return false
    return true
  }

  async function translate(batch: Batch, glossary: Glossary): Promise<Reply> {
    const { refusedCodes, takesXml, error } = pairOf(batch)
    if (error) throw error
    const target = { code: targetCodesOf(batch.to).find((code) => !refusedCodes.has(code)) ?? '', takesXml }
    const answer = await send(batch, target, glossary.id)
    const { units } = batch
    if (Array.isArray(answer)) {
      if (answer.length !== units.length) return { problem: 'DeepL did not return one text for each' }
      const doubts = units.map((unit, index) => findDoubt(batch, unit, answer[index] ?? '', glossary))
      return { texts: answer, doubts }
    }
    // Some variants take no glossary, though their language does.
    if (glossary.id !== undefined && answer.status === 400 && /glossar|dictionary/i.test(answer.detail))
      return translate(batch, { whyNot: `DeepL refused it with ${quoteDetail(api.account, answer.detail)}` })
    if (learn(answer, batch, target)) return translate(batch, glossary)
    return api.client.toProblem({
      reason: answer.detail,
      textCount: units.length,
      isRejected: async (text) =>
        !Array.isArray(await send({ ...batch, units: [{ text }], passage: [], instructions: {} }, target)),
    })
  }

  return async (batch) => {
    const { error } = pairOf(batch)
    if (error) throw error
    return withGlossary(batch, (glossary) => translate(batch, glossary))
  }
}
