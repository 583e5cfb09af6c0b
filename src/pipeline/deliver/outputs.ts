// What a build delivers for each track, and under which names. It goes by names alone, so that shards agree.
import { posix } from 'node:path'
import { CuesmithError } from '../../errors.ts'
import type { Project } from '../../project/config/project.ts'
import { toPublicPath } from '../../project/config/public-folders.ts'
import { expectedTracks } from '../../project/discover/assign-tracks.ts'
import type { SubtitleFile } from '../../project/discover/subtitle-file.ts'
import type { TrackSet } from '../../project/discover/track-sets.ts'
import { containedPath } from '../../store/record-files.ts'
import { formatSubtitleName, isCaptions } from '../../subtitles/file-name.ts'
import { extensionOfFormat } from '../../subtitles/format-names.ts'
import type { OutputFormat } from '../../subtitles/model.ts'
import { isSpeech, type TrackKind } from '../../subtitles/track-kinds.ts'
import { directionOf, nativeName, matchesLocale } from '../../text/language.ts'
import { withoutExtension } from '../../text/paths.ts'

/** What a `<track>` element needs besides its URL. */
export interface TrackAttributes {
  srclang: string
  label: string
  kind: TrackKind
  dir: 'ltr' | 'rtl'
}

/** One track as a page gets it. */
export interface Output {
  name: SubtitleFile
  /** It shows the source under each cue. */
  isBilingual: boolean
  attributes: TrackAttributes
  /** From `outDir`. */
  files: { path: string; format: OutputFormat }[]
  transcripts: { path: string; format: 'html' | 'json' }[]
  /** The name of its WebVTT in a bundle, where all assets share one folder. */
  assetName: string
  /** The paths of its WebVTT beside its subtitle, from the project's root. The first has the subtitle's own name. */
  besidePaths: string[]
}

function attributesOf({ locale, flags, kind }: SubtitleFile): TrackAttributes {
  const isForced = flags.some((flag) => flag.toLowerCase() === 'forced')
  const suffixes = [isCaptions(flags) && ' (CC)', isForced && ' (forced)']
  return {
    srclang: locale,
    label: nativeName(locale) + (suffixes.find(Boolean) || ''),
    kind: kind ?? (isCaptions(flags) ? 'captions' : 'subtitles'),
    dir: directionOf(locale),
  }
}

/** From the project's root, and without an extension. */
function basePathOf(name: SubtitleFile, { records }: TrackSet): string {
  // Metadata has records only where it was once delivered as subtitles, and pages may use that name.
  const keepsName = name.isTagged || name.isPlaced || (name.kind === 'metadata' && records.length === 0)
  const own = keepsName ? posix.basename(name.file) : formatSubtitleName(name)
  return posix.join(posix.dirname(name.file), withoutExtension(own))
}

function toOutput(project: Project, set: TrackSet, name: SubtitleFile, isBilingual: boolean): Output {
  const { config, publicFolders } = project
  const { kind, locale } = name
  const beside = basePathOf(name, set)
  const base = toPublicPath(publicFolders, beside) ?? containedPath(beside)
  const variant = isBilingual ? '.bilingual' : ''
  const formats: OutputFormat[] = kind === 'metadata' ? ['vtt'] : config.formats
  const transcripts = isSpeech(kind) && !isBilingual ? (config.transcripts ?? []) : []
  const attributes = attributesOf(name)
  if (isBilingual) attributes.label += ` + ${nativeName(set.source?.locale ?? config.sourceLocale)}`
  // Discovery knows a bundler's assets by the language at the end of their names.
  const needsTag = (kind === 'metadata' || name.isPlaced) && !base.endsWith(`.${locale}`)
  return {
    name,
    isBilingual,
    attributes,
    files: formats.map((format) => ({ format, path: `${base}${variant}.${extensionOfFormat(format)}` })),
    transcripts: [...new Set(transcripts)].map((format) => ({
      format,
      path: `${base}.transcript.${format}`,
    })),
    assetName: `${posix.basename(base)}${needsTag ? `.${locale}` : ''}${variant}.vtt`,
    besidePaths: [...new Set([withoutExtension(name.file), beside])].map((path) => `${path}${variant}.vtt`),
  }
}

/** One for each of `names`, which are tracks of `set`, and then the bilingual ones. */
export function outputsOf(project: Project, set: TrackSet, names: SubtitleFile[]): Output[] {
  const { bilingual = false } = project.config
  const isWanted = ({ locale, kind }: SubtitleFile): boolean =>
    isSpeech(kind) &&
    locale !== (set.source?.locale ?? locale) &&
    (typeof bilingual === 'boolean' ? bilingual : bilingual.some((wanted) => matchesLocale(locale, wanted)))
  return [
    ...names.map((name) => toOutput(project, set, name, false)),
    ...names.filter(isWanted).map((name) => toOutput(project, set, name, true)),
  ]
}

/** Deliveries leave out a public folder, so `public/talk.srt` and `talk.srt` would overwrite each other's. */
export function requireDistinctDeliveries(project: Project, sets: TrackSet[]): void {
  if (project.config.outDir === undefined || project.publicFolders.length === 0) return
  const owners = new Map<string, { key: string; file: string }>()
  for (const set of sets) {
    for (const name of expectedTracks(project, set)) {
      const beside = basePathOf(name, set)
      const path = toPublicPath(project.publicFolders, beside) ?? beside
      const other = owners.get(path)
      if (other && other.key !== set.key)
        throw new CuesmithError(
          'E_CONFIG',
          `Its delivery would have the same path as that of ${other.file}.`,
          {
            file: name.file,
            hint: 'Rename one of them, or set publicDir to false.',
          },
        )
      owners.set(path, { key: set.key, file: name.file })
    }
  }
}
