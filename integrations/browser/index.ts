/** One language of a video, as an import or the manifest gives it. */
export interface Track {
  src: string
  srclang: string
  label: string
  /** `subtitles`, `captions`, `descriptions`, `chapters` or `metadata`. An imported JSON file has no narrower type. */
  kind: string
}

export interface AttachOptions {
  /**
   * The visitor's languages, the preferred one first.
   * @default navigator.languages
   */
  languages?: readonly string[]
  /** Which track to show, in place of the best for `languages`. With `false`, none is. */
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
 * The track in the first of `languages` that has one, or nothing. Within a language, the same script counts
 * most, then the same region, then no region: `zh-TW` takes `zh-Hant`, and `fr-BE` takes `fr` before `fr-CA`.
 */
export function pickTrack<T extends Track>(
  tracks: readonly T[],
  languages: readonly string[] = navigator.languages,
): T | undefined {
  for (const wanted of languages.map(parse)) {
    const fit = ({ srclang }: T): number => {
      const own = parse(srclang)
      if (!wanted || own?.language !== wanted.language) return 0
      return (
        1 +
        (own.script === wanted.script ? 4 : 0) +
        (own.region === wanted.region ? 2 : 0) +
        (/-(?:\w\w|\d{3})$/.test(srclang) ? 0 : 1)
      )
    }
    const best = Math.max(1, ...tracks.map(fit))
    const track = tracks.find((candidate) => fit(candidate) === best)
    if (track) return track
  }
  return undefined
}

/** Their cues are not drawn on the picture. They stay `hidden`, which loads them. */
const FOR_SCRIPTS = /^(?:descriptions|chapters|metadata)$/

const attached = new WeakMap<HTMLMediaElement, HTMLTrackElement[]>()

/**
 * Gives a video a `<track>` for each language and shows the best for the visitor. Calling it again replaces
 * them, and keeps the language that is showing. It returns a function that removes them.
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
  const readable = tracks.filter(({ kind }) => !FOR_SCRIPTS.test(kind))
  // A bilingual track has the language of the plain one, and only its label tells them apart.
  const kept = languages
    ? undefined
    : readable.find(({ label }) => showing.some((other) => other.label === label))
  const shown = earlier.length > 0 ? showing.map(({ srclang }) => srclang) : undefined
  const chosen = show ?? kept ?? pickTrack(readable, languages ?? shown)
  earlier.forEach(remove)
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
    // Chromium also shows a track of its own choice, from among those whose mode was never changed.
    element.track.mode = 'hidden'
    if (track === chosen) element.track.mode = 'showing'
    else if (!FOR_SCRIPTS.test(kind)) element.track.mode = 'disabled'
    return element
  })
  attached.set(video, elements)
  return () => elements.forEach(remove)
}
