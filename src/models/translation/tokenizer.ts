// Turns sentences into token ids and back. All three types of model use SentencePiece.
import { baseLanguage } from '../../text/language.ts'
import type { Runtime } from '../transformers.ts'
import type { TokenizerJson } from './describe-model.ts'
import { createUnigram } from './unigram.ts'

/** SentencePiece's sign for a space. */
const SPACE = '▁'
const UNKNOWN = '<unk>'
/** Tokens that steer a model, such as `</s>`, `<extra_id_0>`, `>>fr<<` and `__fr__`. */
const CONTROL = /^(?:<\/?[a-z]\w*>|>>\w+<<|__[a-z]+__)$/
/** What SentencePiece's default rules read as a space. They drop the other control characters. */
const SPACES = /[\s\u200b-\u200f\ufffd▁]+/u
/** T5 has no token for "À", and writes the unknown one for it at the start of about one French sentence in fifty. */
const MISSING_FIRST_WORDS: Record<string, string> = { fr: 'À' }

export interface Encoded {
  ids: number[]
  /** Each run of characters that the model has no token for. */
  unknown: string[]
}

export interface Tokenizer {
  encode(text: string): Encoded
  /** `unknown` is the source's, and stands in for the model's unknown tokens in the same order. */
  decode(ids: number[], unknown: string[], to: string): string
}

function splitIntoWords(text: string): string[] {
  const words = text.normalize('NFKC').split(SPACES)
  return words.map((word) => word.replace(/\p{Cc}/gu, '')).filter(Boolean)
}

function createSplitter(
  runtime: Runtime,
  model: TokenizerJson['model'],
  idOf: Map<string, number>,
  unknownId: number,
): (word: string) => number[] {
  if (Array.isArray(model.vocab)) {
    const scores = Float64Array.from(model.vocab, ([, score]) => score)
    return createUnigram(idOf, scores, unknownId)
  }
  const unused = {
    normalizer: null,
    pre_tokenizer: null,
    post_processor: null,
    decoder: null,
    added_tokens: [],
  }
  const bpe = new runtime.PreTrainedTokenizer({ ...unused, model }, {})
  return (word) => bpe.tokenize(word).map((piece) => idOf.get(piece) ?? unknownId)
}

/** `pieces` has each token's text, by its id. */
export function createTokenizer(runtime: Runtime, { model }: TokenizerJson, pieces: string[]): Tokenizer {
  const idOf = new Map<string, number>()
  // A subtitle that says "</s>" must not end the model's input.
  pieces.forEach((piece, id) => CONTROL.test(piece) || idOf.set(piece, id))
  const unknownId = pieces.indexOf(UNKNOWN)
  if (unknownId < 0) throw new Error(`its vocabulary has no ${UNKNOWN}`)
  const split = createSplitter(runtime, model, idOf, unknownId)

  return {
    encode(text) {
      const words = splitIntoWords(text)
      const ids = words.flatMap((word) => split(SPACE + word))
      const onlyUnknown = words
        .join(' ')
        .replace(/./gu, (character) => (idOf.has(character) ? ' ' : character))
      return {
        // SentencePiece gives a run of unknown characters one token.
        ids: ids.filter((id, index) => id !== unknownId || ids[index - 1] !== unknownId),
        unknown: onlyUnknown.match(/\S+/g) ?? [],
      }
    },
    decode(ids, unknown, to) {
      const left = [...unknown]
      const parts = ids.map((id, index) => {
        const isFirstWord = index <= 1 && pieces[ids[index + 1] ?? unknownId]?.startsWith(SPACE) === true
        if (id === unknownId)
          return left.shift() ?? (isFirstWord ? MISSING_FIRST_WORDS[baseLanguage(to)] : '') ?? ''
        const piece = pieces[id] ?? ''
        return CONTROL.test(piece) ? '' : piece
      })
      return parts.join('').replaceAll(SPACE, ' ').replace(/ {2,}/g, ' ').trim()
    },
  }
}
