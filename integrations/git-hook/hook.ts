// The pre-commit hook: a build of what is staged, whose results join the commit.
import { readFile } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { CuesmithError, describeError, type Warning } from '../../src/errors.ts'
import { writeCached } from '../../src/fs/cache.ts'
import { forEachSet, settleSet } from '../../src/pipeline/build-assets.ts'
import { updateManifest } from '../../src/pipeline/deliver/manifest.ts'
import { summariseNotes } from '../../src/pipeline/layout-notes.ts'
import {
  type BuildResult,
  mergeDiagnostics,
  NoEngineError,
  type ProgressEvent,
} from '../../src/pipeline/results.ts'
import { createRun } from '../../src/pipeline/run.ts'
import {
  isCatalogFile,
  parseCatalogPattern,
  sourcePatternOf,
} from '../../src/project/config/catalog-rules.ts'
import { findRoot } from '../../src/project/config/locate.ts'
import { toRegExpSource } from '../../src/project/config/path-patterns.ts'
import { openProject, type Project, toProjectFile } from '../../src/project/config/project.ts'
import { discoverProject } from '../../src/project/discover-project.ts'
import { createDiscovery, membersOf } from '../../src/project/discover/track-sets.ts'
import { diskFiles } from '../../src/store/project-files.ts'
import { count } from '../../src/text/words.ts'
import { findAffectedCatalogs, findAffectedSets, withoutUnstagedLanguages } from './affected.ts'
import { openGit } from './git.ts'
import { HOOK_CACHE, type HookCache } from './precheck.ts'
import { openStagedFiles } from './staged-files.ts'
import { isSameIn, preferWorkingRecords, writingThrough } from './working-tree.ts'

interface HookOptions {
  cwd: string
  /** Only verify. */
  check: boolean
  signal: AbortSignal
  onProgress: (event: ProgressEvent) => void
}

interface HookResult extends BuildResult {
  /** What was added to the commit. */
  staged: string[]
}

async function rememberInputs({ root, configFile, config }: Project): Promise<void> {
  if (configFile === undefined) return
  const glossaries = [config.glossary ?? []].flat().map((path) => basename(path).replace(/(?<=.)\..*/, ''))
  const catalogs = (config.catalogs ?? [])
    .flatMap((options) => [sourcePatternOf(options, config), parseCatalogPattern(options.target)])
    // git's paths never lead up, so a pattern that does is matched by its end.
    .map((pattern) => toRegExpSource(pattern).replace(/^(?:\\\.\\\.\/)+/, ''))
  const cache: HookCache = {
    configText: await readFile(join(root, configFile), 'utf8'),
    glossaries,
    catalogs,
  }
  await writeCached(root, HOOK_CACHE, JSON.stringify(cache))
}

export async function runHook({ cwd, check, signal, onProgress }: HookOptions): Promise<HookResult> {
  // It takes all unstaged changes away as a patch, and drops them if that no longer applies to the index.
  if (!check && process.env.PRE_COMMIT === '1')
    throw new CuesmithError(
      'E_GIT',
      'Under pre-commit, adding to the commit could lose your unstaged changes.',
      {
        hint: 'Run "cuesmith hook --check" in .pre-commit-config.yaml.',
      },
    )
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
  const { sets, catalogs, uncovered } = await discoverProject(project)
  const run = createRun(project, {
    mode: check ? 'plan' : 'full',
    signal,
    onProgress,
    fallbackFiles: check ? undefined : disk,
  })
  const discoverWorking = createDiscovery({ ...project, files: disk })
  const own: Warning[] = []
  const built = new Map(
    await forEachSet(run, await findAffectedSets(run, sets, staged.changed), async (set) => {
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
  own.push(
    ...(await summariseNotes(
      run,
      [...built.values()].flatMap(({ notes }) => notes),
    )),
  )
  const { stale, warnings, ...found } = mergeDiagnostics([...built.values()])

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
