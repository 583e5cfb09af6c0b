/** A text to translate. Markup stands as numbered tags: `<1>…</1>`, `<2/>`. */
export interface Unit {
  text: string
  /** What a person made of an earlier version of this text. */
  reference?: Reference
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

export interface Batch {
  from: string
  to: string
  /** What the engine should read, in order: the units to translate and the neighbours around them. */
  passage: ({ unit: Unit } | { neighbour: Neighbour })[]
  units: Unit[]
}

export interface Usage {
  promptTokens: number
  completionTokens: number
}

export interface Reply {
  /** One for each unit, in order. Absent where the reply as a whole cannot be used. */
  texts?: string[]
  /** Why it cannot. */
  problem?: string
  usage?: Usage
}

export interface Engine {
  /** Recorded with each translation. */
  name: string
  /** Whether its output is only a draft, for a model to replace. */
  isDraft: boolean
  batchUnits: number
  batchCharacters: number
  /** Throws a `CuesmithError` where the engine itself, and not this batch, is at fault. */
  translate(batch: Batch, signal: AbortSignal): Promise<Reply>
}

/** What a function that serves as the engine is told. */
export interface TranslateRequest {
  /** BCP 47 tags. */
  from: string
  to: string
  /** The cues around those to translate, with their translations where they have one. */
  context: Neighbour[]
  /** By the index of a text: what a person made of its earlier version, if anything. */
  references: (Reference | undefined)[]
  signal: AbortSignal
}

/**
 * Your own engine. It returns one translation for each text, in order, and keeps the numbered tags
 * (`<1>…</1>`, `<2/>`) that stand for markup.
 */
export type TranslateFunction = (texts: string[], request: TranslateRequest) => Promise<string[]> | string[]
