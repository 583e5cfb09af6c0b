// Translates one catalog or document into one language.
import { resolve } from 'node:path'
import { localeInPath } from '../../catalogs/file-names.ts'
import { CuesmithError } from '../../errors.ts'
import { exists } from '../../fs/files.ts'
import { identify, STANDARD_STREAM } from '../../inputs/collect.ts'
import { updateLanguage } from '../../pipeline/build-catalog.ts'
import type { Diagnostics } from '../../pipeline/results.ts'
import { toProjectFile } from '../../project/config/project.ts'
import { findCatalogs } from '../../project/discover/find-catalogs.ts'
import { loadSource } from '../../project/read/load-catalog.ts'
import { diskFiles, type Files } from '../../store/project-files.ts'
import { userRecordId } from '../../store/user-records.ts'
import type { Usage } from '../../translate/engine.ts'
import type { FileContext } from '../file-context.ts'
import type { Job, JobOutcome, JobSetup } from './types.ts'

type CatalogSetup = Omit<JobSetup<Pick<FileContext, 'stdout' | 'onWarning'>>, 'translator' | 'journal'>

/** The files by the names that the user gave, with the input wherever it came from. */
function filesOf({ input, isInPlace }: Job, stdout: NodeJS.WritableStream): Files {
  const disk = diskFiles(process.cwd())
  return {
    ...disk,
    read: async (file) =>
      file === STANDARD_STREAM
        ? undefined
        : file === input.name && !isInPlace
          ? input.read()
          : disk.read(file),
    write: async (file, ...rest) =>
      file === STANDARD_STREAM ? void stdout.write(rest[0]) : disk.write(file, ...rest),
  }
}

export async function translateCatalog(
  job: Job,
  { run: given, options: flags, context, root, isBatch }: CatalogSetup,
): Promise<JobOutcome> {
  const { input, path, to, clash, isInPlace } = job
  if (clash) throw clash
  if (flags.format ?? flags.bilingual)
    throw new CuesmithError('E_ARGUMENT_PARSING', '--format and --bilingual are for subtitles.', {
      file: input.name,
    })
  const [ownSource, ownTarget] = [input.name, path].map((name) =>
    toProjectFile(given.project.root, resolve(name)),
  )
  const isProjects = (await findCatalogs(given.project)).some(
    ({ source, targets }) =>
      source === ownSource && targets.some(({ file, locale }) => file === ownTarget && locale === to),
  )
  const [name = '', file = ''] = isProjects ? [ownSource, ownTarget] : [input.name, path]
  const config = {
    ...given.project.config,
    encoding: flags.encoding ?? given.project.config.encoding,
    onMissing: 'error' as const,
  }
  const project = {
    ...given.project,
    config,
    files: isProjects ? given.project.files : filesOf(job, context.stdout),
  }

  const isBilingual = /\.(?:pot?|ts)$/i.test(name)
  const from =
    flags.sourceLanguage ??
    (isBilingual || isProjects ? undefined : localeInPath(name)?.locale) ??
    config.sourceLocale
  const source = await loadSource(project, name, from)
  if (isInPlace ? !isBilingual : from === to)
    throw new CuesmithError(
      'E_ARGUMENT_PARSING',
      isInPlace ? 'Its translation would replace it.' : 'The file is in that language already.',
      { file: name, hint: 'Name its language with -s, or give another name with -o.' },
    )
  if (!isProjects && !(flags.force ?? flags.replace) && path !== STANDARD_STREAM && (await exists(path))) {
    if (isBatch && input.origin !== 'named') return { skipped: `${path} exists; --force fills its gaps` }
    throw new CuesmithError('E_FILE_ALREADY_EXISTS', 'The file already exists.', {
      file: path,
      hint: 'With --force its gaps are filled, and the translations in it stay.',
    })
  }

  let estimate: Usage | undefined
  const run = {
    ...given,
    project,
    force: flags.retranslate,
    discard: flags.retranslate ? [{ file }] : [],
    countsDrafts: true,
    onEstimate: (usage: Usage) => (estimate = usage),
  }
  // The record goes by the output, since it knows that file's corrections.
  const id =
    job.recordId ?? userRecordId({ path: await identify(path === STANDARD_STREAM ? name : path) }, to)
  const elsewhere = isProjects ? undefined : { id, store: { root, files: diskFiles(root) } }
  const findings: Diagnostics = { stale: [], warnings: [...source.warnings], errors: [] }
  const { messages, translation } = (
    await updateLanguage(
      run,
      { source, locale: to, file, guide: await given.localeSettings(from, to), elsewhere },
      findings,
    )
  ).result
  findings.warnings.forEach(context.onWarning)
  if (!translation) return { skipped: `${path} is a document of its own` }
  const { translated, pending, edited } = translation
  return {
    from,
    noun: 'message',
    cues: messages,
    translated: flags.dryRun ? pending : translated,
    edited,
    estimate: flags.dryRun ? estimate : undefined,
    errors: findings.errors,
  }
}
