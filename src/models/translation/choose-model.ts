// Which model translates a pair of languages, and which files such a model has.
import { baseLanguage, canonicalTag, englishName } from '../../text/language.ts'
import { locateModel, locateOnHub, type ModelLocation } from '../folders.ts'
import { type Environment, type ModelKind, PairError } from '../model.ts'
import { findLanguage, type Pair } from './languages.ts'

/** The targets of each source language that has Opus-MT models in ONNX. */
const OPUS_MT: Record<string, string> = {
  af: 'en',
  ar: 'en',
  cs: 'en',
  da: 'de en',
  de: 'en es fr',
  en: 'af ar cs da de es fi fr hi hu id it nl ro ru sv uk vi xh zh',
  es: 'de en fr it ru',
  et: 'en',
  fi: 'de en',
  fr: 'de en es ro ru',
  hi: 'en',
  hu: 'en',
  id: 'en',
  it: 'en es fr',
  ja: 'en',
  ko: 'en',
  nl: 'en fr',
  pl: 'en',
  ro: 'fr',
  ru: 'en es fr uk',
  sv: 'en',
  th: 'en',
  tr: 'en',
  uk: 'en ru',
  vi: 'en',
  xh: 'en',
  zh: 'en',
}

/** For all other pairs. NLLB has more languages, but its licence forbids commercial use. */
const M2M100 = 'Xenova/m2m100_418M'
/** In the order of their tokens' ids. */
export const M2M100_LANGUAGES =
  `af am ar ast az ba be bg bn br bs ca ceb cs cy da de el en es et fa ff fi fr fy ga
  gd gl gu ha he hi hr ht hu hy id ig ilo is it ja jv ka kk km kn ko lb lg ln lo lt lv mg mk ml mn mr ms my ne nl
  no ns oc or pa pl ps pt ro ru sd si sk sl so sq sr ss su sv sw ta th tl tn tr uk ur uz vi wo xh yi yo zh zu`.split(
    /\s+/,
  )

export const TRANSLATION_MODEL: ModelKind = {
  exportTask: 'text2text-generation-with-past',
  // The hub has these files in `onnx`, and a fresh export has them at the top.
  weights: ['_quantized', ''].flatMap((suffix) =>
    ['onnx/', ''].map((folder) => [
      `${folder}encoder_model${suffix}.onnx`,
      `${folder}decoder_model_merged${suffix}.onnx`,
    ]),
  ),
  // A fresh export of Marian or M2M100 has only SentencePiece's own files.
  tokenizer: [
    ['tokenizer.json', 'tokenizer_config.json'],
    ['source.spm', 'vocab.json', 'tokenizer_config.json'],
    ['sentencepiece.bpe.model', 'vocab.json', 'tokenizer_config.json'],
  ],
}

function defaultModel({ from, to }: Pair): string {
  const source = baseLanguage(canonicalTag(from) ?? from)
  // The model from English to Chinese writes both scripts.
  const wanted = source === 'en' && baseLanguage(to) === 'zh' ? 'zh' : to
  const target = findLanguage(OPUS_MT[source]?.split(' ') ?? [], wanted, 'target')
  if (target) return `Xenova/opus-mt-${source}-${target}`
  if (findLanguage(M2M100_LANGUAGES, from, 'source') && findLanguage(M2M100_LANGUAGES, to, 'target'))
    return M2M100
  throw new PairError(`No default local model translates ${englishName(from)} to ${englishName(to)}.`, {
    hint: 'Set "model" to a Marian, M2M100 or T5 model that does, or use another engine.',
  })
}

export function chooseModel(
  model: string | undefined,
  pair: Pair,
  context: { root: string; env: Environment },
): ModelLocation {
  // Such a model would paraphrase the text at best, and translate it into another language at worst.
  if (baseLanguage(pair.from) === baseLanguage(pair.to))
    throw new PairError(
      `A local model cannot adapt ${englishName(pair.from)} to ${englishName(pair.to)}, which is the same language.`,
      { hint: 'Use a chat model for it, or leave it out of "locales".' },
    )
  if (model !== undefined) return locateModel(model, context)
  return { ...locateOnHub(defaultModel(pair), context.env), isDefault: true }
}
