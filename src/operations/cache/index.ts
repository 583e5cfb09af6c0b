// The operations on a project's cache and records. Those that need the pipeline load on demand, so that a
// look at the cache does not wait for it. Applying a dry run and rolling back are in ../video-library.
import type * as memory from './export-memory.ts'
import type * as hydrate from './hydrate.ts'
import type * as prune from './prune.ts'

export { clearState, type ClearKind, describeState } from './state.ts'

/** Deletes the recorded translations of sources and cues that are gone. */
export const pruneRecords: typeof prune.pruneRecords = async (...args) =>
  (await import('./prune.ts')).pruneRecords(...args)

/** Records translations that cuesmith did not write, so that builds keep track of them. */
export const hydrateRecords: typeof hydrate.hydrateRecords = async (...args) =>
  (await import('./hydrate.ts')).hydrateRecords(...args)

/** Returns the recorded translations as a translation memory. */
export const readMemory: typeof memory.readMemory = async (...args) =>
  (await import('./export-memory.ts')).readMemory(...args)

/** Writes a translation memory as JSON or TMX. */
export const writeMemory: typeof memory.writeMemory = async (...args) =>
  (await import('./export-memory.ts')).writeMemory(...args)
