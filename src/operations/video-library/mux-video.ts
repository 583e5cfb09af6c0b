// `cuesmith mux`: adds subtitle files to Matroska videos, and drops the tracks in unwanted languages.
import { writeFile } from 'node:fs/promises'
import { basename, dirname, join, parse } from 'node:path'
import { iso6392BTo1 } from 'iso-639-2'
import { createWarning, CuesmithError, type Warning } from '../../errors.ts'
import { fileNamesIn } from '../../fs/files.ts'
import { type Journal, openJournal } from '../../fs/journal.ts'
import type { InputFile } from '../../inputs/collect.ts'
import { findRemuxLosses } from '../../media/matroska.ts'
import { FULL_LANGUAGE_TAG, subtitlesOf, type SubtitleStream, type Video } from '../../media/probe.ts'
import { readTracks } from '../../media/read-tracks.ts'
import {
  CONTENT_TAG,
  SIDECAR_TAG,
  inMuxedOrder,
  hashStreamList,
  type Part,
  remux,
} from '../../media/remux.ts'
import { findRoot } from '../../project/config/locate.ts'
import { byStart, plainText, showsText } from '../../subtitles/cues.ts'
import { guessLanguage } from '../../subtitles/guess-language.ts'
import type { Cue, SubtitleDocument } from '../../subtitles/model.ts'
import { readSubtitleBytes } from '../../subtitles/read-bytes.ts'
import { decodeSubtitle, readForCommand } from '../../subtitles/read.ts'
import { reportLosses, writeSubtitle } from '../../subtitles/write.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { baseLanguage, nativeName } from '../../text/language.ts'
import { memoise } from '../../text/memoise.ts'
import { type FileEvent, type FileOutcome, forEachFile } from '../for-each-file.ts'
import { canMux } from './file-types.ts'
import { rewriteVideo, withLockedVideo } from './rewrite-video.ts'
import { describeSidecar, findSidecars, isTrackInLanguage, type Sidecar } from './sidecars.ts'

export interface MuxOptions {
  cwd: string
  videos: InputFile[]
  /** The files to add to a single video. By default, each video gets the subtitles beside it. */
  subtitles?: string[]
  /** The subtitle languages to keep; by default, all. An untagged track always stays. */
  keep?: string[]
  dryRun?: boolean
  signal: AbortSignal
  onProgress?: (event: FileEvent | { type: 'muxed'; file: string; muxed: MuxResult }) => void
}

interface VideoMuxOptions extends Pick<MuxOptions, 'keep' | 'signal'> {
  /** Undefined in a dry run. */
  journal: Journal | undefined
}

export interface MuxResult {
  added: Sidecar[]
  /** With the tracks that an edited sidecar replaces. */
  dropped: SubtitleStream[]
  warnings: Warning[]
}

type LoadedSidecar = Sidecar & { document: SubtitleDocument }

/** ffmpeg's names for our flags, where they differ. */
const DISPOSITIONS: Record<string, string> = { sdh: 'hearing_impaired', commentary: 'comment' }
/** Muxing moves times a little: ASS counts in hundredths of a second, and an audio codec may add a delay. */
const TIME_TOLERANCE_MS = 100

/** Whether two subtitles are the same, as a file and the track that was muxed from it are. */
function isSameSubtitle(a: SubtitleDocument, b: SubtitleDocument): boolean {
  const ours = a.cues.filter(showsText).sort(byStart)
  const theirs = b.cues.filter(showsText).sort(byStart)
  const textOf = (cues: Cue[]): string =>
    cues
      .map(({ content }) => plainText(content).replace(/\s/g, ''))
      .sort()
      .join()
  return (
    textOf(ours) === textOf(theirs) &&
    ours.every((cue, index) => Math.abs(cue.startMs - (theirs[index]?.startMs ?? NaN)) < TIME_TOLERANCE_MS)
  )
}

/** Parses the sidecars, and leaves out those that are empty or in a language that is not kept. */
async function loadSidecars(
  sidecars: Sidecar[],
  isKept: (sidecar: Sidecar) => boolean,
): Promise<{ wanted: LoadedSidecar[]; warnings: Warning[] }> {
  const loaded: LoadedSidecar[] = []
  const warnings: Warning[] = []
  for (const sidecar of sidecars.filter(isKept)) {
    const { path, locale } = sidecar
    const read = await readForCommand(await readSubtitleBytes(path, path), path, { language: locale })
    warnings.push(...read.warnings)
    loaded.push({
      ...sidecar,
      document: read.document,
      locale: locale ?? (await guessLanguage(read.document)),
    })
  }
  const hasText = ({ document }: LoadedSidecar): boolean => document.cues.some(showsText)
  for (const { path } of loaded.filter((sidecar) => !hasText(sidecar)))
    warnings.push(createWarning('W_SKIPPED', 'Skipped: it has no cue.', { file: path }))
  // `loaded` is checked again, because a language that the name lacks has been detected by now.
  for (const { path } of [...sidecars, ...loaded].filter((sidecar) => !isKept(sidecar)))
    warnings.push(createWarning('W_SKIPPED', 'Not added: its language is not one to keep.', { file: path }))
  return { wanted: loaded.filter((sidecar) => isKept(sidecar) && hasText(sidecar)), warnings }
}

