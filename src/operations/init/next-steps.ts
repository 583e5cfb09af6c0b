// What the user still has to do after `init`.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { openProject, type Project } from '../../project/config/project.ts'
import type { Layout } from '../../project/infer/describe-layout.ts'
import { isChatModel } from '../../translate/engines/options.ts'
import { presetOf } from '../../translate/engines/presets.ts'
import { type ProjectFacts, readOrEmpty } from './examine-project.ts'

/** The package is on no registry, so it is installed from the file that `npm pack` makes. */
function describeInstall(packageManager: string, version: string): string {
  const command = packageManager === 'npm' ? 'install' : 'add'
  const flag = ['yarn', 'bun'].includes(packageManager) ? '--dev' : '--save-dev'
  return [
    'Install cuesmith, which is not on a registry. Run "npm install && npm pack" in a clone of it,',
    'copy the file that this makes into this project, and run:',
    `${packageManager} ${command} ${flag} ./cuesmith-${version}.tgz`,
  ].join('\n     ')
}

/** Returns the variable that should hold the engine's key, if it is not set. */
function findMissingKey({ config: { engine }, env }: Project): string | undefined {
  if (!isChatModel(engine)) return undefined
  const { isLocal, apiKeyEnv } = { ...presetOf(engine.provider), ...engine }
  return !isLocal && apiKeyEnv && !env[apiKeyEnv] ? apiKeyEnv : undefined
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
  const hasPlugin = bundler?.configFile && readOrEmpty(join(root, bundler.configFile)).includes('cuesmith')
  const hasRecords = existsSync(join(root, '.cuesmith'))
  const steps = [
    !isInstalled && describeInstall(packageManager, version),
    bundler &&
      !hasPlugin &&
      `Add the plugin to ${bundler.configFile ?? `your ${bundler.name} options`}:\n     import cuesmith from 'cuesmith/${bundler.name}'\n     plugins: [cuesmith()]`,
    config.locales.length > 0 && !config.engine && 'To translate, set "engine" in the configuration.',
    missingKey && `Put ${missingKey} into .env, and keep that file out of git.`,
    catalogs &&
      !config.catalogs &&
      `To translate the messages of ${catalogs.library} too, set "catalogs" in the configuration: [{ source: 'messages/en.json', target: 'messages/[locale].json' }]`,
    subtitles.length === 0 &&
      !config.catalogs &&
      `Put a subtitle beside its video, such as media/talk.${config.sourceLocale}.srt.`,
    !hasRecords && 'Run "cuesmith build", and commit the translations with .cuesmith.',
    !hasRecords &&
      sources.some(({ locales }) => locales.length > 0) &&
      'To be told when a change to a source outdates the translations that you have, run "cuesmith cache hydrate".',
  ]
  return steps.filter((step) => typeof step === 'string')
}
