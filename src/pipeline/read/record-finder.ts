// Finds the record that a renamed, moved or copied source left behind, by what it says.
import { CuesmithError } from '../../errors.ts'
import { createPresence, type Files } from '../../store/project-files.ts'
import { isOfCatalog, listRecords, type RecordId } from '../../store/record-files.ts'
import type { TranslationRecord } from '../../store/translation-record.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { groupBy } from '../../text/group-by.ts'
import { memoise } from '../../text/memoise.ts'
import { hasWork } from '../plan/advance-timeline.ts'
import { isLive } from '../plan/timeline.ts'
import { createWording } from '../plan/wording.ts'
import { loadRecord } from './load-files.ts'

/** Records are indexed by this many of their texts, so that a library's index stays small. */
const SKETCH_SIZE = 32
const CANDIDATES = 8

export interface Sharing {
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
  /** The records about `subject` whose source is gone. */
  orphans(subject: string): Promise<RecordId[]>
  /** Other records that have work for some of the texts `keys`, the best first. */
  findSharing(own: RecordId, keys: Set<string>, among: 'orphans' | 'all'): Promise<Sharing[]>
}

/** The texts that a record has work for: those of its source as it is, and those that the source once had. */
function translatedKeys({ format, entries }: TranslationRecord): Set<string>[] {
  const wording = createWording(format)
  const past = [...entries.filter((entry) => !isLive(entry)), ...entries.flatMap(({ former }) => former)]
  return [entries.filter(isLive), past].map(
    (works) => new Set(works.filter(hasWork).map(({ source }) => wording.key(source))),
  )
}

export function createRecordFinder(files: Files): RecordFinder {
  const isPresent = createPresence(files)
  let everything: Promise<RecordId[]> | undefined
  const about = memoise(async (subject) =>
    (await (everything ??= listRecords(files))).filter((id) => id.subject === subject && !isOfCatalog(id)),
  )
  const orphans = memoise(async (subject) => {
    const ids = await about(subject)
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
  const orphanIndex = memoise(async (subject) => createIndex(await orphans(subject), true))
  const fullIndex = memoise(async (subject) => createIndex(await about(subject), false))

  async function findSharing(own: RecordId, keys: Set<string>, among: 'orphans' | 'all'): Promise<Sharing[]> {
    const index = await (among === 'orphans' ? orphanIndex : fullIndex)(own.subject)
    if (index.size === 0) return []
    const hits = [...keys]
      .flatMap((key) => index.get(fingerprint(key))?.slice(0, 50) ?? [])
      .filter(({ id }) => id.source !== own.source)
    const likely = [...groupBy(hits, ({ id }) => id)].sort(([, a], [, b]) => b.length - a.length)
    const found: (Sharing & { merit: number })[] = []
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
