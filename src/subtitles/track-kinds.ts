/** The `kind` of a `<track>` element: https://html.spec.whatwg.org/multipage/media.html#attr-track-kind */
export const TRACK_KINDS = ['subtitles', 'captions', 'descriptions', 'chapters', 'metadata'] as const

export type TrackKind = (typeof TRACK_KINDS)[number]

/** Whether the track's cues transcribe the speech, so that sync and reading-speed limits apply to them. */
export const isSpeech = (kind: TrackKind | undefined): boolean =>
  kind === undefined || kind === 'subtitles' || kind === 'captions'
