// Builds the files that are staged for a commit. The hook supplies them as a view of the project's files.
import { readFile } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { CuesmithError } from '../../errors.ts'
import { writeCached } from '../../fs/cache.ts'
import { buildAssets } from '../../pipeline/build-assets.ts'
import { updateManifest } from '../../pipeline/deliver/manifest.ts'
import { toNotTranslated } from '../../pipeline/execute/report.ts'
import { type BuildResult, listStale, NoEngineError, type ProgressEvent } from '../../pipeline/results.ts'
import { createRun } from '../../pipeline/run.ts'
import { isCatalogFile, parseCatalogPattern, sourcePatternOf } from '../../project/config/catalog-rules.ts'
import { wrapStored } from '../../project/config/package-records.ts'
import { toRegExpSource } from '../../project/config/path-patterns.ts'
import { openProject, type Project, toProjectFile } from '../../project/config/project.ts'
import { discoverProject } from '../../project/discover-project.ts'
import { filesOf, isCatalog } from '../../project/discover/assets.ts'
import { isSubtitleOf, jsonSourcePatterns } from '../../project/discover/json-sources.ts'
import { createDiscovery } from '../../project/discover/track-sets.ts'
import { diskFiles, type Files } from '../../store/project-files.ts'
import { count } from '../../text/words.ts'
import { findAffectedCatalogs, findAffectedSets, withoutUnstagedLanguages } from './affected.ts'
import { findHiddenFiles } from './hidden-files.ts'
import { NAMED_INPUTS_CACHE, type NamedInputs } from './precheck.ts'
import type { StagedFiles } from './staged-files.ts'
import { isSameIn, preferWorkingRecords, writingThrough } from './working-tree.ts'

export interface StagedOptions {
  cwd: string
  root: string
  staged: StagedFiles
  /** Only verify. */
  check: boolean
  signal: AbortSignal
  onProgress: (event: ProgressEvent) => void
}

/** Saves which files the configuration names, so that the next commit can be judged without loading it. */
async function cacheNamedInputs({ root, config }: Project, configFile: string): Promise<void> {
  const glossaries = [config.glossary ?? []].flat().map((path) => basename(path).replace(/(?<=.)\..*/, ''))
  const catalogs = (config.catalogs ?? [])
    .flatMap((options) => [sourcePatternOf(options, config), parseCatalogPattern(options.target)])
    // A commit's paths never lead up, so a pattern that does is matched by its end.
    .map((pattern) => toRegExpSource(pattern).replace(/^(?:\\\.\\\.\/)+/, ''))
  const configText = await readFile(join(root, configFile), 'utf8')
  await writeCached(
    root,
    NAMED_INPUTS_CACHE,
    JSON.stringify({
      configText,
      glossaries,
      catalogs: [...catalogs, ...jsonSourcePatterns(config)],
    } satisfies NamedInputs),
  )
}

async function openStagedProject({ cwd, root, staged, check }: StagedOptions, disk: Files): Promise<Project> {
  const opened = await openProject({ cwd, files: check ? staged : writingThrough(staged, disk) })
  const { outDir } = opened.config
  // Deliveries join the commit only in a repository that already tracks some.
  const delivers = outDir !== undefined && staged.trackDeliveries(toProjectFile(root, outDir))
  const project = { ...opened, config: { ...opened.config, outDir: delivers ? outDir : undefined } }
  const { configFile } = project
  if (configFile && (await isSameIn(staged, disk, configFile))) await cacheNamedInputs(project, configFile)
  staged.claim((file) => isCatalogFile(project.config, file) || isSubtitleOf(project.config, file))
  return project
}

/** Whoever has no key or no network can still commit. A frozen build in CI then names what is missing. */
const isPassable = (error: CuesmithError): boolean =>
  error.code === 'E_AI_SERVICE' || error instanceof NoEngineError

/** What is built is written to `staged`, and the caller adds it to the commit. */
export async function buildStaged(options: StagedOptions): Promise<BuildResult> {
  const { root, staged, check, signal, onProgress } = options
  const stored = diskFiles(root)
  const project = await openStagedProject(options, stored)
  const disk = wrapStored(project.files, () => stored)
  const { sets, catalogs, uncovered } = await discoverProject(project)
  const run = createRun(project, {
    mode: check ? 'plan' : 'full',
    signal,
    onProgress,
    committed: new Set(staged.changed),
    fallbackFiles: check ? undefined : disk,
  })

  const discoverWorking = createDiscovery({ ...project, files: disk })
  const affectedCatalogs = await findAffectedCatalogs(project, catalogs, { staged, disk })
  const { visible, mayRemove } = await findHiddenFiles(run, sets, staged, discoverWorking)
  const assets = [...(await findAffectedSets(run, visible, staged.changed)), ...affectedCatalogs.catalogs]
  const built = await buildAssets(run, assets, {
    deliver: 'write',
    async around(asset, build) {
      if (check || isCatalog(asset)) return build()
      const [working] = await discoverWorking(filesOf(asset))
      const narrowed = withoutUnstagedLanguages(run, asset, working)
      const result = await build(narrowed.run)
      await preferWorkingRecords(project, staged, stored, asset)
      return { ...result, warnings: [...result.warnings, ...narrowed.warnings] }
    },
  })
  const warnings = [
    ...built.warnings,
    ...affectedCatalogs.warnings,
    ...(await updateManifest(project, { sets: visible, built: built.byKey, isShard: false, mayRemove })),
    ...built.layoutWarnings,
    ...built.errors
      .filter(isPassable)
      .map((error) => toNotTranslated(error, ' The commit goes ahead without that.')),
  ]
  const errors = [...built.errors.filter((error) => !isPassable(error)), ...(uncovered ? [uncovered] : [])]
  const { stale } = built
  if (check) {
    for (const file of await staged.listOutputs()) stale.push({ file, reason: 'the delivery is out of date' })
    const message = `The commit would leave ${count(stale.length, 'file')} stale:${listStale(stale)}`
    const hint = 'Run "cuesmith build", and stage what it changes.'
    if (stale.length > 0) errors.push(new CuesmithError('E_STALE', message, { hint }))
  }
  return { tracks: built.tracks, catalogs: built.catalogs, stale, usage: run.usage, warnings, errors }
}
