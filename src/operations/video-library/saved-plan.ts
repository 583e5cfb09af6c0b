// Saves the last dry run of `match` for each project or folder, so that `cache apply` can carry it out.
import { readFile, rm, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { CuesmithError } from '../../errors.ts'
import { fileNamesIn, unlessMissing, writeAtomic } from '../../fs/files.ts'
import { userStateDir } from '../../fs/folders.ts'
import { hashOf } from '../../fs/write-journalled.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import type { PlacementRequest, Placement } from './place.ts'

export interface PlannedItem extends PlacementRequest {
  video: string
  /** The video's size and modification time, to tell whether it has changed. */
  videoStamp: string
  confidence: number
  /** The target that the dry run showed. */
  shownTarget?: string
}

export type MatchPlacement = Placement<PlannedItem>

/** The plans of all folders share one place, from which the oldest are deleted. */
const KEPT_PLANS = 20
const text = z.string()
const schema: z.ZodType<PlannedItem[]> = z.array(
  z.object({
    kind: z.enum(['rename', 'copy', 'move']),
    source: text,
    content: text.optional(),
    hash: text,
    folder: text,
    stem: text,
    ending: text,
    backup: z.boolean(),
    video: text,
    videoStamp: text,
    confidence: z.number(),
    shownTarget: text.optional(),
  }),
)

const plansFolder = (): string => join(userStateDir(), 'plans')
const planFile = (root: string): string => join(plansFolder(), `${fingerprint(root, 16)}.json`)

export async function stampOf(path: string): Promise<string> {
  const stats = await unlessMissing(stat(path))
  return stats ? `${stats.size} ${stats.mtimeMs}` : ''
}

export async function savePlan(root: string, items: PlannedItem[]): Promise<void> {
  await writeAtomic(planFile(root), JSON.stringify(items), { mode: 0o600 })
  const paths = (await fileNamesIn(plansFolder())).map((name) => join(plansFolder(), name))
  const dated = await Promise.all(
    paths.map(async (path) => ({ path, mtimeMs: (await unlessMissing(stat(path)))?.mtimeMs ?? 0 })),
  )
  for (const { path } of dated.sort((a, b) => b.mtimeMs - a.mtimeMs).slice(KEPT_PLANS))
    await rm(path, { force: true })
}

export async function loadPlan(root: string): Promise<PlannedItem[]> {
  const content = await unlessMissing(readFile(planFile(root), 'utf8'))
  const hint = 'Run "cuesmith match --dry-run" from this folder first.'
  if (content === undefined)
    throw new CuesmithError('E_FILE_NOT_FOUND', 'There is no dry run to apply.', { hint })
  try {
    return schema.parse(JSON.parse(content))
  } catch (cause) {
    throw new CuesmithError('E_RECORD', 'The saved dry run is damaged.', {
      file: planFile(root),
      hint,
      cause,
    })
  }
}

export const removePlan = (root: string): Promise<void> => rm(planFile(root), { force: true })

/** Returns the item with the subtitle's current hash, and the path of the subtitle or video if it has changed. */
export async function recheckItem(
  item: PlannedItem,
): Promise<{ item: PlannedItem; changed: string | undefined }> {
  const bytes =
    item.content === undefined
      ? await unlessMissing(readFile(item.source))
      : Buffer.from(item.content, 'base64')
  const hash = bytes ? hashOf(bytes) : ''
  if (hash !== item.hash) return { item: { ...item, hash }, changed: item.source }
  return { item, changed: (await stampOf(item.video)) === item.videoStamp ? undefined : item.video }
}
