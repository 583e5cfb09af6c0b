// `cuesmith revise`: has a model change subtitles and catalogs as an instruction says.
import { resolve } from 'node:path'
import { CuesmithError } from '../../errors.ts'
import type { ProgressEvent } from '../../pipeline/results.ts'
import { createRun, requireModel, type Run } from '../../pipeline/run.ts'
import { openProject, toProjectFile } from '../../project/config/project.ts'
import type { ProjectOptions } from '../../project/config/settings.ts'
import { findCatalogs } from '../../project/discover/find-catalogs.ts'
import { isCatalogOf } from '../../project/discover/json-sources.ts'
import { membersOf } from '../../project/discover/track-sets.ts'
import type { Usage } from '../../translate/engine.ts'
import { type FileEvent, forEachFile } from '../for-each-file.ts'
import { listNamed } from '../named-tracks.ts'
import type { RevisedFile, ReviseOptions } from './apply-revision.ts'
import { reviseFile } from './revise-file.ts'

// Changes keep their direction marks, which a caller removes before it shows them.
export { stripBidi } from '../../text/bidi.ts'

/** `paths`, `source` and `output` are relative to `cwd`. */
interface ReviseFilesOptions extends ReviseOptions, Pick<ProjectOptions, 'cwd' | 'inline'> {
  /** Translations, or folders or globs of them. */
  paths: string[]
  signal: AbortSignal
  onProgress?: (event: ProgressEvent | FileEvent | RevisedEvent) => void
}

/** A file's changes are known, and unless it is a dry run written. An `error` event may follow. */
export interface RevisedEvent extends RevisedFile {
  type: 'revised'
  file: string
  isCatalog: boolean
}

/** A file may have both changes and an `error`, if the model answered for only a part of it. */
interface Revision extends Omit<RevisedFile, 'path'> {
  /** Relative to the project's root. */
  file: string
  /** Where the changes went. Undefined if it failed before that was known. */
  path: string | undefined
}

/** A source is revised only if it is named itself, and not if it is found in a folder. */
async function chooseFiles({ project, discover }: Run, cwd: string, paths: string[]): Promise<string[]> {
  const catalogs = await findCatalogs(project)
  const found = await listNamed(project, cwd, paths, catalogs)
  const sets = await discover(found.filter((file) => !isCatalogOf(project.config, file)))
  const sources = new Set([
    ...sets
      .flatMap((set) => membersOf(set).filter((member) => member === set.source || member.targets))
      .map(({ file }) => file),
    ...catalogs.map(({ source }) => source),
  ])
  const named = new Set(paths.map((path) => toProjectFile(project.root, resolve(cwd, path))))
  return found.filter((file) => !sources.has(file) || named.has(file))
}

export async function reviseFiles({
  cwd,
  inline,
  paths,
  signal,
  onProgress,
  ...options
}: ReviseFilesOptions): Promise<{ revisions: Revision[]; usage: Usage }> {
  if (options.instruction.trim() === '')
    throw new CuesmithError('E_ARGUMENT_PARSING', 'The instruction is empty.')
  const project = await openProject({ cwd, inline })
  const run = createRun(project, { mode: 'plan', signal, onProgress })
  const model = requireModel(run, 'Revising')
  const files = await chooseFiles(run, cwd, paths)
  if (files.length === 0)
    throw new CuesmithError('E_NO_INPUT_SPECIFIED', `No translation was found in ${paths.join(', ')}.`)
  if (files.length > 1 && (options.output ?? options.source) !== undefined)
    throw new CuesmithError(
      'E_ARGUMENT_PARSING',
      `--output and --source take one file, and there are ${files.length}.`,
    )

  const fileOptions: ReviseOptions = {
    ...options,
    source: options.source && toProjectFile(project.root, resolve(cwd, options.source)),
    output: options.output && resolve(cwd, options.output),
  }
  const results = new Map<string, RevisedFile>()
  async function revise({ name: file }: { name: string }): Promise<void> {
    const isCatalog = isCatalogOf(project.config, file)
    const reviseOne = isCatalog ? (await import('./revise-catalog.ts')).reviseCatalog : reviseFile
    const result = await reviseOne(run, model, file, fileOptions)
    results.set(file, result)
    onProgress?.({ type: 'revised', file, isCatalog, ...result })
    if (result.error) throw result.error
  }
  const inputs = files.map((name) => ({ name }))
  const outcomes = await forEachFile(inputs, revise, { signal, onProgress })
  const revisions = outcomes.map(({ file, error }) => {
    const { path, changes = [] } = results.get(file) ?? {}
    return { file, path, changes, error }
  })
  return { revisions, usage: run.usage }
}
