// `cuesmith cache export`: the records as a translation memory, for other tools.
import { writeOutput } from '../../inputs/outputs.ts'
import { withFileEdits } from '../../pipeline/load/load-translation.ts'
import { createRun, type Run } from '../../pipeline/run.ts'
import { createMarkupCodec, wordsOf } from '../../plan/cues/markup-codec.ts'
import { isLive, mergesOf } from '../../plan/cues/timeline.ts'
import { valuesOf, visibleForms } from '../../plan/messages/entries.ts'
import { openProject, type Project } from '../../project/config/project.ts'
import { describeFile } from '../../project/discover/subtitle-file.ts'
import { loadCatalogRecord, loadRecord } from '../../project/read/records.ts'
import { isTranslationRecord, listRecords, type RecordId } from '../../store/record-files.ts'
import { holdsMessages } from '../../store/record-kind.ts'
import type { Entry } from '../../store/translation-record.ts'
import { plainText } from '../../subtitles/cues.ts'
import { stripBidi } from '../../text/bidi.ts'
import { escapeAttribute as escapeXml } from '../../text/escape-xml.ts'
import { extensionOf } from '../../text/paths.ts'

/** One translation, with the field names of the exported JSON. */
interface MemoryEntry {
  file: string
  source_language: string
  target_language: string
  source: string
  translation: string
  origin: 'person' | 'engine' | 'draft'
}

interface WriteOptions {
  /** A file, or "-" for `stdout`. */
  output: string
  stdout: NodeJS.WritableStream
  /** By default, TMX if that is the output's extension, and JSON otherwise. */
  format?: 'json' | 'tmx'
  /** Replace a file that exists. */
  force?: boolean
  /** cuesmith's version, for the TMX header. */
  version: string
}

function originOf({ isEdited, isDraft }: { isEdited: boolean; isDraft?: boolean }): MemoryEntry['origin'] {
  if (isEdited) return 'person'
  return isDraft ? 'draft' : 'engine'
}

/** Messages keep their placeholders and markup. Of a plural, only the last form is exported. */
async function readMessages({ files, config }: Project, id: RecordId): Promise<MemoryEntry[]> {
  const entries = (await loadCatalogRecord(files, id))?.record.entries ?? []
  return entries.flatMap((entry) => {
    const source = valuesOf(entry.source).at(-1)
    const translation = valuesOf(visibleForms(entry)).at(-1)
    if (entry.removed || !source || !translation || !(entry.by ?? entry.edit)) return []
    return {
      file: id.source,
      source_language: config.sourceLocale,
      target_language: id.suffix,
      source,
      translation,
      origin: originOf({ isEdited: Boolean(entry.edit), isDraft: entry.draft }),
    }
  })
}

/** Cues are exported as plain text, with the edits in the file that no build has recorded yet. */
async function readCues(run: Run, id: RecordId): Promise<MemoryEntry[]> {
  const loaded = await loadRecord(run.project.files, id)
  if (!loaded) return []
  const record = await withFileEdits(run, id, loaded.record)
  const codec = createMarkupCodec(record.format)
  const toPlainText = (markups: string[]): string =>
    stripBidi(markups.map((markup) => plainText(codec.parse(markup))).join('\n'))
  const shownTextsOf = (entry: Entry): string[] =>
    (entry.edit?.cues ?? [{}]).map((cue) => cue.text ?? codec.engineText(entry) ?? '')
  const live = record.entries.filter(isLive)
  const merges = mergesOf(live)
  return live.flatMap((entry) => {
    const translation = toPlainText(shownTextsOf(entry))
    const isEdited = wordsOf(entry.edit).length > 0
    if (translation === '' || (!isEdited && entry.text === undefined)) return []
    const sources = merges.get(entry.edit?.merge?.id) ?? [entry]
    return {
      file: id.source,
      source_language: describeFile(run.project, id.source).locale,
      target_language: id.suffix,
      source: toPlainText(sources.map(({ source }) => source)),
      translation,
      origin: originOf({ isEdited, isDraft: entry.draft }),
    }
  })
}

export async function readMemory(cwd: string): Promise<MemoryEntry[]> {
  const project = await openProject({ cwd })
  const run = createRun(project, { mode: 'plan' })
  const perRecord: MemoryEntry[][] = []
  for (const id of (await listRecords(project.files)).filter(isTranslationRecord))
    perRecord.push(
      await ((await holdsMessages(project.files, id)) ? readMessages(project, id) : readCues(run, id)),
    )
  return perRecord.flat()
}

/** TMX 1.4. */
function formatTmx(memory: MemoryEntry[], version: string): string {
  const variant = (locale: string, text: string): string =>
    `<tuv xml:lang="${escapeXml(locale)}"><seg>${escapeXml(text).replaceAll('>', '&gt;')}</seg></tuv>`
  const units = memory.map(
    ({ source_language: from, target_language: to, source, translation, origin }) =>
      `    <tu srclang="${escapeXml(from)}"><prop type="x-origin">${origin}</prop>${variant(from, source)}${variant(to, translation)}</tu>\n`,
  )
  return `<?xml version="1.0" encoding="UTF-8"?>
<tmx version="1.4">
  <header creationtool="cuesmith" creationtoolversion="${version}" segtype="block" o-tmf="cuesmith" adminlang="en" srclang="*all*" datatype="plaintext"/>
  <body>
${units.join('')}  </body>
</tmx>
`
}

export async function writeMemory(
  memory: MemoryEntry[],
  { output, stdout, format, force = false, version }: WriteOptions,
): Promise<void> {
  const content =
    (format ?? extensionOf(output)) === 'tmx'
      ? formatTmx(memory, version)
      : `${JSON.stringify({ translations: memory }, undefined, 2)}\n`
  await writeOutput({ path: output, isInPlace: false }, content, force, stdout)
}
