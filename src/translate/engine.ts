import { CuesmithError } from '../errors.ts'
import type { FileSummary, Instructions, Term } from './guidance.ts'

/** A text to translate. Markup stands as numbered tags: `<1>…</1>`, `<2/>`. */
export interface Unit {
  text: string
  /** What a person made of an earlier version of this text. */
  reference?: Reference
  speaker?: string
  /** What a translator should know of it: its key, its plural form, what its tags stand for. */
  note?: string
  /** Why a translation that passes the general checks cannot be used. */
  findFault?: (translation: string) => string | undefined
  /** The do-not-translate terms that some of its tags stand for. */
  kept?: { tag: string; text: string }[]
}

/** A person's translation of an earlier version of a text. */
export interface Reference {
  source: string | undefined
  translation: string
}

/** A text next to those being translated, to be read and not translated. */
export interface Neighbour {
  text: string
  translation: string | undefined
}

/** What kind of text is translated. */
export type Genre = 'subtitles' | 'messages' | 'document'

export interface Batch {
  /** By default, subtitles. */
  genre?: Genre
  /** `und` where the language is not known. */
  from: string
  to: string
  /** What the engine should read, in order: the units to translate and the neighbours around them. */
  passage: ({ unit: Unit } | { neighbour: Neighbour })[]
  units: Unit[]
  instructions: Instructions
  /** The glossary's entries that these units hold. */
  terms: Term[]
  /** The file's brief, with only the people and terms that bear on these units. */
  brief?: FileSummary
  /** What was wrong when these units were last sent. */
  lastFault?: string
}

export interface Reply {
  /** One for each unit, in order. Absent where the reply as a whole cannot be used. */
  texts?: string[]
  /** Why it cannot. */
  problem?: string
  /** The provider would not answer, perhaps because of something that was only context. */
  isDeclined?: boolean
}

export interface Message {
  role: 'system' | 'user' | 'assistant'
  content: string
}

/** Either `content`, or the `problem` that these messages met. */
export interface Completion extends Omit<Reply, 'texts'> {
  content?: string
}

export interface Usage {
  requests: number
  promptTokens: number
  completionTokens: number
}

/** An engine that follows instructions, and so can do more than translate. */
export interface Model {
  /** How much of a file's text one request may hold. */
  windowTokens: number
  ask(messages: Message[], replyTokens: number): Promise<Completion>
}

/** Its methods throw a `CuesmithError` where the engine itself, and not one batch, is at fault. */
export interface Engine {
  /** Recorded with each translation. */
  name: string
  /** Whether its output is only a draft, for a model to replace. */
  isDraft: boolean
  batchUnits: number
  /** Of the texts to translate. */
  batchTokens: number
  /** What it has used so far. */
  usage: Usage
  model?: Model
  /** For an engine that counts tokens: what a batch is likely to use, and whether that is within its limits. */
  measure?(batch: Batch): Usage & { fits: boolean }
  translate(batch: Batch): Promise<Reply>
}

/** An error about one language, which leaves the engine fit for others. */
export class LanguageError extends CuesmithError {}

export const isEngineError = (error: unknown): error is CuesmithError =>
  error instanceof CuesmithError && error.code === 'E_AI_SERVICE'

/** What a function that serves as the engine is told. */
export interface TranslateRequest {
  /** BCP 47 tags. `from` is `und` where a file command could not tell the language. */
  from: string
  to: string
  /** The cues around those to translate, with their translations where they have one. */
  context: Neighbour[]
  /** By the index of a text: what a person made of its earlier version, if anything. */
  references: (Reference | undefined)[]
  /** By the index of a text: for an app's message, its key, its comment, its plural form and what its tags stand for. */
  notes: (string | undefined)[]
  /** The glossary's entries that these texts hold. */
  terms: Term[]
  /** The configured context, tone and style guide. */
  instructions: Instructions
  signal: AbortSignal
}

/**
 * Your own engine. It returns one translation for each text, in order, and keeps the numbered tags
 * (`<1>…</1>`, `<2/>`) that stand for markup.
 */
export type TranslateFunction = (texts: string[], request: TranslateRequest) => Promise<string[]> | string[]