/** Leaves out the sidecars that equal one of `streams` or each other, so that muxing twice adds nothing. */
async function withoutDuplicates(
  video: Video,
  sidecars: LoadedSidecar[],
  streams: SubtitleStream[],
  signal: AbortSignal,
): Promise<LoadedSidecar[]> {
  const mayBeDuplicate = ({ locale, format }: SubtitleStream): boolean =>
    format !== undefined &&
    sidecars.some(
      (sidecar) => !locale || !sidecar.locale || baseLanguage(locale) === baseLanguage(sidecar.locale),
    )
  const contents = await readTracks(video, streams.filter(mayBeDuplicate), signal)
  const present = await Promise.all(
    contents
      .filter(({ length }) => length > 0)
      .map(async (bytes) => (await decodeSubtitle(bytes, video.file)).document),
  )
  const unique: LoadedSidecar[] = []
  for (const sidecar of sidecars) {
    if (present.some((other) => isSameSubtitle(sidecar.document, other))) continue
    present.push(sidecar.document)
    unique.push(sidecar)
  }
  return unique
}

/** ASS keeps its styling. Every other format becomes SubRip, which all players show. */
const trackFormatOf = ({ format }: SubtitleDocument): 'ass' | 'srt' =>
  format === 'ass' || format === 'ssa' ? 'ass' : 'srt'

const trackTextOf = ({ document }: LoadedSidecar): string =>
  writeSubtitle({ ...document, eol: '\n', hasBom: false }, trackFormatOf(document))

/** Without the video's own name, so that it stays the same when both are renamed. */
function sidecarNameOf({ path }: Sidecar, { file }: Video): string {
  const stem = parse(file).name.normalize()
  const name = basename(path).normalize()
  return name.startsWith(`${stem}.`) ? name.slice(stem.length) : name
}

/** The track that an earlier version of the sidecar was added as. No other track is ever replaced. */
function findOutdated(
  sidecar: LoadedSidecar,
  video: Video,
  streams: SubtitleStream[],
): SubtitleStream | undefined {
  const own = streams.findLast(({ tags }) => tags[SIDECAR_TAG] === sidecarNameOf(sidecar, video))
  return own?.tags[CONTENT_TAG] === fingerprint(trackTextOf(sidecar)) ? undefined : own
}

/** Writes the sidecar to `stem` plus an extension, as an input for ffmpeg. */
async function writePart(
  sidecar: LoadedSidecar,
  video: Video,
  stem: string,
  earlier?: SubtitleStream,
): Promise<Part> {
  const { document, locale, flags } = sidecar
  const format = trackFormatOf(document)
  const path = `${stem}.${format}`
  const text = trackTextOf(sidecar)
  await writeFile(path, text)
  const base = baseLanguage(locale ?? 'und')
  const language = Object.keys(iso6392BTo1).find((code) => iso6392BTo1[code] === base) ?? base
  const notes = flags.map((flag) => ` (${flag === 'sdh' ? 'SDH' : flag})`).join('')
  const tags = {
    language,
    ...(locale && { title: nativeName(locale) + notes }),
    ...(locale && locale !== base && { [FULL_LANGUAGE_TAG]: locale }),
    [SIDECAR_TAG]: sidecarNameOf(sidecar, video),
    [CONTENT_TAG]: fingerprint(text),
  }
  // A person may have made the earlier track the default.
  const dispositions = earlier?.dispositions ?? flags.map((flag) => DISPOSITIONS[flag] ?? flag)
  return {
    path,
    isNew: true,
    stream: { index: 0, type: 'subtitle', codec: format === 'ass' ? 'ass' : 'subrip', dispositions, tags },
  }
}

/** A rollback cannot restore what ffmpeg does not copy, so a loss of structure is refused and of detail reported. */
async function checkLosses({ path, file }: Video): Promise<Warning[]> {
  const { structure, details } = await findRemuxLosses(path)
  if (structure.length > 0)
    throw new CuesmithError(
      'E_FILE_OPERATION_FAILED',
      `It is left as it is: ffmpeg would lose its ${structure.join(' and ')}.`,
      { file, hint: 'Add the subtitles with mkvmerge, or leave them beside it.' },
    )
  return details.map((detail) =>
    createWarning('W_DROPPED', `Not carried into the new file: ${detail}.`, { file }),
  )
}

