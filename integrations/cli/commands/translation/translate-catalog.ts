// One catalog into one language, for `translate`.
import { resolve } from 'node:path'
import { localeInPath } from '../../../../src/catalogs/file-names.ts'
import { CuesmithError } from '../../../../src/errors.ts'
import { exists } from '../../../../src/fs/files.ts'
import { identify, STANDARD_STREAM } from '../../../../src/inputs/collect.ts'
import { buildCatalogLanguage } from '../../../../src/pipeline/build-catalog.ts'
import { toProjectFile } from '../../../../src/project/config/project.ts'
import { findCatalogs } from '../../../../src/project/discover/find-catalogs.ts'
import { loadSource } from '../../../../src/project/read/load-catalog.ts'
import { diskFiles, type Files } from '../../../../src/store/project-files.ts'
import { userRecordId } from '../../../../src/store/user-records.ts'
import type { Usage } from '../../../../src/translate/engine.ts'
import type { Done, Translating } from './translate-job.ts'
import type { Job } from './translate-jobs.ts'

/** The files by the names that the user gave, with the input wherever it came from. */
function filesOf({ input, isInPlace }: Job): Files {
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
      file === STANDARD_STREAM ? void process.stdout.write(rest[0]) : disk.write(file, ...rest),
  }
}

export async function translateCatalog(
  job: Job,
  { run: given, flags, context, root, isBatch }: Translating,
): Promise<Done> {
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
  const project = { ...given.project, config, files: isProjects ? given.project.files : filesOf(job) }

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
  const id = userRecordId({ path: await identify(path === STANDARD_STREAM ? name : path) }, to)
  const elsewhere = isProjects ? undefined : { id, store: { root, files: diskFiles(root) } }
  const guide = await given.localeSettings(from, to)
  const findings = await buildCatalogLanguage(run, { source, locale: to, file, guide, elsewhere })
  const { messages, translation } = findings.result
  for (const warning of [...source.warnings, ...findings.warnings]) context.warn(warning)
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
