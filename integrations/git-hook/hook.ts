// The pre-commit hook: a build of what is staged, whose results join the commit.
import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { basename, join, posix } from 'node:path'
import { createWarning, CuesmithError, describeError, type Warning } from '../../src/errors.ts'
import { isMediaFile } from '../../src/media/media-files.ts'
import { isCatalogFile, sourcePatternOf, toRegExpSource } from '../../src/pipeline/catalogs/patterns.ts'
import { CONFIG_FILES, findRoot } from '../../src/pipeline/config/locate.ts'
import { openProject, type Project, toProjectFile } from '../../src/pipeline/config/project.ts'
import { updateManifest } from '../../src/pipeline/deliver/manifest.ts'
import { assignTracks } from '../../src/pipeline/discover/assign-tracks.ts'
import { surveyProject } from '../../src/pipeline/discover/survey.ts'
import {
  createDiscovery,
  describeFile,
  membersOf,
  setKey,
  type TrackSet,
  translationFileOf,
} from '../../src/pipeline/discover/track-sets.ts'
import { bearsOnGlossary } from '../../src/pipeline/read/guide-files.ts'
import {
  type BuildResult,
  gatherFindings,
  NoEngineError,
  type ProgressEvent,
} from '../../src/pipeline/results.ts'
import { createRun, type Run } from '../../src/pipeline/run.ts'
import { forEachSet, settleSet } from '../../src/pipeline/settle-sets.ts'
import { updateSet } from '../../src/pipeline/update/update-set.ts'
import { writeCached } from '../../src/store/cache.ts'
import { diskFiles, type Files } from '../../src/store/project-files.ts'
import { idOfRecord, recordFile } from '../../src/store/record-files.ts'
import { isSubtitleFile } from '../../src/subtitles/format-names.ts'
import { memoise } from '../../src/text/memoise.ts'
import { count } from '../../src/text/words.ts'
import { findAffectedCatalogs } from './catalogs.ts'
import { openGit } from './git.ts'
import { HOOK_CACHE, type HookCache } from './precheck.ts'
import { openStagedFiles, type StagedFiles } from './staged-files.ts'
import { isSameIn, writingThrough } from './working-tree.ts'

export interface HookOptions {
  cwd: string
  /** Only verify. */
  check: boolean
  signal: AbortSignal
  onProgress: (event: ProgressEvent) => void
}

export interface HookResult extends BuildResult {
  /** What was added to the commit. */
  staged: string[]
}

/** The sets that the commit bears on. A package inside this one that has a configuration of its own runs its own hook. */
function findAffected(project: Project, sets: TrackSet[], changed: string[]): TrackSet[] {
  const { root, config, configFile } = project
  const isForeign = memoise(
    (folder): boolean =>
      folder !== '.' &&
      !folder.endsWith('..') &&
      (CONFIG_FILES.some((name) => existsSync(join(root, folder, name))) || isForeign(posix.dirname(folder))),
  )
  const media = changed.filter(isMediaFile)
  const bearsOnAll =
    changed.some((file) => file === configFile || bearsOnGlossary(project, file)) ||
    (media.length > 0 && typeof config.sync === 'object')
  const keys = new Set(
    changed
      .map((file) => idOfRecord(file)?.source ?? file)
      .filter(isSubtitleFile)
      .map((file) => setKey(describeFile(project, file))),
  )
  return sets.filter(
    (set) =>
      (bearsOnAll || keys.has(set.key) || set.media.some((file) => media.includes(file))) &&
      !isForeign(posix.dirname(membersOf(set)[0]?.file ?? '.')),
  )
}

/** A person's own translation that is not staged yet must not be paid for, or be taken for edits to ours. */
async function withoutUnstagedLanguages(
  run: Run,
  set: TrackSet,
  working: TrackSet | undefined,
  warnings: Warning[],
): Promise<Run> {
  const { project } = run
  const isKnown = (locale: string): boolean =>
    [...set.records, ...(working?.records ?? [])].some(({ subject }) => subject === locale) ||
    set.others.some((other) => other.locale === locale)
  const theirs = (working ? assignTracks(project, working).languages : []).filter(
    ({ locale, name }) => working?.others.includes(name) && !isKnown(locale) && !isKnown(name.locale),
  )
  for (const { name } of theirs)
    warnings.push(
      createWarning('W_NOT_STAGED', 'This translation is not staged, so the commit lacks its language.', {
        file: name.file,
      }),
    )
  const locales = project.config.locales.filter(
    (locale) => !theirs.some((language) => language.locale === locale),
  )
  return { ...run, project: { ...project, config: { ...project.config, locales } } }
}

/**
 * A dev server has usually brought the working record up to date already, by another way and so with other
 * history. Where the source and the translation have nothing unstaged, that record is the one to commit.
 */
