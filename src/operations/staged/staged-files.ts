import type { Files } from '../../store/project-files.ts'

/** A project's files as they are staged. What is written stays in memory until the hook stages it. */
export interface StagedFiles extends Files {
  /** What the commit changes, from the project's root. */
  changed: string[]
  /** Those of `changed` that it deletes. They may be links and submodules too. */
  deleted: string[]
  /** What was written. A removed file has undefined. */
  outputs: Map<string, Buffer | undefined>
  /** Reads the deliveries in a folder from the index too. Returns whether the index has anything there. */
  trackDeliveries(folder: string): boolean
  /** Reads these files from the index alone, as is done for subtitles. */
  claim(isClaimed: (file: string) => boolean): void
  /** The outputs that are not ignored, and so would be staged. */
  listOutputs(): Promise<string[]>
}
