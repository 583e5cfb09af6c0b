// A translation model in memory. This runs in the worker.
import type { ModelFiles } from '../model.ts'
import { loadWeights, type Runtime } from '../transformers.ts'
import { describeModel } from './describe-model.ts'
import { generate, type Row } from './generate.ts'
import type { Pair } from './languages.ts'
import { createPrompt } from './prompt.ts'
import { createTokenizer } from './tokenizer.ts'

/** Marian and T5 were trained on no more, and memory grows with the square of it. */
const MAX_POSITIONS = 512
/** A translation with more tokens than this, for the tokens of its source, has gone into a loop. */
const OUTPUT_LIMIT = { factor: 3, extra: 16 }
/** The most tokens in one run, with padding. It splits a batch whose script takes a token for each character. */
const MAX_BATCH_TOKENS = 2048

export interface TranslationModel {
  /** Returns undefined for a sentence that is too long, or whose translation never ended. */
  translate(sentences: string[], pair: Pair, beforeStep: () => void): Promise<(string | undefined)[]>
  dispose(): Promise<unknown>
}

/** Puts rows of like length together, so that little is padding and they end at about the same step. */
function batchByLength<T extends Row>(rows: T[]): T[][] {
  const batches: T[][] = []
  for (const row of rows.toSorted((a, b) => b.input.length - a.input.length)) {
    const batch = batches.at(-1)
    const width = batch?.[0]?.input.length ?? 0
    if (batch && (batch.length + 1) * width <= MAX_BATCH_TOKENS) batch.push(row)
    else batches.push([row])
  }
  return batches
}

/** A function of its own, so that the tokenizer's JSON is garbage once it has been read. */
async function loadVocabulary(runtime: Runtime, files: ModelFiles) {
  const { tokenizer: json, ...description } = await describeModel(files)
  return { description, tokenizer: createTokenizer(runtime, json, description.pieces) }
}

export async function loadTranslationModel(
  runtime: Runtime,
  files: ModelFiles,
  threads: number,
): Promise<TranslationModel> {
  const { description, tokenizer } = await loadVocabulary(runtime, files)
  const { config } = description
  const maxPositions = Math.min(
    MAX_POSITIONS,
    config.max_position_embeddings ?? config.n_positions ?? Infinity,
  )
  const model = await loadWeights(runtime.AutoModelForSeq2SeqLM, files, threads)
  const { model: encoder, decoder_model_merged: decoder } = model.sessions
  if (!encoder || !decoder) throw new Error('it has no encoder and decoder')
  const network = { runtime, encoder, decoder, endToken: config.eos_token_id, padToken: config.pad_token_id }

  return {
    dispose: () => model.dispose(),
    async translate(sentences, pair, beforeStep) {
      const { prefix = '', sourceToken, targetToken } = createPrompt(description, pair)
      const lead = sourceToken === undefined ? tokenizer.encode(prefix).ids : [sourceToken]
      const start = [config.decoder_start_token_id, ...(targetToken === undefined ? [] : [targetToken])]
      const translations = new Map<string, string>()
      const rows = [...new Set(sentences)].flatMap((sentence) => {
        beforeStep()
        const { ids, unknown } = tokenizer.encode(sentence)
        // Given nothing, a model invents something.
        if (ids.length === 0) translations.set(sentence, '')
        const input = [...lead, ...ids, network.endToken]
        const limit = ids.length * OUTPUT_LIMIT.factor + OUTPUT_LIMIT.extra
        const maxTokens = Math.min(limit, maxPositions - start.length)
        return ids.length > 0 && input.length <= maxPositions ? { sentence, unknown, input, maxTokens } : []
      })
      for (const batch of batchByLength(rows)) {
        const outputs = await generate(network, batch, start, beforeStep)
        batch.forEach(({ sentence, unknown }, index) => {
          const ids = outputs[index]
          if (ids) translations.set(sentence, tokenizer.decode(ids, unknown, pair.to))
        })
      }
      return sentences.map((sentence) => translations.get(sentence))
    },
  }
}
