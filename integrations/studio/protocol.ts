// What the server and its page tell each other. They ship together, so this is no public API.
import type {
  Cell,
  Correction,
  ProofreadTrack,
  SourceState,
  WorkEstimate,
} from '../../src/operations/proofread/index.ts'

export type { Cell, Correction }
export type Estimate = WorkEstimate

export interface Problem {
  message: string
  hint?: string
}

export interface Language {
  locale: string
  name: string
  dir: 'ltr' | 'rtl'
}

export interface Progress {
  /** In cues. */
  done: number
  total: number
  etaMs?: number
  /** What it is doing besides translating. */
  note?: string
  files: Record<string, { done: number; total: number }>
  canStop: boolean
}

export interface Status {
  project: string
  /** Its name, never its address or key. */
  engine?: string
  /** The engine runs on this computer, and makes no request. */
  isFree: boolean
  isFrozen: boolean
  progress?: Progress
  /** How the last job that the page started has ended. */
  finished?: { id: number; summary: string; problems: Problem[] }
}

export interface Source extends Omit<SourceState, 'errors'> {
  problems: Problem[]
}

export interface Sources {
  languages: Language[]
  sources: Source[]
  isComplete: boolean
}

export type CueRow = ProofreadTrack['rows'][number]

export interface TrackView extends Omit<ProofreadTrack, 'locale' | 'from' | 'locales' | 'errors'> {
  language: Language
  /** Absent where the track is the source, or has none. */
  from?: Language
  languages: Language[]
  /** Changes with what is delivered. */
  version: string
  problems: Problem[]
}

export type Speech = [startMs: number, endMs: number][]

export interface DroppedFile {
  id: string
  name: string
  /** Such as `SubRip, 42 cues`. */
  summary?: string
  /** For a result: the file that it was made from. */
  origin?: string
  warnings: string[]
  problem?: Problem
}

export interface Dropped {
  files: DroppedFile[]
  formats: { name: string; title: string }[]
  languages: Language[]
  maxBytes: number
}

/** Without `format`, each file keeps its own. Without `locales`, they are only converted. */
export interface Order {
  format?: string
  locales: string[]
}
