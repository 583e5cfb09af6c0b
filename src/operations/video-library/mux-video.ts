// Adds subtitle files to a Matroska video, and drops the languages that are not wanted.
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { iso6392BTo1 } from 'iso-639-2'
import { createWarning, CuesmithError, type Warning } from '../../errors.ts'
import type { Journal } from '../../fs/journal.ts'
import { findUncopied } from '../../media/matroska.ts'
import { FULL_LANGUAGE_TAG, subtitlesOf, type SubtitleStream, type Video } from '../../media/probe.ts'
import { readTracks } from '../../media/read-tracks.ts'
import { inMuxedOrder, layoutOf, type Part, remux } from '../../media/remux.ts'
import { byStart, plainText, showsText } from '../../subtitles/cues.ts'
import { guessLanguage } from '../../subtitles/guess-language.ts'
import type { SubtitleDocument } from '../../subtitles/model.ts'
import { readSubtitleBytes } from '../../subtitles/read-bytes.ts'
import { decodeSubtitle, readForCommand } from '../../subtitles/read.ts'
import { reportLosses, writeSubtitle } from '../../subtitles/write.ts'
import { baseLanguage, nativeName } from '../../text/language.ts'
import { extensionOf } from '../../text/paths.ts'
import { rewriteVideo, withVideo } from './rewrite-video.ts'
import { isIn, type Sidecar } from './sidecars.ts'

interface MuxOptions {
  /** The only languages of subtitles to have. Without it, none is dropped. Untagged tracks always stay. */
  keep?: string[]
  /** Absent in a dry run. */
  journal: Journal | undefined
  signal: AbortSignal
}

export interface Muxed {
  added: Sidecar[]
  dropped: SubtitleStream[]
  warnings: Warning[]
}

type Loaded = Sidecar & { document: SubtitleDocument }

const DISPOSITIONS: Record<string, string> = { sdh: 'hearing_impaired', commentary: 'comment' }

export const canMux = (file: string): boolean => extensionOf(file) === 'mkv'

/** Equal for a subtitle and the track that was made of it. ASS counts in hundredths, and a codec's lead-in moves times a little. */
function isSameText(a: SubtitleDocument, b: SubtitleDocument): boolean {
  const [ours = [], theirs = []] = [a, b].map(({ cues }) => cues.filter(showsText).sort(byStart))
  const words = (cues: typeof ours): string =>
    cues
      .map(({ content }) => plainText(content).replace(/\s/g, ''))
      .sort()
      .join()
  return (
    words(ours) === words(theirs) &&
    ours.every((cue, at) => Math.abs(cue.startMs - (theirs[at]?.startMs ?? NaN)) < 100)
  )
}

async function loadSidecar(sidecar: Sidecar, warnings: Warning[]): Promise<Loaded> {
  const { path, locale } = sidecar
  const { document, warnings: found } = await readForCommand(await readSubtitleBytes(path, path), path, {
    language: locale,
  })
  warnings.push(...found)
  return { ...sidecar, document, locale: locale ?? (await guessLanguage(document)) }
}

/** Those that the video does not hold yet, so that muxing twice adds nothing. */
async function withoutEmbedded(
  video: Video,
  sidecars: Loaded[],
  streams: SubtitleStream[],
  signal: AbortSignal,
): Promise<Loaded[]> {
  const isAlike = ({ locale, format }: SubtitleStream): boolean =>
    format !== undefined &&
    sidecars.some(
      (sidecar) => !locale || !sidecar.locale || baseLanguage(locale) === baseLanguage(sidecar.locale),
    )
  const contents = (await readTracks(video, streams.filter(isAlike), signal)).filter(
    ({ length }) => length > 0,
  )
  const present = await Promise.all(
    contents.map(async (bytes) => (await decodeSubtitle(bytes, video.file)).document),
  )
  return sidecars.filter(
    ({ document }) => !present.some((other) => isSameText(document, other)) && present.push(document),
  )
}