/** Rewrites the video. The dropped tracks are saved in the journal, so that a rollback can put them back. */
function changeTracks(
  video: Video,
  {
    added,
    dropped,
    replaced,
  }: { added: LoadedSidecar[]; dropped: SubtitleStream[]; replaced: Map<LoadedSidecar, SubtitleStream> },
  journal: Journal,
  signal: AbortSignal,
): Promise<void> {
  const { path, probe } = video
  const isDropped = (index: number): boolean => dropped.some((stream) => stream.index === index)
  return rewriteVideo(video, { journal, signal }, async (scratch) => {
    const newParts = await Promise.all(
      added.map((sidecar, index) =>
        writePart(sidecar, video, join(scratch, `${index}`), replaced.get(sidecar)),
      ),
    )
    // A replacement takes the place of its track, whose number players may have remembered.
    const successors = new Map(added.map((sidecar, at) => [replaced.get(sidecar)?.index, newParts[at]]))
    const inPlace = probe.streams.flatMap((stream): Part | [] =>
      isDropped(stream.index) ? (successors.get(stream.index) ?? []) : { path, stream },
    )
    const parts = inMuxedOrder([...inPlace, ...newParts.filter((part) => !inPlace.includes(part))])
    const backup = dropped.length > 0 ? await journal.reserve('mks') : undefined
    if (backup) {
      const droppedParts = dropped.map((stream) => ({ path, stream }))
      await remux({ base: video, parts: droppedParts, output: backup.path, scratch, signal })
    }
    const streams = probe.streams.map((stream) => ({
      isSaved: isDropped(stream.index),
      index: isDropped(stream.index)
        ? dropped.findIndex(({ index }) => index === stream.index)
        : parts.findIndex((part) => part.stream === stream),
    }))
    const before = hashStreamList(probe)
    return {
      parts,
      beforeReplacing: (hash) =>
        journal.record({ op: 'remux', path, hash, before, streams, saved: backup?.saved }),
    }
  })
}

export function muxVideo(
  file: string,
  sidecars: Sidecar[],
  { keep, journal, signal }: VideoMuxOptions,
): Promise<MuxResult> {
  // A track tagged only "por" may be the Brazilian one that is to stay, so the base language is kept too.
  const isKept = ({ locale }: Pick<Sidecar, 'locale'>): boolean =>
    !keep ||
    locale === undefined ||
    keep.some((wanted) => isTrackInLanguage(locale, wanted) || locale === baseLanguage(wanted))

  return withLockedVideo(file, signal, async (video) => {
    if (!canMux(file) || !video.probe.isMatroska)
      throw new CuesmithError('E_INVALID_PATH', 'Subtitles are added only to MKV files.', {
        file,
        hint: 'Players find them beside other videos.',
      })
    const embedded = subtitlesOf(video.probe)
    const { wanted, warnings } = await loadSidecars(sidecars, isKept)
    const replaced = new Map<LoadedSidecar, SubtitleStream>()
    for (const sidecar of wanted) {
      const outdated = findOutdated(sidecar, video, embedded)
      if (outdated) replaced.set(sidecar, outdated)
    }
    const dropped = embedded.filter((stream) => !isKept(stream) || [...replaced.values()].includes(stream))
    const staying = embedded.filter((stream) => !dropped.includes(stream))
    const added = await withoutDuplicates(video, wanted, staying, signal)
    if (added.length + dropped.length === 0) return { added, dropped, warnings }
    warnings.push(...(await checkLosses(video)))
    if (!journal) return { added, dropped, warnings }

    await changeTracks(video, { added, dropped, replaced }, journal, signal)
    for (const { path, document } of added)
      warnings.push(...reportLosses(document, trackFormatOf(document), path))
    return { added, dropped, warnings }
  })
}

export async function muxVideos(options: MuxOptions): Promise<FileOutcome<MuxResult>[]> {
  const { videos, subtitles = [], keep, signal } = options
  if (subtitles.length > 0 && videos.length !== 1)
    throw new CuesmithError(
      'E_ARGUMENT_PARSING',
      `A subtitle that is named goes into one video, and there are ${videos.length}.`,
    )
  const journal = options.dryRun ? undefined : openJournal('mux', findRoot(options.cwd).root)
  const sidecarsIn = memoise(async (folder) => findSidecars(folder, await fileNamesIn(folder)))

  async function mux({ name: file }: InputFile): Promise<MuxResult> {
    const sidecars =
      subtitles.length > 0 ? subtitles.map(describeSidecar) : (await sidecarsIn(dirname(file)))(file)
    const muxed = await muxVideo(file, sidecars, { keep, journal, signal })
    options.onProgress?.({ type: 'muxed', file, muxed })
    return muxed
  }
  return forEachFile(videos, mux, options)
}
