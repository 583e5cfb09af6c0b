// Reads a translation model's settings and vocabulary, which needs no runtime.
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { messageOf } from '../../errors.ts'
import { CONFIG_FILE } from '../folders.ts'
import { ModelError, type ModelFiles } from '../model.ts'
import { M2M100_LANGUAGES } from './choose-model.ts'
import { fromSentencePiece } from './sentencepiece.ts'

const MODEL_TYPES = ['marian', 'm2m_100', 't5'] as const

const configSchema = z.object({
  model_type: z.enum(MODEL_TYPES),
  eos_token_id: z.int(),
  pad_token_id: z.int(),
  decoder_start_token_id: z.int(),
  max_position_embeddings: z.int().optional(),
  n_positions: z.int().optional(),
  task_specific_params: z.record(z.string(), z.object({ prefix: z.string().optional() })).nullish(),
})

const tokenizerConfigSchema = z.object({
  source_lang: z.string().nullish(),
  target_lang: z.string().nullish(),
})

/** Checked only as far as it is read here. The runtime reads the rest. */
const tokenizerSchema = z.object({
  added_tokens: z.array(z.object({ id: z.int(), content: z.string() })),
  model: z.looseObject({
    // Unigram lists pieces with their scores, and BPE maps pieces to ids.
    vocab: z.custom<[string, number][] | Record<string, number>>((value) => value instanceof Object),
  }),
})

export type TokenizerJson = z.infer<typeof tokenizerSchema>

export interface ModelDescription {
  /** As the user gave it. */
  name: string
  config: z.infer<typeof configSchema>
  /** Marian's languages. */
  languages: z.infer<typeof tokenizerConfigSchema>
  /** Each token's text, by its id. */
  pieces: string[]
}

export function damagedModel({ name, folder }: ModelFiles, problem: string, cause: unknown): ModelError {
  return new ModelError(`The model ${name} cannot be used: ${problem.replace(/\.?\s*$/, '.')}`, {
    hint: `Export it again, or if it was downloaded, delete ${folder} to fetch it again.`,
    cause,
  })
}

async function readPart<T>(files: ModelFiles, file: string, parse: (bytes: Buffer) => T): Promise<T> {
  try {
    return parse(await readFile(join(files.folder, file)))
  } catch (error) {
    const issue = error instanceof z.ZodError ? error.issues[0] : undefined
    const problem = issue ? `"${issue.path.join('.')}" is missing or invalid` : messageOf(error)
    throw damagedModel(files, `in ${file}, ${problem}`, error)
  }
}

function readJson<T>(files: ModelFiles, file: string, schema: z.ZodType<T>): Promise<T> {
  return readPart(files, file, (bytes) => schema.parse(JSON.parse(bytes.toString())))
}

async function readTokenizer(files: ModelFiles, modelType: string): Promise<TokenizerJson> {
  const [file = ''] = files.tokenizer
  if (file.endsWith('.json')) return readJson(files, file, tokenizerSchema)
  const ids = await readJson(files, 'vocab.json', z.record(z.string(), z.int()))
  const tokenizer = await readPart(files, file, (bytes) => fromSentencePiece(bytes, ids))
  // M2M100's language tokens are in no vocabulary file. They follow the last piece.
  const firstId = Object.keys(ids).length
  const languages = modelType === 'm2m_100' ? M2M100_LANGUAGES : []
  return {
    ...tokenizer,
    added_tokens: languages.map((code, index) => ({ id: firstId + index, content: `__${code}__` })),
  }
}

function listPieces({ model: { vocab }, added_tokens }: TokenizerJson): string[] {
  const pieces = Array.isArray(vocab) ? vocab.map(([piece]) => piece) : []
  if (!Array.isArray(vocab)) for (const [piece, id] of Object.entries(vocab)) pieces[id] = piece
  for (const { id, content } of added_tokens) pieces[id] = content
  return pieces
}

export async function describeModel(
  files: ModelFiles,
): Promise<ModelDescription & { tokenizer: TokenizerJson }> {
  const { model_type: type } = await readJson(files, CONFIG_FILE, z.object({ model_type: z.string() }))
  if (!MODEL_TYPES.some((known) => known === type))
    throw new ModelError(`The model ${files.name} is of the type "${type}", which cannot translate here.`, {
      hint: 'Use a Marian (Opus-MT), M2M100 or T5 model. A chat model runs through Ollama or llama.cpp.',
    })
  const config = await readJson(files, CONFIG_FILE, configSchema)
  const languages = await readJson(files, 'tokenizer_config.json', tokenizerConfigSchema)
  const tokenizer = await readTokenizer(files, type)
  return { name: files.name, config, languages, tokenizer, pieces: listPieces(tokenizer) }
}
