// The records as a translation memory, for other tools.
import { withFileEdits } from '../../pipeline/load/load-translation.ts'
import { createRun } from '../../pipeline/run.ts'
import { createMarkupCodec, wordsOf } from '../../plan/cues/markup-codec.ts'
import { isLive, mergesOf } from '../../plan/cues/timeline.ts'
import { valuesOf, visibleForms } from '../../plan/messages/entries.ts'
import { openProject, type Project } from '../../project/config/project.ts'
import { describeFile } from '../../project/discover/subtitle-file.ts'
import { loadCatalogRecord, loadRecord } from '../../project/read/records.ts'
import { isOfCatalog, isTranslationRecord, listRecords, type RecordId } from '../../store/record-files.ts'
import type { Entry } from '../../store/translation-record.ts'
import { plainText } from '../../subtitles/cues.ts'
import { stripBidi } from '../../text/bidi.ts'
import { escapeAttribute as escapeXml } from '../../text/escape-xml.ts'

export interface MemoryEntry {
  file: string
  from: string
  to: string
  source: string
  translation: string
  origin: 'person' | 'engine' | 'draft'
}

/** Messages keep their own syntax. Of a plural, the last form stands for all. */
async function exportCatalog({ files, config }: Project, id: RecordId): Promise<MemoryEntry[]> {
  const entries = (await loadCatalogRecord(files, id))?.record.entries ?? []
  return entries.flatMap((entry): MemoryEntry[] => {
    const [source, translation] = [entry.source, visibleForms(entry)].map((forms) => valuesOf(forms).at(-1))
    if (entry.removed || !source || !translation || !(entry.by ?? entry.edit)) return []
    return [
      {
        file: id.source,
        from: config.sourceLocale,
        to: id.suffix,
        source,
        translation,
        origin: entry.edit ? 'person' : entry.draft ? 'draft' : 'engine',
      },
    ]
  })
}

/** Every cue that has a translation, as plain text, with the edits that are not yet recorded. */
export async function exportMemory(cwd: string): Promise<MemoryEntry[]> {
  const project = await openProject({ cwd })
  const run = createRun(project, { mode: 'plan' })
  const memory: MemoryEntry[] = []
  for (const id of (await listRecords(project.files)).filter(isTranslationRecord)) {
    if (isOfCatalog(id)) {
      memory.push(...(await exportCatalog(project, id)))
      continue
    }
    const loaded = await loadRecord(project.files, id)
    if (!loaded) continue
    const record = await withFileEdits(run, id, loaded.record)
    const wording = createMarkupCodec(record.format)
    const plain = (markups: string[]): string =>
      stripBidi(markups.map((markup) => plainText(wording.parse(markup))).join('\n'))
    const live = record.entries.filter(isLive)
    const merges = mergesOf(live)
    const shownOf = (entry: Entry): string[] =>
      (entry.edit?.cues ?? [{}]).map((cue) => cue.text ?? wording.machine(entry) ?? '')
    for (const entry of live) {
      const translation = plain(shownOf(entry))
      const isEdited = wordsOf(entry.edit).length > 0
      if (translation === '' || (!isEdited && entry.text === undefined)) continue
      memory.push({
        file: id.source,
        from: describeFile(project, id.source).locale,
        to: id.suffix,
        source: plain((merges.get(entry.edit?.merge?.id) ?? [entry]).map(({ source }) => source)),
        translation,
        origin: isEdited ? 'person' : entry.draft ? 'draft' : 'engine',
      })
    }
  }
  return memory
}

/** TMX 1.4. */
export function formatTmx(memory: MemoryEntry[], version: string): string {
  const variant = (locale: string, text: string): string =>
    `<tuv xml:lang="${escapeXml(locale)}"><seg>${escapeXml(text).replaceAll('>', '&gt;')}</seg></tuv>`
  const units = memory.map(
    ({ from, to, source, translation, origin }) =>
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
