// What the server and its page tell each other. They ship together, so this is no public API.
import type { Row } from '../../src/operations/proofread/rows.ts'
import type { SyncResult, TranslationResult } from '../../src/pipeline/results.ts'
import type { ReadingLimits } from '../../src/subtitles/readability.ts'
import type { Usage } from '../../src/translate/engine.ts'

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
  isFrozen: boolean
  progress?: Progress
  /** How the last job that the page started has ended. */
  finished?: { id: number; summary: string; problems: Problem[] }
}

export interface Cell {
  locale: string
  file: string
  role: 'source' | 'translation' | 'sibling'
  cues: number
  translation?: TranslationResult
  /** Why a build would change it. */
  stale?: string
  hasError?: boolean
}

export interface Source {
  file: string
  isCatalog: boolean
  /** Absent until it has been read. */
  cells?: Cell[]
  sync?: SyncResult
  problems: Problem[]
}

export interface Sources {
  languages: Language[]
  sources: Source[]
  isComplete: boolean
}

export interface Estimate {
  cues: number
  /** What `cues` counts. */
  noun: string
  files: number
  /** Subtitles whose media would be listened to. */
  syncs: number
  usage: Usage
}

export type CueRow = Row & { notes?: string[] }

export interface TrackView {
  file: string
  role: Cell['role']
  isCatalog: boolean
  language: Language
  /** Absent where the track is the source, or has none. */
  from?: Language
  languages: Language[]
  limits: ReadingLimits
  rows: CueRow[]
  media?: string
  sync?: SyncResult
  whyNoNudge?: string
  /** Changes with what is delivered. */
  version: string
  problems: Problem[]
  warnings: string[]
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
