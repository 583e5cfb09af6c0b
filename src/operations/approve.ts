// A person accepts flagged cues as they are.
import { resolve } from 'node:path'
import { CuesmithError } from '../errors.ts'
import { type BuiltTracks, buildTracks } from '../pipeline/build-tracks.ts'
import { type CuePlace, createRun } from '../pipeline/run.ts'
import { openProject, toProjectFile } from '../project/config/project.ts'
import { ADOPTED } from '../store/record-files.ts'

export interface Approved {
  file: string
  /** How many of its cues were flagged and no longer are, and how many still are. */
  approved: number
  remaining: number
}

function countFlagged({ tracks, warnings }: BuiltTracks, file: string): number {
  const flagged = tracks.find(({ result }) => result.file === file)?.result.translation?.flagged
  const outdated = warnings.filter((warning) => warning.code === 'W_OUTDATED' && warning.file === file)
  return flagged ?? new Set(outdated.map(({ line, message }) => line ?? message)).size
}

/** Paths are from `cwd`. It makes no request, and changes no word. */
export async function approveCues(cwd: string, given: CuePlace[], signal: AbortSignal): Promise<Approved[]> {
  const project = await openProject({ cwd })
  const places = given.map(({ file, line }) => ({
    file: toProjectFile(project.root, resolve(cwd, file)),
    line,
  }))
  const planning = createRun(project, { mode: 'plan', signal })
  const jobs = []
  for (const file of new Set(places.map((place) => place.file))) {
    const [set] = await planning.discover([file])
    const before = set && (await buildTracks(planning, set))
    const [error] = before?.errors ?? []
    if (error) throw error
    const isKept = before?.tracks.some(({ name, plan }) => plan && name.file === file)
    if (
      !set ||
      !before ||
      !(isKept || set.records.some((id) => id.source === file && id.suffix === ADOPTED))
    ) {
      throw new CuesmithError(
        'E_CONFIG',
        'Nothing was approved: this is not a translation that cuesmith keeps or has adopted.',
        {
          file,
          hint: 'Name the translation, not its source. "cuesmith cache hydrate" adopts one.',
        },
      )
    }
    jobs.push({ file, set, flagged: countFlagged(before, file) })
  }

  const results: Approved[] = []
  for (const { file, set, flagged } of jobs) {
    const approve = places.filter((place) => place.file === file)
    const after = await buildTracks(createRun(project, { mode: 'record', signal, approve }), set)
    const [error] = after.errors
    if (error) throw error
    const remaining = countFlagged(after, file)
    results.push({ file, approved: flagged - remaining, remaining })
  }
  return results
}
