// Types for importing subtitles. Add `/// <reference types="cuesmith/client" />` to a file of your app.

/** One language of a video: the attributes of a `<track>` element, and the direction of its script. */
interface CuesmithTrack {
  /** The URL of a WebVTT file. */
  src: string
  /** A BCP 47 tag. */
  srclang: string
  /** The language's name for itself. */
  label: string
  kind: 'subtitles' | 'captions' | 'descriptions' | 'chapters' | 'metadata'
  dir: 'ltr' | 'rtl'
}

/** One language of a video as text for a page. Times are those of its track. */
interface CuesmithTranscript {
  srclang: string
  label: string
  dir: 'ltr' | 'rtl'
  paragraphs: { startMs: number; endMs: number; speaker?: string; text: string }[]
}

declare module '*.srt' {
  const tracks: CuesmithTrack[]
  export default tracks
}

declare module '*.ass' {
  const tracks: CuesmithTrack[]
  export default tracks
}

declare module '*.ssa' {
  const tracks: CuesmithTrack[]
  export default tracks
}

declare module '*.ttml' {
  const tracks: CuesmithTrack[]
  export default tracks
}

declare module '*.dfxp' {
  const tracks: CuesmithTrack[]
  export default tracks
}

declare module '*.itt' {
  const tracks: CuesmithTrack[]
  export default tracks
}

declare module '*.scc' {
  const tracks: CuesmithTrack[]
  export default tracks
}

declare module '*.srv3' {
  const tracks: CuesmithTrack[]
  export default tracks
}

declare module '*.ytt' {
  const tracks: CuesmithTrack[]
  export default tracks
}

declare module '*.json3' {
  const tracks: CuesmithTrack[]
  export default tracks
}

declare module '*.smi' {
  const tracks: CuesmithTrack[]
  export default tracks
}

declare module '*.sami' {
  const tracks: CuesmithTrack[]
  export default tracks
}

declare module '*.sbv' {
  const tracks: CuesmithTrack[]
  export default tracks
}

declare module '*.sub' {
  const tracks: CuesmithTrack[]
  export default tracks
}

declare module '*.lrc' {
  const tracks: CuesmithTrack[]
  export default tracks
}

declare module '*?tracks' {
  const tracks: CuesmithTrack[]
  export default tracks
}

declare module '*?transcript' {
  const transcripts: CuesmithTranscript[]
  export default transcripts
}

declare module 'virtual:cuesmith/tracks' {
  /** The tracks of every video, by the path of its source from the app's folder. */
  const videos: Record<string, CuesmithTrack[]>
  export default videos
}
