// What `cuesmith watch` and a dev server share: which changes matter, and when to build for them.
import { isMediaFile } from '../inputs/media-files.ts'
import { isCatalogFile } from '../project/config/catalog-rules.ts'
import { CONFIG_FILES } from '../project/config/locate.ts'
import { idOfStoredRecord, wrapStored } from '../project/config/package-records.ts'
import { type Project, toProjectFile } from '../project/config/project.ts'
import { isSubtitleOf } from '../project/discover/json-sources.ts'
import { affectsGlossary } from '../project/read/guide-files.ts'
import { fingerprint } from '../text/fingerprint.ts'

/** An editor that saves as you type must not pay for each letter, so translating waits this long. */
export const QUIET_MS = 600
/** The longest that the queue sleeps before it looks at the clock again. */
const TICK_MS = 100
/** Jobs that are due within this time of each other start together. */
const TOGETHER_MS = 50

export type InputKind = 'config' | 'glossary' | 'catalog' | 'record' | 'media' | 'subtitle'

/** Returns undefined if a change to `file` cannot change a build. */
export function classifyInput(project: Project, file: string): InputKind | undefined {
  const isEnvFile = project.envFiles.some((path) => toProjectFile(project.root, path) === file)
  if (isEnvFile || CONFIG_FILES.includes(file)) return 'config'
  if (affectsGlossary(project, file)) return 'glossary'
  if (isCatalogFile(project.config, file)) return 'catalog'
  if (idOfStoredRecord(file)) return 'record'
  if (isMediaFile(file)) return 'media'
  return isSubtitleOf(project.config, file) ? 'subtitle' : undefined
}

/** A build's own writes come back as file events. Building for them would send a refused cue again and again. */
export interface OwnWrites {
  /** Returns the project with files that note what is written to them. */
  track(project: Project): Project
  /** Whether the file still has the content that a build last wrote. */
  has(project: Project, file: string): Promise<boolean>
}

export function createOwnWrites(): OwnWrites {
  const hashes = new Map<string, string>()
  return {
    track: (project) => ({
      ...project,
      files: wrapStored(project.files, (files) => ({
        ...files,
        write(file, content, options) {
          // Noted first, since the event may arrive before the write returns.
          hashes.set(file, fingerprint(content, 16))
          return files.write(file, content, options)
        },
      })),
    }),
    async has({ files }, file) {
      const hash = hashes.get(file)
      if (hash === undefined) return false
      const bytes = await files.read(file).catch(() => undefined)
      if (bytes && fingerprint(bytes, 16) === hash) return true
      // A person who changes the file and then changes it back has made two edits.
      if (hashes.get(file) === hash) hashes.delete(file)
      return false
    },
  }
}

export interface ChangeQueue<T> {
  /** The job runs once its key has had no further job for `delayMs`, and no job of that key is running. */
  add(key: string, job: T, delayMs?: number): void
  isWaiting(key: string): boolean
  /** Drops the waiting jobs, and waits for the running ones. */
  close(): Promise<void>
}

interface QueueOptions<T> {
  /** Combines a waiting job with a later one of the same key. */
  merge: (waiting: T, added: T) => T
  /** Runs the jobs that are due, and must not reject. `release` lets a key run again before the others finish. */
  run: (jobs: Map<string, T>, release: (key: string) => void) => Promise<void>
}

export function createChangeQueue<T>({ merge, run }: QueueOptions<T>): ChangeQueue<T> {
  const waiting = new Map<string, { job: T; dueAt: number }>()
  const busy = new Set<string>()
  const running = new Set<Promise<void>>()
  let timer: NodeJS.Timeout | undefined
  let isClosed = false

  function schedule(delayMs = TICK_MS): void {
    if (timer || waiting.size === 0 || isClosed) return
    timer = setTimeout(startDue, Math.min(delayMs, TICK_MS)).unref()
  }

  function start(jobs: Map<string, T>): void {
    const unfinished = new Set(jobs.keys())
    for (const key of unfinished) {
      waiting.delete(key)
      busy.add(key)
    }
    const release = (key: string): void => {
      if (unfinished.delete(key)) busy.delete(key)
      schedule()
    }
    const done = run(jobs, release).finally(() => {
      running.delete(done)
      unfinished.forEach(release)
    })
    running.add(done)
  }

  function startDue(): void {
    timer = undefined
    const now = Date.now()
    const free = [...waiting].filter(([key]) => !busy.has(key))
    const soonestMs = free.reduce((least, [, { dueAt }]) => Math.min(least, dueAt - now), TICK_MS)
    if (soonestMs > 0) return schedule(soonestMs)
    const due = free.filter(([, { dueAt }]) => dueAt <= now + TOGETHER_MS)
    start(new Map(due.map(([key, { job }]) => [key, job])))
    schedule()
  }

  return {
    add(key, job, delayMs = QUIET_MS) {
      const earlier = waiting.get(key)
      waiting.set(key, { job: earlier ? merge(earlier.job, job) : job, dueAt: Date.now() + delayMs })
      schedule(delayMs)
    },
    isWaiting: (key) => waiting.has(key),
    async close() {
      isClosed = true
      clearTimeout(timer)
      await Promise.all(running)
    },
  }
}
