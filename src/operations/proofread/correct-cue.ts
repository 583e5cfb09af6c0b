// A person corrects one cue, or has it translated again.
import { CuesmithError } from '../../errors.ts'
import { withLock } from '../../fs/lock.ts'
import {
  createCueAdapter,
  type CueTarget,
  type PlannedCues,
  toCueTarget,
} from '../../pipeline/execute/cue-adapter.ts'
import { changeTranslation, type RecordChange, sendRequests } from '../../pipeline/execute/execute-plan.ts'
import type { SendResult } from '../../pipeline/execute/send-result.ts'
import type { Run } from '../../pipeline/run.ts'
import { createMarkupCodec, type MarkupCodec } from '../../plan/cues/markup-codec.ts'
import { setEdit } from '../../plan/cues/record-cue-edits.ts'
import type { Part } from '../../plan/cues/render.ts'
import { pushUnique } from '../../plan/policy.ts'
import { assignTracks } from '../../project/discover/assign-tracks.ts'
import type { SubtitleFile } from '../../project/discover/subtitle-file.ts'
import type { TrackSet } from '../../project/discover/track-sets.ts'
import { type LoadedSubtitle, loadSubtitle, requireSubtitle } from '../../project/read/load-files.ts'
import { locksFolder } from '../../store/record-files.ts'
import type { EditedCue, Entry, TranslationRecord } from '../../store/translation-record.ts'
import { rawText, withContent } from '../../subtitles/cues.ts'
import { toEditableText } from '../../subtitles/editable-text.ts'
import type { Cue, Inline, SubtitleDocument } from '../../subtitles/model.ts'
import { decodeSubtitle } from '../../subtitles/read.ts'
import { writeSubtitle } from '../../subtitles/write.ts'
import { embedRightToLeft } from '../../text/bidi.ts'
import { directionOf } from '../../text/language.ts'
import { stripTags } from '../../text/numbered-tags.ts'
import { tidyReply } from '../../translate/checks/faults.ts'
import type { Translator } from '../../translate/translator.ts'
import { changedMeanwhile, type Correction, findRow } from './correction.ts'
import { editableOf, type PlacedRow, rowsOfFile, rowsOfTranslation } from './rows.ts'
import { requireTrack } from './view-track.ts'

/** A line of up to so many characters, such as "Yes.", may occur anywhere, so its text does not identify it. */
const SHORT_LINE = 12

/** Parses a person's text, with the markup of the cue that it replaces, as it will be read from the file. */
function toContent(
  text: string,
  { cue, sourceCue, part }: PlacedRow,
  locale: string,
  codec: MarkupCodec,
): Inline[] {
  const lines = tidyReply(text).split('\n')
  const bare = (line: string): string => stripTags(line).replace(/<\/?[ibu]>/g, '')
  // A person's own file gets no marks that it does not have.
  const isMarked = part !== undefined || rawText(cue?.content ?? []).includes('\u202b')
  const embedded =
    isMarked && directionOf(locale) === 'rtl'
      ? lines.map((line) => embedRightToLeft(line, bare(line)))
      : lines
  if (bare(lines.join('')).trim() === '') return []
  const { restore } = toEditableText((cue ?? sourceCue)?.content ?? [], codec.serialize)
  return codec.parse(codec.serialize(restore(embedded.join('\n'))))
}

function replaceCue(document: SubtitleDocument, cue: Cue, content: Inline[]): string {
  // In these, a cue lasts until the next, so an empty one has to stay.
  const stays = content.length > 0 || document.format === 'smi' || document.format === 'lrc'
  const replacement = stays ? [withContent(cue, content)] : []
  const cues = document.cues.flatMap((other) => (other === cue ? replacement : [other]))
  return writeSubtitle({ ...document, cues })
}

/** Returns false, and writes nothing, if the file is no longer as it was read. */
async function writeUnlessChanged(
  { project }: Run,
  file: string,
  loaded: LoadedSubtitle,
  content: string,
): Promise<boolean> {
  if ((await loadSubtitle(project, file, loaded)) !== loaded) return false
  await project.files.write(file, content, { durable: true })
  return true
}

/** `markup` is absent for the engine's own text, and empty for none. */
function setWords({ entry, edited }: Part, markup: string | undefined, members: Entry[]): void {
  const replacement = markup === '' ? [] : [{ ...edited, text: markup }]
  const replace = (cues: EditedCue[]): EditedCue[] =>
    cues.flatMap((cue) => (cue === edited ? replacement : [cue]))
  if (entry.extra.includes(edited)) {
    pushUnique(entry.replaced, edited.text)
    entry.extra = replace(entry.extra)
  } else {
    const cues = replace(entry.edit?.cues.length ? entry.edit.cues : [edited])
    const isEngines =
      cues.length === 1 && cues.every((cue) => Object.values(cue).every((value) => value === undefined))
    if (cues.length === 0) for (const member of members) setEdit(member, { cues })
    else setEdit(entry, isEngines ? undefined : { ...entry.edit, cues })
  }
  entry.unwritten = true
}

