// Remembers which videos had nothing left to do, and which files that rested on, so that a build looks
// only at what has changed. It holds results and never bytes: a delivery is made in one way only.
import { statSync } from 'node:fs'
import { readCached, writeCached } from '../fs/cache.ts'
import type { Settings } from '../project/config/settings.ts'
import { type FileSnapshot, areUnchanged } from '../store/snapshots.ts'
import { fingerprint } from '../text/fingerprint.ts'
import type { Listed } from './deliver/manifest.ts'
import type { LayoutNote } from './layout-notes.ts'
import type { BuildResult, TrackResult } from './results.ts'

export type Settled = Pick<BuildResult, 'tracks' | 'catalogs' | 'warnings'>

export interface IndexEntry extends Settled {
  notes: LayoutNote[]
  listed: Listed[]
  /** A fingerprint of the set's file names, and of what all sets share. */
  shape: string
  seen: FileSnapshot[]
}

interface Stored {
  key: string
  sets: [setKey: string, entry: IndexEntry][]
  /** Present if `sets` are the whole project: what finding them rested on, and its own warnings. */
  whole?: { seen: FileSnapshot[]; warnings: BuildResult['warnings'] }
}

export interface BuildIndex {
  /** What a build would give, if nothing at all has changed. */
  recallAll(): Promise<Settled | undefined>
  recall(setKey: string, shape: string): Promise<IndexEntry | undefined>
  remember(setKey: string, entry: IndexEntry | undefined): void
  /** `shapes` has every set of the project, in order. */
  save(shapes: Map<string, string>, whole?: Stored['whole']): Promise<void>
}

/** As the next run would report it. */
export function asUnchanged<T extends Pick<TrackResult, 'translation'>>(tracks: T[]): T[] {
  return tracks.map((track) =>
    track.translation ? { ...track, translation: { ...track.translation, translated: 0 } } : track,
  )
}

/** `name` keeps apart the kinds of run that would overwrite each other's index. */
export async function openIndex(
  { root, fromFile, inline = {}, bundlerOutDir }: Settings,
  name: string,
): Promise<BuildIndex> {
  const options = JSON.stringify([fromFile, inline, bundlerOutDir], (_, value: unknown) =>
    typeof value === 'function' || value === undefined ? typeof value : value,
  )
  // Installing another version of cuesmith writes this module anew.
  const key = fingerprint([options, process.version, statSync(new URL(import.meta.url)).ctimeMs].join(), 16)
  const file = `index/${name}`
  const bytes = await readCached(root, file)
  const found = bytes && (JSON.parse(bytes.toString()) as Stored)
  const stored: Stored = found?.key === key ? found : { key, sets: [] }
  const sets = new Map(stored.sets)
  const held = new Set<IndexEntry>()
  let hasChanged = false
  const stamp = (): void => void (hasChanged = true)

  async function holds(entry: IndexEntry): Promise<boolean> {
    if (!held.has(entry) && (await areUnchanged(root, entry.seen, stamp))) held.add(entry)
    return held.has(entry)
  }

  return {
    async recallAll() {
      const { whole } = stored
      if (!whole || !(await areUnchanged(root, whole.seen, stamp))) return undefined
      const entries = [...sets.values()]
      for (const entry of entries) if (!(await holds(entry))) return undefined
      if (hasChanged) await writeCached(root, file, JSON.stringify(stored))
      return {
        tracks: entries.flatMap(({ tracks }) => tracks),
        catalogs: entries.flatMap(({ catalogs }) => catalogs),
        warnings: [...entries.flatMap(({ warnings }) => warnings), ...whole.warnings],
      }
    },
    async recall(setKey, shape) {
      const entry = sets.get(setKey)
      return entry?.shape === shape && (await holds(entry)) ? entry : undefined
    },
    remember(setKey, entry) {
      if (entry) sets.set(setKey, entry)
      else sets.delete(setKey)
    },
    async save(shapes, whole) {
      const kept: Stored['sets'] = []
      for (const [setKey, shape] of shapes) {
        const entry = sets.get(setKey)
        // This also stamps the files, which spares the next build from reading them.
        if (entry?.shape === shape && (await holds(entry))) kept.push([setKey, entry])
      }
      const isWhole = whole && kept.length === shapes.size && (await areUnchanged(root, whole.seen, stamp))
      await writeCached(root, file, JSON.stringify({ key, sets: kept, whole: isWhole ? whole : undefined }))
    },
  }
}