async function preferWorkingRecords(
  project: Project,
  staged: StagedFiles,
  disk: Files,
  set: TrackSet,
): Promise<void> {
  const { source } = set
  if (!source || !(await isSameIn(staged, disk, source.file))) return
  const ours = new Map<string, Buffer | undefined>()
  for (const locale of project.config.locales) {
    const file = recordFile({ source: source.file, subject: locale })
    const working =
      staged.outputs.has(file) && !(await isSameIn(staged, disk, file)) ? await disk.read(file) : undefined
    if (!working || !(await isSameIn(staged, disk, translationFileOf(source, locale)))) continue
    ours.set(file, staged.outputs.get(file))
    staged.outputs.set(file, working)
  }
  if (ours.size === 0) return
  const run = createRun({ ...project, files: staged }, { mode: 'plan' })
  const { stale, errors } = await updateSet(run, (await run.discover([source.file]))[0] ?? set)
  if (stale.length + errors.length > 0) for (const [file, content] of ours) staged.outputs.set(file, content)
}

async function rememberInputs({ root, configFile, config }: Project): Promise<void> {
  if (configFile === undefined) return
  const glossaries = [config.glossary ?? []].flat().map((path) => basename(path).replace(/(?<=.)\..*/, ''))
  const catalogs = (config.catalogs ?? [])
    .flatMap((options) => [sourcePatternOf(options, config), options.target])
    .map((pattern) => toRegExpSource(pattern.replace(/^(?:\.\.?\/)+/, '')))
  const cache: HookCache = {
    configText: await readFile(join(root, configFile), 'utf8'),
    glossaries,
    catalogs,
  }
  await writeCached(root, HOOK_CACHE, JSON.stringify(cache))
}

export async function runHook({ cwd, check, signal, onProgress }: HookOptions): Promise<HookResult> {
  const { root } = findRoot(cwd)
  const git = await openGit(root)
  if (!git)
    throw new CuesmithError('E_GIT', 'This is no git repository.', {
      hint: 'Outside a commit, use "cuesmith build".',
    })
  const [disk, staged] = [diskFiles(root), await openStagedFiles(git, root)]
  const opened = await openProject({ cwd, files: check ? staged : writingThrough(staged, disk) })
  const { outDir } = opened.config
  const delivers = outDir !== undefined && staged.trackDeliveries(toProjectFile(root, outDir))
  const project = { ...opened, config: { ...opened.config, outDir: delivers ? outDir : undefined } }
  if (project.configFile && (await isSameIn(staged, disk, project.configFile))) await rememberInputs(project)

  staged.claim((file) => isCatalogFile(project.config, file))
  const { sets, catalogs, uncovered } = await surveyProject(project)
  const run = createRun(project, {
    mode: check ? 'plan' : 'full',
    signal,
    onProgress,
    spareFiles: check ? undefined : disk,
  })
  const discoverWorking = createDiscovery({ ...project, files: disk })
  const own: Warning[] = []
  const built = new Map(
    await forEachSet(run, findAffected(project, sets, staged.changed), async (set) => {
      const [working] = await discoverWorking(membersOf(set).map(({ file }) => file))
      const summary = await settleSet(
        check ? run : await withoutUnstagedLanguages(run, set, working, own),
        set,
        { deliver: 'write' },
      )
      if (!check) await preferWorkingRecords(project, staged, disk, set)
      return [set.key, summary] as const
    }),
  )
  const affected = await findAffectedCatalogs(project, catalogs, { staged, disk }, own)
  for (const entry of await forEachSet(
    run,
    affected,
    async (set) => [set.key, await settleSet(run, set, { deliver: 'no' })] as const,
  ))
    built.set(...entry)
  own.push(...(await updateManifest(project, { sets, built, isShard: false })))
  const { stale, warnings, ...found } = gatherFindings([...built.values()])

  // Whoever has no key or no network can still commit. A frozen build in CI then names what is missing.
  const isPassable = (error: CuesmithError): boolean =>
    error.code === 'E_AI_SERVICE' || error instanceof NoEngineError
  for (const error of found.errors.filter(isPassable))
    own.push({
      code: 'W_NOT_TRANSLATED',
      message: `${describeError(error)} The commit goes ahead without that.`,
      file: error.file,
      line: error.line,
    })
  const errors = [...found.errors.filter((error) => !isPassable(error)), ...(uncovered ? [uncovered] : [])]
  if (check)
    stale.push(
      ...(await staged.listOutputs()).map((file) => ({ file, reason: 'the delivery is out of date' })),
    )
  if (check && stale.length > 0) {
    const lines = stale.slice(0, 20).map(({ file, reason }) => `\n  ${file}: ${reason}`)
    const hint = 'Run "cuesmith build", and stage what it changes.'
    errors.push(
      new CuesmithError(
        'E_STALE',
        `The commit would leave ${count(stale.length, 'file')} stale:${lines.join('')}`,
        { hint },
      ),
    )
  }
  return {
    tracks: [...built.values()].flatMap(({ tracks }) => tracks),
    catalogs: [...built.values()].flatMap((summary) => summary.catalogs),
    stale,
    usage: run.usage,
    warnings: [...warnings, ...own],
    errors,
    staged: check || errors.length > 0 ? [] : await staged.stage(),
  }
}
