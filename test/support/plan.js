// Calls the planners with plain texts, and no project. Records are given as text, whose format is stable.
import { loadFormat, parseCatalog } from '../../src/catalogs/read.ts'
import { planTranslation } from '../../src/plan/cues/plan-translation.ts'
import { planCatalog } from '../../src/plan/messages/plan-catalog.ts'
import { createLocaleSettingsLoader } from '../../src/project/read/locale-settings.ts'
import { formatCatalogRecord, parseCatalogRecord } from '../../src/store/catalog-record.ts'
import { diskFiles } from '../../src/store/project-files.ts'
import { formatTranslationRecord, parseTranslationRecord } from '../../src/store/translation-record.ts'
import { srt } from './cues.js'
import { cuesIn, parse } from './subtitles.js'

const FRENCH = await createLocaleSettingsLoader({ files: diskFiles(import.meta.dirname), config: {} })(
  'en',
  'fr',
)
const JSON_FORMAT = await loadFormat('en.json')

function recordText(format, entries) {
  const blocks = entries.map((entry) =>
    Object.entries({ ...entry, by: 'test' })
      .map(([name, value]) => `${name}: ${JSON.stringify(value)}\n`)
      .join(''),
  )
  return [`cuesmith record 1\nformat: "${format}"\n`, ...blocks, 'end\n'].join('\n')
}

/** The record after an engine has translated the cues `source` as `translation`. `fields` go into every entry. */
export function cueRecord(source, translation, fields) {
  const entries = source.map(({ start, end, text }, index) => ({
    source: text,
    time: [start, end],
    text: translation[index].text,
    ...fields,
  }))
  return recordText('srt', entries)
}

/** The same for two flat JSON catalogs. */
export function messageRecord(source, translation, fields) {
  const entries = Object.entries(source).map(([key, text]) => ({
    source: text,
    key,
    text: translation[key],
    ...fields,
  }))
  return recordText('json', entries)
}

/** `source` and `translation` are lists of cues. Each request is returned as "reason: source text". */
export function planCues({ source, translation, record, ...options }) {
  const read = (cues) => parse(srt(cues)).document
  const plan = planTranslation({
    source: read(source),
    from: 'en',
    translation: translation && read(translation),
    record: record && parseTranslationRecord(record, 'record')[0],
    file: 'a.fr.srt',
    engine: 'final',
    settings: FRENCH,
    ...options,
  })
  return {
    requests: plan.requests.map(({ match, reason }) => `${reason}: ${match.entry.source}`),
    translation: cuesIn(plan.document),
    record: formatTranslationRecord(plan.record),
    warnings: plan.warnings.map(({ code }) => code),
  }
}

/** Like `planCues`, where `source` and `translation` are the values of JSON catalogs. */
export function planMessages({ source, translation, record, ...options }) {
  const catalog = parseCatalog(JSON.stringify(source, undefined, 2), 'en.json', JSON_FORMAT.format, 'en')
  const read = (text) => parseCatalog(text, 'fr.json', JSON_FORMAT.format, 'fr', catalog)
  const plan = planCatalog({
    ...JSON_FORMAT,
    from: 'en',
    source: catalog,
    target: translation && read(JSON.stringify(translation, undefined, 2)),
    read,
    record: record && parseCatalogRecord(record, 'record')[0],
    file: 'fr.json',
    engine: 'final',
    settings: FRENCH,
    reusable: [],
    allowsGaps: false,
    ...options,
  })
  return {
    requests: plan.requests.map(
      ({ match, reason }) => `${reason}: ${Object.values(match.message.forms).at(-1)}`,
    ),
    translation: JSON.parse(plan.text),
    record: formatCatalogRecord(plan.record),
    warnings: plan.warnings.map(({ code }) => code),
  }
}
