// Everything that steers a translation apart from its text: instructions, terms and the file summary.
import type { TermFinder } from './glossary/find-terms.ts'

/** How a word or phrase is to be translated. Where `target` equals `source`, it stays as it is. */
export interface Term {
  source: string
  target: string
  note?: string
}

/** The user's instructions to the engine. */
export interface Instructions {
  /** What the material is. */
  context?: string
  tone?: string
  /** The shared style guide, then the language's own. */
  styleGuide?: string
}

interface Person {
  name: string
  gender?: string
}

/** The result of the summary pass, for one file and language. People may edit it in the record. */
export interface FileSummary {
  subject?: string
  register?: string
  /** The most prominent first. */
  cast: Person[]
  terms: Term[]
}

/** The optional requests that a model gets besides the translations. */
export interface Passes {
  /** Read a long file first, for its subject, cast, terms and register. */
  scan: boolean
  /** Ask who speaks each cue before it is translated. */
  speakers: boolean
  /** Have each batch looked over after it is translated. */
  review: boolean
}

export interface Guidance {
  instructions: Instructions
  findTerms: TermFinder<Term>
  passes: Passes
}
