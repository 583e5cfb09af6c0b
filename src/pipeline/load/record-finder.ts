// Finds the record that a renamed, moved or copied source left behind, by what it says.
import { CuesmithError } from '../../errors.ts'
import { createMarkupCodec } from '../../plan/cues/markup-codec.ts'
import { isLive } from '../../plan/cues/timeline.ts'
import { hasTranslation } from '../../plan/cues/timing-changes.ts'
import { loadRecord } from '../../project/read/load-files.ts'
import { createPresence, type Files } from '../../store/project-files.ts'
import { isOfCatalog, listRecords, type RecordId } from '../../store/record-files.ts'
import type { TranslationRecord } from '../../store/translation-record.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { groupBy } from '../../text/group-by.ts'
import { memoise } from '../../text/memoise.ts'

/** Records are indexed by this many of their texts, so that a library's index stays small. */
const SKETCH_SIZE = 32
const CANDIDATES = 8

export interface RecordMatch {
  id: RecordId
  record: TranslationRecord
  /** Those of the texts asked for that it has work for. */
  shared: string[]
  /** How many texts the file had from which it has most of them. */
  size: number
}

export interface RecordFinder {
  /** The files of records that were found to hold another source's work. */
  inUse: Set<string>
  /** The records about `suffix` whose source is gone. */
  orphans(suffix: string): Promise<RecordId[]>
  /** Other records that have work for some of the texts `keys`, the best first. */
  findSharing(own: RecordId, keys: Set<string>, among: 'orphans' | 'all'): Promise<RecordMatch[]>
}

/** The texts that a record has work for: those of its source as it is, and those that the source once had. */
function translatedKeys({ format, entries }: TranslationRecord): Set<string>[] {
  const wording = createMarkupCodec(format)
  const past = [...entries.filter((entry) => !isLive(entry)), ...entries.flatMap(({ former }) => former)]
  return [entries.filter(isLive), past].map(
    (works) => new Set(works.filter(hasTranslation).map(({ source }) => wording.key(source))),
  )
}

export function createRecordFinder(files: Files): RecordFinder {
  const isPresent = createPresence(files)
  let everything: Promise<RecordId[]> | undefined
  const about = memoise(async (suffix) =>
    (await (everything ??= listRecords(files))).filter((id) => id.suffix === suffix && !isOfCatalog(id)),
  )
  const orphans = memoise(async (suffix) => {
    const ids = await about(suffix)
    const present = await Promise.all(ids.map(({ source }) => isPresent(source)))
    return ids.filter((_, index) => !present[index])
  })

  async function createIndex(ids: RecordId[], areOrphans: boolean): Promise<Map<string, { id: RecordId }[]>> {
    const sketches: { id: RecordId; hash: string }[] = []
    for (const id of ids) {
      const loaded = await loadRecord(files, id).catch((error: unknown) => {
        // Its own source reports a damaged record. An orphan has none, and may hold the work being looked for.
        if (areOrphans || !(error instanceof CuesmithError)) throw error
      })
      for (const keys of loaded ? translatedKeys(loaded.record) : []) {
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
      .flatMap((key) => index.get(fingerprint(key))?.slice(0, 50) ?? [])
      .filter(({ id }) => id.source !== own.source)
    const likely = [...groupBy(hits, ({ id }) => id)].sort(([, a], [, b]) => b.length - a.length)
    const found: (RecordMatch & { merit: number })[] = []
    for (const [id] of likely.slice(0, CANDIDATES)) {
      const record = (await loadRecord(files, id))?.record
      if (!record) continue
      const [live = new Set<string>(), past = new Set<string>()] = translatedKeys(record)
      const shared = [...keys].filter((key) => live.has(key) || past.has(key))
      const sharedLive = shared.filter((key) => live.has(key)).length
      // After several renames the latest record is the one that fits best, or else has the most corrections.
      const corrections = record.entries.reduce(
        (total, { edit, replaced }) => total + (edit ? 1 : 0) + replaced.length,
        0,
      )
      const merit = shared.length + sharedLive / (keys.size + 1) + corrections / 1e9
      found.push({ id, record, shared, size: 2 * sharedLive >= shared.length ? live.size : past.size, merit })
    }
    return found.sort((a, b) => b.merit - a.merit)
  }

  return { inUse: new Set(), orphans, findSharing }
}
