// Finds the record that a renamed, moved or copied source left behind, by its texts.
import { CuesmithError } from '../../errors.ts'
import { createMarkupCodec } from '../../plan/cues/markup-codec.ts'
import { isLive } from '../../plan/cues/timeline.ts'
import { hasTranslation } from '../../plan/policy.ts'
import type { Discovery, TrackSet } from '../../project/discover/track-sets.ts'
import { loadRecord } from '../../project/read/records.ts'
import { createExistsCheck, type Files } from '../../store/project-files.ts'
import { ADOPTED, listRecords, type RecordId } from '../../store/record-files.ts'
import { holdsMessages } from '../../store/record-kind.ts'
import type { TranslationRecord } from '../../store/translation-record.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { groupBy } from '../../text/group-by.ts'
import { matchesLocale } from '../../text/language.ts'
import { memoise } from '../../text/memoise.ts'

/** Records are indexed by this many of their texts, so that a library's index stays small. */
const SKETCH_SIZE = 32
/** So many of the likeliest records are read in full. */
const CANDIDATES = 8
/** Bounds the work for a line that many records have, such as a greeting. */
const MOST_HITS_PER_TEXT = 50

export interface RecordMatch {
  id: RecordId
  record: TranslationRecord
  /** Those of the texts asked for that it has a translation for. */
  shared: string[]
  /** How many texts its source has, or once had if most of `shared` are from then. */
  size: number
}

export interface RecordFinder {
  /** The record files that this run has reused translations from, which `cache prune` must keep. */
  inUse: Set<string>
  /** The records about `suffix` whose source is gone. */
  orphans(suffix: string): Promise<RecordId[]>
  /** The adopted records of translations into `locale` that still exist, and whose source is gone. */
  withoutSource(discover: Discovery, locale: string): Promise<RecordId[]>
  /** Other records that have translations for some of the texts `keys`, the best first. */
  findSharing(own: RecordId, keys: Set<string>, among: 'orphans' | 'all'): Promise<RecordMatch[]>
}

/** The texts that a record has translations for: those of its source as it is, and those that the source once had. */
function translatedKeys({ format, entries }: TranslationRecord): Set<string>[] {
  const codec = createMarkupCodec(format)
  const past = [...entries.filter((entry) => !isLive(entry)), ...entries.flatMap(({ former }) => former)]
  return [entries.filter(isLive), past].map(
    (translations) => new Set(translations.filter(hasTranslation).map(({ source }) => codec.key(source))),
  )
}

export function createRecordFinder(files: Files): RecordFinder {
  const isPresent = createExistsCheck(files)
  let everything: Promise<RecordId[]> | undefined
  const about = memoise(async (suffix) => {
    const ids: RecordId[] = []
    for (const id of await (everything ??= listRecords(files)))
      if (id.suffix === suffix && !(await holdsMessages(files, id))) ids.push(id)
    return ids
  })
  const orphans = memoise(async (suffix) => {
    const ids = await about(suffix)
    const present = await Promise.all(ids.map(({ source }) => isPresent(source)))
    return ids.filter((_, index) => !present[index])
  })

  async function createIndex(ids: RecordId[], areOrphans: boolean): Promise<Map<string, { id: RecordId }[]>> {
    const sketches: { id: RecordId; hash: string }[] = []
    for (const id of ids) {
      const loaded = await loadRecord(files, id).catch((error: unknown) => {
        // Its own source reports a damaged record. An orphan has no source, and may hold what is looked for.
        if (areOrphans || !(error instanceof CuesmithError)) throw error
      })
      if (!loaded) continue
      for (const keys of translatedKeys(loaded.record)) {
        const hashes = [...keys].map((key) => fingerprint(key)).sort()
        for (const hash of hashes.slice(0, SKETCH_SIZE)) sketches.push({ id, hash })
      }
    }
    return groupBy(sketches, ({ hash }) => hash)
  }
  const orphanIndex = memoise(async (suffix) => createIndex(await orphans(suffix), true))
  const fullIndex = memoise(async (suffix) => createIndex(await about(suffix), false))

  async function findSharing(
    own: RecordId,
    keys: Set<string>,
    among: 'orphans' | 'all',
  ): Promise<RecordMatch[]> {
    const index = await (among === 'orphans' ? orphanIndex : fullIndex)(own.suffix)
    if (index.size === 0) return []
    const hits = [...keys]
      .flatMap((key) => index.get(fingerprint(key))?.slice(0, MOST_HITS_PER_TEXT) ?? [])
      .filter(({ id }) => id.source !== own.source)
    const likely = [...groupBy(hits, ({ id }) => id)].sort(([, a], [, b]) => b.length - a.length)
    const found: (RecordMatch & { sharedLive: number; corrections: number })[] = []
    for (const [id] of likely.slice(0, CANDIDATES)) {
      const record = (await loadRecord(files, id))?.record
      if (!record) continue
      const [live = new Set<string>(), past = new Set<string>()] = translatedKeys(record)
      const shared = [...keys].filter((key) => live.has(key) || past.has(key))
      const sharedLive = shared.filter((key) => live.has(key)).length
      const corrections = record.entries.reduce(
        (total, { edit, replaced }) => total + (edit ? 1 : 0) + replaced.length,
        0,
      )
      found.push({
        id,
        record,
        shared,
        size: 2 * sharedLive >= shared.length ? live.size : past.size,
        sharedLive,
        corrections,
      })
    }
    // After several renames, the latest record is the one that fits best, or else has the most corrections.
    return found.sort(
      (a, b) =>
        b.shared.length - a.shared.length || b.sharedLive - a.sharedLive || b.corrections - a.corrections,
    )
  }

  let sourceless: Promise<TrackSet[]> | undefined
  async function withoutSource(discover: Discovery, locale: string): Promise<RecordId[]> {
    const ids = await about(ADOPTED)
    sourceless ??= discover(ids.map(({ source }) => source)).then((sets) =>
      sets.filter(({ source }) => !source),
    )
    const others = (await sourceless)
      .flatMap((set) => set.others)
      .filter((other) => matchesLocale(other.locale, locale))
    return ids.filter(({ source }) => others.some(({ file }) => file === source))
  }

  return { inUse: new Set(), orphans, withoutSource, findSharing }
}
