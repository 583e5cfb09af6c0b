// Turns sentences into token ids and back. All three types of model use SentencePiece.
import type { Runtime } from '../transformers.ts'
import type { ModelDescription } from './describe-model.ts'

/** SentencePiece's sign for a space. */
const SPACE = '▁'
const UNKNOWN = '<unk>'
/** Tokens that steer a model, such as `</s>`, `<extra_id_0>`, `>>fr<<` and `__fr__`. */
const CONTROL = /^(?:<\/?[a-z]\w*>|>>\w+<<|__[a-z]+__)$/

export interface Encoded {
  ids: number[]
  /** Each run of characters that the model has no token for. */
  unknown: string[]
}

export interface Tokenizer {
  encode(text: string): Encoded
  /** `unknown` is the source's, and stands in for the model's unknown tokens in the same order. */
  decode(ids: number[], unknown: string[]): string
}

export function createTokenizer(runtime: Runtime, { tokenizer, pieces }: ModelDescription): Tokenizer {
  const { vocab } = tokenizer.model
  // A subtitle that says "</s>" must not end the model's input, so the splitter gets no control tokens. It
  // splits at spaces first, so a piece that starts with one never matches.
  const plainVocab = Array.isArray(vocab)
    ? vocab.map(([piece, score]) => [CONTROL.test(piece) ? ` ${piece}` : piece, score])
    : vocab
  const splitter = new runtime.PreTrainedTokenizer(
    {
      ...tokenizer,
      model: { ...tokenizer.model, vocab: plainVocab },
      added_tokens: [],
      post_processor: null,
      decoder: null,
    },
    {},
  )
  const idOf = new Map<string, number>()
  pieces.forEach((piece, id) => idOf.set(piece, id))
  const unknownId = idOf.get(UNKNOWN) ?? 0

  return {
    encode(text) {
      const ids = splitter.tokenize(text).map((piece) => idOf.get(piece) ?? unknownId)
      // SentencePiece gives a run of unknown characters one token.
      const fused = ids.filter((id, index) => id !== unknownId || ids[index - 1] !== unknownId)
      const onlyUnknown = text
        .normalize('NFKC')
        .replace(/[^]/gu, (character) => (idOf.has(character) ? ' ' : character))
      return { ids: fused, unknown: onlyUnknown.match(/[^\s\p{C}]+/gu) ?? [] }
    },
    decode(ids, unknown) {
      const left = [...unknown]
      const parts = ids.map((id) => {
        if (id === unknownId) return left.shift() ?? ''
        const piece = pieces[id] ?? ''
        return CONTROL.test(piece) ? '' : piece
      })
      return parts.join('').replaceAll(SPACE, ' ').replace(/ {2,}/g, ' ').trim()
    },
  }
}
