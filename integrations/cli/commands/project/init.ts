import { relative, sep } from 'node:path'
import manifest from '../../../../package.json' with { type: 'json' }
import { createWarning } from '../../../../src/errors.ts'
import {
  examineProject,
  listNextSteps,
  type ProjectFacts,
  writeConfigFile,
  writeTypesFile,
} from '../../../../src/operations/init/index.ts'
import { count } from '../../../../src/text/words.ts'
import { type Git, openGit } from '../../../git-hook/git.ts'
import { describeHook, installHook } from '../../../git-hook/install.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { askQuestions, type InitFlags } from './init-questions.ts'

function describeFacts({ subtitles, catalogs, bundler, packageManager }: ProjectFacts): string {
  const library = catalogs ? `${catalogs.library}, ` : ''
  return `Found ${count(subtitles.length, 'subtitle')}, ${library}${bundler?.name ?? 'no bundler'} and ${packageManager}.`
}

function reportKeptConfig(
  flags: InitFlags,
  file: string | undefined,
  { terminal, warn }: CommandContext,
): void {
  const { sourceLocale, locales, provider, model, baseUrl, prompt, formality, unit } = flags
  if ((sourceLocale ?? locales ?? provider ?? model ?? baseUrl ?? prompt ?? formality ?? unit) === undefined)
    return terminal.note(`${file} is kept as it is.`)
  const message =
    'It is kept as it is, so the flags for languages and the engine change nothing. Set those there.'
  warn(createWarning('W_CONFIG', message, { file }))
}

/** Returns the files that changed, relative to the project's root, and what the user still has to do. */
async function addHook(
  git: Git,
  { project: { root }, packageManager, isInstalled }: ProjectFacts,
): Promise<{ written: string[]; steps: string[] }> {
  const { changed, steps, needsInstall } = await installHook(git, root, packageManager)
  // If cuesmith is still to be installed, that step updates the lock file too.
  const install =
    needsInstall && isInstalled ? [`Bring the lock file up to date: ${packageManager} install`] : []
  return {
    written: changed.map((path) => relative(root, path).replaceAll(sep, '/')),
    steps: [...install, ...steps],
  }
}

export async function runInit(flags: InitFlags, context: CommandContext): Promise<CommandResult<'init'>> {
  const { terminal } = context
  const facts = await examineProject(process.cwd(), flags.locales)
  const { root, configFile } = facts.project
  terminal.note(describeFacts(facts))
  const git = flags.hook ? await openGit(root) : undefined
  const offersHook = git !== undefined && !(await describeHook(git, root)).isWritten
  const { config, layout, wantsHook } = await askQuestions(flags, facts, offersHook, context)

  const written: string[] = []
  const steps: string[] = []
  if (config) written.push(await writeConfigFile(facts, config))
  else reportKeptConfig(flags, configFile, context)
  const typesFile = await writeTypesFile(facts)
  if (typesFile) written.push(typesFile)
  // A hook that is written already goes through this too, since it may still have to be turned on.
  if (git && wantsHook) {
    const hook = await addHook(git, facts)
    written.push(...hook.written)
    steps.push(...hook.steps)
  }
  if (flags.hook && !git) steps.push('For the pre-commit hook, run "git init" and then this command again.')
  steps.push(...(await listNextSteps(facts, layout, manifest.version)))

  for (const file of written) terminal.success(`Wrote ${file}`)
  if (written.length === 0) terminal.success('Nothing had to change.')
  if (steps.length > 0)
    terminal.answer(`\nNext:\n${steps.map((step, index) => `  ${index + 1}. ${step}`).join('\n')}`)
  return {
    data: {
      written,
      subtitles: facts.subtitles.length,
      bundler: facts.bundler?.name,
      package_manager: facts.packageManager,
      next_steps: steps,
      ...layout,
    },
  }
}