function correcting(
  run: Run,
  { file, locale }: CueTarget,
  correction: Correction,
): RecordChange<PlannedCues, TranslationRecord> {
  return async ({ plan, state: { loaded } }, save) => {
    const { codec, origins, record } = plan
    const placed = findRow(rowsOfTranslation(plan), correction, file)
    const { cue, part, row } = placed
    if (!part) throw changedMeanwhile(file)
    const members = (cue && origins.get(cue)) ?? [part.entry]
    const flag = (): void => {
      for (const member of members) member.review = undefined
      if (correction.earlier)
        part.entry.review = codec.serialize(toContent(correction.earlier, placed, locale, codec))
    }
    flag()
    if (correction.text === row.text) return save(record).then(() => undefined)

    const engineText = correction.text === row.engineText ? codec.engineText(part.entry) : undefined
    const content =
      engineText === undefined ? toContent(correction.text, placed, locale, codec) : codec.parse(engineText)
    setWords(part, engineText === undefined ? codec.serialize(content) : undefined, members)
    flag()
    await save(record)
    // Patch the file directly: an incomplete translation is not rewritten from its record.
    const twins =
      loaded?.document.format === record.format && cue
        ? loaded.document.cues.filter((other) => editableOf(other.content, codec) === row.text)
        : []
    const shown =
      twins.find((other) => other.startMs === row.startMs) ??
      (twins.length === 1 && row.text.length > SHORT_LINE ? twins[0] : undefined)
    if (loaded && shown)
      await writeUnlessChanged(run, file, loaded, replaceCue(loaded.document, shown, content))
    return undefined
  }
}

/** A file that has no record is the person's own, and only the one cue in it changes. */
async function correctFile(run: Run, { file, locale }: SubtitleFile, correction: Correction): Promise<void> {
  const { project } = run
  const loaded = await requireSubtitle(project, file)
  const placed = findRow(rowsOfFile(loaded.document), correction, file, true)
  // The file may hold more languages than the one that is its track.
  const { document } = await decodeSubtitle(loaded.bytes, file, { ...project.config, language: locale })
  const cue = document.cues.find(
    ({ line, startMs }) => line === placed.cue?.line && startMs === placed.row.startMs,
  )
  const content = toContent(correction.text, placed, locale, createMarkupCodec(document.format))
  const hasDoubt = loaded.warnings.some(({ code }) => code === 'W_ENCODING')
  if (hasDoubt || content.length === 0) {
    const problem = hasDoubt
      ? 'Its encoding is in doubt, and saving would make a wrong guess final.'
      : 'The file has no record from which an emptied cue could come back.'
    throw new CuesmithError('E_SUBTITLE_FORMAT', problem, {
      file,
      hint: hasDoubt ? 'Save it as UTF-8 first.' : 'Remove the cue in your editor.',
    })
  }
  if (!cue || !(await writeUnlessChanged(run, file, loaded, replaceCue(document, cue, content))))
    throw changedMeanwhile(file)
}

async function findTarget(run: Run, set: TrackSet, name: SubtitleFile): Promise<CueTarget | undefined> {
  const { source } = set
  const isKept = assignTracks(run.project, set).languages.some(
    (language) => language.name.file === name.file && !language.isSupplied,
  )
  if (!source || !isKept) return undefined
  return toCueTarget(run, source, await requireSubtitle(run.project, source.file), name)
}

export async function correctCue(
  run: Run,
  set: TrackSet,
  locale: string,
  correction: Correction,
): Promise<void> {
  const name = requireTrack(run.project, set, locale)
  if (name === set.source)
    throw new CuesmithError('E_INVALID_PATH', 'A source is never written.', {
      file: name.file,
      hint: 'Change it in your editor.',
    })
  const target = await findTarget(run, set, name)
  if (
    target &&
    (await changeTranslation(run, createCueAdapter(run, target), correcting(run, target, correction)))
  )
    return
  await withLock(locksFolder(run.project.root), name.file, () => correctFile(run, name, correction), run)
}

export async function translateCueAgain(
  run: Run,
  translator: Translator,
  set: TrackSet,
  locale: string,
  id: string,
): Promise<SendResult | undefined> {
  const name = requireTrack(run.project, set, locale)
  const target = set.otherLanguage ? undefined : await findTarget(run, set, name)
  if (!target) return undefined
  const adapter = createCueAdapter(run, target)
  const update = await changeTranslation(run, adapter, ({ plan, state }, save) => {
    const { part } = findRow(rowsOfTranslation(plan), { id }, name.file)
    const requests = plan.matches
      .filter(({ entry }) => entry === part?.entry)
      .map((match) => ({ match, reason: 'forced' as const }))
    return sendRequests(run, adapter, translator)({ state, plan: { ...plan, requests } }, save)
  })
  return update?.sent
}
