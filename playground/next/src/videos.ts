import type { Track } from 'cuesmith/browser'
import manifest from '../public/subtitles/cuesmith.manifest.json'

export const VIDEOS = [{ slug: 'tides', published: new Date('2026-03-20T10:30:00Z') }] as const

export type Video = (typeof VIDEOS)[number]

export function getTracks({ slug }: Video): Track[] {
  return manifest.sources[`media/${slug}.en.srt`].map(({ src, srclang, label, kind }) => ({
    // The manifest's addresses start from its own folder.
    src: `/subtitles/${src}`,
    srclang,
    label,
    kind,
  }))
}
