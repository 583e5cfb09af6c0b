// Translates one catalog or document into one language.
import { resolve } from 'node:path'
import { localeInPath } from '../../catalogs/file-names.ts'
import { CuesmithError } from '../../errors.ts'
import { exists } from '../../fs/files.ts'
import { pathKey, STANDARD_STREAM } from '../../inputs/collect.ts'
import { buildCatalogLanguage } from '../../pipeline/build-catalog.ts'
import type { CatalogTarget } from '../../pipeline/execute/catalog-adapter.ts'
import type { Run } from '../../pipeline/run.ts'
import { type Project, toProjectFile } from '../../project/config/project.ts'
import { findCatalogs } from '../../project/discover/find-catalogs.ts'
import { loadSourceCatalog } from '../../project/read/load-catalog.ts'
import { diskFiles, type Files } from '../../store/project-files.ts'
import { userRecordId } from '../../store/user-records.ts'
import type { Usage } from '../../translate/engine.ts'
import type { FileContext } from '../file-context.ts'
import type { Job, JobOutcome, JobSetup } from './types.ts'

type CatalogSetup = Omit<JobSetup<Pick<FileContext, 'stdout' | 'onWarning'>>, 'translator' | 'journal'>

/** The files of one job: the project's own, or files that the user named. */
interface CatalogFiles {
  files: Files
  source: string
  target: string
  /** Whether the `catalogs` option has this very translation. Its record is then the project's. */
  isConfigured: boolean
}

/** A view of the disk in which the input comes from wherever it was read, and `-` is standard output. */
function viewOf({ input, isInPlace }: Job, stdout: NodeJS.WritableStream): Files {
  const disk = diskFiles(process.cwd())
  return {
    ...disk,
    async read(file) {
      if (file === STANDARD_STREAM) return undefined
      return file === input.name && !isInPlace ? input.read() : disk.read(file)
    },
    write: async (file, ...rest) =>
      file === STANDARD_STREAM ? void stdout.write(rest[0]) : disk.write(file, ...rest),
  }
}

async function locateFiles(project: Project, job: Job, stdout: NodeJS.WritableStream): Promise<CatalogFiles> {
  const source = toProjectFile(project.root, resolve(job.input.name))
  const target = toProjectFile(project.root, resolve(job.path))
  const isConfigured = (await findCatalogs(project)).some(
    (set) =>
      set.source === source && set.targets.some(({ file, locale }) => file === target && locale === job.to),
  )
  if (isConfigured) return { files: project.files, source, target, isConfigured }
  return { files: viewOf(job, stdout), source: job.input.name, target: job.path, isConfigured }
}

/** The record is named after the output, since it holds that file's corrections. */
async function locateUserRecord(
  { recordId, input, path, to }: Job,
  root: string,
): Promise<CatalogTarget['externalRecord']> {
  const id =
    recordId ?? userRecordId({ path: await pathKey(path === STANDARD_STREAM ? input.name : path) }, to)
  return { id, store: { root, files: diskFiles(root) } }
}

export async function translateCatalog(job: Job, setup: CatalogSetup): Promise<JobOutcome> {
  const { run, options, context, isBatch } = setup
  const { input, path, to, clash, isInPlace } = job
  if (clash) throw clash
  if (options.format ?? options.bilingual)
    throw new CuesmithError('E_ARGUMENT_PARSING', '--format and --bilingual are for subtitles.', {
      file: input.name,
    })
  const {
    files,
    source: name,
    target: file,
    isConfigured,
  } = await locateFiles(run.project, job, context.stdout)
  const encoding = options.encoding ?? run.project.config.encoding
  const project: Project = {
    ...run.project,
    files,
    config: { ...run.project.config, encoding, onMissing: 'error' },
  }

  // A PO or Qt file holds both languages, and its name states the one that it is translated into.
  const isBilingual = /\.(?:pot?|ts)$/i.test(name)
  const named = isBilingual || isConfigured ? undefined : localeInPath(name)?.locale
  const from = options.sourceLanguage ?? named ?? project.config.sourceLocale
  const source = await loadSourceCatalog(project, name, from)
  if (isInPlace ? !isBilingual : from === to) {
    const problem = isInPlace ? 'Its translation would replace it.' : 'The file is in that language already.'
    throw new CuesmithError('E_ARGUMENT_PARSING', problem, {
      file: name,
      hint: 'Name its language with -s, or give another name with -o.',
    })
  }
  if (
    !isConfigured &&
    !(options.force ?? options.replace) &&
    path !== STANDARD_STREAM &&
    (await exists(path))
  ) {
    if (isBatch && input.origin !== 'named') return { skipped: `${path} exists; --force fills its gaps` }
    throw new CuesmithError('E_FILE_ALREADY_EXISTS', 'The file already exists.', {
      file: path,
      hint: 'With --force its gaps are filled, and the translations in it stay.',
    })
  }

  let estimate: Usage | undefined
  const ownRun: Run = {
    ...run,
    project,
    force: options.retranslate,
    discard: options.retranslate ? [{ file }] : [],
    countsDrafts: true,
    onEstimate: (usage) => (estimate = usage),
  }
  const settings = await run.localeSettings(from, to)
  const externalRecord = isConfigured ? undefined : await locateUserRecord(job, setup.root)
  const { result, warnings, errors } = await buildCatalogLanguage(ownRun, {
    source,
    locale: to,
    file,
    settings,
    externalRecord,
  })
  for (const warning of [...source.warnings, ...warnings]) context.onWarning(warning)
  if (!result.translation) return { skipped: `${path} is a document of its own` }
  const { translated, pending, edited } = result.translation
  return {
    from,
    noun: 'message',
    cues: result.messages,
    translated: options.dryRun ? pending : translated,
    edited,
    estimate: options.dryRun ? estimate : undefined,
    errors,
  }
}
