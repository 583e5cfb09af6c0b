// The entry point of `scan` and `codegen`. Both add the text in JSX to the source catalog, and `codegen` also
// replaces that text with calls to the app's i18n library.
import { join } from 'node:path'
import { toLineFeeds } from '../catalogs/catalog-text.ts'
import { CuesmithError, toCuesmithError } from '../errors.ts'
import { type Journal, openJournal } from '../fs/journal.ts'
import { writeJournalled } from '../fs/write-journalled.ts'
import { openProject, type Project } from '../project/config/project.ts'
import type { Model } from '../translate/engine.ts'
import type { FileChange } from './model.ts'
import { type ExtractionPlan, planExtraction, type PlanOptions } from './plan-extraction.ts'

export interface ExtractOptions extends Omit<PlanOptions, 'rewritesCode' | 'model'> {
  command: 'scan' | 'codegen'
  project: Parameters<typeof openProject>[0]
  /** Whether to ask the configured model to name the new keys. */
  usesModel: boolean
  /** Only plans the changes: writes nothing, and sends no request to the model. */
  isDryRun: boolean
}

/** Both texts have `\n` line ends. */
export interface ChangedFile {
  file: string
  /** Undefined for a new file. */
  before: string | undefined
  after: string
}

export interface ExtractResult extends Omit<ExtractionPlan, 'changes'> {
  changes: ChangedFile[]
}

async function loadModel(project: Project, signal: AbortSignal): Promise<Model> {
  const { createRun, requireModel } = await import('../pipeline/run.ts')
  return requireModel(createRun(project, { mode: 'plan', signal }), '--ai')
}

async function writeChanges(
  { root, files }: Project,
  changes: FileChange[],
  journal: Journal,
): Promise<void> {
  // Check every file before writing any: the user may have saved one while we waited for the model.
  for (const { file, before } of changes) {
    const current = await files.read(file)
    const isUnchanged = current && before ? current.equals(before.bytes) : current === before
    if (!isUnchanged)
      throw new CuesmithError('E_STALE', 'The file has changed meanwhile, so nothing was written.', {
        file,
        hint: 'Run the command again.',
      })
  }
  for (const { file, bytes } of changes)
    await writeJournalled(journal, join(root, file), bytes, true).catch((error: unknown) => {
      throw toCuesmithError(error, file)
    })
}

export async function extractMessages(options: ExtractOptions): Promise<ExtractResult> {
  const { command, isDryRun } = options
  const project = await openProject(options.project)
  // A dry run loads the model too, so that it reports a missing one.
  const model = options.usesModel ? await loadModel(project, options.signal) : undefined
  const plan = await planExtraction(project, {
    ...options,
    rewritesCode: command === 'codegen',
    model: isDryRun ? undefined : model,
  })
  if (!isDryRun) await writeChanges(project, plan.changes, openJournal(command, project.root))
  const changes = plan.changes.map(({ file, before, after }) => ({
    file,
    before: before && toLineFeeds(before.text),
    after,
  }))
  return { ...plan, changes }
}
