// The doctor's check of the engine.
import { isRuntimeInstalled, RUNTIME_INSTALL } from '../../models/status.ts'
import { createRun, type RunOptions } from '../../pipeline/run.ts'
import type { Project } from '../../project/config/project.ts'
import type { Engine } from '../../translate/engine.ts'
import { findDeeplAccount, findEndpoint } from '../../translate/engines/endpoint.ts'
import { findPackageManager } from '../init/examine-project.ts'
import { toRuntimeCommand } from '../init/install-commands.ts'
import { type LanguageModel, listLocalModels } from '../local-models.ts'
import { failure, ok, type Verdict, warning } from './checks.ts'

/** Returns a failure if the engine does not translate a short line into one of the languages. */
async function tryEngine(engine: Engine, from: string, targets: string[]): Promise<Verdict | undefined> {
  const unit = { text: 'Good morning.' }
  for (const to of targets) {
    const batch = { from, to, passage: [{ unit }], units: [unit], instructions: {}, terms: [] }
    const { problem } = await engine.translate(batch)
    if (problem !== undefined) return failure(`${engine.name} answers, but ${problem}.`)
  }
  return undefined
}

function describeModel(each: LanguageModel): string {
  if (each.state === 'unavailable')
    return `${each.locale}: ${[each.reason, each.hint ?? []].flat().join(' ')}`
  const where = each.state === 'on-disk' ? 'on disk' : 'which the first translation downloads'
  return `${each.locale}: ${each.model}, ${where}.`
}

/** Only with `isOnline` is a model loaded, and so perhaps downloaded. */
async function checkLocalEngine(project: Project, engine: Engine, isOnline: boolean): Promise<Verdict> {
  const { root, config } = project
  const report = (summary: string, models: LanguageModel[]): string =>
    [summary, ...models.map(describeModel)].join('\n  ')
  // As with a missing key, a clone needs none of this until it has something to translate.
  const problem = isOnline ? failure : warning
  const models = await listLocalModels(project)
  if (!isRuntimeInstalled(root)) {
    const command = toRuntimeCommand(findPackageManager(root))
    return problem(
      report(`local needs ${RUNTIME_INSTALL.name}, which is not installed. Run: ${command}`, models),
    )
  }
  if (models.some(({ state }) => state === 'unavailable'))
    return problem(report('local cannot translate into every language.', models))
  if (models.length === 0) return ok('local has its runtime, and no language to translate into.')
  if (!isOnline) return ok(report('local has its runtime. No model was run; --online does that.', models))
  const failed = await tryEngine(engine, config.sourceLocale, config.locales)
  return failed ?? ok(report('local answers.', await listLocalModels(project)))
}

/** A provider is asked only if `isOnline`, and for one language. Apertium is free, so it is always tried for all. */
export async function checkEngine(
  project: Project,
  isOnline: boolean,
  runOptions: Pick<RunOptions, 'signal' | 'onProgress'>,
): Promise<Verdict> {
  const { engine: options, locales, sourceLocale: from } = project.config
  const engine = createRun(project, { ...runOptions, mode: 'full' }).translator?.engine
  if (!engine)
    return locales.length > 0
      ? warning('None is configured, so nothing new can be translated.')
      : ok('None is configured, and none is needed.')

  let name = engine.name
  if (typeof options === 'object') {
    if (options.provider === 'local') return checkLocalEngine(project, engine, isOnline)
    if (options.provider === 'apertium')
      return (await tryEngine(engine, from, locales)) ?? ok(`${name} answers.`)
    const { baseUrl, key, keyName } =
      options.provider === 'deepl'
        ? findDeeplAccount(options, project.env)
        : findEndpoint(options, project.env)
    name += ` at ${new URL(baseUrl).origin}, with ${key ? `the key in ${keyName}` : 'no key'}`
  }
  if (!isOnline) return ok(`${name}. It was not asked; --online does that.`)
  return (await tryEngine(engine, from, [locales[0] ?? 'es'])) ?? ok(`${name} answers.`)
}
