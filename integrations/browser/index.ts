// `cuesmith/browser`: picks a track for the visitor, and attaches tracks to a video. It imports nothing.
/** One language of a video, from an import or from the manifest. */
export interface Track {
  src: string
  srclang: string
  label: string
  /**
   * `subtitles`, `captions`, `descriptions`, `chapters` or `metadata`. It is typed as `string` so that an
   * imported JSON manifest fits.
   */
  kind: string
}

export interface AttachOptions {
  /**
   * The visitor's languages, the preferred one first.
   * @default navigator.languages
   */
  languages?: readonly string[]
  /** The track to show, instead of the best match for `languages`. `false` shows none. */
  show?: Track | false
}

function parse(tag: string): Intl.Locale | undefined {
  try {
    return new Intl.Locale(tag.replace(/_/g, '-')).maximize()
  } catch {
    return undefined
  }
}

/**
 * Returns the track for the first of `languages` that has one, or undefined. Within a language it prefers the
 * same script, then the same region, then no region: `zh-TW` picks `zh-Hant`, and `fr-BE` picks `fr` over
 * `fr-CA`.
 */
export function pickTrack<T extends Track>(
  tracks: readonly T[],
  languages: readonly string[] = navigator.languages,
): T | undefined {
  for (const wanted of languages.map(parse)) {
    const fit = ({ srclang }: T): number => {
      const candidateLocale = parse(srclang)
      if (!wanted || candidateLocale?.language !== wanted.language) return 0
      // Each weight is larger than the sum of those after it, so the criteria apply in order.
      return (
        1 +
        (candidateLocale.script === wanted.script ? 4 : 0) +
        (candidateLocale.region === wanted.region ? 2 : 0) +
        (/-(?:\w\w|\d{3})$/.test(srclang) ? 0 : 1)
      )
    }
    const best = Math.max(1, ...tracks.map(fit))
    const track = tracks.find((candidate) => fit(candidate) === best)
    if (track) return track
  }
  return undefined
}

/**
 * The kinds that are not drawn on the video. They stay `hidden`, so that their cues still load for scripts.
 */
const HIDDEN_KINDS = /^(?:descriptions|chapters|metadata)$/

const originOf = (url: string): string => (url ? new URL(url, document.baseURI).origin : '')

/**
 * A browser loads a track from another origin only if the video has `crossorigin`. That also makes the video need
 * CORS, so it is left alone if it comes from a third origin, which may not send those headers.
 */
function allowOtherOrigins(video: HTMLMediaElement, tracks: readonly Track[]): void {
  const isAway = (src: string): boolean => /^http/.test(originOf(src)) && originOf(src) !== location.origin
  const origins = tracks.filter(({ src }) => isAway(src)).map(({ src }) => originOf(src))
  const sources = [video, ...Array.from(video.querySelectorAll('source'))].map(({ src }) => src)
  if (origins.length > 0 && sources.every((src) => !isAway(src) || origins.includes(originOf(src))))
    video.crossOrigin ??= 'anonymous'
}

const attached = new WeakMap<HTMLMediaElement, HTMLTrackElement[]>()

/**
 * Adds a `<track>` to a video for each language, and shows the best one for the visitor. Calling it again
 * replaces the tracks, and keeps the language that is showing. Returns a function that removes them.
 */
export function attachTracks(
  video: HTMLMediaElement,
  tracks: readonly Track[],
  { languages, show }: AttachOptions = {},
): () => void {
  const remove = (element: HTMLTrackElement): void => {
    // Chromium leaves the cue on the screen otherwise.
    element.track.mode = 'disabled'
    element.remove()
  }
  const earlier = attached.get(video)?.filter((element) => element.parentNode) ?? []
  const showing = earlier.filter(({ track }) => track.mode === 'showing')
  const displayable = tracks.filter(({ kind }) => !HIDDEN_KINDS.test(kind))
  // Match by label, because a bilingual track has the same language as the plain one.
  const kept = languages
    ? undefined
    : displayable.find(({ label }) => showing.some((other) => other.label === label))
  const shown = earlier.length > 0 ? showing.map(({ srclang }) => srclang) : undefined
  const chosen = show ?? kept ?? pickTrack(displayable, languages ?? shown)
  earlier.forEach(remove)
  allowOtherOrigins(video, tracks)
  const elements = tracks.map((track) => {
    const { src, srclang, label, kind } = track
    const element = video.appendChild(
      Object.assign(document.createElement('track'), {
        src,
        srclang,
        label,
        kind,
      }),
    )
    // Set every mode at least once. Otherwise Chromium also shows a track of its own choice.
    element.track.mode = 'hidden'
    if (track === chosen) element.track.mode = 'showing'
    else if (!HIDDEN_KINDS.test(kind)) element.track.mode = 'disabled'
    return element
  })
  attached.set(video, elements)
  return () => elements.forEach(remove)
}
