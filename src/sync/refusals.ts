// Why sync declines. A sync record stores these words, and they decide whether each build warns, so the
// inconclusive ones must not be reworded.

/** Nothing speaks against the subtitle's own times. */
export const INCONCLUSIVE = {
  fewCues: 'the subtitle has too few spoken cues to go by',
  noSpeech: 'no speech was heard',
  weakFit: 'no timing fits the speech clearly enough, and the subtitle may well be in time',
}

/** The subtitle does not fit the media as it stands. */
export const MISMATCH = {
  noFit: 'no timing fits the speech; the subtitle may belong to other media',
  twoFits: 'it is out of time, but two different timings fit the speech about equally well',
  partFits: 'over half of the cues match no speech under any timing',
}

/** What earlier releases recorded for a weak fit, whether or not anything spoke against the subtitle. */
const RELEASED_INCONCLUSIVE = [
  'no timing fits the speech clearly better than chance; the subtitle may belong to other media, or be too short to tell',
  'two different offsets fit the speech about equally well',
]

export function isInconclusive(reason: string): boolean {
  return [...Object.values(INCONCLUSIVE), ...RELEASED_INCONCLUSIVE].includes(reason)
}
