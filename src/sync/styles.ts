// The ways in which captions are timed. The shares are rounded and loosened from mixtures that were fitted to
// correct captions by people, Whisper, aligners and YouTube.
import type { Landmark } from './landmarks.ts'

/** The share of edges at each landmark. The rest fall anywhere. */
export type Shares = Partial<Record<Landmark, number>>

export interface Style {
  /** Where a cue starts after a gap. */
  start: Shares
  /** Where one cue ends a clause and the next one starts at once. */
  joint: Shares
  /** Where a cue ends before a gap. */
  end: Shares
  /** The share of joints in mid-clause that are placed like those after a clause. The rest are in mid-speech. */
  midClause: number
  /** The length of its text says nothing of how much speech a cue holds. */
  isSung?: true
  /** It is loose enough for times that are whole seconds. */
  isLoose?: true
}

const AT_ONSET = { onset: 0.8, nearOnset: 0.13 }
const LINGERING = { linger: 0.65, longLinger: 0.15 }
const AT_WORD_END = { wordEnd: 0.9 }

export const STYLES: Style[] = [
  // By a person with a waveform.
  { start: AT_ONSET, joint: AT_ONSET, end: LINGERING, midClause: 0.9 },
  // Lines that break when they are full, as rolling captions do.
  { start: AT_ONSET, joint: AT_ONSET, end: { linger: 0.3, longLinger: 0.4 }, midClause: 0.22 },
  // By a person by ear, or on whole seconds.
  {
    start: { nearOnset: 0.85 },
    joint: { nearOnset: 0.7, nearPause: 0.15 },
    end: { linger: 0.3, longLinger: 0.4 },
    midClause: 0.7,
    isLoose: true,
  },
  // By an aligner, from the first word to the last.
  {
    start: { onset: 0.65, nearOnset: 0.15, beforeOnset: 0.15 },
    joint: { onset: 0.25, wordEnd: 0.3 },
    end: AT_WORD_END,
    midClause: 0.2,
  },
  // Gapless, with each joint inside a pause.
  {
    start: { pause: 0.4, nearOnset: 0.2, beforeOnset: 0.2 },
    joint: { pause: 0.7, onset: 0.1, nearPause: 0.1 },
    end: { pause: 0.4, linger: 0.3 },
    midClause: 0.25,
  },
  // Gapless, with each cue starting where the last word before it ended.
  {
    start: { wordEnd: 0.3, beforeOnset: 0.4 },
    joint: { wordEnd: 0.6, pause: 0.15, nearPause: 0.1 },
    end: { wordEnd: 0.6, linger: 0.2 },
    midClause: 0.2,
  },
  // Gapless, on whole seconds.
  {
    start: { beforeOnset: 0.5, nearPause: 0.25 },
    joint: { nearPause: 0.4, beforeOnset: 0.25, wordEnd: 0.1 },
    end: { nearPause: 0.3, linger: 0.3 },
    midClause: 0.15,
    isLoose: true,
  },
  // Verse, whose lines end in a breath with or without punctuation.
  {
    start: { nearOnset: 0.4, beforeOnset: 0.3 },
    joint: { pause: 0.3, linger: 0.3, onset: 0.2 },
    end: { linger: 0.3, longLinger: 0.3 },
    midClause: 1,
    isSung: true,
    isLoose: true,
  },
]
