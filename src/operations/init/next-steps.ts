// What the user still has to do after `init`.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { isRuntimeInstalled } from '../../models/status.ts'
import { openProject, type Project } from '../../project/config/project.ts'
import type { Layout } from '../../project/infer/describe-layout.ts'
import { describeAccess } from '../../translate/engines/endpoint.ts'
import { listDownloads, listLocalModels, usesLocalEngine } from '../local-models.ts'
import { type ProjectFacts, readOrEmpty } from './examine-project.ts'
import { toInstallCommand, toRuntimeCommand } from './install-commands.ts'

/** The package is on no registry, so it is installed from the file that `npm pack` makes. */
function describeInstall(packageManager: string, version: string): string {
  return [
    'Install cuesmith, which is not on a registry. Run "npm install && npm pack" in a clone of it,',
    'copy the file that this makes into this project, and run:',
    toInstallCommand(packageManager, `./cuesmith-${version}.tgz`),
  ].join('\n     ')
}

/** Returns the variable that should hold the engine's key, if it is not set. */
function findMissingKey({ config: { engine }, env }: Project): string | undefined {
  const access = describeAccess(engine, env)
  return access?.isKeyRequired && !access.hasKey ? access.keyName : undefined
}

/** `version` is cuesmith's own. */
export async function listNextSteps(
  facts: ProjectFacts,
  { sources }: Layout,
  version: string,
): Promise<string[]> {
  const { bundler, packageManager, isInstalled, subtitles, catalogs } = facts
  // The project is opened again, to read the configuration that `init` has just written.
  const project = await openProject({ cwd: facts.project.root })
  const { root, config } = project
  const missingKey = findMissingKey(project)
  const models = await listLocalModels(project)
  const downloads = listDownloads(models)
  const hasPlugin = bundler?.configFile && readOrEmpty(join(root, bundler.configFile)).includes('cuesmith')
  const hasRecords = existsSync(join(root, '.cuesmith'))
  const steps = [
    !isInstalled && describeInstall(packageManager, version),
    bundler &&
      !hasPlugin &&
      `Add the plugin to ${bundler.configFile ?? `your ${bundler.name} options`}:\n     import cuesmith from 'cuesmith/${bundler.name}'\n     plugins: [cuesmith()]`,
    config.locales.length > 0 &&
      !config.engine &&
      `To translate, set "engine" in the configuration. { provider: 'local' } needs no key.`,
    usesLocalEngine(project) &&
      !isRuntimeInstalled(root) &&
      `Install what the local model runs on (about 500 MB):\n     ${toRuntimeCommand(packageManager)}`,
    ...new Set(
      models.map((each) => each.state === 'unavailable' && `${each.reason} ${each.hint ?? ''}`.trim()),
    ),
    missingKey && `Put ${missingKey} into .env, and keep that file out of git.`,
    catalogs &&
      !config.catalogs &&
      `To translate the messages of ${catalogs.library} too, set "catalogs" in the configuration: [{ source: 'messages/en.json', target: 'messages/[locale].json' }]`,
    subtitles.length === 0 &&
      !config.catalogs &&
      `Put a subtitle beside its video, such as media/talk.${config.sourceLocale}.srt.`,
    !hasRecords &&
      [
        'Run "cuesmith build", and commit the translations with .cuesmith.',
        ...(downloads.length > 0 ? [`The first build downloads ${downloads.join(', ')}.`] : []),
      ].join('\n     '),
    !hasRecords &&
      sources.some(({ locales }) => locales.length > 0) &&
      'To be told when a change to a source outdates the translations that you have, run "cuesmith cache hydrate".',
  ]
  return steps.filter((step) => typeof step === 'string')
}
