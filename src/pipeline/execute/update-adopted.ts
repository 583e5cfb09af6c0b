// Finds the outdated cues of an adopted translation, which has its own cue boundaries. Its file is never written.
import { createWarning, CuesmithError, type Warning } from '../../errors.ts'
import { findCuesAtLines } from '../../plan/cues/file-cues.ts'
import { coverKey, planAdopted, type SourceChange } from '../../plan/cues/plan-adopted.ts'
import { peekSubtitle } from '../../project/read/load-files.ts'
import { type AdoptedCue, formatAdoptedRecord, parseAdoptedRecord } from '../../store/adopted-record.ts'
import { ADOPTED, readRecordText, recordFile, writeRecordText } from '../../store/record-files.ts'
import { formatClock } from '../../subtitles/clock.ts'
import { plainText } from '../../subtitles/cues.ts'
import type { SubtitleDocument } from '../../subtitles/model.ts'
import { collapseRolling } from '../../subtitles/simplify.ts'
import { quote } from '../../text/words.ts'
import { type Run, selectionOf } from '../run.ts'

/** A record that has this share of a file's cues was made for that file. */
const LEAST_SHARE = 0.6
const QUOTED_CHARACTERS = 100

/** The record of this translation under a name that it no longer has. */
async function findRenamed(run: Run, { cues }: SubtitleDocument): Promise<AdoptedCue[] | undefined> {
  const keys = new Set(cues.map(coverKey))
  for (const id of await run.finder.orphans(ADOPTED)) {
    const record = parseAdoptedRecord((await readRecordText(run.project.files, id)) ?? '', recordFile(id))
    const covers = new Set(record.flatMap(({ cover }) => cover))
    const shared = [...covers].filter((key) => keys.has(key)).length
    if (shared < LEAST_SHARE * Math.max(covers.size, 1)) continue
    run.finder.inUse.add(recordFile(id))
    return record
  }
  return undefined
}

/**
 * Throws if a person's translation of this source lies under the source's earlier name. A build never moves such
 * a file, and paying for a machine translation in its place would hide it.
 */
export async function refuseIfAdoptedElsewhere(
  run: Run,
  { file, locale }: { file: string; locale: string },
  source: SubtitleDocument,
): Promise<void> {
  const texts = new Set(source.cues.map(({ content }) => plainText(content)))
  for (const id of await run.finder.withoutSource(run.discover, locale)) {
    const record = parseAdoptedRecord((await readRecordText(run.project.files, id)) ?? '', recordFile(id))
    const shared = record.filter((cue) => texts.has(cue.source)).length
    if (shared < LEAST_SHARE * Math.max(record.length, texts.size)) continue
    throw new CuesmithError('E_STALE', 'This adopted translation is for a source that has been renamed.', {
      file: id.source,
      hint: `Rename it to ${file}, or delete it to have a new translation made.`,
    })
  }
}

function describeChange({ before, after }: SourceChange, source: string): string {
  const was = quote(before?.source ?? '', QUOTED_CHARACTERS)
  if (!after) return `${source} no longer says ${was}`
  const now = `${source}:${after.line} now says ${quote(plainText(after.content), QUOTED_CHARACTERS)}`
  return before ? `${now}, and said ${was}` : now
}

function toWarnings(changes: SourceChange[], file: string, source: string): Warning[] {
  return changes.flatMap((change) => {
    const what = describeChange(change, source)
    if (change.cues.length === 0) {
      const time = formatClock(change.after?.startMs ?? 0, ',')
      const message = `${what}, and no cue here covers ${time}. Add one, or accept the file with "cuesmith approve".`
      return createWarning('W_OUTDATED', message, { file })
    }
    return change.cues.map(({ content, line }) => {
      const message = `${quote(plainText(content))} may be outdated: ${what}. Edit it, or accept it with "cuesmith approve".`
      return createWarning('W_OUTDATED', message, { file, line })
    })
  })
}

/** Returns a warning for each outdated cue, and none for a file that was not adopted. */
export async function updateAdopted(
  run: Run,
  file: string,
  source: { file: string; document: SubtitleDocument },
  isRecorded: boolean,
): Promise<Warning[]> {
  const { files } = run.project
  if (!isRecorded && (await run.finder.orphans(ADOPTED)).length === 0) return []
  const translation = (await peekSubtitle(run.project, file))?.document
  if (!translation) return []
  const id = { source: file, suffix: ADOPTED }
  const text = await readRecordText(files, id)
  const recorded =
    text === undefined ? await findRenamed(run, translation) : parseAdoptedRecord(text, recordFile(id))
  if (!recorded) return []

  const selection = selectionOf(run.approve, file)
  const approved = Array.isArray(selection) ? findCuesAtLines(selection, translation.cues, file) : selection
  const { record, outdated } = planAdopted(
    recorded,
    collapseRolling(source.document).cues,
    translation.cues,
    ({ cues }) => approved === 'all' || cues.some((cue) => approved?.includes(cue)),
  )
  const updated = formatAdoptedRecord(record)
  if (run.mode !== 'plan' && updated !== text) await writeRecordText(files, id, updated)
  return toWarnings(outdated, file, source.file)
}