/** ASS keeps its styling. Of the other formats, players agree only on SubRip. */
async function toPart(
  { path: file, document, locale, flags }: Loaded,
  path: string,
  warnings: Warning[],
): Promise<Part> {
  const format = document.format === 'ass' || document.format === 'ssa' ? 'ass' : 'srt'
  warnings.push(...reportLosses(document, format, file))
  await writeFile(`${path}.${format}`, writeSubtitle({ ...document, eol: '\n', hasBom: false }, format))
  const base = baseLanguage(locale ?? 'und')
  const language = Object.keys(iso6392BTo1).find((code) => iso6392BTo1[code] === base) ?? base
  const notes = flags.map((flag) => ` (${flag === 'sdh' ? 'SDH' : flag})`).join('')
  const tags = {
    language,
    ...(locale && { title: nativeName(locale) + notes }),
    ...(locale && locale !== base && { [FULL_LANGUAGE_TAG]: locale }),
  }
  const dispositions = flags.map((flag) => DISPOSITIONS[flag] ?? flag)
  return {
    path: `${path}.${format}`,
    isNew: true,
    stream: { index: 0, type: 'subtitle', codec: format === 'ass' ? 'ass' : 'subrip', dispositions, tags },
  }
}

/** Not even a rollback brings back what ffmpeg leaves out. */
async function checkCopying({ path, file }: Video): Promise<Warning[]> {
  const { structure, details } = await findUncopied(path)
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

export function muxVideo(
  file: string,
  sidecars: Sidecar[],
  { keep, journal, signal }: MuxOptions,
): Promise<Muxed> {
  return withVideo(file, signal, async (video) => {
    const { path, probe } = video
    if (!canMux(file) || !probe.isMatroska)
      throw new CuesmithError('E_INVALID_PATH', 'Subtitles are added only to MKV files.', {
        file,
        hint: 'Players find them beside other videos.',
      })
    const warnings: Warning[] = []
    // A track tagged only "por" may be the Brazilian one that is to stay.
    const isKept = ({ locale }: Pick<Sidecar, 'locale'>): boolean =>
      !keep ||
      locale === undefined ||
      keep.some((wanted) => isIn(locale, wanted) || locale === baseLanguage(wanted))
    const subtitles = subtitlesOf(probe)
    const dropped = subtitles.filter((stream) => !isKept(stream))
    const loaded: Loaded[] = []
    for (const sidecar of sidecars.filter(isKept)) loaded.push(await loadSidecar(sidecar, warnings))
    for (const empty of loaded.filter(({ document }) => !document.cues.some(showsText)))
      warnings.push(createWarning('W_SKIPPED', 'Skipped: it has no cue.', { file: empty.path }))
    for (const other of [...sidecars, ...loaded].filter((sidecar) => !isKept(sidecar)))
      warnings.push(
        createWarning('W_SKIPPED', 'Not added: its language is not one to keep.', { file: other.path }),
      )
    const wanted = loaded.filter((sidecar) => isKept(sidecar) && sidecar.document.cues.some(showsText))
    const added = await withoutEmbedded(video, wanted, subtitles.filter(isKept), signal)
    if (added.length + dropped.length === 0) return { added, dropped, warnings }
    warnings.push(...(await checkCopying(video)))
    if (!journal) return { added, dropped, warnings }

    await rewriteVideo(video, { journal, signal }, async (scratch) => {
      const isDropped = (index: number): boolean => dropped.some((stream) => stream.index === index)
      const own = probe.streams
        .filter(({ index }) => !isDropped(index))
        .map((stream): Part => ({ path, stream }))
      const parts = inMuxedOrder([
        ...own,
        ...(await Promise.all(added.map((sidecar, at) => toPart(sidecar, join(scratch, `${at}`), warnings)))),
      ])
      const copy = dropped.length > 0 ? await journal.reserve('mks') : undefined
      if (copy)
        await remux({
          base: video,
          parts: dropped.map((stream) => ({ path, stream })),
          output: copy.path,
          scratch,
          signal,
        })
      const streams = probe.streams.map((stream) => ({
        isSaved: isDropped(stream.index),
        index: isDropped(stream.index)
          ? dropped.findIndex(({ index }) => index === stream.index)
          : parts.findIndex((part) => part.stream === stream),
      }))
      const before = layoutOf(probe)
      return {
        parts,
        beforeReplacing: (hash) =>
          journal.record({ op: 'remux', path, hash, before, streams, saved: copy?.saved }),
      }
    })
    return { added, dropped, warnings }
  })
}
