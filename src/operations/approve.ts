// A person accepts flagged cues or messages as they are.
import { resolve } from 'node:path'
import { CuesmithError } from '../errors.ts'
import { buildAsset } from '../pipeline/build-assets.ts'
import { type CuePlace, createRun, type Run } from '../pipeline/run.ts'
import { openProject, toProjectFile } from '../project/config/project.ts'
import { type Asset, isCatalog } from '../project/discover/assets.ts'
import { findCatalogs } from '../project/discover/find-catalogs.ts'
import { ADOPTED } from '../store/record-files.ts'

export interface Approved {
  file: string
  /** How many of its cues or messages were flagged and no longer are, and how many still are. */
  approved: number
  remaining: number
}

function notATranslation(file: string): CuesmithError {
  return new CuesmithError(
    'E_CONFIG',
    'Nothing was approved: this is not a translation that cuesmith keeps or has adopted.',
    { file, hint: 'Name the translation, not its source. "cuesmith cache hydrate" adopts one.' },
  )
}

async function findAsset(run: Run, file: string): Promise<Asset> {
  for (const catalog of await findCatalogs(run.project)) {
    const target = catalog.targets.find((candidate) => candidate.file === file)
    if (target) return { ...catalog, targets: [target] }
  }
  const [set] = await run.discover([file])
  if (!set) throw notATranslation(file)
  return set
}

/** Builds the asset in `run`, and returns how much of `file` is flagged afterwards. */
async function countFlagged(run: Run, asset: Asset, file: string): Promise<number> {
  const { tracks, catalogs, warnings, errors } = await buildAsset(run, asset, { deliver: 'no' })
  if (errors[0]) throw errors[0]
  const translation = [...tracks, ...catalogs].find((result) => result.file === file)?.translation
  if (translation) return translation.flagged

  const isAdopted =
    !isCatalog(asset) && asset.records.some((id) => id.source === file && id.suffix === ADOPTED)
  if (!isAdopted) throw notATranslation(file)
  const outdated = warnings.filter((warning) => warning.code === 'W_OUTDATED' && warning.file === file)
  return new Set(outdated.map(({ line, message }) => line ?? message)).size
}

/** Paths are from `cwd`. It makes no request, and changes no word. */
export async function approveFlagged(
  cwd: string,
  given: CuePlace[],
  signal: AbortSignal,
): Promise<Approved[]> {
  const project = await openProject({ cwd })
  const places = given.map(({ file, line }) => ({
    file: toProjectFile(project.root, resolve(cwd, file)),
    line,
  }))
  // Every place is checked before any record changes.
  const jobs = []
  for (const file of new Set(places.map((place) => place.file))) {
    const approve = places.filter((place) => place.file === file)
    const planning = createRun(project, { mode: 'plan', signal })
    const asset = await findAsset(planning, file)
    const flagged = await countFlagged(planning, asset, file)
    await countFlagged({ ...planning, approve }, asset, file)
    jobs.push({ file, asset, approve, flagged })
  }

  const results: Approved[] = []
  for (const { file, asset, approve, flagged } of jobs) {
    const remaining = await countFlagged(createRun(project, { mode: 'record', signal, approve }), asset, file)
    results.push({ file, approved: flagged - remaining, remaining })
  }
  return results
}
