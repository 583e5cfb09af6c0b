// The interface that every translation engine implements, and the data that passes through it.
import { CuesmithError } from '../errors.ts'
import type { Grade } from './grade.ts'
import type { FileSummary, Instructions, Term } from './guidance.ts'

/** A text to translate. Its markup is replaced by numbered tags: `<1>…</1>`, `<2/>`. */
export interface Unit {
  text: string
  reference?: Reference
  speaker?: string
  /** Context for the translator: the key, the plural form, what the tags stand for. */
  note?: string
  /** An extra check for this unit. Returns why the translation cannot be used, or undefined. */
  findFault?: (translation: string) => string | undefined
  /** What some tags could stand for: a number that fits, or a line break. For engines that cannot read `note`. */
  examples?: [tag: string, text: string][]
  /** The names, terms, addresses and code that some of its tags stand for. A model is shown only a `description`. */
  kept?: { tag: string; text: string; description?: string }[]
}

/** A person's translation of an earlier version of a text. */
export interface Reference {
  source: string | undefined
  translation: string
}

/** A text near those being translated, which is sent only as context. */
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
  /** The glossary entries that occur in these units. */
  terms: Term[]
  /** The file summary, with only the people and terms that are relevant to these units. */
  summary?: FileSummary
  /** What was wrong when these units were last sent. */
  lastFault?: string
}

export interface Reply {
  /** One for each unit, in order. Undefined if the whole reply is unusable. */
  texts?: string[]
  /** For each text: what the engine could not keep in it, such as the place of its markup. */
  doubts?: (string | undefined)[]
  /** Why the reply is unusable. */
  problem?: string
  /** The provider declined the request. The cause may be in the context, and not in the units. */
  isDeclined?: boolean
}

export interface Message {
  role: 'system' | 'user' | 'assistant'
  content: string
}

/** A model's answer: either `content` or a `problem`. */
export interface Completion extends Omit<Reply, 'texts' | 'doubts'> {
  content?: string
  /** The reply reached its limit while the model was still reasoning. */
  wasReasoning?: boolean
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

/**
 * How an engine translates, which decides how its replies can go wrong. `rules` copies the words that it does
 * not know. `neural` reads each text alone, and may drop or repeat words. `chat` reads a batch as a whole, and
 * may also refuse or mix texts up.
 */
export type Method = 'rules' | 'neural' | 'chat'

/** Its methods throw a `CuesmithError` if the engine itself fails. A bad batch is reported in the `Reply`. */
export interface Engine {
  /** Recorded with each translation. */
  name: string
  grade: Grade
  method: Method
  /** Whether a reply may keep the source's language, as the user's own function does for a pseudo-locale. */
  mayKeepLanguage?: boolean
  /** The most texts in one batch. */
  batchUnits: number
  /** The most tokens in one batch, counting only the texts to translate. */
  batchTokens: number
  /** What it has used so far. */
  usage: Usage
  model?: Model
  /** Estimates a batch's usage, and whether it fits the limits. Only engines that count tokens have it. */
  measure?(batch: Batch): Usage & { fits: boolean }
  translate(batch: Batch): Promise<Reply>
}

/** An error that affects only one language. The engine goes on with the others. */
export class LanguageError extends CuesmithError {}

export const isEngineError = (error: unknown): error is CuesmithError =>
  error instanceof CuesmithError && error.code === 'E_AI_SERVICE'

/** The second argument of a `TranslateFunction`. */
export interface TranslateRequest {
  /** BCP 47 tags. `from` is `und` where a file command could not tell the language. */
  from: string
  to: string
  /** The cues around those to translate, with their translations where they have one. */
  context: Neighbour[]
  /** For each text: a person's translation of an earlier version of it, if there is one. */
  references: (Reference | undefined)[]
  /**
   * For each text that is an app's message: its key, comment and plural form, and what its tags stand for.
   */
  notes: (string | undefined)[]
  /** The glossary entries that occur in these texts. */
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
