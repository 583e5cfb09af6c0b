// One language of one video, as a person proofreads it.
import { buildTracks, type Track } from '../../pipeline/build-tracks.ts'
import type { Diagnostics } from '../../pipeline/results.ts'
import { type Run, withLocales } from '../../pipeline/run.ts'
import type { Project } from '../../project/config/project.ts'
import { expectedTracks } from '../../project/discover/assign-tracks.ts'
import type { SubtitleFile } from '../../project/discover/subtitle-file.ts'
import type { TrackSet } from '../../project/discover/track-sets.ts'
import type { Cue, SubtitleDocument } from '../../subtitles/model.ts'
import { collapseRepeats } from '../../subtitles/simplify.ts'
import { NO_CORRECTION } from '../../sync/correction.ts'
import { applyCorrection } from '../../sync/retime.ts'
import { groupBy } from '../../text/group-by.ts'
import { baseLanguage } from '../../text/language.ts'
import { checkFaithfulness, holdsGist } from '../check/check-faithfulness.ts'
import { noSuchLanguage } from './correction.ts'
import { type PlacedRow, type Row, rowsOfFile, rowsOfTranslation } from './rows.ts'

export interface ViewedTrack extends Diagnostics {
  /** Absent where a file that it needs cannot be read. */
  track: Track | undefined
  /** `notes` are what `check` would say of its words. */
  rows: (Row & { notes?: string[] })[]
}

export function requireTrack(project: Project, set: TrackSet, locale: string): SubtitleFile {
  const name = expectedTracks(project, set).find((candidate) => candidate.locale === locale)
  if (name) return name
  throw noSuchLanguage()
}

function placeRows(track: Track, source: Track | undefined): PlacedRow[] {
  if (track.plan) return rowsOfTranslation(track.plan)
  if (!track.document) return []
  if (track === source || !source?.document) return rowsOfFile(track.document)
  const moved = (document: SubtitleDocument): Cue[] =>
    applyCorrection(document, (document === track.document ? track : source).result.sync ?? NO_CORRECTION)
      .cues
  return rowsOfFile(track.document, { document: collapseRepeats(source.document), moved })
}

async function findNotes(
  run: Run,
  rows: PlacedRow[],
  track: Track,
  source: Track,
): Promise<Map<Cue | undefined, { message: string }[]>> {
  const from = source.name.locale
  const to = track.name.locale
  const notes: { cue: Cue; message: string }[] = []
  checkFaithfulness(
    {
      sourceOf: new Map(rows.flatMap(({ cue, sourceCue }) => (cue && sourceCue ? [[cue, sourceCue]] : []))),
      isSameFormat: source.document?.format === track.document?.format,
      expectsChange: !holdsGist(track.plan?.record) && baseLanguage(from) !== baseLanguage(to),
      findTerms: (await run.localeSettings(from, to)).findTerms,
    },
    (_, cue, message) => void notes.push({ cue, message }),
  )
  return groupBy(notes, ({ cue }) => cue)
}

export async function viewTrack(run: Run, set: TrackSet, locale: string): Promise<ViewedTrack> {
  const { file } = requireTrack(run.project, set, locale)
  const { tracks, ...diagnostics } = await buildTracks(
    withLocales(
      run,
      run.project.config.locales.filter((other) => other === locale),
    ),
    set,
  )
  const track = tracks.find(({ name }) => name.file === file)
  const source = tracks.find(({ name }) => name === set.source)
  // A planned cue has its style and position only as unparsed details, so they are taken from its source.
  const placed = (track ? placeRows(track, source) : []).map((row) => {
    const { cue, sourceCue, part } = row
    return cue && part
      ? { ...row, cue: { ...cue, style: sourceCue?.style, position: sourceCue?.position } }
      : row
  })
  const notes = track && source && track !== source ? await findNotes(run, placed, track, source) : undefined
  const rows = placed.map(({ row, cue }) => ({
    ...row,
    notes: notes?.get(cue)?.map(({ message }) => message),
  }))
  return { ...diagnostics, track, rows }
}
